// The annealer's settings as sliders, so that they stay at hand in presenter mode.
import { html, set } from "../../lib/dom.js";
import { commit, confinedTo, fixUnless } from "../../lib/view.js";

const DIALS = {
  chain_factor: { label: "Chain strength", text: (value) => `×${value}`, stops: [0.05, 0.1, 0.2, 0.35, 0.5, 0.7, 1, 1.4, 2, 3, 4, 8] },
  anneal_us: { label: "Anneal", text: (value) => `${value} µs`, stops: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000] },
  control_noise: { label: "Noise", text: (value) => `×${value}`, stops: [0, 0.5, 1, 2, 3, 5, 10, 20] },
  temperature_mk: { label: "Temperature", text: (value) => `${value} mK`, stops: [1, 5, 10, 15.4, 20, 30, 50, 100, 200] },
};

function createDial(name, { label, text, stops: allStops }) {
  let stops = allStops;
  const shown = html("span", { "aria-hidden": true });
  const say = (value) => {
    shown.textContent = text(value);
    set(slider, { "aria-valuetext": text(value) });
  };
  const slider = html("input", {
    type: "range",
    "aria-label": label,
    oninput: () => say(stops[slider.value]),
    onchange: () => commit({ [name]: String(stops[slider.value]), sample_pick: null }),
  });
  const element = html("label", { class: "dial" }, label, slider, shown);
  let last;
  return {
    element,
    update(value) {
      element.hidden = value === undefined;
      const only = confinedTo(name)?.map(Number).sort((a, b) => a - b);
      stops = only?.length > 1 ? only : allStops;
      slider.max = stops.length - 1;
      fixUnless(element, only?.length !== 1);
      if (element.hidden || value === last) return; // or an unrelated update would end a drag
      last = value;
      const distances = stops.map((stop) => Math.abs(stop - value));
      slider.value = distances.indexOf(Math.min(...distances));
      say(value);
    },
  };
}

export function createDials() {
  const dials = Object.entries(DIALS).map(([name, dial]) => [name, createDial(name, dial)]);
  return {
    elements: dials.map(([, dial]) => dial.element),
    /** `values` holds the settings that apply, by their names in the link. */
    update: (values) => dials.forEach(([name, dial]) => dial.update(values[name])),
  };
}
