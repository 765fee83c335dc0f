// One value of a series against another, as bare points.
import { add, byId, emptied } from './dom.js';
import { Mark } from './marks.js';

/** A range with a little room on both sides. A single value is shown against its own size. */
function around(values) {
  const [least, most] = values.length ? [Math.min(...values), Math.max(...values)] : [0, 1];
  const margin = 0.08 * (most - least || Math.abs(most) || 1);
  return [least - margin, most + margin];
}

/**
 * Fills the two menus. At first they show the mean lifetime against a property of the user's that varies.
 * @param {SeriesData} data @param {{x: string, y: string}} [wanted]
 */
export function offerTrends({ rows, quantities }, wanted) {
  const varies = q => new Set(rows.map(row => row.values[q])).size > 1;
  const measured = Math.max(0, quantities.findIndex(quantity => quantity.hasError));
  const has = name => quantities.some(quantity => quantity.name === name);
  const usualX = quantities.find((_, q) => q < measured && varies(q))?.name ?? '';
  const usualY = has('MeanLifetime') ? 'MeanLifetime' : quantities[measured]?.name;
  add(emptied(byId('x')), 'option', 'Order of input', { value: '' });
  emptied(byId('y'));
  for (const id of ['x', 'y']) quantities.forEach(({ label, name }) => add(byId(id), 'option', label, { value: name }));
  byId('x').value = wanted?.x === '' || has(wanted?.x) ? wanted.x : usualX;
  byId('y').value = has(wanted?.y) ? wanted.y : usualY;
}

/** The chart of what the menus say. @param {SeriesData} data @returns {Chart} */
export function pointsChart({ rows, quantities }) {
  const [x, y] = ['x', 'y'].map(id => quantities.findIndex(quantity => quantity.name === byId(id).value));
  if (y < 0) return null;
  const across = place => x < 0 ? place + 1 : rows[place].values[x];
  const isKnown = place => ![across(place), rows[place].values[y], rows[place].errors[y]].includes(null);
  const seriesOf = (name, mark, colour, places) => ({
    name, mark, colour, style: 0, places, names: places.map(place => rows[place].name),
    x: places.map(across), y: places.map(place => rows[place].values[y]),
  });

  const places = [...rows.keys()].filter(isKnown);
  const marked = places.filter(place => rows[place].codes.length);
  const errors = places.map(place => rows[place].errors[y]);
  const points = { ...seriesOf('', Mark.ErrorBars, '#0072b2', places), errors };
  const rings = marked.length ? [seriesOf('Serious warning', Mark.Ring, '#111111', marked)] : [];

  // One long bar must not flatten all the other points.
  const longest = 5 * errors.toSorted((a, b) => a - b)[Math.floor(errors.length / 2)];
  const ends = points.y.flatMap((value, i) => [-1, 1].map(sign => value + sign * Math.min(errors[i], longest)));
  return {
    x: { label: x < 0 ? 'Order of input' : quantities[x].label, view: around(points.x) },
    panels: [{ y: { label: quantities[y].label, view: around(ends) }, height: 1, series: [points, ...rings] }],
  };
}
