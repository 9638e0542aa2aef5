-- Sends the requests of a file in turn. Each line is a path, a space and a cookie that may be empty.
-- The further arguments are the size of the body, and "close" or "keep" for the connection.
function init(args)
  local size = tonumber(args[2])
  if size > 0 then
    wrk.method, wrk.body = "POST", string.rep("x", size)
    wrk.headers["Content-Type"] = "application/octet-stream"
  end
  if args[3] == "close" then
    wrk.headers.Connection = "close"
  end
  local requests = {}
  for line in io.lines(args[1]) do
    local path, cookie = line:match("(%S+) (.*)")
    requests[#requests + 1] = wrk.format("GET", path, {Host = wrk.headers.Host, Cookie = cookie ~= "" and cookie or nil})
  end
  -- Without this function wrk repeats its URL, and calls no Lua per request.
  if #requests > 1 then
    local turn = 0
    request = function()
      turn = turn % #requests + 1
      return requests[turn]
    end
  end
end

function done(summary, latency)
  local errors = summary.errors
  print(string.format("RESULT %d %d %d %d %d", summary.requests, summary.duration, summary.bytes, latency:percentile(99),
    errors.connect + errors.read + errors.write + errors.status + errors.timeout))
end
