// Drawing by keyboard.
import { freeSpot } from "./edits.js";

const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const NUDGE_PIXELS = 12;

export const KEY_HELP =
  "Arrows choose a vertex · N adds one · Enter on two joins or parts them · Shift+arrows move · F2 renames · Delete";

/** The nearest vertex in a direction, favouring those straight ahead. */
function neighborTowards(positions, vertex, [dx, dy]) {
  const costs = positions.map(([x, y]) => {
    const [right, down] = [x - positions[vertex][0], y - positions[vertex][1]];
    const ahead = right * dx + down * dy;
    return ahead > 1e-6 ? ahead + 2 * Math.abs(right * dy - down * dx) : Infinity;
  });
  const least = Math.min(...costs);
  return least < Infinity ? costs.indexOf(least) : vertex;
}

/** Returns a function that stops listening. */
export function listenToKeyboard(surface, { store, canvas, actions, pointer, startRename, say }) {
  function choose(vertex) {
    const { labels, edges, positions } = store.graph();
    if (!labels.length) return;
    const [[left, top], [right, bottom]] = canvas.visibleArea(0);
    const [x, y] = positions[vertex];
    if (x < left || x > right || y < top || y > bottom) canvas.fit();
    actions.select({ vertex, anchor: actions.selection().anchor });
    const color = store.answer()?.solution?.colors[vertex];
    const state = color === undefined ? "" : color ? `, colour ${color}` : ", left out";
    const around = edges.filter((edge) => edge.includes(vertex)).map(([i, j]) => labels[i + j - vertex]);
    say(
      `Vertex ${labels[vertex]}${state}, joined to ${around.length > 8 ? `${around.length} others` : around.join(", ") || "none"}.`,
    );
  }

  function arrow(direction, moves) {
    const [{ vertex }, { positions }] = [actions.selection(), store.graph()];
    if (vertex === undefined) return choose(0);
    if (!moves) return choose(neighborTowards(positions, vertex, direction));
    const point = canvas.toScreen(positions[vertex]).map((value, axis) => value + NUDGE_PIXELS * direction[axis]);
    actions.move(vertex, canvas.toGraph(point), `nudge ${vertex}`);
  }

  function cycle(step) {
    const count = store.graph().labels.length;
    choose(((actions.selection().vertex ?? -step) + step + count) % count);
  }

  function link() {
    const { vertex, anchor } = actions.selection();
    if (vertex === undefined) return choose(0);
    if (anchor !== undefined && anchor !== vertex)
      return actions.join([anchor, vertex], { toggle: true, then: { vertex } });
    actions.select(anchor === undefined ? { vertex, anchor: vertex } : { vertex });
    if (anchor === undefined) say("Choose the other end with the arrows, then press Enter.");
  }

  const commands = {
    n: () => actions.add(freeSpot(store.graph().positions, canvas.visibleArea()), { selected: true }),
    enter: link,
    " ": link,
    f2: startRename,
    r: startRename,
    delete: () => actions.remove(),
    backspace: () => actions.remove(),
    ".": () => cycle(1),
    ",": () => cycle(-1),
    t: actions.tidy,
    "+": () => canvas.zoom(1.3),
    "=": () => canvas.zoom(1.3),
    "-": () => canvas.zoom(1 / 1.3),
    0: canvas.fit,
    escape: () => {
      pointer.cancel();
      actions.select();
    },
  };

  surface.addEventListener("keydown", (event) => {
    if (event.target !== surface || event.ctrlKey || event.metaKey || event.altKey) return;
    const direction = DIRECTIONS[event.key];
    const command = direction ? () => arrow(direction, event.shiftKey) : commands[event.key.toLowerCase()];
    if (!command) return;
    event.preventDefault();
    event.stopPropagation(); // or Streamlit takes R for "run again"
    command();
  });

  function undoOrRedo(event) {
    const typing = event.composedPath()[0].matches?.("textarea, input[type=text], input[type=number]");
    const key = event.key?.toLowerCase();
    if (typing || !(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
    event.preventDefault();
    (key === "y" || event.shiftKey ? store.redo : store.undo)();
  }
  addEventListener("keydown", undoOrRedo);
  return () => removeEventListener("keydown", undoOrRedo);
}
