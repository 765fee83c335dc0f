// The window's ends and the excluded ranges: drawn on the plot, dragged there, and typed in their fields.
import { byId } from '../../Pages/Web/dom.js';
import { stroke } from '../../Pages/Web/painter.js';

// In pixels: how near the pointer must come to an edge, and the least drag that excludes a range.
const Reach = 7;

const rangesText = ranges => ranges.map(ends => `${Math.min(...ends)}-${Math.max(...ends)}`).join(', ');

export class WindowEditor {
  /** @type {FitWindow} */ #window = null;
  /** The stretch of time in which the fit's decay can be seen. @type {number[]} */ #decay = null;
  #isDragging = false;

  /** @param {import('../../Pages/Web/plot.js').Plot} plot @param {(edit: Edit) => void} send */
  constructor(plot, send) {
    this.plot = plot;
    this.send = send;
    plot.decorate = context => this.#paint(context);
    plot.grab = (x, y) => this.#grab(x, y);
    byId('zoom').onchange = () => {
      if (this.#hasFit) plot.chart.x.view = this.#usualRange();
      plot.zoom(null);
    };
  }

  get #hasFit() {
    return Boolean(this.#window?.first);
  }

  /** The plot holds still during a drag, or the end would run away from the pointer. @param {View} view */
  show({ window, chart }) {
    const held = this.#isDragging ? this.plot.chart.x.view : null;
    this.#window = window;
    this.#decay = chart.x.view;
    if (this.#hasFit) chart.x.view = held ?? this.#usualRange();
    this.plot.show(chart);
    byId('first').placeholder = `auto ${window.givenFirst ? '' : window.first ?? ''}`;
    byId('last').placeholder = `auto ${window.givenLast ? '' : window.last ?? ''}`;
    return { first: window.givenFirst ?? '', last: window.givenLast ?? '', exclude: rangesText(window.excluded) };
  }

  /** The time at which a channel begins. */
  #time(channel) {
    return (channel - this.#window.zero) * this.#window.width;
  }

  /** The channel that begins nearest to a pixel. */
  #channelAt(x) {
    return Math.round(this.plot.frames[0].x.value(x) / this.#window.width + this.#window.zero);
  }

  #usualRange() {
    const [start, end] = [this.#time(this.#window.first), this.#time(this.#window.last + 1)];
    const ranges = {
      window: [start, end],
      peak: [start, Math.min(end, start + 3)],
      decay: this.#decay,
      all: [this.#time(1), this.#time(this.#window.channels + 1)],
    };
    const [from, to] = ranges[byId('zoom').value];
    return [from - (to - from) / 20, to + (to - from) / 20];
  }

  #paint(context) {
    if (!this.#hasFit) return;
    const { first, last, excluded } = this.#window;
    const { left, right, top, x } = this.plot.frames[0];
    const bottom = this.plot.frames.at(-1).bottom;
    const line = (channel, width, dashes) => {
      const place = x.pixel(this.#time(channel));
      const isInView = place >= left && place <= right;
      if (isInView) stroke(context, [[place, top], [place, bottom]], '#0072b2', width, dashes);
      if (isInView && !dashes.length) stroke(context, [[place, bottom - 30], [place, bottom]], '#0072b2', 8);
    };
    for (const [from, to] of excluded) {
      this.plot.shade(context, [this.#time(from), this.#time(to + 1)], '#00000018');
      [from, to + 1].forEach(channel => line(channel, 1, [4, 3]));
    }
    [first, last + 1].forEach(channel => line(channel, 1.5, []));
  }

  /** @returns {Drag} */
  #grab(x, y) {
    if (!this.#hasFit) return null;
    const { first, last, excluded } = this.#window;
    const withRange = (r, range) => ({ kind: 'exclude', value: rangesText(excluded.toSpliced(r, 1, range)) });

    // An end that closes a range lies after its channel.
    const edges = [
      { at: first, after: 0, edit: channel => ({ kind: 'first', value: `${channel}` }) },
      { at: last, after: 1, edit: channel => ({ kind: 'last', value: `${channel}` }) },
      ...excluded.flatMap(([from, to], r) => [
        { at: from, after: 0, edit: channel => withRange(r, [channel, to]) },
        { at: to, after: 1, edit: channel => withRange(r, [from, channel]) },
      ]),
    ];
    const distance = edge => Math.abs(this.plot.frames[0].x.pixel(this.#time(edge.at + edge.after)) - x);
    const [nearest] = edges.toSorted((a, b) => distance(a) - distance(b));
    if (distance(nearest) <= Reach) return this.#drag('ew-resize', x, 1, nearest.after, nearest.edit);
    if (y < this.plot.frames.at(-1).top) return null;

    const start = this.#within(this.#channelAt(x));
    return this.#drag('crosshair', x, Reach, 0, channel => withRange(excluded.length, [start, channel]));
  }

  #within(channel) {
    return Math.min(Math.max(channel, 1), this.#window.channels);
  }

  /** Sends an edit for each move, once the pointer has gone the least distance. @returns {Drag} */
  #drag(cursor, start, least, after, editAt) {
    const gesture = String(Math.random());
    return {
      cursor,
      move: x => {
        this.#isDragging ||= Math.abs(x - start) >= least;
        if (!this.#isDragging || !this.#hasFit) return;
        const edit = editAt(this.#within(this.#channelAt(x) - after));
        this.send({ ...edit, gesture, field: edit.kind });
      },
      end: () => {
        this.#isDragging = false;
      },
    };
  }
}
