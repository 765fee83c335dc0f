// The page of one figure, drawn with Plotly.
import { byId, describe } from './dom.js';
import { Mark, complete } from './marks.js';

// Plotly reads a few HTML tags in labels.
const plain = text => text.replace(/&/g, '&amp;').replace(/</g, '&lt;').replace(/>/g, '&gt;');

const filled = ['circle', 'square', 'triangle-up', 'diamond', 'triangle-down'];
const shapes = [...filled, ...filled.map(shape => `${shape}-open`), 'x-thin-open', 'cross-thin-open'];
const nothing = { x: [null], y: [null], type: 'scatter' };
const dashes = ['solid', 'dash', 'dashdot', 'dot', 'longdashdot', 'longdash'];

/** A broken axis has a zero, the mark of the break, and then its decades. @param {Axis} axis */
function brokenTicks({ break: [zero, start], view }) {
  const first = Math.round(Math.log10(start));
  const powers = Array.from({ length: Math.floor(Math.log10(view[1])) - first + 1 }, (_, k) => first + k);
  return {
    tickvals: [zero, Math.sqrt(zero * start), ...powers.map(power => 10 ** power)],
    ticktext: ['0', '//', ...powers.map(power => `10<sup>${power}</sup>`)],
  };
}

function axisOf(given, more) {
  return {
    title: { text: plain(given.label) }, type: given.logarithmic ? 'log' : 'linear', exponentformat: 'power',
    range: given.view?.map(value => given.logarithmic ? Math.log10(value) : value),
    tickvals: given.categories?.map((_, place) => place), ticktext: given.categories?.map(plain),
    showticklabels: given.label !== '', automargin: true,
    showline: true, mirror: true, ticks: 'outside', zeroline: false, gridcolor: '#f0f0f0', ...more,
    ...given.break && brokenTicks(given),
  };
}

// A band is one outline: along its upper edge, and back along the lower one.
function bandOf({ x, y, errors, colour }, axis) {
  const floor = axis.logarithmic ? axis.view[0] / 10 : -Infinity;
  const edge = sign => y.map((value, i) => Math.max(floor, value + sign * errors[i]));
  return {
    x: [...x, ...x.toReversed()], y: [...edge(1), ...edge(-1).reverse()], type: 'scatter', mode: 'none',
    fill: 'toself', fillcolor: `${colour}30`, hoverinfo: 'skip',
  };
}

function traceOf(series, axis) {
  if (series.mark === Mark.Band) return bandOf(series, axis);
  if (series.mark === Mark.Note) return { ...nothing, name: plain(series.name), mode: 'none' };
  const isLine = series.mark === Mark.Line || series.mark === Mark.Dashed;
  const sizes = { [Mark.Dots]: 3, [Mark.ErrorBars]: 8, [Mark.Ring]: 16, [Mark.Box]: 16, [Mark.Limit]: 11 };
  const size = sizes[series.mark] ?? 5;
  const symbols = { [Mark.Ring]: 'circle-open', [Mark.Box]: 'square-open', [Mark.Limit]: 'triangle-up-open' };
  const symbol = symbols[series.mark] ?? shapes[series.style % shapes.length];
  return {
    x: series.x, y: series.y, name: plain(series.name || axis.label),
    type: 'scatter', mode: isLine ? 'lines' : 'markers',
    hoverinfo: series.x.length > 2 || series.errors ? undefined : 'skip', yhoverformat: '.5~g',
    line: { color: series.colour, width: 1.6, dash: series.mark === Mark.Dashed ? 'dot' : dashes[series.style % 6] },
    marker: { color: series.colour, size, symbol },
    error_y: series.errors ? { array: series.errors, color: series.colour } : undefined,
  };
}

/** @param {Chart} chart */
function draw(element, chart) {
  complete(chart);
  const rows = Math.ceil(chart.panels.length / chart.columns);
  const heights = Array.from({ length: rows }, (_, row) => chart.panels[row * chart.columns].height || 1);
  const total = heights.reduce((sum, height) => sum + height);
  const gap = chart.panels[0].x?.label && rows > 1 ? 0.3 / rows : 0.03;
  /** @type {Record<string, any>} */
  const layout = {
    margin: { t: 30, r: 40, b: 50, l: 70 }, hovermode: chart.columns > 1 ? 'closest' : 'x unified',
    hoverlabel: { namelength: -1 }, legend: { orientation: 'h', x: 0, y: 1.01, yanchor: 'bottom' },
    // The toolbar stands in the right margin, because a legend that wraps fills the top one.
    modebar: { orientation: 'v' },
  };
  const named = new Set(['']);
  const isNew = name => !named.has(name) && !!named.add(name);
  /** @type {object[]} */
  const traces = chart.panels.flatMap((panel, p) => {
    if (!panel) return [];
    const [row, column, id] = [Math.floor(p / chart.columns), p % chart.columns, p ? p + 1 : ''];
    const top = 1 - heights.slice(0, row).reduce((sum, height) => sum + height, 0) / total;
    const bottom = Math.max(0, top - heights[row] / total + (row < rows - 1 ? gap : 0));
    const across = [column / chart.columns + (column ? 0.02 : 0), (column + 1) / chart.columns];
    const xId = panel.x ? id : '';
    layout[`xaxis${xId}`] = axisOf(panel.x ?? chart.x, { anchor: `y${id}`, domain: across });
    layout[`yaxis${id}`] = axisOf(panel.y, { anchor: `x${xId}`, domain: [bottom, top] });
    return panel.series.map(series => ({
      ...traceOf(series, panel.y), xaxis: `x${xId}`, yaxis: `y${id}`,
      showlegend: isNew(series.name), legendgroup: series.name,
    }));
  });
  if (chart.above) {
    const { label, values, texts } = chart.above;
    const ticks = { tickvals: values, ticktext: texts, showgrid: false, mirror: false };
    const place = { overlaying: 'x', matches: 'x', side: 'top', anchor: 'y' };
    layout.xaxis9 = axisOf({ ...chart.x, label }, { ...ticks, ...place });
    layout.legend.y = 1.16;
    // Plotly shows only an axis that has a trace.
    traces.push({ ...nothing, xaxis: 'x9', yaxis: 'y', showlegend: false });
  }
  if (globalThis.Plotly) return Plotly.react(element, traces, layout, { responsive: true, displaylogo: false });
  element.textContent =
    'The plot needs plotly.min.js in the folder above this page. Export-PalsPlot writes a page that stands alone.';
}

/** @type {Chart} */
const figure = JSON.parse(byId('chart').textContent);
document.title = figure.title || figure.panels[0].y.label;
document.querySelector('h1').textContent = document.title;
describe(document.body, figure);
draw(byId('plot'), figure);
