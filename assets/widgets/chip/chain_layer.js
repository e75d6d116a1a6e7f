// The embedded problem as SVG, in a few long paths, so that it downloads as vectors.
import { svg } from "../../lib/dom.js";
import { chainColor, shortName } from "./variables.js";

const MOST_LABELS = 600;
const SMALLEST_LABELLED = 5.5;
// Straight couplers along a row of qubits would hide one another, and seem to end at the qubits between.
const BEND = 0.11;

const rounded = (value) => Math.round(value * 10) / 10;

/**
 * `only` is a Set of variables to draw alone, with their terms. `read` is { ones: Set of qubits,
 * broken: Set of variables }, and turns the qubits that read 0 hollow.
 */
export function chainShapes({ embedded, owners, labels }, view, radius, { only, read } = {}) {
  const at = (qubit) => `${rounded(view.x(qubit))} ${rounded(view.y(qubit))}`;
  const inView = (qubit) =>
    Math.abs(view.x(qubit) - view.width / 2) < view.width / 2 + radius && Math.abs(view.y(qubit) - view.height / 2) < view.height / 2 + radius;
  const wanted = (qubit) => !only || only.has(owners.get(qubit));
  const disc = (qubit, r = radius) =>
    `M${rounded(view.x(qubit) - r)} ${rounded(view.y(qubit))}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
  // Square, so that no qubit looks like a vertex.
  const tile = (qubit, r = radius) => {
    const [corner, side] = [rounded(0.35 * r), rounded(1.2 * r)];
    const turn = (dx, dy) => `a${corner} ${corner} 0 0 1 ${dx * corner} ${dy * corner}`;
    const start = `M${rounded(view.x(qubit) - side / 2)} ${rounded(view.y(qubit) - side / 2 - corner)}`;
    return `${start}h${side}${turn(1, 1)}v${side}${turn(-1, 1)}h${-side}${turn(-1, -1)}v${-side}${turn(1, -1)}z`;
  };
  const line = ([p, q]) => {
    const [dx, dy] = [view.x(q) - view.x(p), view.y(q) - view.y(p)];
    const alongRow = Math.min(Math.abs(dx), Math.abs(dy)) < 0.05 * view.zoom && Math.hypot(dx, dy) > 1.6 * view.zoom;
    if (!alongRow || radius < 2.5) return `M${at(p)}L${at(q)}`;
    return `M${at(p)}q${rounded(dx / 2 + BEND * dy)} ${rounded(dy / 2 - BEND * dx)} ${rounded(dx)} ${rounded(dy)}`;
  };
  const path = (name, parts, attributes) => parts.length > 0 && svg("path", { class: name, d: parts.join(""), ...attributes });
  const byColor = (items, qubitOf) => [...Map.groupBy(items, (item) => chainColor(embedded.variables[owners.get(qubitOf(item))]))];

  const qubits = embedded.chains.flat().filter((qubit) => wanted(qubit) && inView(qubit));
  const links = embedded.chainCouplers.filter(([p]) => wanted(p));
  const isTorn = ([p, q]) => read && read.ones.has(p) !== read.ones.has(q);
  const isHollow = (qubit) => read && !read.ones.has(qubit);
  const terms = embedded.termCouplers.filter((pair) => pair.some(wanted));
  const thick = Math.max(1.2, 0.8 * radius);
  const broken = qubits.filter((qubit) => read?.broken.has(owners.get(qubit)));
  const labelled = radius >= SMALLEST_LABELLED && qubits.length <= MOST_LABELS ? qubits : [];
  return [
    path("broken", broken.map((qubit) => disc(qubit, rounded(1.5 * radius + 3))), { "data-broken": read?.broken.size }),
    path("terms", terms.map(line), { style: `--width: ${only ? 2 : rounded(Math.min(1.4, 0.25 + radius / 7))}px` }),
    byColor(links.filter((pair) => !isTorn(pair)), ([p]) => p).map(([stroke, pairs]) =>
      path("links", pairs.map(line), { stroke, "stroke-width": thick }),
    ),
    path("torn", links.filter(isTorn).map(line), { "stroke-width": thick, "stroke-dasharray": `${thick} ${0.7 * thick}` }),
    byColor(qubits, (qubit) => qubit).map(([color, group]) => [
      path("hollow", group.filter(isHollow).map((qubit) => tile(qubit, 0.85 * radius)), { stroke: color, "stroke-width": 0.35 * radius }),
      path("qubits", group.filter((qubit) => !isHollow(qubit)).map((qubit) => tile(qubit)), { fill: color, "stroke-width": radius < 3 ? 0 : 1 }),
    ]),
    labelled.map((qubit) => {
      const name = shortName(embedded.variables[owners.get(qubit)], labels);
      const place = { x: rounded(view.x(qubit)), y: rounded(view.y(qubit)), dy: "0.35em", "font-size": radius * (1.75 - 0.3 * name.length) };
      return svg("text", { ...place, class: isHollow(qubit) ? "" : "on-color" }, name);
    }),
  ];
}
