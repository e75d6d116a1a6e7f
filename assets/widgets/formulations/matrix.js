// A QUBO's upper-triangular matrix, shaded on a logarithmic scale that all the cards share.
import { clamp, html, onResize, rem, set, svg } from "../../lib/dom.js";
import { addDownloads } from "../../lib/download.js";
import { hideTooltip, showTooltip } from "../../lib/tooltip.js";

const SHADES = 12;
const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

export const signed = (value) => value.toLocaleString("en").replace("-", "−");

/** `onPoint(vertices)` gets the vertices behind the cell that the pointer or the arrow keys are on. */
export function createMatrix(box, onPoint) {
  const picture = svg("svg", { role: "img", tabindex: 0 });
  const cursor = svg("rect", { class: "cursor" });
  const spoken = html("div", { class: "unseen", "aria-live": "polite" });
  const entry = (kind) => html("li", {}, html("i", { class: kind }), `${kind} the energy`);
  const legend = html("ul", { class: "unseen", "data-legend": "matrix" }, ["lowers", "raises"].map(entry));
  box.append(picture, spoken, legend);
  addDownloads(box, "matrix");
  let [matrix, values, place] = [{ size: 0, cells: [] }, new Map(), [0, 0]];
  let [left, top, step, darkest] = [0, 0, 1, 1];

  const square = (row, column) => ({ x: left + column * step, y: top + row * step, width: step, height: step });

  function draw() {
    const [width, height] = [box.clientWidth, box.clientHeight];
    const side = Math.min(width - 2, height - 2, matrix.size * 3 * rem());
    if (side <= 0) return picture.replaceChildren();
    [left, top, step] = [(width - side) / 2, (height - side) / 2, side / matrix.size];
    const largest = Math.max(1, ...matrix.cells.map(([, , value]) => Math.abs(value)));
    const frame = svg("rect", { class: "frame", x: left, y: top, width: side, height: side });
    picture.replaceChildren(frame, ...shades(), ...numbers(largest), ...extraBits(side), cursor);
  }

  /** One path for each sign and shade keeps thousands of cells cheap. */
  function shades() {
    const paths = new Map();
    const size = step - (step > 6 ? 1 : 0);
    for (const [row, column, value] of matrix.cells) {
      const shade = Math.sign(value) * Math.ceil((SHADES * Math.log1p(Math.abs(value))) / Math.log1p(darkest));
      const { x, y } = square(row, column);
      paths.set(shade, `${paths.get(shade) ?? ""}M${x.toFixed(1)} ${y.toFixed(1)}h${size}v${size}h${-size}z`);
    }
    return [...paths].map(([shade, d]) =>
      svg("path", { d, class: shade < 0 ? "lowers" : "raises", opacity: 0.12 + (0.76 * Math.abs(shade)) / SHADES }),
    );
  }

  function numbers(largest) {
    const size = Math.min(0.5 * step, (1.65 * step) / (String(largest).length + 1), 1.1 * rem());
    if (size < 0.55 * rem()) return [];
    return matrix.cells.map(([row, column, value]) => {
      const { x, y } = square(row + 0.48, column + 0.48);
      return svg("text", { x, y, dy: "0.34em", "font-size": size, "text-anchor": "middle" }, signed(value));
    });
  }

  /** A line between the vertices' bits and the extra ones, named in the empty corner. */
  function extraBits(side) {
    const split = matrix.vertexBits * step;
    if (split > side - 0.5) return [];
    const line = svg("path", { class: "split", d: `M${left + split} ${top}v${side}M${left} ${top + split}h${side}` });
    return [line, svg("text", { class: "extras", x: left + 4, y: top + side - 5 }, matrix.extras)];
  }

  function describe(row, column) {
    const value = signed(values.get(row * matrix.size + column) ?? 0);
    if (!matrix.names) return `Largest in this block of ${matrix.block} × ${matrix.block}: ${value}`;
    return `${value} · ${matrix.names[row]}${row === column ? "" : ` · ${matrix.names[column]}`}`;
  }

  function point(row, column) {
    place = [row, column].map((index) => clamp(index, 0, matrix.size - 1));
    if (!matrix.size || place[0] > place[1]) return leave();
    const [cell, frame] = [square(...place), picture.getBoundingClientRect()];
    set(cursor, cell);
    spoken.textContent = describe(...place);
    showTooltip(spoken.textContent, frame.left + cell.x + step, frame.top + cell.y);
    onPoint([...new Set(place.flatMap((index) => matrix.vertices?.[index] ?? []))]);
  }

  function leave() {
    set(cursor, { width: 0 });
    hideTooltip();
    onPoint([]);
  }

  set(picture, {
    onpointermove: (event) => {
      const frame = picture.getBoundingClientRect();
      const at = [event.clientY - frame.top - top, event.clientX - frame.left - left].map((x) => Math.floor(x / step));
      return at.every((index) => index >= 0 && index < matrix.size) ? point(...at) : leave();
    },
    onpointerleave: leave,
    onblur: leave,
    onkeydown: (event) => {
      if (!MOVES[event.key]) return;
      event.preventDefault();
      const [row, column] = place.map((index, axis) => index + MOVES[event.key][axis]);
      // At the diagonal, the cursor slides along it.
      if (row <= column) point(row, column);
      else point(...Array(2).fill(event.key === "ArrowDown" ? row : column));
    },
  });

  const stopWatching = onResize(box, draw);
  return {
    show(next, title, largestOfAll) {
      [matrix, darkest] = [next, largestOfAll];
      values = new Map(matrix.cells.map(([row, column, value]) => [row * matrix.size + column, value]));
      set(picture, { "aria-label": `Matrix of the formulation “${title}”. Arrow keys read its cells.` });
      leave();
      draw();
    },
    destroy: stopWatching,
  };
}
