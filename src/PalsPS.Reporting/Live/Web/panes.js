// The panes below the plot: the rival models, the trend with its law, and the settings to keep.
import { add, byId, describe, emptied } from '../../Pages/Web/dom.js';
import { Plot } from '../../Pages/Web/plot.js';
import { offerTrends, pointsChart } from '../../Pages/Web/trend.js';
import { ask } from './server.js';

/** @param {View} view @param {(edit: Edit) => void} send */
export function showRivals({ rivals, isCurrent }, send) {
  const hadFocus = byId('rivals').contains(document.activeElement);
  const body = emptied(byId('rivals'));
  for (const { number, model, weight, mean, isChosen } of rivals) {
    const line = add(body, 'tr');
    [isChosen ? `${model} (shown)` : model, weight, mean].forEach(text => add(line, 'td', text));
    const onclick = () => send({ kind: 'rival', value: `${number}`, field: 'rivalsNote' });
    add(add(line, 'td'), 'button', 'Take', { id: `rival-${number}`, disabled: !isCurrent, onclick });
  }
  byId('rivalsNote').textContent = rivals.length
    ? 'These models make up the total errors, each by its weight. Taking one makes it yours, without that allowance.'
    : 'You have set the whole model, so it has no rivals.';
  if (hadFocus) byId('rivalsTab').focus();
}

export class TrendPane {
  /** @type {SeriesData} */ #data = null;
  #asked = 0;

  constructor(onChoose, onFault) {
    this.onFault = onFault;
    this.plot = new Plot(byId('trend'));
    this.plot.onPick = (series, index) => onChoose(series.places[index]);
    for (const id of ['x', 'y', 'law', 'unit', 'density']) byId(id).onchange = () => this.draw();
  }

  /** After a reload, the server knows what was chosen. @param {SeriesData & {choice: TrendChoice}} data */
  show(data) {
    const choice = this.#data ? this.#choice() : data.choice;
    this.#data = data;
    offerTrends(data, choice);
    for (const id of ['law', 'unit', 'density']) byId(id).value = choice?.[id] ?? '';
    this.draw();
  }

  async draw() {
    if (!this.#data || byId('trendPane').hidden) return;
    const choice = this.#choice();
    byId('unit').parentElement.hidden = !choice.law || choice.law === 'Depth';
    byId('density').parentElement.hidden = choice.law !== 'Depth';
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
    const [x, y, law, unit, density] = ['x', 'y', 'law', 'unit', 'density'].map(id => byId(id).value);
    return { x, y, law, unit, density };
  }
}

export async function showRecipe() {
  if (byId('keepPane').hidden) return;
  const { ini, command } = await ask('recipe');
  byId('ini').value = ini;
  byId('command').value = command;
}

/** Each button asks the server again, so that it never gives an older state. */
export function setUpKeeping(say, onFault) {
  for (const [key, name, file] of [['ini', 'Ini', 'pals.ini'], ['command', 'Command', 'fit.ps1']]) {
    const text = async () => (await ask('recipe'))[key];
    const copy = async () => {
      await navigator.clipboard.writeText(await text());
      say('Copied.');
    };
    const save = async () => {
      const href = URL.createObjectURL(new Blob([await text()], { type: 'application/octet-stream' }));
      Object.assign(document.createElement('a'), { href, download: file }).click();
    };
    byId(`copy${name}`).onclick = () => copy().catch(onFault);
    byId(`save${name}`).onclick = () => save().catch(onFault);
  }
}
