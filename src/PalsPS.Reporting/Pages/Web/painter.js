// Paints a chart on a canvas. It takes about a millisecond, so that a page can follow a drag.
import { Mark } from './marks.js';

// In pixels.
const Margin = { left: 62, right: 14, top: 8, bottom: 38, between: 8, secondScale: 34 };
const LegendRow = 16;
const LegendSample = 24;
const Ink = '#111';
const Dashes = [[], [9, 3], [8, 3, 2, 3], [2, 2.5], [8, 3, 2, 3, 2, 3], [15, 4]];

/** The corners of each symbol, and how far it is turned, in the order of Styles.cs. Many corners make a circle. */
const Shapes = [[24, 0], [4, 1 / 8], [3, 3 / 4], [4, 0], [3, 1 / 4]];

export function shortened(value, digits) {
  const rounded = Number(value.toPrecision(digits));
  return (Math.abs(rounded) < 1e7 ? String(rounded) : rounded.toExponential()).replace('-', '−');
}

/** Round values within a range, about this many. */
function evenTicks([from, to], count) {
  const power = 10 ** Math.floor(Math.log10((to - from) / count));
  const step = power * [1, 2, 5, 10].find(digit => (to - from) / (power * digit) <= count);
  const first = Math.ceil(from / step);
  const values = Array.from({ length: Math.floor(to / step) - first + 1 }, (_, k) => (first + k) * step);
  return values.map(value => ({ value, text: shortened(value, 10) }));
}

/** @param {Axis} axis */
function ticksOf(axis, range, count) {
  const decades = range.map(Math.log10);
  if (!axis.logarithmic || decades[1] - decades[0] < 2) return evenTicks(range, count);
  const raised = power => [...String(power)].map(digit => '⁰¹²³⁴⁵⁶⁷⁸⁹'[digit] ?? '⁻').join('');
  const powers = evenTicks(decades, count).filter(tick => Number.isInteger(tick.value));
  return powers.map(({ value }) => ({ value: 10 ** value, text: value === 0 ? '1' : `10${raised(value)}` }));
}

/** From a value to a pixel, and back. @param {Axis} axis */
function scaleOf(axis, range, start, end) {
  const place = axis.logarithmic ? value => Math.log10(Math.max(value, range[0] / 10)) : value => value;
  const [from, to] = range.map(place);
  return {
    range,
    pixel: value => start + (end - start) * (place(value) - from) / (to - from),
    value: pixel => {
      const at = from + (to - from) * (pixel - start) / (end - start);
      return axis.logarithmic ? 10 ** at : at;
    },
  };
}

function write(context, text, x, y, align = 'center') {
  Object.assign(context, { fillStyle: Ink, textAlign: align, textBaseline: 'middle' });
  context.fillText(text, x, y);
}

export function stroke(context, points, colour, width = 1, dashes = []) {
  Object.assign(context, { strokeStyle: colour, lineWidth: width });
  context.setLineDash(dashes);
  context.beginPath();
  points.forEach(([x, y]) => context.lineTo(x, y));
  context.stroke();
  context.setLineDash([]);
}

/** Series differ in shape as well as in colour. @param {Series} series */
function paintSymbol(context, series, x, y) {
  const ownShape = { [Mark.Ring]: 0, [Mark.Box]: 1, [Mark.Limit]: 2 }[series.mark];
  const [corners, turn] = Shapes[ownShape ?? series.style % Shapes.length];
  const radius = (ownShape === undefined ? 4 : 8) * (corners > 4 ? 1 : 1.3);
  const angles = Array.from({ length: corners + 1 }, (_, k) => 2 * Math.PI * (turn + k / corners));
  const outline = angles.map(angle => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
  stroke(context, outline, series.colour, 1.3);
  if (ownShape === undefined && series.style < Shapes.length) context.fill();
}

/** @param {Series} series @param {number[][]} points @param {number[][]} bars Each point's two ends. */
function paintSeries(context, series, points, bars) {
  context.fillStyle = series.colour;
  if (series.mark === Mark.Line || series.mark === Mark.Dashed) {
    const dashes = series.mark === Mark.Dashed ? [4, 4] : Dashes[series.style % Dashes.length];
    stroke(context, points, series.colour, 1.5, dashes);
  } else if (series.mark === Mark.Dots) {
    points.forEach(([x, y]) => context.fillRect(x - 1.2, y - 1.2, 2.4, 2.4));
  } else if (series.mark === Mark.Band) {
    context.fillStyle = `${series.colour}30`;
    context.beginPath();
    points.forEach(([x], i) => context.lineTo(x, bars[i][0]));
    points.toReversed().forEach(([x], i) => context.lineTo(x, bars.at(-1 - i)[1]));
    context.fill();
  } else if (series.mark !== Mark.Note) {
    bars.forEach((ends, i) => stroke(context, ends.map(y => [points[i][0], y]), series.colour));
    points.forEach(([x, y]) => paintSymbol(context, series, x, y));
  }
}

/** @param {Panel} panel @param {Frame} frame */
function paintPanel(context, panel, frame, hidden) {
  const { left, right, top, bottom, x, y } = frame;
  for (const tick of ticksOf(panel.y, y.range, Math.max(Math.min(5, (bottom - top) / 11), (bottom - top) / 30))) {
    const height = y.pixel(tick.value);
    stroke(context, [[left - 4, height], [right, height]], '#e8e8e8');
    write(context, tick.text, left - 6, height, 'right');
  }
  context.save();
  context.translate(10, (top + bottom) / 2);
  context.rotate(-Math.PI / 2);
  write(context, panel.y.label, 0, 0);
  context.restore();

  context.save();
  context.beginPath();
  context.rect(left, top, right - left, bottom - top);
  context.clip();
  for (const series of panel.series.filter(one => !hidden.has(one.name))) {
    const points = series.x.map((value, i) => [x.pixel(value), y.pixel(series.y[i] ?? NaN)]);
    const bars = series.errors?.map((error, i) => [y.pixel(series.y[i] + error), y.pixel(series.y[i] - error)]);
    paintSeries(context, series, points, bars ?? []);
  }
  context.restore();
  stroke(context, [[left, top], [right, top], [right, bottom], [left, bottom], [left, top]], Ink);
}

/** Each named series with its place: in a column at the right, or in rows across the top. @param {Chart} chart */
function legendOf(context, chart, width, isColumn) {
  const all = chart.panels.flatMap(panel => panel.series);
  const named = all.filter(series => series.name && series === all.find(one => one.name === series.name));
  const widths = named.map(series => LegendSample + context.measureText(series.name).width + 14);
  let [x, row] = [Margin.left, 0];
  return named.map((series, i) => {
    if (isColumn) [x, row] = [width - Margin.right - Math.max(...widths) - width / 25, i + 0.7];
    else if (i > 0 && x + widths[i] > width) [x, row] = [Margin.left, row + 1];
    x += widths[i];
    return { series, left: x - widths[i], right: x, top: row * LegendRow, bottom: (row + 1) * LegendRow };
  });
}

function paintLegend(context, legend, hidden) {
  for (const { series, left: x, top } of legend) {
    const y = top + 0.6 * LegendRow;
    context.globalAlpha = hidden.has(series.name) ? 0.3 : 1;
    const isLine = series.mark === Mark.Line || series.mark === Mark.Dashed;
    paintSeries(context, series, isLine ? [[x, y], [x + LegendSample - 4, y]] : [[x + LegendSample / 2, y]], []);
    write(context, series.name, x + LegendSample, y, 'left');
  }
  context.globalAlpha = 1;
}

/** @param {Chart} chart @param {Frame[]} frames */
function paintScales(context, chart, frames) {
  const { left, right, bottom, x } = frames.at(-1);
  const valueAt = place => chart.x.logarithmic ? 10 ** place : place;
  const given = ticks => ticks.map(tick => ({ value: valueAt(tick.place), text: tick.label }));
  // A label that would touch the one before it is left out.
  const paintTicks = (ticks, edge, outwards) => {
    let taken = -Infinity;
    for (const { value, text } of ticks.toSorted((a, b) => a.value - b.value)) {
      const [at, half] = [x.pixel(value), context.measureText(text).width / 2];
      if (at < left || at > right) continue;
      stroke(context, [[at, edge], [at, edge + 4 * outwards]], Ink);
      if (at - half < taken) continue;
      write(context, text, at, edge + 13 * outwards);
      taken = at + half + 4;
    }
  };
  paintTicks(chart.names ? given(chart.names) : ticksOf(chart.x, x.range, Math.max(4, (right - left) / 70)), bottom, 1);
  write(context, chart.x.label, (left + right) / 2, bottom + 29);
  if (!chart.above) return;

  const top = frames[0].top;
  paintTicks(given(chart.above.ticks), top, -1);
  write(context, chart.above.label, (left + right) / 2, top - 27);
}

/**
 * A spectrum leaves its top right corner free, so its legend goes there.
 * @param {Chart} chart @param {number[]} range The part of the x axis to show.
 * @param {Set<string>} hidden The names of the series to leave out.
 */
export function paint(context, chart, range, hidden, width, height) {
  context.font = '12px system-ui, sans-serif';
  const isSpectrum = chart.panels[0].series[0]?.mark === Mark.Dots;
  const legend = legendOf(context, chart, width, isSpectrum);
  const legendHeight = isSpectrum || !legend.length ? 0 : legend.at(-1).bottom;
  let top = Margin.top + legendHeight + (chart.above ? Margin.secondScale : 0);
  const room = height - top - Margin.bottom - Margin.between * (chart.panels.length - 1);
  const total = chart.panels.reduce((sum, panel) => sum + panel.height, 0);
  const [left, right] = [Margin.left, width - Margin.right];
  const frames = chart.panels.map(panel => {
    const bottom = top + room * panel.height / total;
    const [x, y] = [scaleOf(chart.x, range, left, right), scaleOf(panel.y, panel.y.view, bottom, top)];
    const frame = { left, right, top, bottom, x, y };
    top = bottom + Margin.between;
    return frame;
  });
  chart.panels.forEach((panel, p) => paintPanel(context, panel, frames[p], hidden));
  paintScales(context, chart, frames);
  paintLegend(context, legend, hidden);
  return { frames, legend };
}
