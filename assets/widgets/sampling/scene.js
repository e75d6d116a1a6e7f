// The Sampling page: one run, a series of runs, or the table of all.
import { html } from "../../lib/dom.js";
import { createChoices } from "../chip/choices.js";
import { LARGER_CHIP, noticeParts, SMALLER_EXAMPLE } from "../chip/notice.js";
import { createDials } from "./dials.js";
import { createRunView } from "./run_view.js";
import { createSeriesView } from "./series_view.js";
import { createTable } from "./table.js";

const SHORT_TITLES = { sa: "Simulated annealing", tabu: "Tabu", sqa: "Simulated QA", emulated: "Emulated", qpu: "QPU" };
const EMULATED = ["Use the emulated annealer", { sampler: "emulated" }];

const offers = (data) => (data.tooLarge ? [data.onChimera && LARGER_CHIP, SMALLER_EXAMPLE] : [data.offerEmulated && EMULATED]);

export default function create(root, { send }) {
  const open = (number) => send("open", number);
  const [sampler, show] = [createChoices("Sampler", { sample_pick: null }), createChoices("What to show")];
  const [run, series, table] = [createRunView(), createSeriesView(open), createTable(open)];
  const notice = html("div", { class: "card notice" });
  const caveat = html("p", { class: "muted" });
  const clear = html("button", { type: "button", onclick: () => send("clear", Date.now()) }, "Clear the table");
  const dials = createDials();
  const footer = html("footer", {}, dials.elements, caveat, clear);
  const parts = [run.element, series.element, table.element, notice];
  const scene = html("div", { class: "scene" }, html("div", { class: "scene-bar" }, sampler.element, show.element), parts, footer);
  root.append(scene);

  return {
    update(data) {
      scene.style.setProperty("--rows", data.rows);
      sampler.update(data.sampler, SHORT_TITLES);
      show.update(data.show, { table: `All runs (${data.runCount})` });
      const shown = data.run ? run : data.series ? series : data.table?.length ? table : { element: notice };
      parts.forEach((part) => (part.hidden = part !== shown.element));
      caveat.textContent = shown === table ? "Every run of this visit, newest first. Click one to open it." : data.caveat;
      clear.hidden = shown !== table;
      dials.update(data.dials);
      footer.hidden = !caveat.textContent && !Object.keys(data.dials).length;
      if (shown === table) table.update(data.table.toReversed(), { current: data.current });
      else if (shown.update) shown.update(data);
      else notice.replaceChildren(...noticeParts(data.notice, offers(data)));
    },
    destroy() {
      run.destroy();
      series.destroy();
    },
  };
}
