// The page of a whole series that Export-PalsSummary writes.
import { add, byId, describe, fillTable, setUpTabs } from './dom.js';
import { Overview } from './overview.js';
import { Plot } from './plot.js';
import { offerTrends, pointsChart } from './trend.js';
import { showWarnings } from './warnings.js';

const packed = await fetch(`data:application/gzip;base64,${byId('series').textContent}`);
/** @type {SeriesData & {title: string, laws: Chart[]}} */
const data = await new Response(packed.body.pipeThrough(new DecompressionStream('gzip'))).json();
const fitPlot = new Plot(byId('plot'));
const trendPlot = new Plot(byId('trend'));
const overview = new Overview(choose);

function choose(place) {
  const { name, chart, warnings } = data.rows[place];
  overview.mark(place);
  byId('name').textContent = name;
  fillTable(byId('values'), chart?.table ?? []);
  for (const line of byId('values').rows) line.dataset.name = line.cells[0].textContent;
  showWarnings(warnings ?? [], chart?.remarks ?? [], fitPlot);
  fitPlot.show(chart);
}

/** The fitted law that the menu names, or else the bare points. */
function drawTrend() {
  const law = data.laws[byId('law').value];
  byId('points').hidden = Boolean(law);
  byId('result').hidden = !law;
  if (law) describe(byId('result'), law);
  trendPlot.zoomed = null;
  trendPlot.show(law ?? pointsChart(data));
}

// Rows without fits, such as pore sizes, have only the table and the trends.
const hasFits = data.rows.some(row => row.chart);
document.body.classList.toggle('rows', !hasFits);
byId('warningsTab').hidden = !hasFits;
document.title = data.title;
document.querySelector('h1').textContent = data.title;
data.laws.forEach((law, number) => add(byId('law'), 'option', law.title, { value: number, selected: number === 0 }));
byId('law').parentElement.hidden = !data.laws.length;
for (const id of ['x', 'y', 'law']) byId(id).onchange = drawTrend;
trendPlot.onPick = (series, index) => choose(series.places[index]);
overview.show(data);
offerTrends(data);
setUpTabs();
choose(0);
drawTrend();
byId(hasFits ? 'spectra' : 'fits').focus();
