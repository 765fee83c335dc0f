// Who may write in a field. A field that the user has entered is the user's, until Enter or leaving it sends the text.
import { byId } from '../../Pages/Web/dom.js';

/** The field with the focus, if no answer may write in it. */
let taken = null;

/** The field whose text has been changed, and not yet sent. */
let changed = null;

export const isTyping = () => changed !== null;

/** Lets the next answer write in the field that has the focus. */
export function release() {
  taken = null;
}

/** Shows the module's values, which are given by the fields' ids. */
export function fillFields(values) {
  for (const [id, value] of Object.entries(values)) {
    const field = byId(id);
    if (field?.type === 'checkbox') field.checked = value;
    else if (field && field !== taken && field.value !== `${value}`) field.value = value;
  }
}

/**
 * @param {HTMLInputElement} field
 * @param {(text: string) => void} onEntered Is told what was typed, or whether a box is ticked.
 * @param {() => void} onLeft Is told that the user has left the field without a change.
 */
export function watchField(field, onEntered, onLeft) {
  if (field.type === 'checkbox') {
    field.onchange = () => onEntered(`${field.checked}`);
    return;
  }

  const finish = () => {
    const wasChanged = changed === field;
    [taken, changed] = [null, null];
    if (wasChanged) onEntered(field.value);
    else onLeft();
  };
  const take = () => {
    taken = field;
  };
  field.onfocus = take;
  field.onpointerdown = take;
  field.oninput = () => {
    [taken, changed] = [field, field];
  };
  field.onkeydown = event => event.key === 'Enter' ? finish() : take();
  // The field keeps the focus while the user looks at another window, perhaps for the rest of the number.
  field.onblur = () => document.activeElement === field || finish();
}
