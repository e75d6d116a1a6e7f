// One run: its histogram and figures, and the sample that is picked.
import { html } from "../../lib/dom.js";
import { numberTile } from "../../lib/numbers.js";
import { commit, currentQuery } from "../../lib/view.js";
import { createHistogram } from "./histogram.js";
import { createInspector } from "./inspector.js";
import { KINDS, kindsKey } from "./kinds.js";

const TIPS = {
  "Time to solution": "How long the sampler must be repeated to see an optimum with 95% probability.",
  Feasible: "The share of reads in which no vertex holds two colours and no edge joins two of one colour, with its 95% interval.",
  "Broken chains": "The share of chains whose qubits disagreed. Such a chain is read by majority vote.",
  Success: "The share of reads at the true optimum of the QUBO, with its 95% interval.",
  "After repair": "The share of reads that Algorithm 1 turns into a maximum colouring, with its 95% interval.",
};

const explained = (name) => html("dfn", { tabindex: 0, "data-tip": TIPS[name.split(",")[0]] }, name);
const nameOf = ({ bar, index }) => `${bar.column}.${bar.kind}.${index}`;
const isBroken = ({ bar, index }) => bar.samples[index].broken.length > 0;

export function createRunView() {
  const plot = html("div", { class: "drawing" });
  const figures = html("dl", { class: "numbers" });
  const header = html("header", {}, html("h2", { class: "card-title" }, "Click a bar to see its samples"), kindsKey("energy histogram"));
  const inspector = createInspector({ onStep: (direction) => step(direction), onBroken: () => step(1, isBroken) });
  const element = html("div", { class: "run-view" }, html("section", { class: "card" }, header, plot), inspector.element, figures);
  const histogram = createHistogram(plot, (bar) => pick(picks.find((each) => each.bar === bar)));
  let [picks, current, shownText] = [[], null, ""];

  function show(next) {
    current = next;
    histogram.choose(current.bar);
    inspector.show(current.bar, current.index);
  }

  function pick(next) {
    show(next);
    commit({ sample_pick: nameOf(next) }, { replace: true });
  }

  function step(direction, wanted = () => true) {
    const start = picks.indexOf(current);
    const ahead = picks.map((_, offset) => picks.at((start + direction * (offset + 1)) % picks.length));
    pick(ahead.find(wanted) ?? current);
  }

  function named(name) {
    const test = { broken: isBroken, infeasible: ({ bar }) => KINDS[bar.kind] === name }[name] ?? ((each) => nameOf(each) === name);
    return picks.find(test) ?? picks[0];
  }

  return {
    element,
    update(data) {
      const { run, graph, k } = data;
      if (shownText !== (shownText = JSON.stringify([run, graph, k]))) {
        picks = run.bars.flatMap((bar) => bar.samples.map((_, index) => ({ bar, index })));
        histogram.setRun(run);
        inspector.setRun(data);
        figures.replaceChildren(...run.numbers.map(([name, value, remark]) => numberTile(explained(name), value, remark)));
      }
      // From the address bar: after quick clicks the server's answer may name an earlier pick.
      show(named(currentQuery().sample_pick ?? data.pick));
    },
    destroy() {
      histogram.destroy();
      inspector.destroy();
    },
  };
}
