// The Sampling page: one run, a series of runs, or the table of all.
import { html } from "../../lib/dom.js";
import { saveFile } from "../../lib/download.js";
import { commit } from "../../lib/view.js";
import { createChoices } from "../chip/choices.js";
import { LARGER_CHIP, noticeParts, SMALLER_EXAMPLE } from "../chip/notice.js";
import { statusButtons } from "./buttons.js";
import { createDials } from "./dials.js";
import { createRunLog, linked } from "./run_log.js";
import { createRunView } from "./run_view.js";
import { createSeriesView } from "./series_view.js";
import { createTable } from "./table.js";

const SHORT_TITLES = { sa: "Simulated annealing", tabu: "Tabu", sqa: "Simulated QA", emulated: "Emulated", qpu: "QPU" };
const EMULATED = ["Use the emulated annealer", { sampler: "emulated" }];

const offers = (data) => (data.tooLarge ? [data.onChimera && LARGER_CHIP, SMALLER_EXAMPLE] : [data.offerEmulated && EMULATED]);

export default function create(root, { send }) {
  const log = createRunLog();
  const [sampler, show] = [createChoices("Sampler", { sample_pick: null, sample_file: null }), createChoices("What to show")];
  const [run, series, table] = [createRunView(), createSeriesView(commit), createTable(commit)];
  const notice = html("div", { class: "card notice" });
  const caveat = html("p", { class: "muted" });
  const strip = html("div", { class: "strip" });
  const save = html("button", { type: "button", onclick: () => saveFile("runs.csv", log.csv(data.log.columns), "text/csv") }, "Download as CSV");
  const clear = html("button", { type: "button", onclick: () => (log.clear(), draw()) }, "Clear the table");
  const dials = createDials();
  const footer = html("footer", {}, dials.elements, caveat, save, clear);
  const parts = [run.element, series.element, table.element, notice];
  const scene = html("div", { class: "scene" }, html("div", { class: "scene-bar" }, sampler.element, show.element), strip, parts, footer);
  root.append(scene);
  let data, asked;

  function draw() {
    const [rows, entries] = [log.rows(), linked(data.log)];
    scene.style.setProperty("--rows", data.rows);
    sampler.update(data.sampler, SHORT_TITLES);
    show.update(data.show, { table: `All runs (${rows.length})` });
    const listing = data.show.value === "table";
    const shown = data.run ? run : data.series ? series : listing && rows.length ? table : { element: notice };
    parts.forEach((part) => (part.hidden = part !== shown.element));
    caveat.textContent = shown === table ? "Every run in this tab, newest first. Click one to open it." : data.caveat;
    save.hidden = clear.hidden = shown !== table;
    dials.update(data.dials);
    footer.hidden = !caveat.textContent && !Object.keys(data.dials).length;
    const empty = shown.element === notice;
    strip.hidden = empty || !(data.remark || data.buttons.length);
    if (shown === table) table.update(rows.toReversed(), { current: log.numbersOf(entries) });
    if (shown === run) run.update(data);
    if (shown === series) {
      const points = data.series.points.map(({ value, entry }) => ({ value, row: entry !== null && { ...entries[entry].row, link: entries[entry].link } }));
      series.element.dataset.omit = { forms: "form", penalty: "penalties" }[data.show.value] ?? "";
      series.update({ series: { ...data.series, points } });
    }
    // Only when they change, or a button could be replaced in the middle of a click.
    if (asked === (asked = JSON.stringify([empty, data.notice, data.remark, data.buttons, offers(data)]))) return;
    const [remark, buttons] = [data.remark && html("p", {}, data.remark), statusButtons(data.buttons, send)];
    const [title, text, ways] = noticeParts(data.notice ?? ["No runs yet", "Each run that you look at is listed here."], offers(data));
    if (empty) ways.prepend(...buttons);
    notice.replaceChildren(...(empty ? [title, text, remark, ways] : []));
    strip.replaceChildren(...(empty ? [] : [remark, ...buttons]));
  }

  return {
    update(next) {
      data = next;
      log.add(linked(data.log), data.log.most);
      draw();
    },
    destroy() {
      run.destroy();
      series.destroy();
    },
  };
}
