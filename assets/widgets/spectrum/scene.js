// The Spectrum page's picture. The server sends whole curves once; everything that moves, moves here.
import { computeButton } from "../compute/button.js";
import { clamp, html, onResize, set, svg } from "../../lib/dom.js";
import { addDownloads } from "../../lib/download.js";
import { hideTooltip, showTooltip } from "../../lib/tooltip.js";
import { commit, currentQuery, fixUnless, hasServer, standalone } from "../../lib/view.js";
import { chosenAnneal, dynamicsFigure } from "./dynamics_figure.js";
import { playingSpeed, zoomWindow } from "./gap_view.js";
import { valueAt } from "./plot.js";
import { createPopulationPanel } from "./population_panel.js";
import { spectrumFigure } from "./spectrum_figure.js";
import { createStatePanel } from "./state_panel.js";
import { createMagnifiers, createSwitches } from "./switches.js";
import { createTransport } from "./transport.js";

const DESCRIPTIONS = {
  levels: "Energy levels, gap and schedule against s. The up and down arrows go through the levels.",
  dynamics: "Success against anneal time, and level populations against s.",
};
// Holding a key down must not run the page for every step.
const REMEMBER_AFTER_MS = 350;

export default function create(root) {
  let [data, figure, dragging, level, timer, placed, tourStep] = Array(7).fill(null);
  const [settings, unsaved] = [{}, {}];
  let stretch = [0, 1];

  const transport = createTransport({ onMove: move, onRest: (s) => remember("s", (placed = s)), speedAt });
  const [switches, magnifiers] = [createSwitches(choose), createMagnifiers(choose)];
  transport.steps.append(magnifiers.element);
  const states = createStatePanel({ onMeasure: transport.rest });
  const populations = createPopulationPanel({ onChoose: chooseTime, onRest: () => remember("time_ns", settings.time_ns) });
  const picture = svg("svg", {
    role: "img",
    tabindex: 0,
    onpointerdown: press,
    onpointermove: (event) => (dragging ? drag(event) : point(event)),
    onpointerup: release,
    onpointercancel: release,
    onpointerleave: forgetLevel,
    onblur: forgetLevel,
    onkeydown: stepLevel,
  });
  const figureBox = html("div", { class: "figure" }, picture);
  const refusal = html("div", { class: "refusal", role: "note" });
  const main = html("div", { class: "main" }, refusal, figureBox);
  const scene = html("div", { class: "scene" }, switches.element, main, transport.scrubber, transport.steps, states.element, populations.element);
  addDownloads(figureBox, "spectrum");
  root.append(scene);

  function choose(name, value) {
    settings[name] = value;
    draw();
    commit({ [name]: typeof value === "boolean" ? Number(value) : value });
  }

  function speedAt(s) {
    const spectrum = data.own.spectrum;
    return playingSpeed(stretch, spectrum?.gaps.ground ? valueAt(spectrum.s, spectrum.gaps.ground.curve, s) : null);
  }

  /** Above the figure: why something is missing, or a Compute button. That stands in the figure while it is empty. */
  function showNote() {
    const offers = standalone || !hasServer() ? [] : [data.own, data.other].map((curves) => curves?.offer).filter(Boolean);
    refusal.hidden = !data.refusal && !offers.length;
    if (data.refusal) {
      const { text, offer, settings: smaller } = data.refusal;
      refusal.replaceChildren(html("span", {}, text), fixUnless(html("button", { type: "button", class: "primary", onclick: () => commit(smaller) }, offer)));
    } else refusal.replaceChildren(html("span", {}, offers.map(({ reason }) => reason).join(" ")), computeButton(...offers));
    const empty = settings.spectrum_panel === "dynamics" ? !data.own.anneals.length : !data.own.spectrum;
    refusal.classList.toggle("offer", !data.refusal && !empty);
    refusal.classList.toggle("centred", empty);
  }

  function remember(name, value) {
    unsaved[name] = settings[name] = value;
    clearTimeout(timer);
    timer = setTimeout(() => {
      if (root.isConnected) commit({ ...unsaved }, { replace: true });
      Object.keys(unsaved).forEach((key) => delete unsaved[key]);
    }, REMEMBER_AFTER_MS);
  }

  function chooseTime(time) {
    const anneal = chosenAnneal(data.own.anneals, time);
    if (!anneal || anneal.time === settings.time_ns) return;
    settings.time_ns = anneal.time;
    draw();
  }

  function position(event) {
    const box = picture.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  function press(event) {
    if (event.button || !figure) return;
    dragging = figure.timeAt?.(...position(event)) ? "time" : "s";
    picture.setPointerCapture(event.pointerId);
    forgetLevel();
    drag(event);
  }

  function drag(event) {
    const [x] = position(event);
    if (dragging === "time") chooseTime(figure.timeAt(x, 0));
    else transport.scrub(figure.sAt(x));
  }

  function release() {
    if (dragging === "s") transport.rest();
    else if (dragging) remember("time_ns", settings.time_ns);
    dragging = null;
  }

  function point(event) {
    showLevel(figure?.levelAt?.(...position(event)), event.clientX, event.clientY);
  }

  function stepLevel(event) {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    const count = data.own.spectrum?.finals?.length;
    if (event.key === "Escape") forgetLevel();
    if (!direction || !count || !figure.level) return;
    event.preventDefault();
    const box = picture.getBoundingClientRect();
    showLevel(figure.level(clamp((level ?? -1) + direction, 0, count - 1), transport.s()), box.left + box.width / 2, box.top);
  }

  function showLevel(found, x, y) {
    if (found) {
      const end = found.number < data.own.spectrum.d ? "ends as a ground state" : "ends above the ground band";
      showTooltip(`Level ${found.number} ${end}\n${found.energy.toFixed(2)} GHz above the lowest here`, x, y);
    } else if (level !== null) hideTooltip();
    if ((found?.number ?? null) !== level) states.showLevel((level = found?.number ?? null));
  }

  function forgetLevel() {
    showLevel(figure?.levelAt?.(0, -1));
  }

  function move(s) {
    figure?.move(s);
    (settings.spectrum_panel === "dynamics" ? populations : states).move(s);
  }

  function draw() {
    if (!data) return;
    const dynamic = settings.spectrum_panel === "dynamics";
    const anneal = chosenAnneal(data.own.anneals, settings.time_ns);
    [states.element.hidden, populations.element.hidden] = [dynamic, !dynamic];
    switches.update(data, settings);
    const spectrum = data.own.spectrum;
    magnifiers.update(settings, Boolean(spectrum?.gaps[settings.gap]));
    stretch = settings.gap_zoom && !dynamic ? zoomWindow(spectrum?.s, spectrum?.gaps[settings.gap]) : [0, 1];
    transport.limit(stretch);
    populations.update(data.own.anneals, anneal);
    const [width, height] = [figureBox.clientWidth, figureBox.clientHeight];
    picture.replaceChildren();
    set(picture, { "aria-label": DESCRIPTIONS[settings.spectrum_panel] });
    figure = dynamic ? dynamicsFigure(picture, width, height, data, anneal) : spectrumFigure(picture, width, height, data, settings, stretch);
    move(transport.s());
  }

  const stopWatching = onResize(figureBox, draw);
  return {
    update(next) {
      forgetLevel();
      // Each step of a tour opens at its own s, even if the one before was still playing.
      if (tourStep !== currentQuery().tour_step) {
        transport.stop();
        [tourStep, placed] = [currentQuery().tour_step, null];
      }
      // What the user is doing now outranks what the server knew when it ran.
      for (const [name, value] of Object.entries(next.settings)) {
        if (!(name in unsaved) && (!data || value !== data.settings[name])) settings[name] = value;
      }
      data = next;
      scene.style.setProperty("--waiting", data.waiting);
      scene.style.setProperty("--own", `var(--${data.own.form})`);
      figureBox.dataset.omit = data.compare === "form" ? "form" : ""; // its own legend names the forms
      showNote();
      states.update(data);
      draw();
      const wanted = settings.s ?? data.own.spectrum?.gaps.ground?.sStar ?? 0.5;
      if (wanted !== placed && !dragging) transport.place((placed = wanted), settings.s !== null);
    },
    destroy() {
      clearTimeout(timer);
      transport.stop();
      stopWatching();
      states.destroy();
    },
  };
}
