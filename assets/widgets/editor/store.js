// The graph being edited, its undo history, and the traffic with the server.
//
// An edit takes effect here at once and then goes into the address bar, which makes the server answer.
// An answer counts only if it is about the graph that the address bar holds now, so a slow server can
// delay the colours but never undo a stroke.
import { commit, currentQuery, hasServer } from "../../lib/view.js";
import { EMPTY } from "./edits.js";
import { graphLink } from "./graph_link.js";

const MAX_UNDO_STEPS = 200;

// Outside the widget, so that undo survives a visit to another page.
let [past, present, future] = [[], null, []];

/** `onChange(cause)` hears of each "edit", "history" step, "answer" to the present graph, and "new" graph. */
export function createStore(onChange) {
  let [latest, answer, unsent, lastRun] = [null, null, null, null];

  async function publish(replace = false) {
    const [graph, path] = [(unsent = present), location.pathname];
    graph.link ??= await graphLink(graph);
    if (unsent !== graph) return;
    unsent = null;
    commit({ graph: graph.link }, { replace: replace || location.pathname !== path });
    takeAnswer();
  }

  function remember() {
    if (present) past = [...past, present].slice(-MAX_UNDO_STEPS);
    future = [];
  }

  function step(from, to) {
    to.push(present);
    present = from.pop();
    [answer, lastRun] = [null, null];
  }

  function takeAnswer() {
    if (unsent || !latest?.links.includes(currentQuery().graph ?? null)) return;
    const isAbout = (graph) => graph && latest.links.includes(graph.link);
    let cause = "answer";
    if (!isAbout(present)) {
      // The browser's Back and Forward, or a graph from elsewhere: an example, a file, a link.
      if (isAbout(past.at(-1))) step(past, future);
      else if (isAbout(future.at(-1))) step(future, past);
      else {
        remember();
        [present, lastRun] = [{ ...latest.graph }, null];
      }
      cause = "new";
    }
    if (present.unplaced) [present, cause] = [{ ...latest.graph }, "new"];
    present.link = latest.links.at(-1);
    if (answer === latest && cause === "answer") return;
    answer = latest;
    onChange(cause);
  }

  function travel(from, to) {
    if (!from.length || !hasServer()) return;
    step(from, to);
    publish();
    onChange("history");
  }

  addEventListener("popstate", takeAnswer);
  return {
    graph: () => present ?? EMPTY,
    /** The server's data, if it is about the present graph. */
    answer: () => answer,
    canUndo: () => past.length > 0,
    canRedo: () => future.length > 0,
    undo: () => travel(past, future),
    redo: () => travel(future, past),
    /** Edits in one `run`, such as the key presses that move a vertex, are one step for undo. */
    edit(graph, run = null) {
      const continued = run !== null && run === lastRun;
      if (!continued) remember();
      [present, answer, lastRun] = [graph, null, run];
      publish(continued);
      onChange("edit");
    },
    receive(data) {
      latest = data;
      takeAnswer();
    },
    destroy: () => removeEventListener("popstate", takeAnswer),
  };
}
