// The drawing board: the canvas with its buttons, its line of help and the box for renaming.
import { clamp, html, svg } from "../../lib/dom.js";
import { hideTooltip } from "../../lib/tooltip.js";
import { fixUnless, hasServer } from "../../lib/view.js";
import { createActions } from "./actions.js";
import { createCanvas } from "./canvas.js";
import { edgeText } from "./edge_text.js";
import { KEY_HELP, listenToKeyboard } from "./keyboard.js";
import { listenToPointer } from "./pointer.js";

const POINTER_HELP = "Click to add a vertex · Drag one onto another to join them, or elsewhere to move it";
const MAX_GLIDING_VERTICES = 130;
const MESSAGE_MS = 4000;
const ICONS = {
  Undo: "M7 4 3 8l4 4M3 8h9a4.5 4.5 0 0 1 0 9H8",
  Redo: "m13 4 4 4-4 4m4-4H8a4.5 4.5 0 0 0 0 9h4",
  "Zoom out": "M5 10h10",
  "Zoom in": "M5 10h10M10 5v10",
};

function button(name, onclick) {
  if (!ICONS[name]) return html("button", { type: "button", onclick }, name);
  const icon = svg("svg", { viewBox: "0 0 20 20", "aria-hidden": true }, svg("path", { d: ICONS[name] }));
  return html("button", { type: "button", class: "icon", "aria-label": name, title: name, onclick }, icon);
}

export function createBoard(store, limits) {
  const surface = html("div", {
    class: "surface",
    tabindex: 0,
    role: "application",
    "aria-label": `Graph canvas. ${KEY_HELP}`,
  });
  const canvas = createCanvas(surface);
  const invitation = html("p", { class: "invitation" }, "Click anywhere to add a vertex");
  const nameBox = html("input", { type: "text", class: "name-box", "aria-label": "Vertex name", hidden: true });
  const [help, message] = [
    html("span", { class: "help secondary" }),
    html("span", { class: "message", "aria-live": "polite" }),
  ];
  const lesson = html("p", { class: "lesson" });
  surface.append(invitation, nameBox);

  let [colorOf, colorCount, shown, messageTimer, renamed] = [new Map(), 0, null, 0, null];
  const actions = createActions({ store, canvas, limits, say, onSelect: refresh });
  const pointer = listenToPointer(surface, { store, canvas, actions, startRename });
  const stopKeys = listenToKeyboard(surface, { store, canvas, actions, pointer, startRename, say });
  const buttons = {
    undo: button("Undo", store.undo),
    redo: button("Redo", store.redo),
    rename: button("Rename", startRename),
    remove: button("Delete", () => actions.remove()),
    tidy: button("Tidy", actions.tidy),
    clear: button("Clear", actions.clear),
  };
  const zooms = [
    button("Zoom out", () => canvas.zoom(1 / 1.4)),
    button("Zoom in", () => canvas.zoom(1.4)),
    button("Fit", canvas.fit),
  ];
  const group = (...children) => html("div", { class: "group" }, children);
  const tools = html(
    "div",
    { class: "tools", role: "group", "aria-label": "Drawing tools" },
    fixUnless(group(buttons.undo, buttons.redo)),
    fixUnless(group(buttons.rename, buttons.remove)),
    fixUnless(group(buttons.tidy, buttons.clear)),
    html("div", { class: "zooms secondary" }, group(zooms)),
  );

  function say(text, isFault = false) {
    message.textContent = text;
    message.classList.toggle("fault", isFault);
    clearTimeout(messageTimer);
    messageTimer = setTimeout(() => (message.textContent = ""), MESSAGE_MS);
  }

  function refresh() {
    const [{ vertex, edge }, graph] = [actions.selection(), store.graph()];
    const [editable, empty] = [actions.editable(), !graph.labels.length];
    const usable = {
      undo: store.canUndo(),
      redo: store.canRedo(),
      rename: editable && vertex !== undefined,
      remove: editable && (vertex !== undefined || edge),
      tidy: editable && !empty,
      clear: !empty,
    };
    // Not `disabled`, which would throw the keyboard's focus off a button that has just been used.
    for (const [name, element] of Object.entries(buttons)) element.setAttribute("aria-disabled", !usable[name]);
    invitation.hidden = !empty;
    surface.classList.toggle("view-only", !editable);
    help.textContent = !editable
      ? `${hasServer() ? `Past ${actions.excess(graph)} a` : "This"} graph cannot be edited here. Scroll to zoom, drag to move.`
      : surface.matches(":focus-visible")
        ? KEY_HELP
        : POINTER_HELP;
  }

  function startRename() {
    const { vertex } = actions.selection();
    if (vertex === undefined || !actions.editable()) return;
    const [x, y] = canvas.toScreen(store.graph().positions[(renamed = vertex)]);
    Object.assign(nameBox, { hidden: false, value: store.graph().labels[vertex], maxLength: limits.label });
    const half = nameBox.offsetWidth / 2;
    nameBox.style.left = `${clamp(x, half, surface.clientWidth - half) - half}px`;
    nameBox.style.top = `${clamp(y + canvas.radius() + 6, 0, surface.clientHeight - nameBox.offsetHeight)}px`;
    hideTooltip();
    nameBox.focus();
    nameBox.select();
  }

  function endRename({ keep, insist = false }) {
    if (renamed === null) return;
    const vertex = renamed;
    renamed = null;
    const fault = keep && actions.rename(vertex, nameBox.value);
    if (fault) say(fault, true);
    if (fault && insist) renamed = vertex;
    else nameBox.hidden = true;
  }

  nameBox.addEventListener("blur", () => endRename({ keep: true }));
  nameBox.addEventListener("keydown", (event) => {
    event.stopPropagation();
    if (event.isComposing || (event.key !== "Enter" && event.key !== "Escape")) return;
    endRename({ keep: event.key === "Enter", insist: true });
    if (nameBox.hidden) surface.focus();
  });
  surface.addEventListener("focus", refresh);
  surface.addEventListener("blur", refresh);
  tools.addEventListener(
    "click",
    (event) => event.target.closest("[aria-disabled=true]") && event.stopPropagation(),
    true,
  );

  /** Until the server answers, vertices keep their colours as long as no neighbour has the same. */
  function currentColors({ labels, edges }, solution) {
    if (solution) colorOf = new Map(labels.map((label, v) => [label, solution.colors[v]]));
    const held = labels.map((label) => colorOf.get(label));
    for (const [i, j] of edges) if (held[i] && held[i] === held[j]) held[j] = undefined;
    return held.map((color) => (color === undefined ? undefined : color ? [color] : []));
  }

  function show(cause) {
    const [graph, answer] = [store.graph(), store.answer()];
    if (cause === "new" || cause === "history") {
      say("");
      pointer.cancel();
      endRename({ keep: false });
      actions.select();
    }
    if (cause === "new" || (answer && answer.k !== colorCount)) colorOf = new Map();
    colorCount = answer?.k ?? colorCount;
    canvas.setColors(currentColors(graph, answer?.solution));
    const sameGraph = cause === "new" && shown && edgeText(shown) === edgeText(graph);
    if (sameGraph && graph.labels.length <= MAX_GLIDING_VERTICES) canvas.glideTo(graph);
    else if (cause !== "answer" || !shown) canvas.draw(graph);
    else if (!pointer.busy()) actions.select(actions.selection());
    if ((cause === "new" && !sameGraph) || (cause === "history" && !inView(graph))) canvas.fit();
    shown = graph;
    const example = answer?.examples.find(({ name }) => name === answer.example);
    lesson.replaceChildren(
      ...(example ? [html("b", {}, `${example.title}, k = ${example.settings.k}. `), example.lesson] : []),
    );
    refresh();
  }

  function inView({ positions }) {
    const [[left, top], [right, bottom]] = canvas.visibleArea(0);
    return positions.every(([x, y]) => x >= left && x <= right && y >= top && y <= bottom);
  }

  return {
    element: html(
      "div",
      { class: "board card" },
      tools,
      surface,
      html("div", { class: "footer" }, lesson, html("p", { class: "status" }, message, help)),
    ),
    actions,
    canvas,
    show,
    destroy() {
      clearTimeout(messageTimer);
      stopKeys();
      canvas.destroy();
    },
  };
}
