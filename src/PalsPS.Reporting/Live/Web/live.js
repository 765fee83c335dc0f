// The page of Show-PalsFit. It only draws and asks: every number comes from the module.
import { add, byId, emptied, setUpTabs } from '../../Pages/Web/dom.js';
import { Overview } from '../../Pages/Web/overview.js';
import { Plot } from '../../Pages/Web/plot.js';
import { showWarnings } from '../../Pages/Web/warnings.js';
import { fillFields, isTyping, release, watchField } from './fields.js';
import { TrendPane, setUpKeeping, showRecipe, showRivals } from './panes.js';
import { ParameterTable } from './parameters.js';
import { Line, ask } from './server.js';
import { WindowEditor } from './window.js';

const line = new Line(showView, showProgress, showFault);
const fitPlot = new Plot(byId('plot'));
const overview = new Overview(showSpectrum);
const trendPane = new TrendPane(showSpectrum, showFault);
const windowEditor = new WindowEditor(fitPlot, send);
const table = new ParameterTable(send, refill);

/** @type {View} */
let shown = null;
let shownOverview = 0;
let hasEnded = false;

let shownRefusals = '';

/** While the pointer presses something in the table, the table holds still. */
let isPressing = false;

/** @param {Edit} edit */
function send(edit) {
  table.typed = edit.kind === 'value' ? edit : null;
  markStale(true);
  line.send(edit);
}

function showSpectrum(place) {
  overview.mark(place);
  table.typed = null;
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

function showFault(error) {
  say(error.message);
}

function end(text) {
  if (hasEnded) return;
  hasEnded = true;
  document.body.className = 'ended';
  add(emptied(document.body), 'p', `${text} You can close it.`);
}

/** @param {View['refusals']} refusals */
function showRefusals(refusals) {
  if (JSON.stringify(refusals) === shownRefusals) return;
  shownRefusals = JSON.stringify(refusals);
  document.querySelectorAll('[aria-invalid]').forEach(field => field.removeAttribute('aria-invalid'));
  emptied(byId('refusals'));
  for (const { field, message } of refusals) {
    const name = byId(field)?.ariaLabel;
    const words = `${name ? `${name}. ` : ''}Not taken: ${message} `;
    const text = add(byId('refusals'), 'p', words, { className: 'refusal' });
    add(text, 'button', 'Dismiss', { onclick: () => line.send({ kind: 'dismiss', field }) });
    byId(field)?.setAttribute('aria-invalid', 'true');
  }
}

/** @param {View} view */
function errorsInWords({ rivals, model }) {
  if (!model) return '';
  if (!rivals.models.length) return 'You have set the whole model, so the errors hold only if that model is true.';
  const ofComponents = model.choosesComponents || model.keepsDoubts;
  const chosen = [ofComponents && 'the components', model.choosesResolution && 'the resolution'];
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

/** The values of the fields outside the table. */
let windowFields = {};

/** An answer that is older than the user's last edit must not take that edit back on the page. */
function refill() {
  if (hasEnded || line.isBusy || isPressing) return;
  const { spectrum, model, refusals } = shown;
  const { reference, setup, group, material } = spectrum;
  const tie = refusals.some(one => one.field === 'tie') ? {} : { tie: '' };
  const ofSpectrum = { series: spectrum.isSeries, include: spectrum.isIncluded, reference, setup, group, material };
  fillFields({ ...windowFields, ...table.show(model), ...ofSpectrum, ...tie });
  byId('setup').placeholder = spectrum.foundSetup;
  byId('group').placeholder = spectrum.foundGroup;
  showRefusals(refusals);
}

/** @param {View} view */
function showView(view) {
  if (hasEnded) return;
  const { spectrum, isCurrent, isPreview } = view;
  if (spectrum.place !== shown?.spectrum.place && !line.isBusy) overview.mark(spectrum.place);
  shown = view;
  const noFit = spectrum.fault ?? (spectrum.isIncluded ? undefined : 'This spectrum is left out.');
  showWarnings(view.warnings, view.notes, fitPlot, isCurrent ? noFit : 'The warnings follow when the fits are done.');
  windowFields = windowEditor.show(view);
  refill();
  byId('name').textContent = spectrum.name;
  byId('choice').textContent = isCurrent ? errorsInWords(view) : 'The errors follow when the fits are done.';
  byId('undo').disabled = !view.canUndo;
  byId('redo').disabled = !view.canRedo;
  for (const id of ['seriesLabel', 'includeLabel', 'campaign', 'trendTab']) byId(id).hidden = spectrum.count === 1;
  Object.assign(byId('badge'), { hidden: isCurrent, textContent: isPreview ? 'Provisional' : 'Out of date' });
  document.body.classList.toggle('previewed', isPreview || isCurrent);
  markStale(!isSettled());
  showRivals(view.rivals, send);
  showRecipe().catch(showFault);
  if (view.overview !== shownOverview) showOverview(view.overview).catch(showFault);
  document.body.dataset.version = `${view.version}`;
}

/** What the page says at its end. The news that PowerShell has gone on can overtake the answer to a button. */
const Stopped = 'PowerShell has stopped waiting for this page.';
let lastWords = Stopped;

async function accept() {
  lastWords = 'The fits have gone to PowerShell.';
  if (await ask('accept', shown.version)) return end(lastWords);
  lastWords = Stopped;
  return say('The fits have just changed. Look at them, and accept again.');
}

async function cancel() {
  lastWords = 'Your edits were dropped.';
  await ask('cancel', true);
  end(lastWords);
}

for (const id of ['first', 'last', 'exclude', 'reference', 'setup', 'group', 'material', 'tie', 'series', 'include'])
  watchField(byId(id), value => send({ kind: id, value, field: id }), refill);
for (const kind of ['undo', 'redo']) byId(kind).onclick = () => send({ kind });
byId('accept').onclick = () => accept().catch(showFault);
byId('cancel').onclick = () => cancel().catch(showFault);
byId('values').onpointerdown = () => {
  isPressing = true;
};
// The click that ends a press comes before this timer.
document.onpointerup = document.onpointercancel = () => isPressing && setTimeout(() => {
  isPressing = false;
  refill();
});
const isInText = target => isTyping() || target.matches('#trendPane input, #fraction');
document.onkeydown = event => {
  // While the user is typing, these keys belong to the field.
  const kind = { z: event.shiftKey ? 'redo' : 'undo', y: 'redo' }[event.key.toLowerCase()];
  if (hasEnded || !kind || !(event.ctrlKey || event.metaKey) || isInText(event.target)) return;
  event.preventDefault();
  release();
  send({ kind });
};
setUpKeeping(line, say, showFault);
setUpTabs(() => {
  trendPane.draw();
  showRecipe().catch(showFault);
});
line.listen().then(() => end(lastWords), showFault);
