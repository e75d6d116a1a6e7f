// The penalties under the finger. Widgets on a page share this module, so all follow a drag in one frame.
import { commit } from "../../lib/view.js";
import { compare, format, fraction, parse, show } from "./rational.js";

const listeners = new Set();
let point = null;
let limits = null;
let held = false;

const announce = () => listeners.forEach((listener) => listener());

export const penalties = {
  /** { c1, c2 } as exact fractions. */
  get point() {
    return point;
  },
  /** True from the first `preview` until `release`. */
  get held() {
    return held;
  },
  /** Takes the server's values, unless a drag is going on. */
  accept(data) {
    limits = data.limits;
    if (!held) point = { c1: parse(data.c1), c2: parse(data.c2) };
    announce();
  },
  preview(changes) {
    if (Object.entries(changes).every(([name, value]) => compare(value, point[name]) === 0)) return;
    [point, held] = [{ ...point, ...changes }, true];
    announce();
  },
  /** Hands the values to the rest of the app. They have their own optimum, so a repair starts anew. */
  release() {
    if (!held) return;
    held = false;
    commit({ c1: format(point.c1), c2: format(point.c2), repair_step: null });
  },
  /** Why the server would refuse this value, or null. */
  objection(value) {
    if (!value) return "must be a number such as 1.5 or 2/3";
    const [low, high] = [limits.low, limits.high].map(parse);
    if (compare(value, low) < 0 || compare(value, high) > 0) return `must lie between ${show(low)} and ${show(high)}`;
    return compare(fraction(value.d), fraction(limits.denominator)) > 0 ? "has too many digits" : null;
  },
  /** Returns a function that stops listening. */
  listen(listener) {
    listeners.add(listener);
    return () => listeners.delete(listener);
  },
};

/** Makes dragging on `element` call `move(event)`, and letting go release the penalties. */
export function dragPenalties(element, move, start = () => {}) {
  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    event.preventDefault();
    element.setPointerCapture(event.pointerId);
    start(event);
    move(event);
  });
  element.addEventListener("pointermove", (event) => element.hasPointerCapture(event.pointerId) && move(event));
  for (const end of ["pointerup", "lostpointercapture", "keyup", "focusout"])
    element.addEventListener(end, penalties.release);
}
