// Play, and scrub through, the steps of an anneal. Unlike s, they go on during a pause.
import { html, set, svg } from "../../lib/dom.js";

const SECONDS = 9;
const ICONS = { Play: "M4 2l10 6-10 6z", Stop: "M3 3h10v10H3z" };

/** @param {{ onMove: (share: number) => void, onRest: () => void }} listeners */
export function createPlayer({ onMove, onRest }) {
  let frame = 0;
  const button = html("button", { type: "button", class: "primary play", onclick: () => (frame ? rest() : start()) });
  const slider = html("input", { type: "range", min: 0, max: 1, step: "any", "aria-label": "Progress of the anneal", oninput: scrub, onchange: rest });
  const readout = html("span", { class: "s-readout" });

  function stop() {
    cancelAnimationFrame(frame);
    frame = 0;
    showButton();
  }

  function showButton() {
    const name = frame ? "Stop" : "Play";
    set(button, { "aria-label": name }).replaceChildren(svg("svg", { viewBox: "0 0 16 16", "aria-hidden": true }, svg("path", { d: ICONS[name] })));
  }

  function scrub() {
    stop();
    onMove(slider.valueAsNumber);
  }

  function rest() {
    stop();
    onRest();
  }

  function start() {
    const begun = performance.now() - (slider.valueAsNumber % 1) * 1000 * SECONDS;
    function advance() {
      const share = Math.min((performance.now() - begun) / 1000 / SECONDS, 1);
      onMove(share);
      if (share < 1) frame = requestAnimationFrame(advance);
      else rest();
    }
    frame = requestAnimationFrame(advance);
    showButton();
  }

  showButton();
  return {
    element: html("div", { class: "scrubber" }, button, slider, readout),
    stop,
    /** @type {(share: number, text: string) => void} */
    show(share, text) {
      slider.value = share;
      set(slider, { "aria-valuetext": (readout.textContent = text) });
    },
  };
}
