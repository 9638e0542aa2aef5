// Elements are only ever built from nodes and text, so what apps call themselves cannot become markup.

export const byId = id => document.getElementById(id);

function fill(element, attributes, children) {
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  element.append(...children.flat().filter(Boolean));
  return element;
}

export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

const shown = new WeakMap();

/** Rebuilds an element's content only if its data has changed, so that a selection and the focus survive a poll. */
export function render(element, data, build) {
  const key = JSON.stringify(data);
  if (shown.get(element) !== key) {
    shown.set(element, key);
    element.replaceChildren(...[build(data)].flat().filter(Boolean));
  }
}

export const setText = (element, text) => render(element, text, () => text);

export function table(title, headings, rows) {
  return rows.length === 0 ? [] : [
    html('h2', {}, title),
    html('table', {'aria-label': title},
      html('thead', {}, html('tr', {}, headings.map(heading => html('th', {scope: 'col'}, heading)))),
      html('tbody', {}, rows.map(row => html('tr', {}, row.map(cell => html('td', {}, cell)))))),
  ];
}

/** The address of one of the page's views. */
export const link = (view, parameters) => `#${view}?${new URLSearchParams(parameters).toString().replaceAll('%2F', '/')}`;
