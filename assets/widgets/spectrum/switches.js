// The row of switches above the figure.
import { html, set } from "../../lib/dom.js";
import { canShow, commit, fixUnless, standalone } from "../../lib/view.js";

const GAPS = [
  ["ground", ["To level d"], "The paper’s gap: from the ground level to the first level that does not end as a ground state."],
  ["symmetric", ["Symmetric"], "The same rule among the levels that the anneal can reach."],
  ["textbook", ["E", html("sub", {}, "1"), " − E", html("sub", {}, "0")], "The textbook gap. It closes whenever several states tie for the optimum."],
];

const button = (words, onclick, tip) => html("button", { type: "button", onclick, "data-tip": tip }, words);
const group = (name, buttons) => html("div", { class: "segmented", role: "group", "aria-label": name }, buttons);
const press = (buttons, chosen) => Object.entries(buttons).forEach(([name, node]) => set(node, { "aria-pressed": name === chosen }));

export function createPanelSwitch(choose) {
  const panels = {
    levels: button("Spectrum", () => choose("levels")),
    dynamics: button("How slow?", () => choose("dynamics"), "How slow is slow enough?"),
    ...(!standalone && { penalty: button("Larger penalties?", () => choose("penalty"), "Do larger penalties widen the gap?") }),
    ...(!standalone && { heat: button("With heat", () => choose("heat"), "What does heat do to a slow anneal?") }),
  };
  function show(chosen) {
    press(panels, chosen);
    Object.entries(panels).forEach(([name, node]) => fixUnless(node, canShow({ spectrum_panel: name })));
  }
  return { element: group("View", Object.values(panels)), show };
}

/** `choose(name, value)` changes a setting that the browser can show by itself. */
export function createSwitches(choose) {
  let data;
  const panels = createPanelSwitch((name) => (name === "penalty" || name === "heat" ? commit({ spectrum_panel: name }) : choose("spectrum_panel", name)));
  const gaps = Object.fromEntries(
    GAPS.map(([kind, words, tip]) => [kind, button(words.map((word) => word.cloneNode?.(true) ?? word), () => choose("gap", kind), tip)]),
  );
  const toggle = (mode, value) => commit({ compare: data.compare === mode ? "none" : value });
  const comparisons = {
    form: button("N with L", () => toggle("form", "form"), "Draw another form of the QUBO too."),
    linear: button("With L", () => toggle("linear", "linear"), "Draw the L-QUBO too."),
    pin: button("Pin", () => toggle("pin", data.pin), "Keep this curve while you change the penalties."),
  };
  const named = (name, buttons) => html("div", { class: "switch" }, html("span", { class: "muted" }, name), group(name, Object.values(buttons)));
  const gapSwitch = named("Gap", gaps);

  return {
    element: html("div", { class: "switches" }, panels.element, gapSwitch, !standalone && named("Compare", comparisons)),
    update(next, settings) {
      const custom = next.own.form === "custom";
      data = !custom && next.compare === "linear" ? { ...next, compare: "form" } : next;
      comparisons.form.textContent = custom ? "With N" : "N with L";
      comparisons.linear.hidden = !custom;
      panels.show(settings.spectrum_panel);
      press(gaps, settings.gap);
      press(comparisons, data.compare);
      Object.entries(gaps).forEach(([gap, node]) => fixUnless(node, canShow({ gap })));
      for (const mode of ["form", "linear"]) fixUnless(comparisons[mode], canShow({ compare: data.compare === mode ? "none" : mode }));
      fixUnless(comparisons.pin);
      panels.element.hidden = standalone && !data.own.anneals.length;
      gapSwitch.hidden = settings.spectrum_panel !== "levels";
    },
  };
}

/** The two ways to look at a narrow gap. */
export function createMagnifiers(choose) {
  let settings;
  const buttons = {
    log_gap: button("Log", () => choose("log_gap", !settings.log_gap), "Draw the gap on a logarithmic axis."),
    gap_zoom: button("Zoom", () => choose("gap_zoom", !settings.gap_zoom), "Show only the stretch around the narrowest gap."),
  };
  const element = group("Gap axis", Object.values(buttons));
  return {
    element,
    update(next, hasGap) {
      settings = next;
      element.hidden = !hasGap || settings.spectrum_panel !== "levels";
      Object.entries(buttons).forEach(([name, node]) => set(node, { "aria-pressed": Boolean(settings[name]) }));
    },
  };
}
