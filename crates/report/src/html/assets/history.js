// Operations as bars, with time running to the right.

import { badge, el, prose, tint } from "./dom.js";

/**
 * @param {OperationHistory} history
 * @param {string[]} actors
 * @param {boolean} explained Whether the page already gives the reason.
 */
export function historyBars({ operations, reason }, actors, explained) {
  const events = Math.max(...operations.map(({ start, end }) => (end ?? start) + 1));
  /** @type {(name: string) => number} */
  const rank = (name) =>
    name === "init" ? -1 : name === "final" ? actors.length : actors.indexOf(name);
  const threads = [...new Set(operations.map(({ thread }) => thread))].sort(
    (a, b) => rank(a) - rank(b),
  );
  const grid = el("div", "bars");
  grid.style.gridTemplateColumns = `max-content repeat(${events}, minmax(1.2em, auto))`;
  threads.forEach((name, row) => {
    const lane = el("span", "", badge(actors, name));
    lane.style.gridArea = `${row + 1} / 1`;
    grid.append(lane);
  });
  for (const { thread, call, result, start, end } of operations) {
    const label = end === null ? `${call} …` : result === null ? call : `${call} → ${result}`;
    const bar = el("span", `bar ${tint(actors, thread)} ${end === null ? "pending" : ""}`, label);
    bar.style.gridRow = `${threads.indexOf(thread) + 1}`;
    bar.style.gridColumn = `${start + 2} / ${(end ?? events - 1) + 3}`;
    grid.append(bar);
  }
  return el("figure", "history", grid, !explained && el("figcaption", "", ...prose(reason)));
}
