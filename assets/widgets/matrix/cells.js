// The visible cells as a few paths, one for each family of equal values. Only nonzero terms are ever visited.
import { clamp, rem, set, svg } from "../../lib/dom.js";

const SMALLEST_MARK = 2; // pixels; in a large matrix, cells closer than this share one mark
const ENLARGED_MARK = 0.3; // rem; smaller cells grow up to this size, or the back row would not see them
const MOST_INK = 0.12; // the share of the picture that enlarged marks may cover
const SMALLEST_TEXT = 8;

/** `layout` is { places, symmetric, bits, tried }; `lens` is { left, top, side, cell, row, column }, the last two in cells. */
export function drawCells(model, { places, symmetric, bits, tried }, lens) {
  const { cell, side } = lens;
  const gap = cell > 7 ? 1 : 0;
  const affordable = cell * model.size * Math.sqrt(MOST_INK / model.termCount);
  const mark = Math.max(clamp(affordable, SMALLEST_MARK, ENLARGED_MARK * rem()), cell - gap).toFixed(1);
  const inset = (cell - mark) / 2;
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
        lens.left + x + inset,
        lens.top + y + inset,
      ]);
  }

  for (let term = 0; term < model.termCount; term++) {
    const [a, b] = [places[model.rowOf(term)], places[model.columnOf(term)]];
    add(term, Math.min(a, b), Math.max(a, b));
    if (symmetric && a !== b) add(term, Math.max(a, b), Math.min(a, b));
  }

  const drawn = [...groups.values()]
    .sort((a, b) => a.lit - b.lit || (a.term < model.size) - (b.term < model.size)) // the diagonal on top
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
        const [floor, range] = cell > 7 ? [0.22, 0.45] : [0.8, 0.2];
        set(path, { style: `--strength: ${strength ? floor + range * strength : 0}` });
        set(element, { "font-size": size });
        texts.forEach((node) => (node.textContent = fitting[index] >= SMALLEST_TEXT ? text : ""));
      });
    },
  };
}

function meaningOf(model, term) {
  if (term < model.size) return term < model.firstS ? "reward" : "slack";
  return `${model.familyOf(term).split("-")[0]}-penalty`;
}
