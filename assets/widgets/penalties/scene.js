// The Penalties page. All of it follows a drag from data that the server sent once.
import { html, set } from "../../lib/dom.js";
import { commit, currentQuery, standalone } from "../../lib/view.js";
import { createBells } from "./bells.js";
import { createPenaltyControls } from "../penalty_controls/controls.js";
import { penalties } from "../penalty_controls/live.js";
import { readMap } from "../penalty_controls/reading.js";
import { createNoiseChart } from "./noise_chart.js";
import { createPlaneMap } from "./plane_map.js";
import { createRepair } from "./repair.js";
import { createScoreboard } from "./scoreboard.js";
import { createWitnessButtons } from "./witness.js";

const VIEWS = { map: "Too small: the map", noise: "Too large: the noise" };

export default function create(root) {
  let map = null;
  const [mapBox, noiseBox] = [html("div", { class: "plot" }), html("div", { class: "plot", hidden: true })];
  const [planeMap, noiseChart] = [createPlaneMap(mapBox), createNoiseChart(noiseBox)];
  const bells = createBells();
  const witness = createWitnessButtons();
  const scoreboard = createScoreboard();
  const repair = createRepair((step) => commit({ repair_step: step }, { replace: true }));
  const tabs = Object.entries(VIEWS).map(([view, title]) =>
    html("button", { type: "button", value: view, onclick: () => commit({ penalty_view: view }) }, title),
  );
  const chips = html("select", { "aria-label": "Chip", onchange: () => commit({ noise_chip: chips.value }) });
  const bar = html(
    "div",
    { class: "plot-bar" },
    html("div", { class: "segmented", role: "group", "aria-label": "Picture" }, tabs),
    chips,
  );
  const ownControls = html("div", { class: "own-controls" });
  const controls = standalone ? createPenaltyControls(ownControls) : null;
  const side = html(
    "div",
    { class: "side" },
    standalone && ownControls,
    scoreboard.element,
    !standalone && witness.element,
    repair.element,
    bells.element,
  );
  root.append(html("div", { class: "scene" }, html("div", { class: "main" }, bar, mapBox, noiseBox), side));

  function draw() {
    const { point, held } = penalties;
    if (!map || !point) return;
    // Read from the address, so that a click or Back shows before the server has answered.
    const settings = currentQuery();
    const view = Object.hasOwn(VIEWS, settings.penalty_view) ? settings.penalty_view : "map";
    const reading = readMap(map, point);
    tabs.forEach((tab) => set(tab, { "aria-pressed": tab.value === view }));
    mapBox.hidden = witness.element.hidden = repair.element.hidden = view !== "map";
    noiseBox.hidden = chips.hidden = bells.element.hidden = view !== "noise";
    chips.value = Object.hasOwn(map.noise.chips, settings.noise_chip) ? settings.noise_chip : map.noise.defaultChip;
    planeMap.show(reading);
    noiseChart.show(map, chips.value);
    bells.show(map.noise, chips.value, point);
    scoreboard.show(map, point, reading);
    witness.show(map, point);
    repair.show(point, reading, (!held && parseInt(settings.repair_step)) || 0);
  }

  const stopListening = penalties.listen(draw);
  addEventListener("popstate", draw);

  return {
    update(data) {
      map = data;
      chips.replaceChildren(
        ...Object.entries(map.noise.chips).map(([value, chip]) => html("option", { value }, chip.title)),
      );
      planeMap.setMap(map);
      repair.setMap(map);
      controls?.update(map);
      draw();
    },
    destroy() {
      stopListening();
      removeEventListener("popstate", draw);
      [planeMap, noiseChart, bells, repair].forEach((part) => part.destroy());
    },
  };
}
