// Runs as a table. The button in each row opens that run.
import { html } from "../../lib/dom.js";
import { canShow, fixUnless } from "../../lib/view.js";

const success = (row) => [html("b", {}, row.success), html("span", { class: "muted" }, ` ${row.proved ? row.interval : "optimum unproved"}`)];
const twoLines = (first, second) => [html("div", { class: "clipped", title: first }, first), html("div", { class: "muted clipped", title: second }, second)];

const FIGURES = [
  ["Success", success],
  ["Time to solution", (row) => row.ttsText],
  ["Feasible", (row) => row.feasible],
  ["After repair", (row) => row.repaired],
  ["Broken chains", (row) => row.breaks ?? "–"],
];

const ALL_COLUMNS = [
  ["Problem", (row) => twoLines(row.graph, `${row.problem}, c = ${row.penalties}`)],
  ["Sampler", (row) => twoLines(row.origin, row.settings)],
  ["Success", (row) => twoLines(row.success, row.proved ? row.interval : "optimum unproved")],
  ...FIGURES.slice(1),
];

export function createTable(onOpen) {
  const element = html("div", { class: "card runs", tabindex: 0, role: "region", "aria-label": "Table of runs" });
  let shownText = "";
  return {
    element,
    /** With `variable`, the rows are a series, and go by their `value`. `current` numbers those to mark. */
    update(rows, { variable, current = [] }) {
      if (shownText === (shownText = JSON.stringify([rows, variable, current]))) return;
      const columns = variable ? [...FIGURES, ["Diagnosis", (row) => row.finding]] : ALL_COLUMNS;
      const line = (row) => {
        const name = variable ? row.value : String(row.number);
        const open = fixUnless(html("button", { type: "button", "aria-label": `Open run ${name}` }, name), canShow(row.link));
        const cells = columns.map(([, cell]) => html("td", {}, cell(row)));
        return html("tr", { class: current.includes(row.number) && "current", onclick: () => open.disabled || onOpen(row.link) }, html("th", { scope: "row" }, open), cells);
      };
      const names = [variable ?? "Run", ...columns.map(([name]) => name)];
      const head = html("thead", {}, html("tr", {}, names.map((name) => html("th", { scope: "col" }, name))));
      element.replaceChildren(html("table", {}, head, html("tbody", {}, rows.map(line))));
    },
  };
}
