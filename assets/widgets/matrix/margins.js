// Around the cells: the variables' names where they fit, and the blocks x, s and t.
import { clamp, svg } from "../../lib/dom.js";

const SMALLEST_NAME = 8.5;
const CHARACTER_WIDTH = 0.44; // of the font size, for names, which are mostly brackets and commas
const SLANT = 55;

const nameSize = (unit) => 0.85 * unit;

/** Room for names is kept at every zoom, so that the cells stay where they are. */
export function marginsFor(model, unit, width) {
  const longest = Math.max(
    ...model.blocks.flatMap(({ start, end }) => [start, end - 1].map((index) => model.name(index).length)),
  );
  const length = Math.min(longest * CHARACTER_WIDTH * nameSize(unit), width / 5) + 0.5 * unit;
  return {
    left: length,
    top: length * Math.sin((SLANT * Math.PI) / 180) + 0.3 * unit,
    right: 1.5 * unit,
    bottom: 1.5 * unit,
  };
}

export function drawMargins(model, { order, bits }, lens, unit) {
  const { left, top, side, cell } = lens;
  const offset = (place, start) => clamp((place - start) * cell, 0, side);
  const visible = (start) =>
    order
      .slice(Math.round(start), Math.round(start + lens.visible))
      .map((variable, index) => [variable, (Math.round(start) + index + 0.5 - start) * cell]);

  function names() {
    const size = Math.min(nameSize(unit), 0.8 * cell);
    const room = (top - 0.8 * unit) / Math.sin((SLANT * Math.PI) / 180);
    const name = (variable, attributes) => {
      const text = model.name(variable);
      const squeezed = text.length * CHARACTER_WIDTH * size > room + 0.6 * unit && {
        textLength: room + 0.3 * unit,
        lengthAdjust: "spacingAndGlyphs",
      };
      return svg(
        "text",
        { class: bits[variable] ? "name on" : "name", "font-size": size, dy: "0.35em", ...attributes, ...squeezed },
        text,
      );
    };
    if (size < SMALLEST_NAME) {
      const range = (start) =>
        `${model.name(order[Math.round(start)])} to ${model.name(order[Math.round(start + lens.visible) - 1])}`;
      const style = { class: "name", "font-size": nameSize(unit), "text-anchor": "middle" };
      return [
        svg("text", { ...style, x: left + side / 2, y: top - 0.5 * unit }, range(lens.column)),
        svg(
          "text",
          { ...style, transform: `translate(${left - 0.5 * unit} ${top + side / 2}) rotate(-90)` },
          range(lens.row),
        ),
      ];
    }
    const level = visible(lens.column).every(
      ([variable]) => model.name(variable).length * CHARACTER_WIDTH * size < cell - 2,
    );
    const heading = (x) =>
      level
        ? { x, y: top - 0.7 * unit, "text-anchor": "middle" }
        : { transform: `translate(${x} ${top - 5}) rotate(${-SLANT})` };
    return [
      ...visible(lens.row).map(([variable, at]) => name(variable, { x: left - 4, y: top + at, "text-anchor": "end" })),
      ...visible(lens.column).map(([variable, at]) => name(variable, heading(left + at))),
    ];
  }

  /** Drawn as if below the columns; `transform` turns it to the side of the rows. */
  function blockLabels(start, transform, flipped) {
    const labels = model.blocks.map(({ kind, title, ...block }) => {
      const [from, to] = [offset(block.start, start), offset(block.end, start)];
      const full = to - from > 0.42 * unit * (title.length + 3);
      const [a, b] = flipped ? [side - to, side - from] : [from, to];
      return (
        to - from > 1 && [
          svg("path", {
            class: kind === "x" ? "bracket reward" : "bracket slack",
            d: `M${a + 1} 4H${Math.max(a + 2, b - 1)}`,
          }),
          svg("text", { class: "block", x: (a + b) / 2, y: 1.25 * unit }, svg("tspan", {}, kind), full && `: ${title}`),
        ]
      );
    });
    return svg("g", { transform }, labels);
  }

  function rules(places, kind) {
    const within = (start) => places.map((place) => offset(place, start)).filter((at) => at > 0.5 && at < side - 0.5);
    const d = [
      ...within(lens.row).map((at) => `M${left} ${top + at}h${side}`),
      ...within(lens.column).map((at) => `M${left + at} ${top}v${side}`),
    ];
    return svg("path", { class: kind, d: d.join("") });
  }

  // Finer rules part the vertices, or the colours, of the x block.
  const groupSize = order[1] === 1 ? model.k : model.n;
  const groups =
    groupSize > 1 && groupSize * cell > 8
      ? Array.from({ length: model.firstS / groupSize }, (_, index) => index * groupSize)
      : [];
  return [
    svg("rect", { class: "ground", x: left, y: top, width: side, height: side }),
    rules(groups, "group-rule"),
    rules(
      model.blocks.map((block) => block.start),
      "block-rule",
    ),
    ...names(),
    blockLabels(lens.column, `translate(${left} ${top + side})`, false),
    blockLabels(lens.row, `translate(${left + side} ${top + side}) rotate(-90)`, true),
  ];
}
