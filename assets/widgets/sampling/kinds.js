// The three kinds of read, in the order of mkcs_core.sampling.run.Kind.
import { html, svg } from "../../lib/dom.js";

export const KINDS = ["optimal", "feasible", "infeasible"];

/** Infeasible bars are hatched, so that colour is not the only cue. */
export const hatching = (id) =>
  svg(
    "pattern",
    { id, width: 7, height: 7, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" },
    svg("rect", { class: "hatch-ground", width: 7, height: 7 }),
    svg("rect", { class: "hatch-line", width: 2, height: 7 }),
  );

/** The paint of a bar. Each picture has its own hatching, as a hidden picture's cannot be used. */
export const paint = (kind, hatchingId) => (KINDS[kind] === "infeasible" ? `url(#${hatchingId})` : `var(--${KINDS[kind]})`);

export const kindsKey = (figure) => html("ul", { class: "key", "data-legend": figure }, KINDS.map((kind) => html("li", {}, html("i", { class: kind }), kind)));

/** Attributes that make an SVG shape a button. */
export const pressable = (label, press) => ({
  role: "button",
  tabindex: 0,
  "aria-label": label,
  "data-tip": label,
  onclick: press,
  onkeydown(event) {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    press();
  },
});
