// Draws the parts of a page that mkcs_app/shell/recording.py noted, where Streamlit would.
import { html } from "../../lib/dom.js";

/**
 * @typedef {Record<string, any>} Part its `kind`, its `column` if it stands in one, and its own details
 * @typedef {(entry: string, component: object) => Promise<() => void>} Render from lib/link.js
 */

/**
 * @param {HTMLElement} main
 * @param {{ render: Render, unshelve: (places: Record<string, number>) => any, onSend: () => void }} tools
 */
export function createStage(main, { render, unshelve, onSend }) {
  /** @type {{ element: HTMLElement, cleanUp?: Promise<() => void> }[]} */
  let slots = [];
  let arrangement = "";
  const plotly = () => /** @type {any} */ (globalThis).Plotly;

  /**
   * Markup here was escaped by the server, or made from the product's own formulas.
   * @type {Record<string, (element: HTMLElement, part: Part) => Promise<() => void> | void>}
   */
  const draw = {
    heading: (element, part) => void (element.innerHTML = part.html),
    caption: (element, { text }) => void (element.textContent = text),
    omission: (element, { text }) => element.replaceChildren(html("h1", {}, "This step could not be computed"), html("p", {}, text)),
    formula(element, { title, mathml }) {
      element.innerHTML = mathml;
      element.prepend(html("b", {}, title));
    },
    widget(element, { entry, data }) {
      const parentElement = element.shadowRoot ?? element.attachShadow({ mode: "open" });
      return render(entry, { data: unshelve(data), parentElement, setTriggerValue: onSend });
    },
    async chart(element, { key, figure, config, description }) {
      const plot = element.firstElementChild ?? element.appendChild(html("div", { role: "img", "aria-label": description }));
      element.classList.add(`st-key-${key}`);
      await plotly().react(plot, { ...unshelve(figure), config });
      return () => plotly().purge(plot);
    },
  };

  function clear() {
    main.replaceChildren();
    slots.forEach(({ cleanUp }) => cleanUp?.then((end) => end()));
    [slots, arrangement] = [[], ""];
  }

  /** @param {Part[]} parts */
  function arrange(parts) {
    clear();
    let row = html("div");
    slots = parts.map(({ kind, key, column }) => {
      const element = html("div", { class: `part ${kind}`, hidden: key === "facts" });
      if (!column) main.append(element);
      else {
        if (main.lastChild !== row) row = main.appendChild(html("div", { class: "columns" }));
        while (!row.children[column.place]) row.append(html("div", { class: "column", style: `flex: ${100 * column.share} 1 0` }));
        row.children[column.place].append(element);
      }
      return { element };
    });
  }

  return {
    clear,
    /** Widgets that stay in their places keep their state and the focus. @param {Part[]} recorded */
    show(recorded) {
      // A page may write its heading last, into a place that it kept at the top.
      const parts = recorded.toSorted((a, b) => Number(b.kind === "heading") - Number(a.kind === "heading"));
      const wanted = JSON.stringify(parts.map(({ kind, key, column }) => [kind, key, column]));
      if (wanted !== arrangement) arrange(parts);
      arrangement = wanted;
      return Promise.all(parts.map((part, index) => (slots[index].cleanUp = draw[part.kind](slots[index].element, part) ?? undefined)));
    },
  };
}
