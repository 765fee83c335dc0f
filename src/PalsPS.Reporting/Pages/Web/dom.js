// What all pages build their elements with. Users' text is only ever set as text.

/** @returns {any} */
export const byId = id => document.getElementById(id);

/** Appends a new element. @returns {any} */
export function add(parent, tag, text = '', properties = {}) {
  const element = Object.assign(document.createElement(tag), { textContent: text }, properties);
  return parent.appendChild(element);
}

/** @returns {any} */
export function emptied(element) {
  element.replaceChildren();
  return element;
}

/** Makes these the children. Those that stay are not moved, so they keep the focus. @param {HTMLElement[]} wanted */
export function arrange(parent, wanted) {
  [...parent.children].filter(child => !wanted.includes(child)).forEach(child => child.remove());
  wanted.forEach((child, place) => {
    if (parent.children[place] !== child) parent.insertBefore(child, parent.children[place] ?? null);
  });
}

/** The first row is the heading. @param {string[][]} rows */
export function fillTable(table, rows) {
  emptied(table);
  rows.forEach((cells, number) => {
    const line = add(table, 'tr');
    cells.forEach(text => add(line, number ? 'td' : 'th', text));
  });
}

/** Fills the table, the warnings and the remarks that belong to a chart. @param {Chart} chart */
export function describe(parent, chart) {
  const warnings = emptied(parent.querySelector('.warnings'));
  const remarks = emptied(parent.querySelector('.remarks'));
  chart.warnings.forEach(text => add(warnings, 'p', text, { className: 'serious' }));
  chart.remarks.forEach(text => add(remarks, 'p', text));
  fillTable(parent.querySelector('table'), chart.table);
}

/** Makes the buttons of #tabs show their panes, by click or by arrow key. */
export function setUpTabs(onShown = () => {}) {
  const tabs = [...byId('tabs').children];
  const show = chosen => {
    for (const tab of tabs) {
      tab.ariaSelected = String(tab === chosen);
      byId(tab.getAttribute('aria-controls')).hidden = tab !== chosen;
    }
    onShown();
  };
  for (const tab of tabs) {
    tab.onclick = () => show(tab);
    tab.onkeydown = event => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      const visible = tabs.filter(one => !one.hidden);
      if (step) visible[visible.indexOf(tab) + step]?.focus();
    };
  }
  show(tabs.find(tab => !tab.hidden));
}
