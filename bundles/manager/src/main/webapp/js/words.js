import {html} from './dom.js';

export const number = value =>
  value.toLocaleString('en', {maximumFractionDigits: value < 1 ? 2 : value < 10 ? 1 : 0});

export const count = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? '' : 's'}`;

export const bytes = amount => amount < 1e6 ? `${number(amount / 1e3)} kB` : `${number(amount / 1e6)} MB`;

export const duration = micros => micros < 1e6 ? `${number(micros / 1e3)} ms` : `${number(micros / 1e6)} s`;

export const time = millis => new Date(millis).toLocaleString(undefined, {dateStyle: 'medium', timeStyle: 'short'});

export const sentence = text => /[.?!]$/.test(text) ? text : `${text}.`;

export const needsAttention = app => app.state === 'FAILED' || app.problems.length > 0;

/** An app's state as a word and a tone. */
export function stateOf(app) {
  switch (app.state) {
    case 'DEPLOYING': return ['Starting', 'busy'];
    case 'UNDEPLOYING': return ['Stopping', 'busy'];
    case 'STOPPED': return ['Stopped', 'quiet'];
    case 'FAILED': return ['Failed', 'bad'];
  }
  if (app.updating) return ['Swapping', 'busy'];
  if (app.probationEnds) return ['On probation', 'busy'];
  return app.faulty ? ['Faulty', 'bad'] : ['Running', 'good'];
}

export const badge = ([word, tone]) => html('span', {class: `state ${tone}`}, word);

/** One line, which breaks only between its facts. */
export function factsOf(app, ...more) {
  const plugins = new Set(app.plugins.map(part => part.origin)).size;
  return [
    app.version && `Version ${app.version}`,
    app.state === 'DEPLOYED' && count(app.sessions, 'session'),
    plugins > 0 && count(plugins, 'plugin'),
    ...more,
  ].filter(Boolean).map(fact => fact.replaceAll(' ', '\u00a0')).join('\u00a0· ');
}
