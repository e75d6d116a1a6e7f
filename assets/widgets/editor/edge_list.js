// The editable edge list, in step with the canvas.
import { html } from "../../lib/dom.js";
import { hasServer } from "../../lib/view.js";
import { edgeText, readEdgeText } from "./edge_text.js";
import { freeSpot } from "./edits.js";

const PAUSE_MS = 250;
const MAX_PLACED_AT_ONCE = 3; // with more new vertices than this, a fresh layout looks better
const HELP = "One edge a line, as a - b. A name alone is a vertex without edges.";

/** `readAsFile(text)` hands text in another format to the file readers. */
export function createEdgeList({ store, board, limits, readAsFile }) {
  const area = html("textarea", { "aria-label": "Edge list", spellcheck: "false", autocapitalize: "off", wrap: "off" });
  const remark = html("p", { class: "remark", "aria-live": "polite" });
  const handOver = html(
    "button",
    { type: "button", hidden: true, onclick: () => readAsFile(area.value) },
    "Read it as a file",
  );
  // A vertex keeps its place while a line about it is being retyped.
  const places = new Map();
  let [timer, run, applying] = [0, 0, false];

  function tell(text, isFault = false) {
    remark.textContent = text || HELP;
    remark.classList.toggle("fault", isFault);
    area.setAttribute("aria-invalid", isFault);
    handOver.hidden = !isFault;
  }

  function graphOf({ names, pairs }) {
    const before = store.graph();
    before.labels.forEach((label, v) => places.set(label, before.positions[v]));
    const labels = [...new Set([...places.keys(), ...names])].filter((label) => names.has(label));
    const index = new Map(labels.map((label, v) => [label, v]));
    const edges = pairs.map((pair) => pair.map((name) => index.get(name)).sort((a, b) => a - b));
    const positions = labels.map((label) => places.get(label));
    const unplaced = positions.filter((point) => !point).length > MAX_PLACED_AT_ONCE;
    if (board.actions.excess({ labels, edges })) return { labels, positions, edges };
    labels.forEach((_, v) => {
      if (positions[v]) return;
      const anchors = edges.filter((edge) => edge.includes(v)).map(([i, j]) => positions[i + j - v]);
      positions[v] = freeSpot(positions.filter(Boolean), board.canvas.visibleArea(), anchors.filter(Boolean));
    });
    return { labels, positions, edges, unplaced };
  }

  function read() {
    clearTimeout(timer);
    timer = 0;
    const found = readEdgeText(area.value, limits.label);
    if (found.fault) return tell(`${found.fault} The graph is unchanged.`, true);
    const graph = graphOf(found);
    const limit = board.actions.excess(graph);
    if (limit) return tell(`This list takes up to ${limit}. The graph is unchanged.`, true);
    tell(found.remark);
    if (edgeText(graph) === edgeText(store.graph())) return;
    applying = true;
    board.actions.apply(graph, "", { run: `list ${run}` });
    applying = false;
  }

  area.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(read, PAUSE_MS);
  });
  area.addEventListener("blur", () => {
    if (timer) read();
    run += 1;
  });

  let listed = null;
  return {
    element: html("div", { class: "edge-list" }, area, remark, handOver),
    show() {
      const editable = board.actions.editable();
      const text = editable ? edgeText(store.graph()) : "";
      area.disabled = !editable;
      // What the user typed stays as typed, for as long as it describes the graph.
      if (text !== listed && !applying) {
        clearTimeout(timer);
        [area.value, timer] = [text, 0];
        places.clear();
        tell("");
      }
      if (!editable && hasServer()) tell(`Past ${board.actions.excess(store.graph())} there is no list here. Download has the edges.`);
      listed = editable ? text : null;
    },
    destroy: () => clearTimeout(timer),
  };
}
