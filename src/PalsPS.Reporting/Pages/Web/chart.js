// The page of one figure.
import { add, byId, describe } from './dom.js';
import { complete } from './marks.js';
import { Plot } from './plot.js';

/** @type {Chart} */
const figure = JSON.parse(byId('chart').textContent);
document.title = figure.title || figure.panels[0].y.label;
document.querySelector('h1').textContent = document.title;
describe(document.body, figure);
complete(figure);

// A panel with an x axis of its own is a plot of its own.
const alone = panel => panel && { x: panel.x, panels: [{ ...panel, height: 1 }] };
byId('plot').style.gridTemplateColumns = `repeat(${figure.columns}, 1fr)`;
for (const chart of figure.panels[0].x ? figure.panels.map(alone) : [figure]) {
  new Plot(add(byId('plot'), 'div', '', { className: 'plot' })).show(chart);
}
