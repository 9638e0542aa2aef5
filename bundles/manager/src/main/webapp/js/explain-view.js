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

/** The steps in a request's order, with all that is said about one thing in one link. */
function linksOf(steps) {
  const links = [];
  const main = steps.filter(step => !ABOUT_THE_SERVLET.includes(step.subject));
  for (const {subject, outcome, reason} of main.toSorted((a, b) => ORDER.indexOf(a.subject) - ORDER.indexOf(b.subject))) {
    if (links.at(-1)?.subject !== subject || links.at(-1).outcome !== outcome) links.push({subject, outcome, lines: []});
    links.at(-1).lines.push(reason);
  }
  links.find(({subject}) => subject === 'servlet')?.lines.push(...steps
    .filter(step => ABOUT_THE_SERVLET.includes(step.subject))
    .map(({subject, outcome, reason}) => `${subject} ${outcome}: ${reason}`));
  return links;
}

const chain = steps => html('ol', {class: 'chain', 'aria-label': 'The way of the request'},
  linksOf(steps).map(({subject, outcome, lines}) =>
    html('li', {class: outcome === 'none' ? 'quiet' : TONES[subject] ?? 'good'},
      html('span', {class: 'kind'}, subject),
      html('div', {class: 'card'}, html('b', {}, outcome), lines.map(line => html('p', {}, line))))));

form.addEventListener('submit', event => {
  event.preventDefault();
  location.hash = link('explain', new FormData(form));
});
