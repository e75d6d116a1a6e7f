// The Graph page's widget: the drawing board, three numbers, and the four other ways to get a graph.
import { html, set } from "../../lib/dom.js";
import { numberTile } from "../../lib/numbers.js";
import { counted, grouped } from "../../lib/text.js";
import { commit, currentQuery, fixUnless } from "../../lib/view.js";
import { createBoard } from "./board.js";
import { createEdgeList } from "./edge_list.js";
import { createExamples } from "./examples.js";
import { createFilePanel } from "./file_panel.js";
import { createGenerators } from "./generators.js";
import { createStore } from "./store.js";

function numberTiles(graph, { k, solution, failed }) {
  const proved = solution?.alpha === solution?.bound;
  const [best, rest] = solution ? [solution.alpha, graph.labels.length - solution.alpha].map(grouped) : ["…", "…"];
  const certainty = !solution ? (failed ? "the search failed" : "searching") : proved ? "proved the most" : `at most ${grouped(solution.bound)} can be`;
  return [
    numberTile([html("i", { class: "key colored" }), graph.radius ? "On a channel" : "Coloured"], best, certainty),
    numberTile([html("i", { class: "key" }), "Left out"], rest, `with ${counted(k, graph.radius ? "channel" : "colour")}`),
  ];
}

function createTabs(titles, panels) {
  const names = Object.keys(titles);
  const buttons = names.map((name, index) => {
    const onkeydown = (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!step) return;
      event.preventDefault();
      const next = buttons[(index + step + names.length) % names.length];
      next.focus();
      next.click();
    };
    const attributes = { type: "button", role: "tab", id: `tab-${name}`, "aria-controls": `panel-${name}` };
    return html("button", { ...attributes, onkeydown, onclick: () => choose(name) }, titles[name]);
  });
  const pages = names.map((name) =>
    html(
      "div",
      { class: "panel", role: "tabpanel", id: `panel-${name}`, "aria-labelledby": `tab-${name}` },
      panels[name].element,
    ),
  );

  function show(chosen) {
    names.forEach((name, index) => {
      set(buttons[index], { "aria-selected": name === chosen, tabindex: name === chosen ? 0 : -1 });
      pages[index].hidden = name !== chosen;
    });
  }

  function choose(name) {
    show(name);
    commit({ graph_tab: name }, { replace: true });
  }

  const list = html("div", { class: "tabs", role: "tablist", "aria-label": "Ways to get a graph" }, buttons);
  return { element: html("div", { class: "sources card" }, list, pages), show, choose };
}

function build(root, send, first) {
  const { limits } = first;
  const store = createStore(show);
  const board = createBoard(store, limits);
  const numbers = html("dl", { class: "numbers", "data-legend": "graph" });
  const file = createFilePanel({ send, limits, formats: first.formats, reveal: () => tabs.choose("file") });
  const panels = {
    examples: createExamples(first.examples),
    random: createGenerators(limits),
    file,
    edges: createEdgeList({ store, board, limits, readAsFile: file.readText }),
  };
  const tabs = createTabs(first.tabs, panels);
  const element = html(
    "div",
    { class: "editor", "data-omit": "form penalties" },
    board.element,
    html("div", { class: "side" }, numbers, fixUnless(tabs.element)),
  );
  root.append(element);

  const carriesFiles = (event) => event.dataTransfer.types.includes("Files") && (event.preventDefault(), true);
  set(element, {
    ondragover: (event) => element.classList.toggle("dropping", carriesFiles(event)),
    ondragleave: () => element.classList.remove("dropping"),
    ondrop: (event) => {
      element.classList.remove("dropping");
      if (carriesFiles(event) && event.dataTransfer.files.length) file.open(event.dataTransfer.files[0]);
    },
    // Streamlit cannot see that the focus is in a text box of ours, and would take letters for its shortcuts.
    onkeydown: (event) => event.target.matches("textarea") && event.key.length === 1 && event.stopPropagation(),
  });

  function show(cause) {
    const answer = store.answer();
    board.show(cause);
    panels.edges.show();
    panels.examples.show(answer?.example);
    element.dataset.answered = Boolean(answer);
    if (!answer) return;
    numbers.replaceChildren(...numberTiles(store.graph(), answer));
    panels.random.show(answer.name);
  }

  return {
    update(data) {
      const asked = currentQuery().graph_tab; // newer than the server's, if a tab was just clicked
      tabs.show(Object.hasOwn(data.tabs, asked) ? asked : data.tab);
      file.show(data.upload);
      store.receive(data);
    },
    destroy: () => [store, board, ...Object.values(panels)].forEach((part) => part.destroy?.()),
  };
}

export default function create(root, { send }) {
  let editor;
  return {
    update: (data) => (editor ??= build(root, send, data)).update(data),
    destroy: () => editor?.destroy(),
  };
}
