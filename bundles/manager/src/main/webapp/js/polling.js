// Keeps the open view up to date while the page is visible.

import {aboutServer} from './api.js';
import {byId, setText} from './dom.js';

const PAUSE_MILLIS = 2000;

let view;
let timer;
let latestTurn = 0;

/** @param next has load(), which asks the server, and show(), which takes the answer */
export function follow(next) {
  view = next;
  return refresh();
}

export async function refresh() {
  clearTimeout(timer);
  const turn = ++latestTurn;
  const began = performance.now();
  let problem = '';
  try {
    const [answer, server] = await Promise.all([view.load(), aboutServer()]);
    if (turn !== latestTurn) return;
    view.show(answer);
    setText(byId('server'), `${server.name.replace('/', ' ')} · Servlet ${server.servletApi} · logged in as ${server.user}`);
  } catch (error) {
    if (turn !== latestTurn) return;
    problem = `${error.message}. What you see may be out of date.`;
  }
  setText(byId('offline'), problem);
  byId('offline').hidden = !problem;
  // A server that is slow to answer is asked less often.
  const pause = Math.max(PAUSE_MILLIS, problem ? 0 : 4 * (performance.now() - began));
  if (!document.hidden) timer = setTimeout(refresh, pause);
}

document.addEventListener('visibilitychange', () => document.hidden || refresh());
