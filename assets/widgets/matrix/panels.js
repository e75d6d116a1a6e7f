// The small panels around the matrix: the legend, a state's score, a cell's origin, and N against L.
import { html } from "../../lib/dom.js";
import { grouped } from "../../lib/text.js";
import { coefficient, compare, divided, fraction, show, toNumber } from "../penalty_controls/rational.js";
import { valueOf } from "../penalty_controls/reading.js";

const span = (values) => {
  const sorted = [...values].sort(compare);
  return [...new Set([sorted[0], sorted.at(-1)].map(show))].join(" to ");
};
const magnitude = ({ n, d }) => fraction(n < 0n ? -n : n, d);
const swatch = (meaning) => html("i", { class: `swatch ${meaning}` });

export function legendItems(model, { convention, symmetric, spins }, point) {
  const diagonal = (kinds) => [...new Set(kinds)].map((kind) => coefficient(convention.diagonal[kind], point));
  const couplers = (formula) =>
    model.couplerFamilies
      .filter((family) => family.startsWith(formula))
      .map((family) => divided(coefficient(convention[family], point), symmetric ? 2 : 1));
  const j = symmetric ? "J/2" : "J";
  const items = [
    ["reward", spins ? "h of x" : model.edgeFormula.bit || model.vertexFormula.bit ? "x alone" : "reward", diagonal(model.kinds.slice(0, model.firstS))],
    ["slack", spins ? "h of a slack" : "slack alone", diagonal(model.kinds.slice(model.firstS))],
    ["edge-penalty", spins ? `${j} from c1` : "edge penalty", couplers("edge")],
    [
      "color-penalty",
      spins ? `${j} from c2` : "colour penalty",
      couplers("color"),
    ],
    [null, "constant", [coefficient(convention.constant, point)]],
  ];
  return items
    .filter(([, , values]) => values.length)
    .map(([meaning, title, values]) =>
      html(
        "div",
        { "data-testid": meaning ?? "constant" },
        html("dt", {}, meaning && swatch(meaning), title),
        html("dd", {}, span(values)),
      ),
    );
}

export function scoreTiles({ plane }, point) {
  const tile = (name, meaning, value, remark) =>
    html(
      "div",
      { class: `number ${meaning}` },
      html("dt", {}, name, html("span", {}, remark)),
      html("dd", { "data-testid": name }, value),
    );
  return [
    tile("H0", "reward", String(plane[0]), " reward"),
    tile("H1", "edge-penalty", show(fraction(plane[1], plane[3])), " edge"),
    tile("H2", "color-penalty", show(fraction(plane[2], plane[3])), " colour"),
    tile("H", "total", show(valueOf(plane, point)), " = H0 − c1·H1 − c2·H2"),
  ];
}

export function cellLines({ title, value, sources }) {
  const line = ({ meaning, text, amount }) =>
    html("p", { class: "source" }, meaning && swatch(meaning), html("span", {}, text), amount && html("b", {}, amount));
  return [html("p", { class: "heading" }, html("span", {}, title), html("b", {}, value)), ...sources.map(line)];
}

/** What the panel says while no cell is pointed at: the matrix's own total for the state. */
export function totalLines(model, sum, { convention, name, spins }, point) {
  const parts = [sum, convention.constant];
  const total = show(
    coefficient(
      sum.map((part, index) => part + (index < 3 ? convention.constant[index] : 0)),
      point,
    ),
  );
  const [cells, constant] = parts.map((part) => show(coefficient(part, point)));
  const title = name === "max" ? "H, to be maximised" : "Energy −H, to be minimised";
  const hint = `Point at any cell. Click the diagonal to flip ${model.hasSlacks ? "a colour or slack" : "a colour"}.`;
  const sources = [
    { text: spins ? "All cells, each times its spins (lit: all +1)" : "The lit cells", amount: cells },
    { text: "The constant", amount: constant },
  ];
  return [...cellLines({ title, value: total, sources }), html("p", { class: "source hint secondary" }, hint)];
}

export function comparisonRows({ forms, form: chosen }, { name }, point) {
  const sizes = forms.map(({ kinds }) =>
    [...kinds[name].diagonal, ...kinds[name].couplers]
      .map((parts) => magnitude(coefficient(parts, point)))
      .filter(({ n }) => n),
  );
  const columns = [
    ["Variables", forms.map(({ variables }) => [variables, grouped(variables)])],
    ["Couplers", forms.map(({ couplers }) => [couplers, grouped(couplers)])],
    [
      "Coefficient sizes",
      sizes.map((values) => (values.length ? [Math.max(...values.map(toNumber)), span(values)] : [0, "none"])),
    ],
  ];
  const cell = (entries, index) => {
    const share = entries[index][0] / (Math.max(...entries.map(([size]) => size)) || 1);
    return html("td", { style: `--share: ${100 * share}%` }, entries[index][1]);
  };
  return [
    html(
      "tr",
      {},
      html("td"),
      columns.map(([title]) => html("th", { scope: "col" }, title)),
    ),
    ...forms.map((form, index) =>
      html(
        "tr",
        { style: `--own: var(--${form.name})`, "data-chosen": form.name === chosen },
        html("th", { scope: "row" }, form.title),
        columns.map(([, entries]) => cell(entries, index)),
      ),
    ),
  ];
}
