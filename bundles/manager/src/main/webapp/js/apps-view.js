import {read} from './api.js';
import {curve, renderCharts} from './charts.js';
import {byId, html, link, render, setText} from './dom.js';
import {badge, count, factsOf, needsAttention, number, stateOf} from './words.js';

const FILTER_FROM = 9;
const FIRST_ROWS = 50;

let apps = [];
let rowLimit = FIRST_ROWS;
let rows = new Map();

export const title = () => 'Apps';

export const load = () => read('apps');

export function show(overview) {
  apps = overview.apps.toSorted((a, b) => needsAttention(b) - needsAttention(a));
  setText(byId('headline'), headline());
  renderCharts(byId('server-charts'), overview.traffic);
  byId('server-charts').hidden = apps.length === 0 && overview.traffic.requests.every(amount => amount === 0);
  byId('no-apps').hidden = apps.length > 0;
  byId('filter').hidden = apps.length < FILTER_FROM && !byId('filter').value;
  showRows();
}

function headline() {
  if (apps.length === 0) return 'No apps yet';
  const troubled = apps.filter(needsAttention).length;
  const running = apps.filter(app => app.state === 'DEPLOYED').length;
  const all = count(apps.length, 'app');
  if (troubled > 0) return `${all}, ${number(troubled)} with a problem`;
  return running === apps.length ? `${all} running` : `${all}, ${number(running)} running`;
}

function showRows() {
  const wanted = byId('filter').value.trim().toLowerCase();
  const matching = apps.filter(app => [app.path, stateOf(app)[0], ...app.problems].join(' ').toLowerCase().includes(wanted));
  const previous = rows;
  rows = new Map();
  for (const app of matching.slice(0, rowLimit)) {
    // Bundles that collide share a path, and a swap changes the bundle.
    const key = rows.has(app.path) ? `${app.path} ${app.bundleId} ${rows.size}` : app.path;
    rows.set(key, updateRow(previous.get(key) ?? newRow(app.path), app));
  }
  arrange(byId('app-list'), [...rows.values()]);
  byId('more').hidden = rows.size === apps.length;
  byId('show-all').hidden = rows.size === matching.length;
  setText(byId('more-count'), rows.size < matching.length
    ? `The first ${rows.size} of ${number(matching.length)}`
    : `${number(rows.size)} of ${count(apps.length, 'app')}`);
}

const newRow = path => html('li', {},
  html('a', {href: link('app', {path})}, path),
  html('span', {class: 'row-state'}),
  html('span', {class: 'row-facts faint'}),
  html('span', {class: 'row-curve'}),
  html('p', {class: 'reason'}));

function updateRow(row, app) {
  const [, state, facts, traffic, reason] = row.children;
  render(state, stateOf(app), badge);
  setText(facts, factsOf(app));
  render(traffic, app.requests ?? null, requests => requests && curve(requests, 'good'));
  setText(reason, app.problems.join('; '));
  reason.hidden = app.problems.length === 0;
  return row;
}

function arrange(list, ordered) {
  if (ordered.length !== list.children.length || ordered.some((row, i) => list.children[i] !== row)) {
    const focused = document.activeElement;
    list.replaceChildren(...ordered);
    if (list.contains(focused)) focused.focus({preventScroll: true});
  }
}

byId('filter').addEventListener('input', showRows);
byId('show-all').addEventListener('click', () => {
  const firstNew = rows.size;
  rowLimit = Infinity;
  showRows();
  byId('app-list').children[firstNew]?.firstChild.focus();
});
