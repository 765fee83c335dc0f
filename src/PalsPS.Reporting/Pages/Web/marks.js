// The marks of a chart's series, in the order of Mark in Chart.cs.
export const Mark = {
  Line: 0, Dashed: 1, Dots: 2, ErrorBars: 3, Symbols: 4, Ring: 5, Box: 6, Band: 8, Note: 9, Limit: 10,
};

/** Gives each series the x values that it shares with the one before it. @param {Chart} chart */
export function complete(chart) {
  let last;
  for (const series of chart.panels.flatMap(panel => panel?.series ?? [])) {
    series.x ??= last;
    last = series.x;
  }
}
