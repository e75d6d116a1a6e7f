// Mouse, pen and touch. There are no modes: a dragged vertex moves, unless it is dropped on another.
import { clamp, set } from "../../lib/dom.js";
import { hideTooltip } from "../../lib/tooltip.js";
import { distance, moveVertex } from "./edits.js";

const CLICK_SLOP = 7;
const DOUBLE_CLICK_MS = 400;
const MAX_LIVE_VERTICES = 40; // in a larger graph only an outline follows the pointer, which keeps it smooth

/** Gives { busy(), cancel() } for the gesture under way. */
export function listenToPointer(surface, { store, canvas, actions, startRename }) {
  const fingers = new Map();
  let [gesture, lastClick] = [null, {}];

  function place(event) {
    const { left, top } = surface.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  function hit(event) {
    const vertex = canvas.vertexAt(place(event), { slack: event.pointerType === "touch" ? 14 : 5 });
    return vertex === null ? { edge: canvas.edgeAt(place(event)) ?? undefined } : { vertex };
  }

  function cancel() {
    const dragged = gesture?.dragging;
    gesture = null;
    if (!dragged) return;
    canvas.draw(store.graph());
    actions.select();
  }

  function press(event) {
    if (event.button !== 0 || event.target.closest("input, button")) return;
    surface.setPointerCapture(event.pointerId);
    surface.focus({ preventScroll: true, focusVisible: false });
    fingers.set(event.pointerId, place(event));
    if (fingers.size > 1) return cancel();
    canvas.hold();
    gesture = { ...hit(event), start: place(event), vertexRadius: canvas.radius() };
  }

  function move(event) {
    const [point, before] = [place(event), fingers.get(event.pointerId)];
    if (!before) {
      const { vertex, edge } = actions.editable() ? hit(event) : {};
      surface.dataset.over = vertex !== undefined ? "vertex" : edge ? "edge" : "";
      return;
    }
    const other = [...fingers].find(([id]) => id !== event.pointerId)?.[1];
    fingers.set(event.pointerId, point);
    if (other) return canvas.zoom(distance(point, other) / (distance(before, other) || 1), other);
    if (!gesture || !(gesture.dragging ||= distance(point, gesture.start) > CLICK_SLOP)) return;
    hideTooltip();
    if (gesture.vertex === undefined || !actions.editable()) canvas.pan(point[0] - before[0], point[1] - before[1]);
    else previewDrag(event);
  }

  function drop(event) {
    const slack = event.pointerType === "touch" ? 16 : 8;
    const [x, y] = place(event);
    const inside = [clamp(x, 8, surface.clientWidth - 8), clamp(y, 8, surface.clientHeight - 8)];
    return {
      target: event.shiftKey ? null : canvas.vertexAt([x, y], { except: gesture.vertex, slack }),
      to: canvas.toGraph(inside),
    };
  }

  function previewDrag(event) {
    const [graph, { vertex, vertexRadius }, { target, to }] = [store.graph(), gesture, drop(event)];
    const [from, joins] = [graph.positions[vertex], target !== null];
    const band = { from, to: joins ? graph.positions[target] : to, joins };
    if (graph.labels.length <= MAX_LIVE_VERTICES) {
      canvas.draw({ ...(joins ? graph : moveVertex(graph, vertex, to)), vertexRadius });
    } else if (!joins) {
      band.neighbors = graph.edges
        .filter((edge) => edge.includes(vertex))
        .map(([i, j]) => graph.positions[i + j - vertex]);
    }
    canvas.preview(band);
  }

  function release(event) {
    if (!fingers.delete(event.pointerId) || !gesture) return;
    const { vertex, edge, start } = gesture;
    const dragged = gesture.dragging || distance(place(event), start) > CLICK_SLOP;
    const { target, to } = drop(event);
    cancel();
    if (!dragged) click(event, vertex, edge, start);
    else if (vertex === undefined || !actions.editable()) return;
    else if (target === null) actions.move(vertex, to);
    else actions.join([vertex, target]);
  }

  function click(event, vertex, edge, point) {
    const selected = actions.selection().vertex;
    const again =
      vertex !== undefined && lastClick.vertex === vertex && event.timeStamp - lastClick.time < DOUBLE_CLICK_MS;
    lastClick = { vertex, time: event.timeStamp };
    if (vertex === undefined) {
      if (edge && actions.editable()) actions.select({ edge });
      else actions.add(canvas.toGraph(point));
    } else if (event.shiftKey && selected !== undefined && selected !== vertex) {
      actions.join([selected, vertex], { toggle: true, then: { vertex } });
    } else {
      actions.select({ vertex });
      // After the mouse events that follow a tap, which would take the focus away again.
      if (again) setTimeout(startRename, event.pointerType === "touch" ? 50 : 0);
    }
  }

  set(surface, {
    onpointerdown: press,
    onpointermove: move,
    onpointerup: release,
    onpointercancel: (event) => fingers.delete(event.pointerId) && cancel(),
    oncontextmenu: (event) => {
      if (event.target.closest("input")) return;
      event.preventDefault();
      if (event.pointerType !== "touch") actions.remove(hit(event));
    },
  });
  surface.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      canvas.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.04 : event.ctrlKey ? 0.01 : 0.0015)), place(event));
    },
    { passive: false },
  );
  return { busy: () => Boolean(gesture?.dragging && gesture.vertex !== undefined), cancel };
}
