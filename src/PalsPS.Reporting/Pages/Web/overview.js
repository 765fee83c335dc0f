// The list of a series' spectra, and the table of all their values.
import { add, byId, emptied } from './dom.js';

/** The residuals in order, from −5 to 5 standard deviations. Those beyond 4 are larger, and red. */
function sketch(cell, residuals) {
  const [width, height, reach, far] = [66, 18, 5, 4];
  const context = add(cell, 'canvas', '', { width, height }).getContext('2d');
  residuals.forEach((residual, i) => {
    const size = Math.abs(residual) > far ? 2 : 1;
    const down = 0.5 - Math.max(-reach, Math.min(reach, residual)) / (2 * reach);
    context.fillStyle = size > 1 ? '#d55e00' : '#555';
    context.fillRect(i / residuals.length * width, down * (height - size), size, size);
  });
}

export class Overview {
  /** @type {Row[]} */ rows = [];
  chosen = 0;

  /** The column that the user has sorted by. It holds for later fits too. */
  #sorting = { label: '', sign: 1 };

  /** @param {(place: number) => void} onChoose */
  constructor(onChoose) {
    this.onChoose = onChoose;
    for (const table of [byId('spectra'), byId('fits')]) table.onkeydown = event => this.#step(event, table);
  }

  /** @param {SeriesData} data */
  show(data) {
    this.rows = data.rows;
    this.#fillList(data);
    this.#fillTable(data);
    const marked = data.rows.filter(row => row.codes.length).length;
    const count = `${data.rows.length} ${data.rows.length === 1 ? 'spectrum' : 'spectra'}`;
    byId('doubts').textContent = `${count}, ${marked || 'none'} marked ! for a serious warning`;
    byId('errorKind').textContent = `Brackets and bars give ${data.errorKind}.`;
    this.mark(this.chosen);
  }

  /** Shows which spectrum is the chosen one. */
  mark(place) {
    this.chosen = place;
    for (const line of [...byId('spectra').tBodies[0].rows, ...byId('fits').tBodies[0].rows]) {
      line.classList.toggle('chosen', line.place === place);
      if (line.place === place) line.scrollIntoView({ block: 'nearest' });
    }
  }

  #step(event, table) {
    const line = table.querySelector('.chosen');
    const next = { ArrowDown: line?.nextSibling, ArrowUp: line?.previousSibling }[event.key];
    if (!next) return;
    event.preventDefault();
    this.onChoose(next.place);
  }

  /** @param {Row} row */
  #addLine(table, row, place) {
    const className = row.codes.length ? 'warned' : '';
    // The press counts, since new fits may replace the line before the button is let go.
    return add(table.tBodies[0], 'tr', '', { className, place, onmousedown: () => this.onChoose(place) });
  }

  /** @param {SeriesData} data */
  #fillList({ rows, absent }) {
    emptied(byId('spectra').tBodies[0]);
    rows.forEach((row, place) => {
      const line = this.#addLine(byId('spectra'), row, place);
      add(line, 'td', row.codes.length ? '!' : '', { title: row.codes.join(', ') });
      add(line, 'td', row.name);
      add(line, 'td', row.isReference ? 'reference' : row.mean ?? absent?.[place] ?? '', { className: 'result' });
      add(line, 'td', row.chi ?? '', { className: 'result' });
      sketch(add(line, 'td', '', { className: 'result' }), row.sketch ?? []);
    });
  }

  /** @param {SeriesData} data */
  #fillTable({ rows, columns, quantities }) {
    const table = byId('fits');
    const heading = emptied(table.tHead.rows[0]);
    let sortAgain = () => {};
    const addHeading = (label, key) => {
      const cell = add(heading, 'th');
      const onclick = () => {
        this.#sorting = { label, sign: cell.ariaSort === 'ascending' ? -1 : 1 };
        this.#sortBy(cell, key);
      };
      add(cell, 'button', label, { onclick });
      if (label === this.#sorting.label) sortAgain = () => this.#sortBy(cell, key);
    };
    columns.forEach((column, c) => {
      const q = quantities.findIndex(quantity => quantity.name === column.name);
      addHeading(column.label, row => q < 0 ? row.cells[c] : row.values[q]);
    });
    addHeading('Warnings', row => row.codes.join());
    addHeading('Remarks', row => row.remarks.join());
    emptied(table.tBodies[0]);
    rows.forEach((row, place) => {
      const line = this.#addLine(table, row, place);
      [...row.cells, row.codes.join(', '), row.remarks.join(', ')].forEach(text => add(line, 'td', text));
    });
    sortAgain();
  }

  /** Rows without a value come last. */
  #sortBy(heading, key) {
    const { sign } = this.#sorting;
    for (const other of heading.parentNode.children) other.ariaSort = null;
    heading.ariaSort = sign > 0 ? 'ascending' : 'descending';
    const compare = (a, b) => typeof a === 'string' ? a.localeCompare(b, 'en', { numeric: true }) : a - b;
    const order = (a, b) => a === null || b === null ? Number(a === null) - Number(b === null) : sign * compare(a, b);
    const body = byId('fits').tBodies[0];
    body.append(...[...body.rows].sort((a, b) => order(key(this.rows[a.place]), key(this.rows[b.place]))));
  }
}
