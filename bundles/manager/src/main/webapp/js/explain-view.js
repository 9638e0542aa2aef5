import {read} from './api.js';
import {byId, html, link, render} from './dom.js';

/** The server names the steps in the order of its decisions. These come last, in the order that a request meets them. */
const ORDER = ['constraint', 'filter', 'servlet', 'answer'];
const ABOUT_THE_SERVLET = ['mapping', 'servlet path'];
const TONES = {constraint: 'busy', filter: 'neutral', servlet: 'good', answer: 'bad'};

const form = byId('explain-form');
let question;

export const title = () => 'Explain a URL';

export function enter(parameters) {
  question = {url: '', method: 'GET', dispatcher: 'REQUEST', ...Object.fromEntries(parameters)};
  ['url', 'method', 'dispatcher'].forEach(name => form.elements[name].value = question[name]);
}

export const load = async () => question.url
  ? read('explain', question).catch(error => error.status === 400 ? {error: error.message} : Promise.reject(error))
  : {};

export function show(answer) {
  render(byId('explanation'), answer, ({steps, error}) => steps ? chain(steps) : error && html('p', {class: 'problem'}, error));
}

function chain(steps) {
  const notes = steps.filter(step => ABOUT_THE_SERVLET.includes(step.subject))
    .map(({subject, outcome, reason}) => `${subject} ${outcome}: ${reason}`);
  return html('ol', {class: 'chain', 'aria-label': 'The way of the request'}, steps
    .filter(step => !ABOUT_THE_SERVLET.includes(step.subject))
    .toSorted((a, b) => ORDER.indexOf(a.subject) - ORDER.indexOf(b.subject))
    .map(({subject, outcome, reason}) => html('li', {class: outcome === 'none' ? 'quiet' : TONES[subject] ?? 'good'},
      html('span', {class: 'kind'}, subject),
      html('div', {class: 'card'},
        html('b', {}, outcome),
        [reason, ...subject === 'servlet' ? notes : []].map(line => html('p', {}, line))))));
}

form.addEventListener('submit', event => {
  event.preventDefault();
  location.hash = link('explain', new FormData(form));
});
