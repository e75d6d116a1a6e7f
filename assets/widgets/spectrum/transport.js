// Play, pause, step and scrub through s.
import { clamp, html, set, svg } from "../../lib/dom.js";

const STEPS = 100;
const LONGEST_FRAME_MS = 250;
const ICONS = {
  play: "M4 2l10 6-10 6z",
  pause: "M3 2h4v12H3zM9 2h4v12H9z",
  back: "M3 3h2v10H3zM13 3v10L6 8z",
  forward: "M11 3h2v10h-2zM3 3v10l7-5z",
};

const icon = (name) => svg("svg", { viewBox: "0 0 16 16", "aria-hidden": true }, svg("path", { d: ICONS[name] }));

/** `onMove(s)` is called for every frame, and `onRest(s)` when the user lets s come to rest. `speedAt(s)` is per second. */
export function createTransport({ onMove, onRest, speedAt }) {
  let [s, frame, untouched, low, high] = [0, null, true, 0, 1];
  const digits = () => (high - low < 0.1 ? 4 : 3);
  const play = html("button", { type: "button", class: "primary play", onclick: () => (frame ? rest() : start()) });
  const stepper = (name, words, direction) =>
    html("button", { type: "button", class: "step", "aria-label": words, onclick: () => step(direction) }, icon(name));
  const slider = html("input", {
    type: "range",
    min: 0,
    max: 1,
    step: 0.001,
    "aria-label": "Anneal fraction s",
    oninput: () => scrub(slider.valueAsNumber),
    onchange: rest,
    onkeydown(event) {
      const direction = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
      if (direction) step(direction);
      else if (event.key === " ") play.click();
      else return;
      event.preventDefault();
    },
  });
  const readout = html("span", { class: "s-readout" });

  function show(next) {
    s = clamp(next, low, high);
    slider.value = s;
    readout.textContent = `s = ${s.toFixed(digits())}`;
    onMove(s);
  }

  function showButton() {
    play.replaceChildren(icon(frame ? "pause" : "play"));
    set(play, { "aria-label": frame ? "Pause" : "Play" });
  }

  function stop() {
    if (!frame) return;
    cancelAnimationFrame(frame);
    frame = null;
    showButton();
  }

  function start() {
    // The page opens at the most telling point, but playing should tell the story from its start.
    if (untouched || s >= high) s = low;
    let last = performance.now();
    const advance = () => {
      // In steps of a millisecond, or a slow frame would leap over a narrow gap.
      const now = performance.now();
      let next = s;
      for (let left = Math.min(now - last, LONGEST_FRAME_MS); left > 0; left--) next += (Math.min(left, 1) * speedAt(next)) / 1000;
      last = now;
      show(next);
      if (s < high) frame = requestAnimationFrame(advance);
      else rest();
    };
    untouched = false;
    frame = requestAnimationFrame(advance);
    showButton();
  }

  function scrub(next) {
    stop();
    untouched = false;
    show(next);
  }

  function step(direction) {
    const size = 10 ** Math.ceil(Math.log10((high - low) / STEPS) - 1e-9);
    const onGrid = direction > 0 ? Math.floor(s / size + 1e-6) : Math.ceil(s / size - 1e-6);
    scrub((onGrid + direction) * size);
    rest();
  }

  function rest() {
    stop();
    show(Number(s.toFixed(digits())));
    onRest(s);
  }

  showButton();
  const steps = [stepper("back", "Step back", -1), stepper("forward", "Step forward", 1)];
  return {
    scrubber: html("div", { class: "scrubber" }, play, slider),
    steps: html("div", { class: "steps" }, steps, readout),
    scrub,
    rest,
    stop,
    s: () => s,
    /** Keeps s within a stretch of the anneal. */
    limit(window) {
      if (window[0] === low && window[1] === high) return;
      [low, high] = window;
      set(slider, { min: low, max: high, step: high - low < 1 ? "any" : 0.001 });
      show(s < low || s > high ? (low + high) / 2 : s);
    },
    /** Follows the view, unless playing. `chosen` is false for the page's own choice of s. */
    place(next, chosen) {
      if (frame) return;
      untouched = !chosen;
      show(next);
    },
  };
}
