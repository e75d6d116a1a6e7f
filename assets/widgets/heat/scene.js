// The panel "With heat". The server sends the levels once; every schedule and temperature is simulated here.
import { computeButton } from "../compute/button.js";
import { html, onResize, set, svg } from "../../lib/dom.js";
import { addDownloads } from "../../lib/download.js";
import { reportFacts } from "../../lib/facts.js";
import { createGraphDrawing } from "../../lib/graph_drawing.js";
import { grouped } from "../../lib/text.js";
import { commit, currentQuery, fixUnless, hasServer } from "../../lib/view.js";
import { percent, valueAt } from "../spectrum/plot.js";
import { createBar } from "./bar.js";
import { lengthOf, microseconds, plain } from "./course.js";
import { createCourseChart, rounded, USUAL_PAUSE_US } from "./course_chart.js";
import { drawLevels } from "./level_picture.js";
import { GHZ_PER_MK } from "./master_equation.js";
import { createPauseChart } from "./pause_chart.js";
import { createPlayer } from "./player.js";
import { createSimulation } from "./simulation.js";

/**
 * @typedef {import("./course.js").Course & { temperature_mk: number, bath_coupling: number, heat_played: number }} Settings
 * @typedef {import("./simulation.js").Run} Run
 * @typedef {object} HeatData as mkcs_app/pages/spectrum/heat.py makes it
 * @property {string} key names the problem and its schedule
 * @property {(import("./simulation.js").Model & { id: string }) | null} model
 * @property {boolean} rough
 * @property {Run[] | null} runs
 * @property {string | null} note why there is nothing to show
 * @property {{ token: string, reason: string } | null} offer
 * @property {boolean} waiting
 * @property {any} graph
 * @property {number} k
 * @property {number[]} colors
 * @property {Settings} settings
 * @property {Record<string, number[]>} bounds
 */

const DIAL_MK = [1, 100];
const USUAL_QUENCH_S = 0.6;
// Holding a key down must not run the page for every step.
const REMEMBER_AFTER_MS = 350;

/** @type {(box: Element) => [number, number]} */
const sizeOf = (box) => [box.clientWidth, box.clientHeight];

/** @param {HTMLElement} root */
export default function create(root) {
  /** @type {HeatData} */
  let data;
  /** @type {Settings} */
  let settings;
  /** @type {Partial<Settings>} */
  let unsaved = {};
  /** @type {{ id: string, simulation: import("./simulation.js").Simulation } | null} */
  let loaded = null;
  /** @type {((share: number) => void) | null} */
  let showFrame = null;
  let [timer, frame, tourStep] = [0, 0, currentQuery().tour_step];
  /** The curve, which a drag of the pause leaves as it is. @type {{ key: string, s: number[], success: number[] } | null} */
  let curve = null;

  const controls = { change, rest, bounds: /** @type {Record<string, number[]>} */ ({}) };
  const player = createPlayer({ onMove: play, onRest: rest });
  const toggle = (/** @type {string} */ words, /** @type {() => Partial<Settings>} */ changes) => html("button", { type: "button", onclick: () => (change(changes()), rest()) }, words);
  const pause = toggle("Pause", () => ({ pause_us: settings.pause_us ? 0 : USUAL_PAUSE_US }));
  const quench = toggle("Quench", () => ({ quench_s: settings.quench_s < 1 ? 1 : USUAL_QUENCH_S }));
  const [low, high] = DIAL_MK.map(Math.log10);
  const dial = html("input", { type: "range", min: low, max: high, step: 0.02, "aria-label": "Temperature", onchange: rest });
  set(dial, { oninput: () => change({ temperature_mk: rounded(10 ** dial.valueAsNumber, DIAL_MK) }) });
  const degrees = html("span", { class: "degrees" });
  const bar = createBar(html("label", { class: "switch dial" }, dial, degrees));

  const picture = svg("svg", { role: "img", "aria-label": "Energy levels against s, with kT and each level's population" });
  const [figure, note] = [html("div", { class: "figure" }, picture), html("div", { class: "refusal centred", role: "note" })];
  const graphBox = html("div", { class: "graph-box" });
  const start = html("div", { class: "card start" }, html("p", { class: "card-title" }, "Click to choose the start"), graphBox);
  const graph = createGraphDrawing(graphBox, { onPick: recolor, compact: true, name: "start" });
  const [value, doubt] = [html("b", { "data-testid": "heat-success" }), html("span", { class: "muted" })];
  const [courseBox, pauseBox] = [0, 1].map(() => html("div", { class: "card figure" }));
  const side = html("div", { class: "side" }, html("p", { class: "result" }, value, doubt), courseBox, pauseBox);
  const scene = html("div", { class: "scene heat" }, bar.element, html("div", { class: "main" }, note, figure, start), player.element, side);
  addDownloads(figure, "levels with heat");
  root.append(scene);
  /** They need the settings' bounds. @type {{ course: ReturnType<typeof createCourseChart>, pause: ReturnType<typeof createPauseChart> }} */
  let charts;

  /** @param {Partial<Settings>} changes */
  function change(changes) {
    clearTimeout(timer);
    Object.assign(settings, changes);
    Object.assign(unsaved, changes);
    frame ||= requestAnimationFrame(draw);
  }

  /** @param {number} share */
  function play(share) {
    unsaved.heat_played = settings.heat_played = Number(share.toFixed(3));
    showFrame?.(share);
  }

  function rest() {
    change({});
    timer = setTimeout(() => {
      if (root.isConnected) commit(unsaved, { replace: true });
      unsaved = {};
    }, REMEMBER_AFTER_MS);
  }

  /** @param {number} vertex */
  function recolor(vertex) {
    data.colors[vertex] = (data.colors[vertex] + 1) % (data.k + 1);
    graph.show({ colors: data.colors.map((color) => (color ? [color] : [])) });
    commit({ ...unsaved, reverse_from: data.colors.join(".") });
  }

  function draw() {
    cancelAnimationFrame(frame);
    frame = 0;
    if (!data) return;
    const [courseSize, ...sizes] = [courseBox, pauseBox, figure].map(sizeOf); // read later, each would force a layout
    set(pause, { "aria-pressed": settings.pause_us > 0 });
    set(quench, { "aria-pressed": settings.quench_s < 1 });
    dial.value = Math.log10(settings.temperature_mk);
    set(dial, { "aria-valuetext": (degrees.textContent = `${settings.temperature_mk} mK`) });
    charts.course.draw({ ...settings }, courseSize);
    const { runs } = data;
    scene.classList.toggle("empty", !loaded || !runs);
    if (loaded && runs) return drawResults(loaded.simulation, runs, sizes);
    [showFrame, value.textContent, doubt.textContent] = [null, "", ""];
    reportFacts({ heat_success: null });
  }

  /** @type {(simulation: import("./simulation.js").Simulation, runs: Run[], sizes: [number, number][]) => void} */
  function drawResults(simulation, runs, [pauseSize, figureSize]) {
    const bath = { kt: GHZ_PER_MK * settings.temperature_mk, coupling: settings.bath_coupling };
    const found = simulation.success(settings, bath, runs);
    const [{ qubits, levels }] = simulation.parts;
    value.textContent = `Success ${percent(found.value)}`;
    doubt.textContent = data.rough ? "simulated; a first sketch" : `± ${Math.max(1, Math.ceil(100 * found.error - 0.05))}, simulated`;
    set(doubt, { "data-tip": `An estimate of the error from the steps, and from following ${grouped(levels)} of ${grouped(2 ** qubits)} levels.` });
    reportFacts({ heat_success: data.rough ? null : found });

    const paused = { ...settings, pause_us: settings.pause_us || (settings.reverse ? 0 : USUAL_PAUSE_US) };
    const key = JSON.stringify([loaded?.id, runs, bath, paused.anneal_us, paused.pause_us, paused.quench_s, paused.reverse]);
    if (curve?.key !== key) curve = { key, ...simulation.againstPause(paused, bath, runs) };
    const slowerUs = lengthOf(paused);
    const slower = simulation.success(plain(slowerUs), bath, runs.map((run) => ({ ...run, start: null }))).value;
    const here = paused.pause_us === settings.pause_us ? found.value : (valueAt(curve.s, curve.success, settings.pause_s) ?? 0);
    charts.pause.draw({ ...settings }, pauseSize, { curve, pauseUs: paused.pause_us, slower, slowerUs, here });

    const { frames, frozenAt } = simulation.history(settings, bath, runs);
    const title = runs.length > 1 || runs[0].copies > 1 ? "Levels of the largest component" : "Levels and their populations";
    const levelPicture = drawLevels(picture, figureSize, simulation, { frames, frozenAt, kt: bath.kt, title });
    showFrame = (share) => {
      const index = Math.round(share * (frames.length - 1));
      levelPicture.show(index);
      charts.course.show(frames[index].us, frames[index].s);
      player.show(share, `${microseconds(frames[index].us)}, s = ${frames[index].s.toFixed(2)}`);
    };
    showFrame(settings.heat_played);
  }

  const stopWatching = onResize(figure, draw);
  return {
    /** @param {HeatData} next */
    update(next) {
      if (!charts) {
        controls.bounds = next.bounds;
        charts = { course: createCourseChart(controls), pause: createPauseChart(controls) };
        courseBox.append(charts.course.picture, html("div", { class: "segmented extras", role: "group", "aria-label": "Schedule" }, pause, quench));
        pauseBox.append(charts.pause.picture);
      }
      if (tourStep !== currentQuery().tour_step) {
        player.stop();
        [tourStep, unsaved] = [currentQuery().tour_step, {}];
      }
      // What the user is doing now outranks what the server knew when it ran.
      settings = { ...next.settings, ...linkedSettings(), ...unsaved };
      // While longer ladders are on their way for a hotter bath, those at hand serve, with their error.
      if (loaded && next.key === data.key && next.waiting && !settings.reverse && !data.settings.reverse && !data.rough) {
        next = { ...next, model: data.model, runs: data.runs, rough: false, note: null };
      }
      data = next;
      if (data.model?.id !== loaded?.id) loaded = data.model && { id: data.model.id, simulation: createSimulation(data.model) };
      bar.show(settings.reverse ? "Reverse" : "Forward");
      scene.style.setProperty("--waiting", String(Number(data.waiting)));
      const offer = hasServer() ? data.offer : null;
      note.hidden = !offer && !data.note;
      note.replaceChildren(html("span", {}, offer?.reason ?? data.note), ...(offer ? [computeButton(offer)] : []));
      start.hidden = !settings.reverse;
      graph.setGraph(data.graph);
      graph.show({ colors: data.colors.map((color) => (color ? [color] : [])) });
      fixUnless(graphBox);
      draw();
    },
    destroy() {
      clearTimeout(timer);
      cancelAnimationFrame(frame);
      player.stop();
      stopWatching();
      graph.destroy();
      reportFacts({ heat_success: null });
    },
  };

  /** The link may be ahead of the server's answer, and in a tour's file it is all that changes. */
  function linkedSettings() {
    const query = currentQuery();
    const given = Object.entries(controls.bounds).map(([name, [least, most]]) => ({ name, least, most, linked: Number(query[name] || NaN) }));
    return Object.fromEntries(given.filter(({ least, most, linked }) => linked >= least && linked <= most).map(({ name, linked }) => [name, linked]));
  }
}
