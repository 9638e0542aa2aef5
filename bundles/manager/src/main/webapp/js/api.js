// The calls to the server. It takes only requests with this header, which no other site can make a browser send.
const HEADER = 'X-Wabi-Manager';
const READ_TIMEOUT_MILLIS = 15000;

export class Refused extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

// From the origin, since fetch rejects a base URL that has a user name in it.
const urlOf = (name, parameters) =>
  `${location.origin}${location.pathname.replace(/[^/]*$/, '')}api/${name}?${new URLSearchParams(parameters)}`;

function answerOf(status, type, text) {
  if (!type?.startsWith('application/json')) {
    throw new Refused(0, status === 401 || status === 403 ? 'You are no longer logged in' : `The server answers ${status}`);
  }
  const answer = JSON.parse(text);
  if (status !== 200) throw new Refused(status, answer.error);
  return answer;
}

async function call(name, parameters, options) {
  const response = await fetch(urlOf(name, parameters), {headers: {[HEADER]: '1'}, ...options}).catch(() => {
    throw new Refused(0, 'Wabi does not answer');
  });
  return answerOf(response.status, response.headers.get('Content-Type'), await response.text());
}

export const read = (name, parameters) => call(name, parameters, {signal: AbortSignal.timeout(READ_TIMEOUT_MILLIS)});

export const change = (name, parameters) => call(name, parameters, {method: 'POST'});

/** Resolves when the new version serves. It uses XMLHttpRequest, since fetch reports no progress. */
export async function upload(file, path, onProgress) {
  const request = new XMLHttpRequest();
  request.open('PUT', urlOf('deploy', {path, name: file.name}));
  request.setRequestHeader(HEADER, '1');
  request.upload.onprogress = event => onProgress(event.loaded);
  await new Promise((resolve, reject) => {
    request.onload = resolve;
    request.onerror = () => reject(new Refused(0, 'The connection broke before Wabi answered'));
    request.send(file);
  });
  return answerOf(request.status, request.getResponseHeader('Content-Type'), request.responseText);
}

let server;

/** What does not change while Wabi runs. */
export async function aboutServer() {
  return server ??= await read('server');
}
