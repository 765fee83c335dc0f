// The page of Show-PalsFit. It only draws and asks: every number comes from the module.
import { add, byId, emptied, setUpTabs } from '../../Pages/Web/dom.js';
import { Overview } from '../../Pages/Web/overview.js';
import { Plot } from '../../Pages/Web/plot.js';
import { showWarnings } from '../../Pages/Web/warnings.js';
import { TrendPane, setUpKeeping, showRecipe, showRivals } from './panes.js';
import { ParameterTable } from './parameters.js';
import { Line, ask } from './server.js';
import { WindowEditor } from './window.js';

const line = new Line(showView, showProgress, showFault);
const fitPlot = new Plot(byId('plot'));
const overview = new Overview(showSpectrum);
const trendPane = new TrendPane(showSpectrum, showFault);
const windowEditor = new WindowEditor(fitPlot, send);
const table = new ParameterTable(send);

/** @type {View} */
let shown = null;
let shownOverview = 0;
let hasEnded = false;

/** The field in which the user has typed something that is not yet sent. No answer may overwrite that. */
let typing = null;

/** @param {Edit} edit */
function send(edit) {
  typing = null;
  markStale(true);
  line.send(edit);
}

function showSpectrum(place) {
  overview.mark(place);
  line.send({ kind: 'show', value: `${place}`, gesture: 'show' });
}

function say(text) {
  if (!hasEnded) byId('status').textContent = text;
}

function markStale(isStale) {
  document.body.classList.toggle('stale', isStale);
  byId('accept').disabled = isStale;
  byId('progress').hidden = !isStale;
  say(isStale ? 'Fitting…' : 'Up to date');
}

function showProgress(progress) {
  if (!hasEnded) byId('progress').value = progress;
}

/** A request that cannot be made at all means that PowerShell has stopped waiting. */
function showFault(error) {
  const isUnreachable = error instanceof TypeError && /fetch|load failed/i.test(error.message);
  if (isUnreachable) end('PowerShell no longer serves this page.');
  else say(error.message);
}

function end(text) {
  if (hasEnded) return;
  hasEnded = true;
  line.close();
  document.body.className = 'ended';
  add(emptied(document.body), 'p', `${text} You can close it.`);
}

function fillFields(values) {
  for (const [id, value] of Object.entries(values)) {
    const field = byId(id);
    if (field.type === 'checkbox') field.checked = value;
    else if (field !== typing && field.value !== `${value}`) field.value = value;
  }
}

/** @param {View['refusal']} refusal */
function showRefusal(refusal) {
  document.querySelectorAll('.refusal').forEach(old => (old.closest('tr') ?? old).remove());
  document.querySelectorAll('[aria-invalid]').forEach(field => field.removeAttribute('aria-invalid'));
  if (!refusal) return;
  const field = byId(refusal.field) ?? byId('name');
  const row = field.closest('#values tr');
  const holder = row ? document.createElement('tr') : field.closest('.bar, .pane') ?? byId('name').parentElement;
  row?.after(holder);
  const properties = { className: 'refusal', role: 'alert', colSpan: 8 };
  add(holder, row ? 'td' : 'p', `Not taken: ${refusal.message}`, properties).scrollIntoView({ block: 'nearest' });
  field.ariaInvalid = 'true';
}

/** @param {View} view */
function errorsInWords({ rivals, model }) {
  if (!model) return '';
  if (!rivals.length) return 'You have set the whole model, so the errors hold only if that model is true.';
  const chosen = [model.choosesComponents && 'the components', model.choosesResolution && 'the resolution'];
  return `The total errors include the choice of ${chosen.filter(Boolean).join(' and of ') || 'the source term'}.`;
}

async function showOverview(number) {
  shownOverview = number;
  const data = await ask('overview');
  if (hasEnded || data.number !== shownOverview) return;
  overview.show(data);
  trendPane.show(data);
  document.body.dataset.overview = `${number}`;
  markStale(!isSettled());
}

/** True once everything on the page belongs to the present settings. */
const isSettled = () => shown.isCurrent && !line.isBusy && document.body.dataset.overview === `${shown.overview}`;

/** @param {View} view */
function showView(view) {
  const { spectrum, isCurrent, isPreview } = view;
  if (spectrum.place !== shown?.spectrum.place && !line.isBusy) overview.mark(spectrum.place);
  shown = view;
  const noFit = spectrum.fault ?? (spectrum.isIncluded ? undefined : 'This spectrum is left out.');
  showWarnings(view.warnings, view.notes, fitPlot, isCurrent ? noFit : 'The warnings follow when the fits are done.');
  fillFields({
    ...windowEditor.show(view),
    ...table.show(view.model),
    series: spectrum.isSeries,
    include: spectrum.isIncluded,
    reference: spectrum.reference,
  });
  if (view.refusal?.field !== 'tie') fillFields({ tie: '' });
  byId('name').textContent = spectrum.name;
  byId('choice').textContent = isCurrent ? errorsInWords(view) : 'The errors follow when the fits are done.';
  byId('undo').disabled = !view.canUndo;
  byId('redo').disabled = !view.canRedo;
  for (const id of ['seriesLabel', 'includeLabel', 'trendTab']) byId(id).hidden = spectrum.count === 1;
  Object.assign(byId('badge'), { hidden: isCurrent, textContent: isPreview ? 'Provisional' : 'Out of date' });
  document.body.classList.toggle('previewed', isPreview || isCurrent);
  markStale(!isSettled());
  showRivals(view, send);
  showRefusal(view.refusal);
  showRecipe().catch(showFault);
  if (view.overview !== shownOverview) showOverview(view.overview).catch(showFault);
  document.body.dataset.version = `${view.version}`;
}

async function accept() {
  if (await ask('accept', shown.version)) end('The fits have gone to PowerShell.');
  else say('The fits have just changed. Look at them, and accept again.');
}

async function cancel() {
  await ask('cancel', true);
  end('Nothing was sent to PowerShell.');
}

for (const id of ['first', 'last', 'exclude', 'reference', 'tie', 'series', 'include']) {
  const field = byId(id);
  const value = () => field.type === 'checkbox' ? `${field.checked}` : field.value;
  field.onchange = () => send({ kind: id, value: value(), field: id });
}
for (const kind of ['undo', 'redo']) byId(kind).onclick = () => send({ kind });
byId('accept').onclick = () => accept().catch(showFault);
byId('cancel').onclick = () => cancel().catch(showFault);
document.oninput = event => {
  typing = event.target;
};
document.onkeydown = event => {
  // While the user is typing, these keys belong to the field.
  const kind = { z: event.shiftKey ? 'redo' : 'undo', y: 'redo' }[event.key.toLowerCase()];
  if (hasEnded || !kind || !(event.ctrlKey || event.metaKey) || typing === event.target) return;
  event.preventDefault();
  send({ kind });
};
setUpKeeping(say, showFault);
setUpTabs(() => {
  trendPane.draw();
  showRecipe().catch(showFault);
});
line.listen().catch(showFault);
