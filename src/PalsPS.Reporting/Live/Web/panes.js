// The panes below the plot: the rival models, the trend with its law, and the settings to keep.
import { add, byId, describe, emptied } from '../../Pages/Web/dom.js';
import { Plot } from '../../Pages/Web/plot.js';
import { offerTrends, pointsChart } from '../../Pages/Web/trend.js';
import { ask } from './server.js';

/** The list is built again only when it has changed, so that a button stays under the pointer. */
let shownRivals = '';

/** @param {View['rivals']} rivals @param {(edit: Edit) => void} send */
export function showRivals(rivals, send) {
  if (JSON.stringify(rivals) === shownRivals) return;
  shownRivals = JSON.stringify(rivals);
  const hadFocus = byId('rivals').contains(document.activeElement);
  const body = emptied(byId('rivals'));
  for (const { model, remark, weight, mean, mayTake } of rivals.models) {
    const line = add(body, 'tr');
    [remark ? `${model} (${remark})` : model, weight, mean].forEach(text => add(line, 'td', text));
    const onclick = () => send({ kind: 'rival', value: model, field: 'rivalsNote' });
    add(add(line, 'td'), 'button', 'Take', { disabled: !mayTake, onclick });
  }
  const parts = rivals.parts.map(([name, error]) => `${name} ${error}`).join(', ');
  byId('errorParts').textContent = parts && `The error of the mean lifetime in ns, added in squares: ${parts}.`;
  byId('rivalsNote').textContent = rivals.models.length
    ? 'Taking a model puts it in place of the chosen one. The others stay in the total errors.'
    : 'This fit has no rival models.';
  if (hadFocus) byId('rivalsTab').focus();
}

/** The field of each part of a TrendChoice. */
const TrendFields = {
  x: 'x', y: 'y', law: 'law', unit: 'unit', density: 'density',
  formula: 'formula', fix: 'held', from: 'from', to: 'to', group: 'onlyGroup',
};

export class TrendPane {
  /** @type {SeriesData} */ #data = null;
  #asked = 0;

  constructor(onChoose, onFault) {
    this.onFault = onFault;
    this.plot = new Plot(byId('trend'));
    this.plot.onPick = (series, index) => onChoose(series.places[index]);
    for (const id of Object.values(TrendFields)) byId(id).onchange = () => this.draw();
  }

  /**
   * After a reload, the server knows what was chosen.
   * @param {SeriesData & {choice: TrendChoice, groups: string[]}} data
   */
  show(data) {
    const isFirst = !this.#data;
    const choice = isFirst ? data.choice : this.#choice();
    this.#data = data;
    offerTrends(data, choice);
    const groups = [...new Set(data.groups)].filter(Boolean);
    add(emptied(byId('onlyGroup')), 'option', 'All', { value: '' });
    groups.forEach(group => add(byId('onlyGroup'), 'option', group, { value: group }));
    byId('onlyGroup').value = groups.includes(choice?.group) ? choice.group : '';
    for (const part of isFirst ? ['law', 'unit', 'density', 'formula', 'fix', 'from', 'to'] : [])
      byId(TrendFields[part]).value = choice?.[part] ?? '';
    this.draw();
  }

  async draw() {
    if (!this.#data || byId('trendPane').hidden) return;
    const choice = this.#choice();
    const { law } = choice;
    const isNeeded = {
      unit: law !== 'Depth' && law !== 'Formula', density: law === 'Depth', formula: law === 'Formula',
      held: true, from: true, to: true, onlyGroup: byId('onlyGroup').length > 2,
    };
    for (const id of Object.keys(isNeeded)) byId(id).parentElement.hidden = !law || !isNeeded[id];
    byId('held').placeholder = law === 'Formula' ? 'A = 1; B ~ 0.1 (a start)' : 'Name = 1; Other = free';
    const asked = ++this.#asked;
    const answer = await ask('trend', choice).catch(this.onFault);
    if (!answer || asked !== this.#asked) return;
    byId('result').hidden = !choice.law;
    describe(byId('result'), answer.chart ?? { warnings: [answer.refusal ?? ''], remarks: [], table: [] });
    this.plot.zoomed = null;
    this.plot.show(answer.chart ?? pointsChart(this.#data));
  }

  /** @returns {TrendChoice} */
  #choice() {
    const parts = Object.entries(TrendFields).map(([part, id]) => [part, byId(id).value]);
    return Object.fromEntries(parts);
  }
}

/** Answers can overtake each other, and only that to the last request counts. */
let askedRecipes = 0;

export async function showRecipe() {
  if (byId('keepPane').hidden) return;
  const asked = ++askedRecipes;
  const { ini, command } = await ask('recipe');
  if (asked !== askedRecipes) return;
  byId('ini').value = ini;
  byId('command').value = command;
}

/**
 * Each button asks the server again, so that it never gives an older state.
 * @param {import('./server.js').Line} line
 */
export function setUpKeeping(line, say, onFault) {
  for (const [key, name, file] of [['ini', 'Ini', 'pals.ini'], ['command', 'Command', 'fit.ps1']]) {
    const blob = async type => {
      await line.answered;
      return new Blob([(await ask('recipe'))[key]], { type });
    };
    // Safari opens the clipboard only within the click, so it is given the promise of the text.
    const copy = async () => {
      await navigator.clipboard.write([new ClipboardItem({ 'text/plain': blob('text/plain') })]);
      say('Copied.');
    };
    const save = async () => {
      const href = URL.createObjectURL(await blob('application/octet-stream'));
      Object.assign(document.createElement('a'), { href, download: file }).click();
    };
    byId(`copy${name}`).onclick = () => copy().catch(onFault);
    byId(`save${name}`).onclick = () => save().catch(onFault);
  }
}
