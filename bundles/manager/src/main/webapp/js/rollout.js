// Follows a new version of an app from its upload to the end of its probation, whoever deploys it.

import {upload} from './api.js';
import {byId, html, render, setText} from './dom.js';
import {bytes, sentence} from './words.js';

const STEPS = ['Upload', 'Start', 'Switch', 'Probation'];
const [UPLOAD, START, SWITCH, PROBATION] = STEPS.keys();

/** By path: this page's own upload, until the server has answered it. */
const uploads = new Map();
/** By path: the newest version that was seen on its way in, or why an upload failed. */
const followed = new Map();

export const isUploading = path => uploads.has(path);

export const forget = path => followed.delete(path);

/** @param refresh asks the server how things stand, and shows that */
export async function deploy(file, path, onProgress, refresh) {
  const state = {file, sent: 0};
  uploads.set(path, state);
  followed.delete(path);
  try {
    const app = await upload(file, path, sent => {
      state.sent = sent;
      onProgress();
    });
    followed.set(path, {label: app.versions[0].label, onProbation: Boolean(app.probationEnds), rollbacks: app.rollbacks});
  } catch (error) {
    followed.set(path, {error: error.message, step: error.status === 409 ? START : UPLOAD});
  }
  await refresh();
  uploads.delete(path);
  onProgress();
}

addEventListener('beforeunload', event => {
  if ([...uploads.values()].some(({file, sent}) => sent < file.size)) event.preventDefault();
});

function ofUpload({file, sent}) {
  return sent < file.size
    ? {step: UPLOAD, tone: 'busy', text: `Sending ${file.name}.`, share: sent / file.size, amount: `${bytes(sent)} of ${bytes(file.size)}`}
    : {step: START, tone: 'busy', text: `${file.name} is starting.`};
}

function ofServer(path, {now, app}) {
  const [present, ...others] = app.versions;
  const starting = others.find(version => version.role === 'starting');
  const known = followed.get(path);
  if (app.rollbacks > known?.rollbacks && isRollingBack(app, known.label)) return null;
  if (starting) {
    followed.set(path, {label: starting.label, rollbacks: app.rollbacks});
    return {step: START, tone: 'busy', text: `Version ${starting.label} is starting.`};
  }
  if (!app.probationEnds) return null;
  followed.set(path, {label: present.label, onProbation: true, rollbacks: app.rollbacks});
  const left = Math.max(0, app.probationEnds - now);
  return {
    step: PROBATION, tone: 'busy', share: 1 - left / (app.probationEnds - present.installed),
    text: `Version ${present.label} serves. If it fails where the one before did not, it is rolled back.`,
    amount: `${Math.ceil(left / 1000)}\u00a0s\u00a0left`,
  };
}

/** The probation of a version that has failed lasts until the one before has taken over, and it has drained. */
const isRollingBack = (app, label) =>
  app.versions.some((version, i) => version.label === label && (i === 0 || version.role === 'draining'));

function outcome({label, onProbation, rollbacks, error, step}, app) {
  if (error) return {step, tone: 'bad', text: sentence(error)};
  if (!app) return null;
  const [present] = app.versions;
  const instead = present.label !== label && present.role === 'serving' ? ` Version ${present.label} serves.` : '';
  if (app.rollbacks > rollbacks) {
    return {step: PROBATION, tone: 'bad', text: `Version ${label} has failed its probation.${instead}`};
  }
  if (present.label === label && app.state === 'DEPLOYED') {
    return onProbation
      ? {step: PROBATION, tone: 'good', text: `Version ${label} serves, and its probation is over.`}
      : {step: SWITCH, tone: 'good', text: `Version ${label} serves.`, last: SWITCH};
  }
  const failed = app.versions.some(version => version.label === label && version.role === 'failed');
  return failed ? {step: START, tone: 'bad', text: `Version ${label} did not start.${instead}`} : null;
}

/** Why this page's upload failed matters more than the probation of a version that was there before it. */
function isOwnFailure(path, {now, app, summary}) {
  const known = followed.get(path);
  if (!known?.error) return false;
  known.seen ??= now;
  return !summary.updating && app.versions[0].installed <= known.seen;
}

/** Returns the text that it shows, or null. @param view what the server says of the app; null if there is none */
export function renderRollout(path, view) {
  const stage = uploads.has(path) ? ofUpload(uploads.get(path))
    : (view && !isOwnFailure(path, view) && ofServer(path, view)) || (followed.has(path) && outcome(followed.get(path), view?.app));
  byId('rollout').hidden = !stage;
  if (!stage) return null;

  const {step, tone, last = PROBATION} = stage;
  render(byId('rollout-steps'), [step, tone, last], () => STEPS.slice(0, last + 1).map((name, i) =>
    html('li', i === step ? {class: tone, 'aria-current': 'step'} : {class: i < step ? 'good' : 'quiet'}, name)));
  byId('rollout-progress').hidden = stage.share === undefined;
  byId('rollout-progress').value = stage.share ?? 0;
  setText(byId('rollout-status'), stage.text);
  setText(byId('rollout-amount'), stage.amount ?? '');
  return stage.text;
}
