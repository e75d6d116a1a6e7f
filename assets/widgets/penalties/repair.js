// The winning state on the graph, and Algorithm 1 on it, one dropped colour at a time.
import { clamp, html, set } from "../../lib/dom.js";
import { createGraphDrawing } from "../../lib/graph_drawing.js";
import { write } from "../penalty_controls/controls.js";
import { show } from "../penalty_controls/rational.js";
import { valueOf } from "../penalty_controls/reading.js";

const TRAIL_ROWS = 4;

/** A state is one number a vertex, with bit r − 1 for colour r. */
const colorsIn = (bits) => [...bits.toString(2)].reverse().flatMap((bit, index) => (bit === "1" ? [index + 1] : []));
const bitOf = (color) => 1 << (color - 1);

/** The drops in the order of `repair_steps` in the core, each with the (H0, H1, H2) that it leaves. */
function dropsOf({ colors, plane }, neighbors, { colorCosts, perEnd, perClash, unit }) {
  const [state, drops] = [[...colors], []];
  let [h0, h1, h2] = plane;
  function drop(vertex, color, neighbor) {
    const held = colorsIn(state[vertex]).length;
    state[vertex] ^= bitOf(color);
    h1 -= perEnd * neighbors[vertex].length + perClash * neighbors[vertex].filter((other) => state[other] & bitOf(color)).length;
    h2 -= colorCosts[held] - colorCosts[held - 1];
    drops.push({ vertex, color, neighbor, plane: [--h0, h1, h2, unit] });
  }
  neighbors.forEach((others, i) =>
    others.forEach((j) => state[i] & state[j] && colorsIn(state[i] & state[j]).forEach((color) => drop(i, color, j))),
  );
  state.forEach((bits, i) =>
    colorsIn(bits)
      .slice(0, -1)
      .forEach((color) => drop(i, color, null)),
  );
  return drops;
}

/** `onStep(step)` asks for another step to be shown. */
export function createRepair(onStep) {
  let [map, neighbors, winner, drops, step] = [null, [], null, [], 0];
  const stage = html("div", { class: "state", "data-testid": "winning-state" });
  const drawing = createGraphDrawing(stage, { name: "winning state" });
  const button = (label, text, target) =>
    html(
      "button",
      { type: "button", "aria-label": label, onclick: () => onStep(clamp(target(), 0, drops.length)) },
      text,
    );
  const [back, next, end] = [
    button("Take the last drop back", "‹", () => step - 1),
    button(null, "Drop one", () => step + 1),
    button("Drop all the rest", "»", () => Infinity),
  ];
  const [title, story] = [
    html("h2", { class: "card-title" }),
    html("p", { class: "story", "aria-live": "polite", "data-testid": "repair-story" }),
  ];
  const [trail, buttons] = [
    html("ol", { class: "trail", "data-testid": "repair-trail" }),
    html("div", { class: "steps" }, back, next, end),
  ];
  const element = html(
    "section",
    { class: "repair card" },
    stage,
    html("div", { class: "algorithm" }, title, story, trail, buttons),
  );

  function tell(proved) {
    const [held, label] = [winner.plane[0] - step, (vertex) => map.graph.labels[vertex]];
    if (!drops.length) {
      if (held < map.alpha) return `${proved ? "The optimum" : "The best state found"} is feasible, but colours ${held} where ${map.alpha} could be. Algorithm 1 adds no colour, so it cannot help.`;
      if (!held && map.alphaBound) return "No state has been found yet.";
      return `${proved ? "The optimum" : "The best state found"} is feasible: it colours ${held} of ${neighbors.length} ${neighbors.length === 1 ? "vertex" : "vertices"}. ${map.pieces.some(({ polygon }) => polygon.length > 2) ? "Drag into the red to see a rival win." : "Nothing needs repair."}`;
    }
    if (step === drops.length) {
      const best = map.alpha === map.alphaBound ? "a maximum colouring" : "as good as any found";
      return `Feasible now, with ${held} coloured: ${held < map.alpha ? `${map.alpha - held} short of the best` : best}.`;
    }
    const { vertex, color, neighbor } = drops[step];
    return `Vertex ${label(vertex)} ${neighbor === null ? `holds colour ${color} and another` : `shares colour ${color} with vertex ${label(neighbor)}`}, so it drops ${color}.`;
  }

  function trailRows(point) {
    const first = Math.max(0, step + 1 - TRAIL_ROWS);
    return Array.from({ length: step + 1 - first }, (_, row) => {
      const index = first + row;
      const value = valueOf(index ? drops[index - 1].plane : winner.plane, point);
      return html(
        "li",
        {},
        html("span", {}, index ? `Drop ${index} of ${drops.length}` : "Start"),
        " ",
        html("b", {}, `H = ${show(value)}`),
      );
    });
  }

  let drawn = null;
  function drawState() {
    if (drawn?.winner === winner && drawn.step === step) return;
    drawn = { winner, step };
    const state = [...winner.colors];
    drops.slice(0, step).forEach(({ vertex, color }) => (state[vertex] ^= bitOf(color)));
    drawing.show({ colors: state.map(colorsIn), lit: { vertices: step < drops.length ? [drops[step].vertex] : [] } });
  }

  return {
    element,
    destroy: drawing.destroy,
    setMap(nextMap) {
      map = nextMap;
      neighbors = map.graph.labels.map(() => []);
      for (const [i, j] of map.edges ?? map.graph.edges) {
        neighbors[i].push(j);
        neighbors[j].push(i);
      }
      drawing.setGraph(map.graph);
    },
    show(point, reading, wantedStep) {
      if (reading.winner !== winner) drops = dropsOf((winner = reading.winner), neighbors, map.charges);
      step = clamp(wantedStep, 0, drops.length);
      drawState();
      write(title, drops.length ? "Repair by Algorithm 1" : "The winning state");
      write(story, tell(reading.proved));
      trail.replaceChildren(...trailRows(point));
      trail.hidden = buttons.hidden = !drops.length;
      set(back, { "aria-disabled": step === 0 });
      [next, end].forEach((control) => set(control, { "aria-disabled": step === drops.length }));
    },
  };
}
