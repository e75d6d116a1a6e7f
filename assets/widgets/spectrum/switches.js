// The row of switches above the figure.
import { html, set } from "../../lib/dom.js";
import { commit, standalone } from "../../lib/view.js";

const GAPS = [
  ["ground", ["To level d"], "The paper’s gap: from the ground level to the first level that does not end as a ground state."],
  ["symmetric", ["Symmetric"], "The same rule among the levels that the anneal can reach."],
  ["textbook", ["E", html("sub", {}, "1"), " − E", html("sub", {}, "0")], "The textbook gap. It closes whenever several states tie for the optimum."],
];

/** `choose(name, value)` changes a setting that the browser can show by itself. */
export function createSwitches(choose) {
  let data;
  const button = (words, onclick, tip) => html("button", { type: "button", onclick, "data-tip": tip }, words);
  const group = (name, buttons) => html("div", { class: "segmented", role: "group", "aria-label": name }, buttons);
  const panels = {
    levels: button("Spectrum", () => choose("spectrum_panel", "levels")),
    dynamics: button("How slow is slow enough?", () => choose("spectrum_panel", "dynamics")),
  };
  const gaps = Object.fromEntries(
    GAPS.map(([kind, words, tip]) => [kind, button(words.map((word) => word.cloneNode?.(true) ?? word), () => choose("gap", kind), tip)]),
  );
  const toggle = (mode, value) => commit({ compare: data.compare === mode ? "none" : value });
  const comparisons = {
    form: button("N with L", () => toggle("form", "form"), "Draw the other form of the QUBO too."),
    pin: button("Pin", () => toggle("pin", data.pin), "Keep this curve while you change the penalties."),
  };
  const named = (name, buttons) => html("div", { class: "switch" }, html("span", { class: "muted" }, name), group(name, Object.values(buttons)));
  const [panelSwitch, gapSwitch] = [group("View", Object.values(panels)), named("Gap", gaps)];
  const press = (buttons, chosen) => Object.entries(buttons).forEach(([name, node]) => set(node, { "aria-pressed": name === chosen }));

  return {
    element: html("div", { class: "switches" }, panelSwitch, gapSwitch, !standalone && named("Compare", comparisons)),
    update(next, settings) {
      data = next;
      press(panels, settings.spectrum_panel);
      press(gaps, settings.gap);
      press(comparisons, data.compare);
      panelSwitch.hidden = standalone && !data.own.anneals.length;
      gapSwitch.hidden = settings.spectrum_panel !== "levels";
    },
  };
}
