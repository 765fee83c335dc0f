// The table of parameters, with the buttons that add and remove parts of the model. A row is built once, and keeps its
// place and its fields for as long as its component lives.
import { add, arrange, byId, emptied } from '../../Pages/Web/dom.js';
import { watchField } from './fields.js';

const Parts = ['Sample', 'Source', 'Resolution', 'Background'];
const Columns = 8;
const FieldNames = { value: 'Value', fix: 'Fix', share: 'Share', min: 'Min', max: 'Max' };

/** The parameters whose row has a button that removes their component, their Gaussian or their width. */
const Removable = /^(Tau|SourceTau|Fwhm|Sigma)\d+$/;

/** A width that is fixed at zero is none. @param {Parameter} one */
const isNoWidth = one => /^(fitted)?Sigma/.test(one.name) && (one.isHeld || one.isLocked) && Number(one.value) === 0;

export class ParameterTable {
  /** @type {Map<string, HTMLElement>} */ #lines = new Map();
  #ties = '';

  /** The last edit, if that was a typed value. The fit moves it, but Fix still means what was typed. */
  typed = null;

  /** @param {(edit: Edit) => void} send @param {() => void} refill */
  constructor(send, refill) {
    this.send = send;
    this.refill = refill;
    this.fraction = Object.assign(document.createElement('input'), {
      id: 'fraction', type: 'text', placeholder: 'fraction', ariaLabel: 'Fraction of the source',
    });
  }

  /** Gives each field's value, by its id. @param {Model} model Null for a spectrum without a fit. */
  show(model) {
    const parameters = model?.parameters.filter(one => !isNoWidth(one)) ?? [];
    const linesOf = part => [
      this.#line(`heading of ${part}`, line => this.#buildHeading(line, part)),
      ...parameters.filter(one => one.part === part).map(one => this.#line(one.name, line => this.#build(line, one))),
    ];
    arrange(byId('values').tBodies[0], model ? Parts.flatMap(linesOf) : []);
    this.#showTies(model);
    if (model) this.#showHeadings(model);
    return Object.assign({}, ...parameters.map(one => this.#showRow(one, parameters)));
  }

  #line(key, build) {
    if (!this.#lines.has(key)) {
      this.#lines.set(key, document.createElement('tr'));
      build(this.#lines.get(key));
    }
    return this.#lines.get(key);
  }

  /** The second click of a double click does nothing: what lies under the pointer may have changed by then. */
  #addButton(parent, text, id, edit) {
    const onclick = event => event.detail > 1 || this.send({ ...edit(), field: id });
    return add(parent, 'button', text, { id, onclick });
  }

  /** @param {Model} model */
  #showTies(model) {
    const ties = JSON.stringify([model?.ties, model?.isApart]);
    if (ties === this.#ties) return;
    this.#ties = ties;
    emptied(byId('ties'));
    model?.ties.forEach((tie, number) => {
      const line = add(byId('ties'), 'div', `Tie: ${tie}`, { className: 'bar' });
      if (!model.isApart) this.#addButton(line, 'Untie', `untie-${number}`, () => ({ kind: 'untie', value: tie }));
    });
  }

  #buildHeading(line, part) {
    line.className = 'part';
    const cell = add(line, 'td', '', { colSpan: Columns });
    const offer = (text, kind, name) =>
      this.#addButton(cell, text, `${kind}-${name}`, () => ({ kind, name, value: this.fraction.value }));
    add(cell, 'strong', part);
    if (part === 'Sample') {
      offer('+ Component', 'add', 'Tau');
      offer('', 'choose', 'Tau');
    } else if (part === 'Source') {
      cell.append(this.fraction);
      offer('', 'add', 'SourceTau');
    } else if (part === 'Resolution') {
      offer('+ Gaussian', 'add', 'Fwhm');
      offer('+ Tails', 'add', 'LeftTail');
      offer('− Tails', 'remove', 'LeftTail');
      offer('', 'choose', 'Fwhm');
    } else {
      offer('+ Slope', 'add', 'BackgroundSlope');
      offer('− Slope', 'remove', 'BackgroundSlope');
    }
    add(cell, 'small', '', { id: `remark-${part}` });
  }

  /** @param {Model} model */
  #showHeadings({ isApart, isReference, isMeasured, hasSource, hasTails, hasSlope, ...model }) {
    const offered = {
      'add-Tau': !isReference, 'choose-Tau': !isReference, fraction: !hasSource, 'add-SourceTau': true,
      'add-Fwhm': !isMeasured, 'choose-Fwhm': !isMeasured,
      'add-LeftTail': !isMeasured && !hasTails, 'remove-LeftTail': !isMeasured && hasTails,
      'add-BackgroundSlope': !hasSlope, 'remove-BackgroundSlope': hasSlope,
    };
    const focused = document.activeElement;
    for (const [id, isOffered] of Object.entries(offered)) byId(id).hidden = isApart || !isOffered;
    const showChoice = (id, disabled) =>
      Object.assign(byId(id), { disabled, textContent: disabled ? 'Chosen by PalsPS' : 'Let PalsPS choose' });
    showChoice('choose-Tau', model.choosesComponents);
    showChoice('choose-Fwhm', model.choosesResolution);
    byId('add-SourceTau').textContent = hasSource ? '+ Component' : '+ Source term';
    const ofReference = isReference ? 'A reference has its one known lifetime.' : '';
    byId('remark-Sample').textContent = isApart ? 'Fitted apart. To edit, show another spectrum.' : ofReference;
    byId('remark-Resolution').textContent = isMeasured ? 'from a calibration or a measured curve' : '';

    // A button that has put itself out of use hands the focus on.
    if (focused.matches('.part :is([hidden], :disabled)'))
      /** @type {HTMLElement} */ (focused.parentNode.querySelector('button:not([hidden], :disabled)'))?.focus();
  }

  /** @param {HTMLElement} line @param {Parameter} parameter */
  #build(line, { name }) {
    const addField = (kind, type, onEntered) => {
      const id = `${kind}-${name}`;
      const field = add(add(line, 'td'), 'input', '', { id, type, className: kind });
      const send = (value, other = kind) => this.send({ kind: other, name, value, field: id });
      watchField(field, text => onEntered ? onEntered(text, send) : send(text), this.refill);
    };
    const meant = () => this.typed?.name === name ? this.typed.value : byId(`value-${name}`).value;

    const heading = add(line, 'td');
    add(heading, 'span', '', { id: `label-${name}` });
    add(heading, 'small', '', { id: `unit-${name}` });
    addField('value', 'text');
    add(line, 'td', '', { id: `error-${name}` });
    addField('fix', 'checkbox', (isTicked, send) => send(meant(), isTicked === 'true' ? 'fix' : 'free'));
    addField('share', 'checkbox');
    add(line.lastChild, 'small', '', { id: `scope-${name}` });
    addField('min', 'text');
    addField('max', 'text');

    const cell = add(line, 'td');
    const sigma = name.replace(/^Tau/, 'Sigma');
    if (sigma !== name) this.#addButton(cell, 'σ', `add-${sigma}`, () => ({ kind: 'add', name: sigma }));
    if (Removable.test(name)) this.#addButton(cell, '×', `remove-${name}`, () => ({ kind: 'remove', name }));
  }

  /** @param {Parameter} one @param {Parameter[]} all */
  #showRow(one, all) {
    const { name, label, isLocked } = one;
    const part = kind => byId(`${kind}-${name}`);
    this.#lines.get(name).dataset.name = label;
    // The first word of a scope says its kind, as in "set-up June". There is no room for more.
    const [scope] = one.scope.replace(/^the /, '').split(' ');
    const texts = { label, unit: ` ${one.unit}`, error: one.error, scope };
    part('scope').title = one.scope;
    for (const [kind, text] of Object.entries(texts)) part(kind).textContent = text;
    for (const [kind, words] of Object.entries(FieldNames)) {
      part(kind).ariaLabel = `${words} of ${label}`;
      if (kind !== 'value') part(kind).hidden = isLocked;
    }
    part('value').disabled = isLocked;
    part('share').disabled = !one.mayShare;
    part('share').hidden ||= one.part !== 'Sample';

    const offer = (button, title, hidden) => button && Object.assign(button, { title, ariaLabel: title, hidden });
    const sigma = name.replace(/^Tau/, 'Sigma');
    offer(part('remove'), `Remove ${label}`, isLocked);
    const hasWidth = all.some(row => row.name === sigma);
    if (sigma !== name) offer(byId(`add-${sigma}`), `Give ${label} a width`, isLocked || hasWidth);

    const values = { value: one.value, fix: one.isHeld, share: one.isShared, min: one.min, max: one.max };
    return Object.fromEntries(Object.entries(values).map(([kind, value]) => [`${kind}-${name}`, value]));
  }
}
