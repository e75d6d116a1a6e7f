// The visible cells as a few paths, one for each family of equal values. Only nonzero terms are ever visited.
import { set, svg } from "../../lib/dom.js";

const SMALLEST_MARK = 2; // pixels; in a large matrix, cells closer than this share one mark
const SMALLEST_TEXT = 8;

/** `layout` is { places, symmetric, bits, tried }; `lens` is { left, top, side, cell, row, column }, the last two in cells. */
export function drawCells(model, { places, symmetric, bits, tried }, lens) {
  const { cell, side } = lens;
  const gap = cell > 7 ? 1 : 0;
  const mark = Math.max(SMALLEST_MARK, cell - gap).toFixed(1);
  const groups = new Map();

  function add(term, row, column) {
    let [x, y] = [(column - lens.column) * cell, (row - lens.row) * cell];
    if (x < -cell || y < -cell || x > side || y > side) return;
    if (cell < SMALLEST_MARK) [x, y] = [Math.floor(x), Math.floor(y)];
    const family = model.familyOf(term);
    const lit = Boolean(bits[model.rowOf(term)] && bits[model.columnOf(term)]);
    const key = `${family} ${lit}`;
    if (!groups.has(key)) groups.set(key, { family, lit, term, corners: new Map() });
    groups
      .get(key)
      .corners.set(Math.round(x + 1000) * 1e5 + Math.round(y + 1000), [
        lens.left + x + gap / 2,
        lens.top + y + gap / 2,
      ]);
  }

  for (let term = 0; term < model.termCount; term++) {
    const [a, b] = [places[model.rowOf(term)], places[model.columnOf(term)]];
    add(term, Math.min(a, b), Math.max(a, b));
    if (symmetric && a !== b) add(term, Math.max(a, b), Math.min(a, b));
  }

  const drawn = [...groups.values()]
    .sort((a, b) => a.lit - b.lit)
    .map(({ family, lit, term, corners }) => {
      const spots = [...corners.values()];
      const path = svg("path", {
        d: spots.map(([x, y]) => `M${x.toFixed(1)} ${y.toFixed(1)}h${mark}v${mark}h-${mark}z`).join(""),
      });
      const texts =
        0.62 * cell >= SMALLEST_TEXT
          ? spots.map(([x, y]) => svg("text", { x: x + mark / 2, y: y + mark / 2, dy: "0.35em" }))
          : [];
      const attributes = {
        class: `family ${meaningOf(model, term)}`,
        "data-lit": lit && spots.length,
        "data-dim": tried && !lit,
        "data-roomy": cell > 5,
      };
      return { family, path, texts, element: svg("g", attributes, path, texts) };
    });

  return {
    elements: drawn.map((group) => group.element),
    /** `valueOf(family)` gives { text, strength }, with a strength from 0 to 1. */
    paint(valueOf, unit) {
      const values = drawn.map(({ family }) => valueOf(family));
      const fitting = values.map(({ text }) => (cell - 2) / (0.52 * (text.length - 0.6 * text.includes("."))));
      const size = Math.min(1.3 * unit, 0.62 * cell, ...fitting.filter((own) => own >= SMALLEST_TEXT));
      drawn.forEach(({ path, texts, element }, index) => {
        const { text, strength } = values[index];
        const floor = cell > 5 ? 0.22 : 0.6;
        set(path, { style: `--strength: ${strength ? floor + 0.45 * strength : 0}` });
        set(element, { "font-size": size });
        texts.forEach((node) => (node.textContent = fitting[index] >= SMALLEST_TEXT ? text : ""));
      });
    },
  };
}

function meaningOf(model, term) {
  if (term < model.size) return term < model.firstS ? "reward" : "slack";
  return `${model.familyOf(term)}-penalty`;
}
