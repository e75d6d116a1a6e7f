// The paper's three hypothesis tests: its δ beside ours, for each density.
import { html } from "../../lib/dom.js";

const TITLES = {
  1: "Test 1, k = 1: the L-QUBO’s mean gap is at least δ below the N-QUBO’s",
  2: "Test 2, k = 1: a larger c1 adds less than δ",
  3: "Test 3, k = 2: larger penalties add less than δ",
};
const ROW_NAMES = { 1: () => "c1 = 1", 2: ({ c1 }) => `c1 = ${c1}`, 3: ({ c1, c2 }) => `c1 = ${c1}, c2 = ${c2}` };

const percent = (share, digits) => `${(100 * share).toFixed(digits)}%`.replace("-", "−");
const distinct = (values) => [...new Set(values)];

function cells(test, exact) {
  if (!test) return [html("td"), html("td")];
  const verdict = { true: "holds", false: "differs" }[test.agrees];
  const more = exact ? "δ is the bound for a typical sample of 100 graphs." : `A paired test gives δ = ${percent(test.delta, 1)}.`;
  const tip = `The averages differ by ${percent(test.observed, 1)}. ${more}`;
  const mark = verdict && html("span", { role: "img", "aria-label": test.agrees ? "agrees" : "differs" }, test.agrees ? "✓" : "✕");
  return [
    html("td", { class: "muted" }, test.paper_delta === null ? "" : percent(test.paper_delta, 0)),
    html("td", { class: `ours ${verdict ?? ""}`, "data-tip": tip }, percent(test.delta_unpaired, 1), mark),
  ];
}

function section(tests, densities, exact) {
  const name = ROW_NAMES[tests[0].test];
  const row = (label) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, label),
      densities.map((p) => cells(tests.find((test) => test.p === p && name(test) === label), exact)),
    );
  const title = html("th", { colspan: 1 + 2 * densities.length, scope: "rowgroup", class: "title" }, TITLES[tests[0].test]);
  return html("tbody", { "data-test": tests[0].test }, html("tr", {}, title), distinct(tests.map(name)).map(row));
}

function table(tests, exact) {
  const densities = distinct(tests.map(({ p }) => p)).sort((a, b) => a - b);
  const column = (text, colspan = 1) => html("th", { scope: "col", colspan }, text);
  return html(
    "table",
    {},
    html(
      "thead",
      {},
      html("tr", {}, html("td", { rowspan: 2, class: "muted" }, "Unpaired 95% bounds. ✓ bears out the paper"), densities.map((p) => column(`p = ${p}`, 2))),
      html("tr", {}, densities.map(() => [column("paper"), column(exact ? "exact" : "ours")])),
    ),
    distinct(tests.map(({ test }) => test)).map((number) => section(tests.filter(({ test }) => test === number), densities, exact)),
  );
}

export default function create(root) {
  const box = html("div", { class: "tests", tabindex: 0, role: "group", "aria-label": "Hypothesis tests" });
  root.append(box);
  const none = () => html("p", { class: "muted" }, "A test appears once its two cells are complete: graphs on five vertices, with c = 1 as the baseline.");
  return { update: ({ tests, exact }) => box.replaceChildren(tests.length ? table(tests, exact) : none()), destroy() {} };
}
