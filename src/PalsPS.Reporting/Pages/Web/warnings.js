// A fit's warnings in words. Each can point at its channels in the plot, or at its parameters in the table.
import { add, byId, emptied } from './dom.js';

/** @param {Warning} warning */
function pointAt(warning, plot) {
  plot.point(warning.times);
  for (const line of byId('values').querySelectorAll('[data-name]')) {
    const isMeant = warning.parameters.includes(line.dataset.name);
    line.classList.toggle('pointed', isMeant);
    if (isMeant) line.scrollIntoView({ block: 'nearest' });
  }
}

/** @param {Warning[]} warnings @param {string[]} notes @param {string} withoutAny What to say if there is none. */
export function showWarnings(warnings, notes, plot, withoutAny = 'This fit has no warnings.') {
  const pane = emptied(byId('warnings'));
  const serious = warnings.filter(warning => warning.isSerious).length;
  byId('warningsTab').textContent = serious ? `! Warnings (${serious} serious)` : 'Warnings';
  plot.pointed = [];
  byId('values').querySelectorAll('.pointed').forEach(line => line.classList.remove('pointed'));
  if (!warnings.length) add(pane, 'p', withoutAny);
  for (const warning of warnings) {
    const line = add(pane, 'p', '', { className: warning.isSerious ? 'serious' : 'remark' });
    add(line, 'strong', `${warning.isSerious ? '! Serious' : 'Remark'}, ${warning.code}. `);
    line.append(`${warning.message} `);
    add(line, 'button', 'Show where', { onclick: () => pointAt(warning, plot) });
  }
  notes.forEach(note => add(pane, 'p', note, { className: 'note' }));
}
