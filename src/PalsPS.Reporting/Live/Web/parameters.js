// The table of parameters, with the buttons that add and remove parts of the model.
import { add, byId, emptied } from '../../Pages/Web/dom.js';

const Parts = ['Sample', 'Source', 'Resolution', 'Background'];
const Columns = 8;

/** The parameters whose row has a button that removes their component or their Gaussian. */
const Removable = /^(Tau|SourceTau|Fwhm)\d+$/;

export class ParameterTable {
  /** What the rows and buttons were built for. While it stays the same, only their values change. */
  #shape = '';

  /** @param {(edit: Edit) => void} send */
  constructor(send) {
    this.send = send;
  }

  /** Gives each field's value, by its id. @param {Model} model Null for a spectrum without a fit. */
  show(model) {
    const parameters = model?.parameters ?? [];
    const rows = parameters.map(one => [one.name, one.isLocked, one.name.startsWith('Sigma') && this.#isSharp(one)]);
    const shape = JSON.stringify({ ...model, parameters: rows });
    if (shape !== this.#shape) this.#build(model);
    this.#shape = shape;

    const values = {};
    for (const one of parameters.filter(({ name }) => byId(`value-${name}`))) {
      const { name } = one;
      byId(`error-${name}`).textContent = one.error;
      values[`value-${name}`] = one.value;
      if (one.isLocked) continue;
      Object.assign(values, { [`fix-${name}`]: one.isHeld, [`share-${name}`]: one.isShared });
      Object.assign(values, { [`min-${name}`]: one.min, [`max-${name}`]: one.max });
      byId(`share-${name}`).disabled = !one.mayShare;
    }
    return values;
  }

  /** @param {Parameter} sigma */
  #isSharp(sigma) {
    return sigma.isHeld && Number(sigma.value) === 0;
  }

  /** @param {Model} model */
  #build(model) {
    const focused = document.activeElement.id;
    const body = emptied(byId('values').tBodies[0]);
    emptied(byId('ties'));
    if (!model) return;
    for (const part of Parts) {
      this.#addHeading(add(add(body, 'tr', '', { className: 'part' }), 'td', '', { colSpan: Columns }), part, model);
      const own = model.parameters.filter(one => one.part === part && !(/^Sigma/.test(one.name) && this.#isSharp(one)));
      own.forEach(one => this.#addRow(add(body, 'tr'), one, own));
    }
    model.ties.forEach((tie, number) => {
      const line = add(byId('ties'), 'div', `Tie: ${tie}`, { className: 'bar' });
      if (!model.isApart) this.#addButton(line, 'Untie', `untie-${number}`, () => ({ kind: 'untie', value: tie }));
    });

    // A button that has removed itself hands the focus on to its part.
    if (focused && document.activeElement === document.body) (byId(focused) ?? body.querySelector('button'))?.focus();
  }

  #addButton(parent, text, id, edit, title = '') {
    const onclick = () => this.send({ ...edit(), field: id });
    add(parent, 'button', text, { id, title, ariaLabel: title || null, onclick });
  }

  /** @param {Model} model */
  #addHeading(cell, part, model) {
    const offer = (text, kind, name) =>
      this.#addButton(cell, text, `${kind}-${name}`, () => ({ kind, name, value: byId('fraction')?.value ?? '' }));
    const toggle = (has, what, name) => offer(`${has ? '−' : '+'} ${what}`, has ? 'remove' : 'add', name);
    const choice = (isChosen, name) =>
      isChosen ? add(cell, 'small', 'chosen by PalsPS') : offer('Let PalsPS choose', 'choose', name);

    add(cell, 'strong', part);
    if (model.isApart) {
      if (part === 'Sample') add(cell, 'small', 'Fitted apart. To edit the model, show another spectrum.');
    } else if (part === 'Sample' && model.isReference) {
      add(cell, 'small', 'A reference has its one known lifetime.');
    } else if (part === 'Sample') {
      offer('+ Component', 'add', 'Tau');
      choice(model.choosesComponents, 'Tau');
    } else if (part === 'Source') {
      const fraction = { id: 'fraction', type: 'text', placeholder: 'fraction', ariaLabel: 'Fraction of the source' };
      if (!model.hasSource) add(cell, 'input', '', fraction);
      offer(model.hasSource ? '+ Component' : '+ Source term', 'add', 'SourceTau');
    } else if (part === 'Background') {
      toggle(model.hasSlope, 'Slope', 'BackgroundSlope');
    } else if (model.isMeasured) {
      add(cell, 'small', 'from a calibration or a measured curve');
    } else {
      offer('+ Gaussian', 'add', 'Fwhm');
      toggle(model.hasTails, 'Tails', 'LeftTail');
      choice(model.choosesResolution, 'Fwhm');
    }
  }

  /** @param {HTMLElement} line @param {Parameter} parameter @param {Parameter[]} part */
  #addRow(line, parameter, part) {
    const { name, unit, isLocked } = parameter;
    const addField = (kind, type, className, edit) => {
      const cell = add(line, 'td');
      if (isLocked && kind !== 'value') return;
      const id = `${kind}-${name}`;
      const ariaLabel = `${kind} of ${name}`;
      const field = add(cell, 'input', '', { id, type, className, ariaLabel, disabled: isLocked });
      field.onchange = () => this.send({ kind, name, value: field.value, field: id, ...edit?.(field) });
    };

    line.dataset.name = name;
    add(add(line, 'td', `${name} `), 'small', unit);
    addField('value', 'text', 'value');
    add(line, 'td', '', { id: `error-${name}` });
    const shownValue = () => byId(`value-${name}`).value;
    addField('fix', 'checkbox', '', box => ({ kind: box.checked ? 'fix' : 'free', value: shownValue() }));
    addField('share', 'checkbox', '', box => ({ value: String(box.checked) }));
    addField('min', 'text', 'bound');
    addField('max', 'text', 'bound');

    const cell = add(line, 'td');
    const offer = (text, kind, what, title) =>
      this.#addButton(cell, text, `${kind}-${what}`, () => ({ kind, name: what }), title);
    const sigma = name.replace(/^Tau/, 'Sigma');
    if (isLocked) return;
    const isSharp = name.startsWith('Tau') && !part.some(one => one.name === sigma);
    if (isSharp) offer('σ', 'add', sigma, `Give ${name} a width`);
    if (Removable.test(name) || name.startsWith('Sigma')) offer('×', 'remove', name, `Remove ${name}`);
  }
}
