// Paints a chart on a canvas. It takes about a millisecond, so that a page can follow a drag.
import { Mark } from './marks.js';

// In pixels.
const Margin = { left: 62, right: 14, top: 8, bottom: 38, between: 8, secondScale: 34 };
const LegendRow = 16;
const LegendSample = 24;
const Ink = '#111';
const Dashes = [[], [9, 3], [8, 3, 2, 3], [2, 2.5], [8, 3, 2, 3, 2, 3], [15, 4]];

const signed = text => text.replace('-', '−');

/** Round values within a range, about this many. */
function evenTicks([from, to], count) {
  const power = 10 ** Math.floor(Math.log10((to - from) / count));
  const step = power * [1, 2, 5, 10].find(digit => (to - from) / (power * digit) <= count);
  const first = Math.ceil(from / step);
  const values = Array.from({ length: Math.floor(to / step) - first + 1 }, (_, k) => (first + k) * step);
  return values.map(value => ({ value, text: signed(String(Number(value.toPrecision(10)))) }));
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
  const isAround = series.mark === Mark.Ring || series.mark === Mark.Box;
  const radius = isAround ? 8 : 4;
  Object.assign(context, { fillStyle: series.colour, strokeStyle: series.colour, lineWidth: 1.3 });
  context.beginPath();
  if (series.mark === Mark.Box || series.style % 2) context.rect(x - radius, y - radius, 2 * radius, 2 * radius);
  else context.arc(x, y, radius, 0, 2 * Math.PI);
  if (isAround) context.stroke();
  else context.fill();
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
function paintPanel(context, panel, frame) {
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
  for (const series of panel.series) {
    const points = series.x.map((value, i) => [x.pixel(value), y.pixel(series.y[i])]);
    const bars = series.errors?.map((error, i) => [y.pixel(series.y[i] + error), y.pixel(series.y[i] - error)]);
    paintSeries(context, series, points, bars ?? []);
  }
  context.restore();
  stroke(context, [[left, top], [right, top], [right, bottom], [left, bottom], [left, top]], Ink);
}

/** Each named series with its place: in a column at the right, or in rows across the top. @param {Chart} chart */
function legendOf(context, chart, width, isColumn) {
  const named = chart.panels[0].series.filter(series => series.name);
  const widths = named.map(series => LegendSample + context.measureText(series.name).width + 14);
  let [x, row] = [Margin.left, 0];
  return named.map((series, i) => {
    if (isColumn) return { series, x: width - Margin.right - Math.max(...widths) - width / 25, row: i + 0.7 };
    if (i > 0 && x + widths[i] > width) [x, row] = [Margin.left, row + 1];
    x += widths[i];
    return { series, x: x - widths[i], row };
  });
}

function paintLegend(context, legend) {
  for (const { series, x, row } of legend) {
    const y = (row + 0.6) * LegendRow;
    const isLine = series.mark === Mark.Line || series.mark === Mark.Dashed;
    paintSeries(context, series, isLine ? [[x, y], [x + LegendSample - 4, y]] : [[x + LegendSample / 2, y]], []);
    write(context, series.name, x + LegendSample, y, 'left');
  }
}

/** @param {Chart} chart @param {Frame[]} frames */
function paintScales(context, chart, frames) {
  const { left, right, bottom, x } = frames.at(-1);
  for (const tick of ticksOf(chart.x, x.range, Math.max(3, (right - left) / 70))) {
    stroke(context, [[x.pixel(tick.value), bottom], [x.pixel(tick.value), bottom + 4]], Ink);
    write(context, tick.text, x.pixel(tick.value), bottom + 13);
  }
  write(context, chart.x.label, (left + right) / 2, bottom + 29);
  if (!chart.above) return;

  const top = frames[0].top;
  chart.above.values.map(x.pixel).forEach((place, i) => {
    if (place < left || place > right) return;
    stroke(context, [[place, top], [place, top - 4]], Ink);
    write(context, chart.above.texts[i], place, top - 12);
  });
  write(context, chart.above.label, (left + right) / 2, top - 27);
}

/**
 * A spectrum leaves its top right corner free, so its legend goes there.
 * @param {Chart} chart @param {number[]} range The part of the x axis to show. @returns {Frame[]}
 */
export function paint(context, chart, range, width, height) {
  context.font = '12px system-ui, sans-serif';
  const isSpectrum = chart.panels[0].series[0]?.mark === Mark.Dots;
  const legend = legendOf(context, chart, width, isSpectrum);
  const legendHeight = isSpectrum || !legend.length ? 0 : LegendRow * (legend.at(-1).row + 1);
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
  chart.panels.forEach((panel, p) => paintPanel(context, panel, frames[p]));
  paintScales(context, chart, frames);
  paintLegend(context, legend);
  return frames;
}
