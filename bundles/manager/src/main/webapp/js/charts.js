import {html, render, svg} from './dom.js';
import {count, duration, number} from './words.js';

const NONE = new Array(60).fill(0);
const NO_TRAFFIC = {intervalSeconds: 2, requests: NONE, errors: NONE, micros: NONE, slowestMicros: 0};
/** How many of the latest intervals make the present rate. */
const RECENT = 3;

const sum = values => values.reduce((total, value) => total + value, 0);

/** A line from zero up, scaled to its highest value. It passes over a value that is null. */
export function curve(values, tone) {
  const top = Math.max(...values) || 1;
  const last = values.length - 1;
  const known = [...values.keys()].filter(i => values[i] !== null);
  const points = known.map(i => `${i},${(100 - 100 * values[i] / top).toFixed(1)}`);
  return svg('svg', {class: `curve ${tone}`, viewBox: `0 0 ${last} 100`, preserveAspectRatio: 'none', 'aria-hidden': true},
    svg('line', {class: 'axis', x1: 0, y1: 100, x2: last, y2: 100}),
    svg('polygon', {class: 'area', points: `${known[0]},100 ${points.join(' ')} ${known.at(-1)},100`}),
    // The first point twice, so that a lone one shows as a dot.
    svg('polyline', {class: 'line', points: [points[0], ...points].join(' ')}));
}

function chart(title, figure, note, values, tone) {
  return html('figure', {class: 'chart'},
    html('figcaption', {}, html('span', {}, title), html('b', {}, figure), html('span', {}, note)),
    curve(values, sum(values) > 0 ? tone : 'quiet'));
}

export function renderCharts(element, traffic = NO_TRAFFIC) {
  render(element, traffic, ({intervalSeconds, requests, errors, micros, slowestMicros}) => {
    const total = sum(requests);
    const rate = sum(requests.slice(-RECENT)) / (RECENT * intervalSeconds);
    const span = count(requests.length * intervalSeconds / 60, 'minute');
    return [
      chart('Requests', `${number(rate)} a second`, `${number(total)} in ${span}`, requests, 'good'),
      chart('Errors', number(sum(errors)), `status 5xx in ${span}`, errors, 'bad'),
      chart('Mean latency', total ? duration(sum(micros) / total) : '–',
        total ? `the slowest took ${duration(slowestMicros)}` : `no request in ${span}`,
        total ? micros.map((value, i) => requests[i] ? value / requests[i] : null) : NONE, 'neutral'),
    ];
  });
}
