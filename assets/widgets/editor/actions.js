// What the pointer, the keyboard and the buttons can do, and the selection that they share.
import { grouped } from "../../lib/text.js";
import { FIXED, hasServer } from "../../lib/view.js";
import * as edits from "./edits.js";

/** `say(text, isFault)` tells the user what happened. `onSelect()` hears of each change of the selection. */
export function createActions({ store, canvas, limits, say, onSelect }) {
  let selection = {}; // { vertex } or { edge }; `anchor` is where an edge made by keyboard starts
  const name = (vertex) => store.graph().labels[vertex];

  function select(next = {}) {
    selection = next;
    const { vertex, anchor, edge } = selection;
    const [from, to] = [anchor, vertex].map((end) => store.graph().positions[end]);
    const band = from && to && anchor !== vertex ? { from, to, joins: true } : null;
    canvas.mark({ vertices: [vertex, anchor].filter((end) => end !== undefined), edge, band });
    onSelect();
  }

  function excess({ labels, edges, edgeCount = edges.length }) {
    if (labels.length > limits.vertices) return `${limits.vertices} vertices`;
    return edgeCount > limits.edges ? `${grouped(limits.edges)} edges` : null;
  }

  function apply(graph, message, { run, then = {} } = {}) {
    const limit = excess(graph) ?? (graph.labels.length ? excess(store.graph()) : null);
    if (limit || !hasServer()) {
      say(hasServer() ? `Only graphs of up to ${limit} can be edited here.` : FIXED, true);
      return false;
    }
    canvas.hold();
    select();
    store.edit(graph, run);
    select(then);
    say(message);
    return true;
  }

  return {
    select,
    apply,
    excess,
    selection: () => selection,
    editable: () => hasServer() && !excess(store.graph()),
    add(point, { selected = false } = {}) {
      const graph = edits.addVertex(store.graph(), point);
      apply(graph, `Added vertex ${graph.labels.at(-1)}.`, {
        then: selected ? { vertex: graph.labels.length - 1 } : {},
      });
    },
    move(vertex, point, run) {
      apply(edits.moveVertex(store.graph(), vertex, point), `Moved ${name(vertex)}.`, {
        run,
        then: run ? { vertex } : {},
      });
    },
    /** With `toggle`, an edge that is already there is removed. */
    join(edge, { toggle = false, then } = {}) {
      const [graph, ends] = [store.graph(), `${name(edge[0])} and ${name(edge[1])}`];
      if (!edits.hasEdge(graph, edge)) apply(edits.addEdge(graph, edge), `Joined ${ends}.`, { then });
      else if (toggle) apply(edits.removeEdge(graph, edge), `Removed the edge between ${ends}.`, { then });
      else {
        select({ edge });
        say(`${ends} are joined already.`);
      }
    },
    /** Gives the reason if the label cannot be used. */
    rename(vertex, text) {
      const label = text
        .toWellFormed()
        .replace(/[\s\p{Cc}]+/gu, " ")
        .trim()
        .normalize();
      if (label === name(vertex)) return null;
      if (!label) return "A vertex needs a name.";
      if (store.graph().labels.includes(label)) return `Another vertex is called ${label}.`;
      apply(edits.renameVertex(store.graph(), vertex, label), `Renamed ${name(vertex)} to ${label}.`, {
        then: { vertex },
      });
      return null;
    },
    remove({ vertex, edge } = selection) {
      if (vertex !== undefined) apply(edits.removeVertex(store.graph(), vertex), `Deleted vertex ${name(vertex)}.`);
      else if (edge) this.join(edge, { toggle: true });
    },
    tidy: () => apply(edits.tidy(store.graph()), "Tidied the layout."),
    clear() {
      apply({ ...edits.EMPTY }, "Cleared. Undo brings the graph back.");
      canvas.fit();
    },
  };
}
