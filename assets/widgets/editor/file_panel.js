// Uploading or pasting a graph, and the report of how it was read.
import { toBase64 } from "../../lib/base64.js";
import { html } from "../../lib/dom.js";
import { grouped } from "../../lib/text.js";
import { createReadings } from "./readings.js";

const PASTED = "Pasted graph";

/** `reveal()` brings the panel into view. */
export function createFilePanel({ send, limits, formats, reveal }) {
  const megabytes = `${limits.fileBytes / 2 ** 20} MB`;
  const picker = html("input", {
    type: "file",
    hidden: true,
    "aria-label": "Graph file",
    onchange: async () => {
      if (picker.files[0]) await open(picker.files[0]);
      picker.value = ""; // so that the same file can be chosen again once it is mended
    },
  });
  const area = html("textarea", {
    "aria-label": "Text of a graph",
    placeholder: "Or paste a graph here, in any of these formats",
    spellcheck: "false",
    wrap: "off",
  });
  const report = html("div", { class: "report", "aria-live": "polite" });
  const about = html(
    "p",
    { class: "remark" },
    "Edge lists, CSV, Excel, matrices, DIMACS, GraphML, GEXF, GML, Matrix Market, Pajek, DOT, graph6, TGF, SIF, JSON, and what Python, R or Mathematica prints. ",
    `Up to ${grouped(limits.fileVertices)} vertices, ${grouped(limits.fileEdges)} edges and ${megabytes}.`,
  );
  let received;
  const readings = [];

  async function open(file) {
    const { name } = file;
    reveal();
    if (file.size > limits.fileBytes)
      return draw({ name, error: `The file is larger than the limit of ${megabytes}.` });
    draw({ name, reading: true });
    try {
      // The stamp makes a second upload of the same file news to the server, and its answer news here.
      send("file", { name, content: await toBase64(file), stamp: Date.now() });
    } catch {
      draw({ name, error: "The browser could not read it. Is it a folder?" });
    }
  }

  const readText = (text) => open(new File([(area.value = text)], PASTED));

  function question(text, key, options, chosen, answers) {
    const onchange = ({ target }) => {
      // The other questions may not arise under another format, sheet or separator.
      const kept = ["format", "sheet", "separator"].includes(key)
        ? ["encoding", "sheet", "separator"]
        : Object.keys(answers);
      const next = Object.entries(answers).filter(([name]) => kept.includes(name) && name !== key);
      send("answers", Object.fromEntries(target.value ? [...next, [key, target.value]] : next));
    };
    const items = options.map(([value, title]) => html("option", { value, selected: value === chosen }, title));
    return html("label", { class: "question" }, text, html("select", { "data-key": key, onchange }, items));
  }

  function ask(choice, answers) {
    const { key, question: text, options, chosen, drawings } = choice;
    if (!drawings.length) return question(text, key, options, chosen, answers);
    readings.push(createReadings(choice, (value) => send("answers", { ...answers, [key]: value })));
    const more = options.length > drawings.length && question("Or choose from all", key, options, chosen, answers);
    return [readings.at(-1).element, more];
  }

  function draw(upload) {
    const { name, reading, error, summary, doubt, answers, notes = [], choices = [] } = upload ?? {};
    const focused = report.querySelector(":focus")?.dataset.key;
    readings.splice(0).forEach(({ destroy }) => destroy());
    const cancel = () => {
      send("file", null);
      draw(null);
    };
    const anyFormat = [["", "whatever it looks like"], ...Object.entries(formats)];
    const parts = [
      html(
        "p",
        {},
        html("b", {}, name),
        " ",
        reading ? "is being read…" : error ? "was not read. Your graph is unchanged." : `has ${summary}`,
      ),
      reading && html("button", { type: "button", onclick: cancel }, "Cancel"),
      error && html("p", { class: "fault" }, error),
      doubt && html("p", {}, html("b", {}, "Doubtful reading."), " ", doubt),
      choices.flatMap((choice) => ask(choice, answers)),
      notes.length > 0 &&
        html(
          "ul",
          {},
          notes.map((note) => html("li", {}, note)),
        ),
      summary &&
        !doubt &&
        !notes.length &&
        !choices.length &&
        html("p", { class: "remark" }, "Nothing was merged, dropped or assumed."),
      answers &&
        (error || answers.format) &&
        !choices.some(({ key }) => key === "format") &&
        question("Read it as", "format", anyFormat, answers.format ?? "", answers),
    ];
    report.replaceChildren(...(upload ? parts.flat().filter(Boolean) : []));
    report.dataset.state = !upload ? "none" : error ? "error" : doubt || choices.length ? "asks" : "read";
    report.querySelector(`[data-key="${focused}"]`)?.focus();
  }

  draw(null);
  return {
    element: html(
      "div",
      { class: "file-panel" },
      html(
        "button",
        { type: "button", class: "drop-zone", onclick: () => picker.click() },
        html("b", {}, "Choose a file"),
        " or drop it here",
      ),
      picker,
      report,
      area,
      html("button", { type: "button", onclick: () => readText(area.value) }, "Read the text"),
      about,
    ),
    open,
    destroy: () => draw(null),
    readText,
    show(upload) {
      const text = JSON.stringify(upload);
      // While another answer is being tried, the questions stay where they are.
      if (text !== received && !(upload?.reading && report.querySelector("[data-key]"))) draw(upload);
      received = text;
    },
  };
}
