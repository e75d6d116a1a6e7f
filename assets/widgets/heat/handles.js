// A handle in a chart: dragged with a pointer, or stepped with the arrow keys.
import { rem, set, svg } from "../../lib/dom.js";

const ARROWS = /** @type {Record<string, number>} */ ({ ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 });
const GLYPHS = { horizontal: "M-5 0l3-3v6zM5 0l-3-3v6z", vertical: "M0-5l-3 3h6zM0 5l-3-3h6z" };

/**
 * Calls `onDrag` with the pointer's place in `picture`, from a press on `target` until its release.
 * @param {Element} target
 * @param {Element} picture
 * @param {{ onDrag: (x: number, y: number) => void, onRest: () => void }} listeners
 */
export function followDrags(target, picture, { onDrag, onRest }) {
  /** @param {PointerEvent} event */
  function drag(event) {
    if (!target.hasPointerCapture(event.pointerId)) return;
    const box = picture.getBoundingClientRect();
    onDrag(event.clientX - box.left, event.clientY - box.top);
  }
  /** @param {PointerEvent} event */
  function press(event) {
    if (event.button) return;
    event.stopPropagation();
    target.setPointerCapture(event.pointerId);
    drag(event);
  }
  set(target, { onpointerdown: press, onpointermove: drag, onlostpointercapture: onRest });
}

/**
 * It stays in the picture while the rest is redrawn, so that it keeps the pointer and the focus.
 * @param {SVGElement} picture
 * @param {{ name: string, orientation: "horizontal" | "vertical", range: number[] }} kind
 * @param {{ onDrag: (x: number, y: number) => void, onStep: (direction: number) => void, onRest: () => void }} listeners
 */
export function createHandle(picture, { name, orientation, range }, listeners) {
  const element = svg(
    "g",
    {
      class: `handle ${orientation}`,
      role: "slider",
      tabindex: 0,
      "aria-label": name,
      "aria-orientation": orientation,
      "aria-valuemin": range[0],
      "aria-valuemax": range[1],
      onkeydown(/** @type {KeyboardEvent} */ event) {
        if (!(event.key in ARROWS)) return;
        event.preventDefault();
        listeners.onStep(ARROWS[event.key]);
        listeners.onRest();
      },
    },
    svg("circle", { class: "reach", r: 14 }),
    svg("circle", { class: "knob", r: 8 }),
    svg("path", { d: GLYPHS[orientation] }),
  );
  followDrags(element, picture, listeners);
  picture.append(element);
  /** @type {(place: { x: number, y: number, value: number, text: string, idle?: boolean, hidden?: boolean }) => void} */
  return ({ x, y, value, text, idle = false, hidden = false }) =>
    set(element, { transform: `translate(${x} ${y}) scale(${rem() / 16})`, "aria-valuenow": value, "aria-valuetext": text, "data-idle": idle, display: hidden && "none" });
}
