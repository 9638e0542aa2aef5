-- The operations of SessionStore. Redis runs each as a whole, by its own clock, so nodes need neither locks nor
-- clocks that agree. Under the app's prefix lie:
--
--   session:ID   a hash: created, accessed, timeout, expired, and each value as "=NAME"
--   expiry       the ids, sorted by when they expire
--   renamed:ID   for a while, the new id of a session
--
-- The arguments are a series of calls, each a prefix, an operation, a count and so many arguments. The result has a
-- reply or an error for each. An operation that has no session to give returns 0.

-- Of the present call: its keys, and where in ARGV its arguments are.
local prefix, expiry, first, last
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
-- Redis is slow to format a number.
local nowText = string.format('%.0f', now)

local NEVER = 9e15
local RENAMED_MILLIS = 10 * 60 * 1000
-- Leaves nodes the time to report a visit that came just before the end.
local GRACE_MILLIS = 1000
-- If no node runs the app any more, Redis itself deletes the session this long after it has expired.
local ORPHAN_MILLIS = 24 * 60 * 60 * 1000

local function key(id)
  return prefix .. 'session:' .. id
end

local function deadlineOf(id)
  return tonumber(redis.call('ZSCORE', expiry, id)) or 0
end

local function deadlineAfter(idleSince, timeout)
  return timeout > 0 and idleSince + timeout * 1000 or NEVER
end

local function setDeadline(id, deadline)
  redis.call('ZADD', expiry, deadline, id)
  if deadline == NEVER then
    redis.call('PERSIST', key(id))
  else
    redis.call('PEXPIREAT', key(id), deadline + ORPHAN_MILLIS)
  end
end

-- The timeout of a session, unless it is gone or a node has been told that it has expired.
local function liveTimeout(id)
  local fields = redis.call('HMGET', key(id), 'timeout', 'expired')
  return not fields[2] and tonumber(fields[1]) or nil
end

-- The present id and the timeout of a live session, by any of its recent ids.
local function follow(id)
  for _ = 1, 16 do
    local timeout = liveTimeout(id)
    if timeout then
      return id, timeout
    end
    id = redis.call('GET', prefix .. 'renamed:' .. id)
    if not id then
      return nil
    end
  end
end

local OWN_FIELDS = { created = 2, accessed = 3, timeout = 4 }

-- The reply that describes a session, and whether the session is live.
local function snapshot(id, maxValueBytes)
  local fields = redis.call('HGETALL', key(id))
  local result, limit, exists, expired = { id, 0, 0, 0 }, tonumber(maxValueBytes), false, false
  for i = 1, #fields, 2 do
    local name, value = fields[i], fields[i + 1]
    if OWN_FIELDS[name] then
      local number = tonumber(value)
      result[OWN_FIELDS[name]] = number or 0
      exists = exists or (name == 'timeout' and number ~= nil)
    elseif name == 'expired' then
      expired = true
    elseif name:sub(1, 1) == '=' then
      result[#result + 1] = name:sub(2)
      result[#result + 1] = #value <= limit and value or ''
    end
  end
  return result, exists and not expired
end

local function take(id, maxValueBytes)
  local result = snapshot(id, maxValueBytes)
  redis.call('ZREM', expiry, id)
  return redis.call('DEL', key(id)) == 1 and result or 0
end

local operations = {}

function operations.create(id, timeout, maxSessions)
  if redis.call('ZCARD', expiry) >= tonumber(maxSessions) or redis.call('HMGET', key(id), 'timeout')[1] then
    return 0
  end
  redis.call('HSET', key(id), 'created', now, 'accessed', now, 'timeout', timeout)
  setDeadline(id, deadlineAfter(now, tonumber(timeout)))
  return snapshot(id, 0)
end

function operations.load(id, maxValueBytes)
  local result, live = snapshot(id, maxValueBytes)
  if not live then
    return 0
  end
  local accessed, timeout = result[OWN_FIELDS.accessed], result[OWN_FIELDS.timeout]
  -- The deadline is never before the one that follows from the last access, so it seldom needs a look.
  if deadlineAfter(accessed, timeout) <= now and deadlineOf(id) <= now then
    redis.call('HSET', key(id), 'expired', 1)
    return 0
  end
  redis.call('HSET', key(id), 'accessed', nowText)
  -- The deletion of an orphan need not be exact, and is put off only by the first access of each minute.
  if accessed >= now - now % 60000 then
    redis.call('ZADD', expiry, deadlineAfter(now, timeout), id)
  else
    setDeadline(id, deadlineAfter(now, timeout))
  end
  return result
end

-- Further arguments, for each change: "set" or "remove", the name, the value, the digest of what is expected.
function operations.update(anyId, newTimeout)
  local id = follow(anyId)
  if not id then
    return 0
  end
  for i = first + 2, last, 4 do
    local field, expected = '=' .. ARGV[i + 1], ARGV[i + 3]
    if expected == '' or expected == redis.sha1hex(redis.call('HGET', key(id), field) or '') then
      if ARGV[i] == 'set' then
        redis.call('HSET', key(id), field, ARGV[i + 2])
      else
        redis.call('HDEL', key(id), field)
      end
    end
  end
  if newTimeout ~= '' then
    redis.call('HSET', key(id), 'timeout', newTimeout)
    setDeadline(id, deadlineAfter(now, tonumber(newTimeout)))
  end
  return 1
end

-- Arguments, for each visit: the id, how long ago it arrived and ended, and 1 if it never loaded the session.
function operations.visited()
  for i = first, last, 4 do
    local id, timeout = follow(ARGV[i])
    local arrived, ended = now - ARGV[i + 1], now - ARGV[i + 2]
    local deadline = id and deadlineOf(id)
    if id and deadline > arrived then
      setDeadline(id, math.max(deadline, deadlineAfter(ended, timeout)))
      if ARGV[i + 3] == '1' and arrived > (tonumber(redis.call('HGET', key(id), 'accessed')) or 0) then
        redis.call('HSET', key(id), 'accessed', arrived)
      end
    end
  end
  return 1
end

function operations.rename(anyId, newId)
  local id, timeout = follow(anyId)
  if id and id ~= newId then
    redis.call('RENAME', key(id), key(newId))
    redis.call('ZREM', expiry, id)
    setDeadline(newId, deadlineAfter(now, timeout))
    redis.call('SET', prefix .. 'renamed:' .. id, newId, 'PX', RENAMED_MILLIS)
  end
  return id and 1 or 0
end

function operations.remove(anyId, maxValueBytes)
  local id = follow(anyId)
  return id and take(id, maxValueBytes) or 0
end

function operations.removeExpired(maxValueBytes)
  -- Ids whose sessions Redis has deleted are cleared on the way.
  for _ = 1, 1000 do
    local id = redis.call('ZRANGEBYSCORE', expiry, '-inf', now - GRACE_MILLIS, 'LIMIT', 0, 1)[1]
    local result = id and take(id, maxValueBytes)
    if result ~= 0 then
      return result or 0
    end
  end
  return 0
end

function operations.count()
  return redis.call('ZCARD', expiry)
end

function operations.ids()
  return redis.call('ZRANGEBYSCORE', expiry, '(' .. now, '+inf')
end

-- Takes ids. Gives, for each live one, the id and the milliseconds since its last request.
function operations.idle()
  local result = {}
  for i = first, last do
    local id = ARGV[i]
    local timeout = liveTimeout(id)
    if timeout then
      local since = timeout > 0 and deadlineOf(id) - timeout * 1000 or redis.call('HGET', key(id), 'accessed')
      result[#result + 1] = id
      result[#result + 1] = math.max(0, now - (tonumber(since) or now))
    end
  end
  return result
end

-- Takes the name of a value, then ids. Gives, for each live session that has such a value, its id and the value.
function operations.values(name)
  local result = {}
  for i = first + 1, last do
    local id = follow(ARGV[i])
    local value = id and redis.call('HGET', key(id), '=' .. name)
    if value then
      result[#result + 1] = id
      result[#result + 1] = value
    end
  end
  return result
end

-- The session is left for removeExpired, so that a node which runs the app tells its listeners.
function operations.expire(anyId)
  local id = follow(anyId)
  if id then
    -- The removal comes first, because a full server refuses a script only if its first write needs memory.
    redis.call('ZREM', expiry, id)
    redis.call('HSET', key(id), 'expired', 1)
    setDeadline(id, now - GRACE_MILLIS)
  end
  return id and 1 or 0
end

-- Fails as the other operations would, and changes nothing. The write comes first, because a full server refuses only
-- a script's first write.
function operations.probe()
  local absent = key('')
  for _, command in ipairs({
    { 'SET', absent, '', 'XX' }, { 'GET', absent }, { 'DEL', absent }, { 'PERSIST', absent },
    { 'PEXPIREAT', absent, 1 }, { 'HGET', absent, '' }, { 'HMGET', absent, '' }, { 'HGETALL', absent },
    { 'HDEL', absent, '' }, { 'ZADD', expiry, 'XX', 0, '' }, { 'ZREM', expiry, '' }, { 'ZCARD', expiry },
    { 'ZSCORE', expiry, '' }, { 'ZRANGEBYSCORE', expiry, 0, 0 },
  }) do
    local answer = redis.pcall(unpack(command))
    if type(answer) == 'table' and answer.err then
      return redis.error_reply(answer.err .. ' (' .. command[1] .. ')')
    end
  end
  -- These have no harmless form. Redis 7 can be asked about them.
  for _, command in ipairs({ { 'HSET', absent, '', '' }, { 'RENAME', absent, absent } }) do
    if redis.acl_check_cmd and not redis.acl_check_cmd(unpack(command)) then
      return redis.error_reply('NOPERM this user may not run ' .. command[1])
    end
  end
  return 1
end

local replies, at = {}, 1
while at <= #ARGV do
  if ARGV[at] ~= prefix then
    prefix, expiry = ARGV[at], ARGV[at] .. 'expiry'
  end
  first, last = at + 3, at + 2 + ARGV[at + 2]
  local ran, reply = pcall(operations[ARGV[at + 1]], ARGV[first], ARGV[first + 1], ARGV[first + 2])
  if not ran and type(reply) ~= 'table' then
    reply = redis.error_reply(tostring(reply))
  end
  replies[#replies + 1] = reply
  at = last + 1
end
return replies
