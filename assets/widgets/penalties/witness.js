// "Show me a graph that breaks", and the way back.
import { html, set } from "../../lib/dom.js";
import { commit, currentQuery, fixUnless } from "../../lib/view.js";
import { ONE, compare } from "../penalty_controls/rational.js";
import { guaranteeAt } from "../penalty_controls/reading.js";

const family = (name = "") => name.split(":")[0];

export function createWitnessButtons() {
  let [witness, original] = [null, null];
  const load = html(
    "button",
    { type: "button", onclick: () => witness && choose(witness, original ?? currentQuery().graph, undo) },
    "Show me a graph that breaks",
  );
  const undo = html(
    "button",
    { type: "button", "aria-label": "Undo: back to my graph", onclick: () => choose(original, null, load) },
    "Undo",
  );

  function choose(graph, previous, next) {
    commit({ graph, previous_graph: previous, repair_step: null });
    next.focus({ preventScroll: true });
  }

  return {
    element: html("div", { class: "witness" }, fixUnless(load), fixUnless(undo)),
    show(map, point) {
      const { graph, previous_graph: previous } = currentQuery();
      const onWitness = Object.values(map.witnesses).some((name) => family(name ?? "complete") === family(graph));
      original = (onWitness && previous) || null;
      const wanted =
        guaranteeAt(map, point) === "none" ? map.witnesses[compare(point.c1, ONE) < 0 ? "c1" : "c2"] : null;
      witness = wanted === graph ? null : wanted;
      let reason = wanted ? "This is the paper's witness." : "No graph breaks until a penalty is below 1.";
      if (map.custom && wanted) reason = "This is the smallest complete graph that does.";
      else if (map.custom) reason = guaranteeAt(map, point) === "none" ? "The smallest is too large to load." : "No graph breaks at these penalties.";
      set(load, { "aria-disabled": !witness, class: witness ? "primary" : null, "data-tip": witness ? null : reason });
      undo.hidden = !original;
    },
  };
}
