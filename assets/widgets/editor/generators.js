// Random graphs. The controls only put a name such as gnp:8:0.5:3 into the address bar.
import { clamp, html } from "../../lib/dom.js";
import { commit } from "../../lib/view.js";

const PAUSE_MS = 120;

// A slider ends at `slider`; its box goes on to `max`, where even the densest graph is within the limits.
const count = (title, value, slider = 60, max = 600) => ({ title, value, min: 1, slider, max, step: 1 });
const share = (title, value) => ({ title, value, min: 0, slider: 1, max: 1, step: 0.01 });

const families = (limits) => ({
  gnp: {
    title: "G(n, p)",
    about: "Each pair of vertices is joined with probability p. These are the paper's graphs.",
    fields: [count("Vertices n", 8), share("Probability p", 0.5)],
  },
  regular: {
    title: "Regular",
    about: "Every vertex has the same number of neighbours.",
    fields: [count("Vertices", 10), count("Degree", 3, 12, limits.degree)],
    fault: ([n, degree]) =>
      degree >= n
        ? "The degree must be below the number of vertices."
        : (n * degree) % 2
          ? "An odd degree needs an even number of vertices."
          : "",
  },
  bipartite: {
    title: "Bipartite",
    about: "Edges run only between the two sides, so two colours always reach every vertex.",
    fields: [count("Left side", 4, 30, 300), count("Right side", 4, 30, 300), share("Probability p", 0.5)],
  },
  disk: {
    title: "Wi-Fi",
    about: "Access points whose ranges overlap need different channels. Drag one, and the edges follow.",
    fields: [count("Access points", 16), share("Range", 0.35)],
  },
});

export function createGenerators(limits) {
  const table = families(limits);
  let [kind, timer, sliding] = ["gnp", 0, false];
  const seed = { title: "Seed", value: 1, min: 0, max: limits.seed, step: 1 };
  const remark = html("p", { class: "remark", "aria-live": "polite" });

  function generate({ replace = false } = {}) {
    clearTimeout(timer);
    timer = 0;
    const values = table[kind].fields.map(({ value }) => value);
    if (!refresh()) commit({ graph: [kind, ...values, seed.value].join(":") }, { replace });
  }

  function numberBox(field) {
    const onchange = ({ target }) => {
      const typed = field.step === 1 ? Math.round(target.valueAsNumber) : Number(target.valueAsNumber.toFixed(6));
      if (!Number.isNaN(typed)) field.value = clamp(typed, field.min, field.max);
      target.value = field.value;
      generate();
    };
    const { min, max, step, title } = field;
    return (field.box = html("input", { type: "number", min, max, step, "aria-label": title, onchange }));
  }

  function slider(field) {
    // One drag is one step for Back.
    const slide = () => {
      generate({ replace: sliding });
      sliding = true;
    };
    const oninput = ({ target }) => {
      field.box.value = field.value = target.valueAsNumber;
      timer ||= setTimeout(slide, PAUSE_MS);
    };
    const onchange = () => {
      slide();
      sliding = false;
    };
    const { min, step, title } = field;
    return (field.range = html("input", {
      type: "range",
      min,
      max: field.slider,
      step,
      "aria-label": `${title} slider`,
      oninput,
      onchange,
    }));
  }

  function reroll() {
    seed.value = (seed.value + 1 + Math.floor(Math.random() * 998)) % 1000;
    generate();
  }

  for (const [name, family] of Object.entries(table)) {
    const onclick = () => {
      kind = name;
      generate();
    };
    family.button = html("button", { type: "button", onclick }, family.title);
    family.element = html(
      "div",
      { class: "fields" },
      family.fields.map((field) =>
        html("div", { class: "field" }, html("span", {}, field.title), numberBox(field), slider(field)),
      ),
    );
  }
  const element = html(
    "div",
    { class: "generators" },
    html(
      "div",
      { class: "segmented", role: "group", "aria-label": "Kind of graph" },
      Object.values(table).map(({ button }) => button),
    ),
    Object.values(table).map((family) => family.element),
    html(
      "div",
      { class: "seed" },
      html("span", {}, "Seed"),
      numberBox(seed),
      html("button", { type: "button", class: "primary", onclick: reroll }, "Re-roll"),
    ),
    remark,
  );

  /** Gives the reason why no graph has these values, if there is one. */
  function refresh() {
    for (const [name, family] of Object.entries(table)) {
      family.button.setAttribute("aria-pressed", name === kind);
      family.element.hidden = name !== kind;
    }
    for (const field of [...table[kind].fields, seed]) {
      if (!field.box.matches(":focus")) field.box.value = field.value;
      if (field.range) field.range.value = field.value;
    }
    const fault = table[kind].fault?.(table[kind].fields.map(({ value }) => value));
    remark.textContent = fault || table[kind].about;
    remark.classList.toggle("fault", Boolean(fault));
    return fault;
  }

  let shown;
  refresh();
  return {
    element,
    /** Sets the controls to the name of the graph on show, if it is one of these families. */
    show(name) {
      const [family, ...values] = name?.split(":") ?? [];
      if (name !== shown && Object.hasOwn(table, family) && !sliding && !timer) {
        kind = family;
        [...table[kind].fields, seed].forEach((field, index) => (field.value = Number(values[index])));
        refresh();
      }
      shown = name;
    },
    destroy: () => clearTimeout(timer),
  };
}
