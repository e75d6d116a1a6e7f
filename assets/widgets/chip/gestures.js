// Pan and zoom by mouse, touch and keyboard.

const KEY_STEP = 60;
const ZOOM_STEP = 1.5;
const DRAG_THRESHOLD = 4;
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** Calls `pan(dx, dy)`, `zoom(factor, x, y)`, `point(x, y, event)`, `leave()`, `pick()`, `fit()` and `step(±1)`. */
export function listenForGestures(element, { pan, zoom, point, leave, pick, fit, step }) {
  const pointers = new Map();
  let travelled = 0;
  const placeOf = (event) => {
    const box = element.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  const on = (name, listener) => element.addEventListener(name, listener, { passive: false });

  on("pointerdown", (event) => {
    if (event.button) return;
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, placeOf(event));
    travelled = 0;
  });
  on("pointermove", (event) => {
    const [from, to] = [pointers.get(event.pointerId), placeOf(event)];
    if (!from) return point(...to, event);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    const distance = (place) => Math.hypot(place[0] - other[0], place[1] - other[1]) || 1;
    pointers.set(event.pointerId, to);
    travelled += Math.hypot(to[0] - from[0], to[1] - from[1]);
    if (other) zoom(distance(to) / distance(from), ...other);
    else if (travelled > DRAG_THRESHOLD) pan(to[0] - from[0], to[1] - from[1]);
  });
  on("pointerup", (event) => {
    if (!pointers.delete(event.pointerId) || travelled > DRAG_THRESHOLD) return;
    point(...placeOf(event), event);
    pick();
  });
  on("pointercancel", (event) => pointers.delete(event.pointerId));
  on("pointerleave", leave);
  on("blur", leave);
  on("dblclick", fit);
  on("wheel", (event) => {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : event.ctrlKey ? 0.01 : 0.002)), ...placeOf(event));
  });
  on("keydown", (event) => {
    const actions = {
      "+": () => zoom(ZOOM_STEP),
      "=": () => zoom(ZOOM_STEP),
      "-": () => zoom(1 / ZOOM_STEP),
      0: fit,
      n: () => step(1),
      p: () => step(-1),
    };
    const arrow = ARROWS[event.key];
    const action = arrow ? () => pan(arrow[0] * KEY_STEP, arrow[1] * KEY_STEP) : actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}
