// The bits x[i,r] as a table: a row for each vertex, a column for each colour.
import { html, onResize, rem, set } from "../../lib/dom.js";
import { vertexColor } from "../../lib/graph_vertex.js";

const LABEL_CELLS = 1.2; // the width of a row's label, in cells

export function createBitTable(box, { onFlip, onPoint }) {
  const table = html("div", { class: "bit-table", onpointerleave: () => onPoint(null) });
  box.append(table);
  let [rows, k] = [[], 1];

  /** Wraps the rows into the number of columns that gives the largest cells. */
  function fit() {
    const cellWith = (columns) =>
      Math.min(box.clientWidth / (columns * (k + LABEL_CELLS + 0.3)), box.clientHeight / Math.ceil(rows.length / columns), 3.2 * rem());
    const columns = [1, 2, 3, 4, 5, 6, 8, 10, 12].reduce((best, count) => (cellWith(count) > cellWith(best) + 1 ? count : best));
    table.style.setProperty("--cell", `${Math.floor(cellWith(columns))}px`);
    table.style.gridTemplateRows = `repeat(${Math.max(1, Math.ceil(rows.length / columns))}, auto)`;
  }

  function row(label, vertex) {
    const bits = Array.from({ length: k }, (_, index) =>
      html("button", {
        type: "button",
        "aria-label": `Vertex ${label}, colour ${index + 1}`,
        style: `--color: ${vertexColor(index + 1)}`,
        onclick: () => onFlip(vertex, index + 1),
      }),
    );
    return { bits, element: html("div", { class: "bit-row", onpointerenter: () => onPoint(vertex) }, html("span", {}, label), bits) };
  }

  return {
    setShape(labels, colorCount) {
      k = colorCount;
      rows = labels.map(row);
      table.replaceChildren(...rows.map(({ element }) => element));
      fit();
    },
    show(colors) {
      rows.forEach(({ bits }, vertex) =>
        bits.forEach((bit, index) => {
          const on = colors[vertex].includes(index + 1);
          if (bit.textContent !== String(+on)) set(bit, { "aria-pressed": on }).textContent = +on;
        }),
      );
    },
    light: (vertex) => rows.forEach(({ element }, index) => element.classList.toggle("lit", index === vertex)),
    destroy: onResize(box, fit),
  };
}
