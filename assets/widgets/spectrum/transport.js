// Play, pause, step and scrub through s.
import { clamp, html, set, svg } from "../../lib/dom.js";

const SECONDS_PER_ANNEAL = 9;
const STEP = 0.01;
const ICONS = {
  play: "M4 2l10 6-10 6z",
  pause: "M3 2h4v12H3zM9 2h4v12H9z",
  back: "M3 3h2v10H3zM13 3v10L6 8z",
  forward: "M11 3h2v10h-2zM3 3v10l7-5z",
};

const icon = (name) => svg("svg", { viewBox: "0 0 16 16", "aria-hidden": true }, svg("path", { d: ICONS[name] }));

/** `onMove(s)` is called for every frame, and `onRest(s)` when the user lets s come to rest. */
export function createTransport({ onMove, onRest }) {
  let [s, frame, untouched] = [0, null, true];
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
    s = clamp(next, 0, 1);
    slider.value = s;
    readout.textContent = `s = ${s.toFixed(3)}`;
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
    const from = untouched || s >= 1 ? 0 : s;
    const started = performance.now();
    const advance = () => {
      show(from + (performance.now() - started) / 1000 / SECONDS_PER_ANNEAL);
      if (s < 1) frame = requestAnimationFrame(advance);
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
    const onGrid = direction > 0 ? Math.floor(s / STEP + 1e-6) : Math.ceil(s / STEP - 1e-6);
    scrub((onGrid + direction) * STEP);
    rest();
  }

  function rest() {
    stop();
    show(Number(s.toFixed(3)));
    onRest(s);
  }

  showButton();
  const steps = [stepper("back", "Step back", -1), stepper("forward", "Step forward", 1)];
  return {
    scrubber: html("div", { class: "scrubber" }, play, slider),
    steps: html("div", { class: "steps" }, steps, html("span", { class: "muted" }, "Anneal fraction"), readout),
    scrub,
    rest,
    stop,
    s: () => s,
    /** Follows the view, unless playing. `chosen` is false for the page's own choice of s. */
    place(next, chosen) {
      if (frame) return;
      untouched = !chosen;
      show(next);
    },
  };
}
