// A chart on a canvas, which the pointer and the keys can zoom.
import { add } from './dom.js';
import { Mark, complete } from './marks.js';
import { paint, shortened } from './painter.js';

// In pixels: a shorter drag is a click, and a point within this distance is meant by it.
const Near = 8;
const ZoomStep = 1.5;

export class Plot {
  /** @type {Chart} */ chart = null;
  /** @type {Frame[]} */ frames = [];
  /** The part of the x axis that the user has zoomed to. @type {number[]} */ zoomed = null;
  /** The stretches of the x axis that a warning points at. @type {number[][]} */ pointed = [];

  /** Paints on top of the chart. @type {(context: CanvasRenderingContext2D) => void} */
  decorate = () => {};
  /** What a press at a pixel starts, if not a zoom. @type {(x: number, y: number) => Drag} */
  grab = () => null;
  /** Is told of a click near a point. @type {(series: Series, index: number) => void} */
  onPick = () => {};

  #legend = [];
  /** The names that the user has clicked away. */ #hidden = new Set();
  /** @type {Drag} */ #drag = null;
  /** @type {number[]} */ #selection = null;

  constructor(element) {
    const ariaLabel = 'Plot. + and − zoom, and the arrow keys move.';
    this.canvas = add(element, 'canvas', '', { tabIndex: 0, ariaLabel });
    this.readout = add(element, 'output');
    this.canvas.onpointerleave = () => this.readout.replaceChildren();
    this.canvas.onpointerdown = event => this.#press(event);
    this.canvas.onpointermove = event => this.#move(event);
    this.canvas.onpointerup = event => this.#release(event);
    this.canvas.onpointercancel = event => this.#release(event);
    this.canvas.onkeydown = event => this.#key(event);
    this.canvas.ondblclick = () => this.zoom(null);
    new ResizeObserver(() => this.draw()).observe(element);
  }

  get range() {
    return this.zoomed ?? this.chart.x.view;
  }

  /** @param {Chart} chart */
  show(chart) {
    if (chart) complete(chart);
    this.chart = chart;
    this.draw();
  }

  zoom(range) {
    this.zoomed = range;
    this.draw();
  }

  /** Marks stretches of the x axis, and brings them into view. @param {number[][]} stretches */
  point(stretches) {
    this.pointed = stretches;
    const [from, to] = this.range;
    const ends = stretches.flat();
    const isHidden = ends.some(end => end < from || end > to);
    const wider = [Math.min(from, ...ends), Math.max(to, ...ends)];
    this.zoom(isHidden ? [wider[0], wider[1] + (wider[1] - wider[0]) / 20] : this.zoomed);
  }

  draw() {
    const { clientWidth: width, clientHeight: height } = this.canvas.parentElement;
    const size = { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) };
    if (size.width !== this.canvas.width || size.height !== this.canvas.height) Object.assign(this.canvas, size);
    const context = this.canvas.getContext('2d');
    context.reset();
    this.frames = [];
    if (!this.chart || !width) return;
    context.scale(devicePixelRatio, devicePixelRatio);
    const painted = paint(context, this.chart, this.range, this.#hidden, width, height);
    this.frames = painted.frames;
    this.#legend = painted.legend;
    for (const stretch of this.pointed) this.#paintPointer(context, stretch);
    if (this.#selection) this.shade(context, this.#selection, '#0072b230');
    this.decorate(context);
  }

  /** Colours a stretch of the x axis through all panels. A single channel is widened until it can be seen. */
  shade(context, stretch, colour) {
    const { left, right, top, x } = this.frames[0];
    const [from, to] = stretch.map(end => Math.min(Math.max(x.pixel(end), left), right)).sort((a, b) => a - b);
    context.fillStyle = colour;
    if (to > left && from < right) context.fillRect(from, top, Math.max(to - from, 3), this.frames.at(-1).bottom - top);
  }

  /** A bar above the stretch shows it without its colour too. */
  #paintPointer(context, stretch) {
    const { left, right, top, x } = this.frames[0];
    const [from, to] = stretch.map(end => Math.min(Math.max(x.pixel(end), left), right));
    this.shade(context, [x.value(from - Near), x.value(to + Near)], '#e69f0050');
    context.fillStyle = '#111';
    context.fillRect(from - Near, top - 6, to - from + 2 * Near, 5);
  }

  /** @returns {[Series, number]} */
  #pointAt(x, y) {
    for (const [p, frame] of this.frames.entries()) {
      for (const series of this.chart.panels[p].series.filter(one => one.names)) {
        const distance = i => Math.hypot(frame.x.pixel(series.x[i]) - x, frame.y.pixel(series.y[i]) - y);
        const index = series.x.findIndex((_, i) => distance(i) < Near);
        if (index >= 0) return [series, index];
      }
    }
    return null;
  }

  /** The values of the named curves and of the points, where they come nearest to a pixel. */
  #valuesAt(x, y) {
    const p = this.frames.findIndex(frame => y >= frame.top && y <= frame.bottom);
    const panel = this.chart.panels[p];
    const hasValues = one => !this.#hidden.has(one.name) && one.mark <= Mark.Symbols && one.mark !== Mark.Dashed;
    return (panel?.series ?? []).filter(hasValues).flatMap(series => {
      const distances = series.x.map(value => Math.abs(this.frames[p].x.pixel(value) - x));
      const i = distances.indexOf(distances.reduce((a, b) => Math.min(a, b), Near));
      if (typeof series.y[i] !== 'number') return [];
      const error = series.errors?.[i] ? ` ± ${shortened(series.errors[i], 2)}` : '';
      return `${series.name || panel.y.label}: ${shortened(series.y[i], 6)}${error}`;
    });
  }

  /** @returns {Drag} */
  #toggleAt(x, y) {
    const name = this.#legend.find(one => x > one.left && x < one.right && y > one.top && y < one.bottom)?.series.name;
    const end = () => {
      if (!this.#hidden.delete(name)) this.#hidden.add(name);
      this.draw();
    };
    return name ? { cursor: 'pointer', move: () => {}, end } : null;
  }

  /** @returns {Drag} */
  #zoomFrom(start, y) {
    const scale = this.frames[0].x;
    return {
      move: x => {
        this.#selection = [scale.value(start), scale.value(x)];
        this.draw();
      },
      end: x => {
        this.#selection = null;
        const point = this.#pointAt(x, y);
        const isClick = Math.abs(x - start) < Near;
        this.zoom(isClick ? this.zoomed : [scale.value(Math.min(start, x)), scale.value(Math.max(start, x))]);
        if (isClick && point) this.onPick(...point);
      },
    };
  }

  #press({ button, pointerId, offsetX: x, offsetY: y }) {
    if (button !== 0 || !this.frames.length) return;
    this.canvas.setPointerCapture(pointerId);
    this.#drag = this.grab(x, y) ?? this.#toggleAt(x, y) ?? this.#zoomFrom(x, y);
  }

  #move({ offsetX: x, offsetY: y }) {
    if (this.#drag) return this.#drag.move(x);
    if (!this.frames.length) return;
    const point = this.#pointAt(x, y);
    this.canvas.title = point ? point[0].names[point[1]] : '';
    this.canvas.style.cursor = point ? 'pointer' : (this.grab(x, y) ?? this.#toggleAt(x, y))?.cursor ?? 'zoom-in';
    const values = this.#valuesAt(x, y);
    const place = this.chart.names ? [] : [`${this.chart.x.label}: ${shortened(this.frames[0].x.value(x), 4)}`];
    this.readout.textContent = values.length ? [...place, ...values].join('; ') : '';
  }

  #release(event) {
    this.#drag?.end(event.offsetX);
    this.#drag = null;
  }

  #key(event) {
    if (!this.frames.length || event.ctrlKey || event.metaKey) return;
    const [from, to] = this.range;
    const span = to - from;
    const ranges = {
      '+': [from, from + span / ZoomStep],
      '-': [from, from + span * ZoomStep],
      ArrowLeft: [from - span / 5, to - span / 5],
      ArrowRight: [from + span / 5, to + span / 5],
      Home: null,
    };
    if (!(event.key in ranges)) return;
    event.preventDefault();
    this.zoom(ranges[event.key]);
  }
}
