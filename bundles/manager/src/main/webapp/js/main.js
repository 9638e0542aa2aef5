// Shows the view that the address names, as in #app?path=/shop.

import * as app from './app-view.js';
import * as apps from './apps-view.js';
import * as deploy from './deploy-view.js';
import {byId} from './dom.js';
import * as explain from './explain-view.js';
import {follow} from './polling.js';

const VIEWS = new Map(Object.entries({apps, app, deploy, explain}));

let open;

function navigate() {
  const [, asked, query] = location.hash.match(/^#?([^?]*)\??(.*)/);
  const name = VIEWS.has(asked) ? asked : 'apps';
  const view = VIEWS.get(name);
  view.enter?.(new URLSearchParams(query));
  document.title = `${view.title()} · Wabi`;
  VIEWS.forEach((_, other) => byId(`${other}-view`).hidden = other !== name);
  document.querySelectorAll('nav a').forEach(item =>
    item.ariaCurrent = item.hash === `#${name === 'app' ? 'apps' : name}` ? 'page' : null);
  if (open && open !== name) {
    scrollTo(0, 0);
    byId(`${name}-view`).querySelector('h1').focus({preventScroll: true});
  }
  open = name;
  follow(view);
}

addEventListener('hashchange', navigate);
navigate();
