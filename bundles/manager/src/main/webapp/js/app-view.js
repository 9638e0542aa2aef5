import {change, read} from './api.js';
import {renderCharts} from './charts.js';
import {byId, html, link, render, setText, table} from './dom.js';
import {refresh} from './polling.js';
import {forget, renderRollout} from './rollout.js';
import {badge, count, factsOf, sentence, stateOf, time} from './words.js';

const previousOf = app => app.versions.find(({role}) => role === 'previous' || role === 'draining' && app.state === 'DEPLOYED');

const ACTIONS = {
  rollback: {doing: 'Rolling back…', done: 'Rolled back.', fits: app => Boolean(previousOf(app))},
  reload: {doing: 'Reloading…', done: 'Reloaded.', fits: app => app.state === 'DEPLOYED'},
  start: {doing: 'Starting…', done: 'Started.', fits: app => ['STOPPED', 'FAILED'].includes(app.state) && app.bundleId >= 0},
  stop: {
    doing: 'Stopping…', done: 'Stopped.', fits: app => ['DEPLOYED', 'DEPLOYING'].includes(app.state),
    effect: 'Its sessions end, and its visitors get 404 until you start it.',
  },
  undeploy: {
    doing: 'Undeploying…', fits: () => true,
    effect: 'Its sessions end, and its stored versions are deleted.',
  },
};
const ROLE_TONES = {serving: 'good', starting: 'busy', draining: 'busy', failed: 'bad'};
const buttons = [...byId('actions').querySelectorAll('button')];

let path;
/** Undefined until the server has answered, and null if it has no such app. */
let view;
let acting = false;

export const title = () => path;

export function enter(parameters) {
  path = parameters.get('path') || '/';
  const root = path.split('/').map(encodeURIComponent).join('/').replace(/^\/*/, '/').replace(/\/?$/, '/');
  setText(byId('app-path'), path);
  byId('open').href = root;
  byId('update').href = link('deploy', {path});
  byId('explain-app').href = link('explain', {url: root});
  say('');
  show(undefined);
}

export const load = () => read('app', {path}).catch(error => error.status === 404 ? null : Promise.reject(error));

export function show(latest) {
  view = latest;
  redraw();
}

export function redraw() {
  if (path === undefined) return;
  const rollout = renderRollout(path, view);
  byId('app-body').hidden = !view;
  render(byId('app-state'), view ? stateOf(view.summary) : null, state => state && badge(state));
  setText(byId('app-facts'), view ? facts(view) : view === null && !rollout ? 'There is no app at this path.' : '');
  const problems = (view?.summary.problems ?? []).filter(problem => rollout !== sentence(problem));
  render(byId('app-problems'), [problems, view?.app.warnings ?? []], ([errors, warnings]) => [
    ...errors.map(text => html('p', {class: 'problem'}, text)),
    ...warnings.map(text => html('p', {class: 'warning'}, text)),
  ]);
  if (view) showBody(view);
}

const facts = ({summary, app}) =>
  factsOf(summary, app.details && `${count(app.details.requestsInFlight, 'request')} in flight`);

function showBody({summary, app, traffic}) {
  renderCharts(byId('app-charts'), traffic);
  buttons.forEach(button => {
    button.hidden = !ACTIONS[button.dataset.action].fits(app);
    button.ariaDisabled = acting;
  });
  setText(byId('rollback'), `Roll back to ${previousOf(app)?.label}`);
  render(byId('app-versions'), app.versions, versions => table('Versions', ['Version', 'Role', 'From', 'Installed'],
    versions.map(({label, role, source, installed}) => [label, badge([role, ROLE_TONES[role] ?? 'quiet']), source, time(installed)])));

  const {servlets = [], filters = [], listeners = [], rejected = []} = app.details ?? {};
  render(byId('app-plugins'), [...summary.plugins, ...rejected], plugins => parts('Plugins', plugins));
  byId('app-parts').hidden = !app.details;
  render(byId('app-parts').lastChild, [servlets, filters, listeners],
    () => [...parts('Servlets', servlets), ...parts('Filters', filters), ...parts('Listeners', listeners)]);
}

const parts = (heading, list) => table(heading, ['Name', 'Mapped to', 'From', 'State'], list.map(part => [
  [part.name, part.name !== part.className && html('small', {}, part.className)], part.mappings.join(', '), part.origin, part.state,
]));

function say(text, style = 'faint') {
  byId('action-outcome').className = style;
  setText(byId('action-outcome'), text);
}

function confirmed(verb, effect) {
  const dialog = byId('confirm');
  setText(byId('confirm-question'), `${verb} ${path}?`);
  setText(byId('confirm-effect'), effect);
  setText(byId('confirm-yes'), verb);
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise(resolve => dialog.addEventListener('close', () => resolve(dialog.returnValue === 'yes'), {once: true}));
}

async function act(button) {
  const name = button.dataset.action;
  const {doing, done, effect} = ACTIONS[name];
  const target = path;
  if (acting || (effect && !await confirmed(button.textContent, effect))) return;
  acting = true;
  say(doing);
  redraw();
  const failure = await change(name, {path: target}).then(() => null, error => error);
  acting = false;
  forget(target);
  if (path !== target || byId('app-view').hidden) return;
  if (!failure && name === 'undeploy') {
    location.hash = 'apps';
    return;
  }
  await refresh();
  say(failure ? sentence(failure.message) : done, failure ? 'problem' : 'faint');
  // Stop takes the place of Start, and the keyboard's place must not go with it.
  if (button.hidden) buttons.find(other => !other.hidden)?.focus();
}

buttons.forEach(button => button.addEventListener('click', () => act(button)));
