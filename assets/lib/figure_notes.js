// What a downloaded figure needs in order to stand alone: a title with the problem's name, and its legend.
//
// A legend drawn in HTML names its figure in `data-legend`. Around a figure, `data-caption` gives its
// title, and `data-omit` lists the parts of the problem that it varies or ignores.
import { html, rem, svg, token } from "./dom.js";

/** @typedef {{ element: SVGElement, height: number }} Strip */

const COLORS = /(?:rgba?|color)\([^)]*\)/g;
const PROBLEM_PARTS = ["graph", "k", "form", "penalties"];

/** @type {Record<string, string>} */
let problem = {};

/** @param {Record<string, string>} parts the words for each of `PROBLEM_PARTS` */
export const nameProblem = (parts) => void (problem = parts);

/**
 * @param {HTMLElement} figure
 * @param {string} name
 */
function titleOf(figure, name) {
  const caption = figure.closest("[data-caption]")?.getAttribute("data-caption") ?? name[0].toUpperCase() + name.slice(1);
  const omitted = figure.closest("[data-omit]")?.getAttribute("data-omit")?.split(" ") ?? [];
  const subject = PROBLEM_PARTS.filter((part) => problem[part] && !omitted.includes(part)).map((part) => problem[part]);
  return [caption, subject.join(", ")].filter(Boolean).join(caption.endsWith("?") ? " " : ": ");
}

/**
 * The entries of the legend nearest to the figure.
 * @param {Element | null} around
 * @param {string} name
 * @returns {HTMLElement[]}
 */
function legendEntries(around, name) {
  if (!around) return [];
  const legend = [...around.querySelectorAll("[data-legend]")].find((each) => each.getAttribute("data-legend") === name);
  if (!legend) return legendEntries(around.parentElement, name);
  const entries = /** @type {HTMLElement[]} */ (legend.matches("ul, dl") ? [...legend.children] : [legend]);
  return entries.filter((entry) => entry.getClientRects().length);
}

/**
 * An HTML swatch as shapes, with the middle of its left side at the origin.
 * @param {Element} swatch
 */
function swatchShapes(swatch) {
  const { width, height } = swatch.getBoundingClientRect();
  const style = getComputedStyle(swatch);
  const [ground = style.backgroundColor, ...others] = new Set(style.backgroundImage.match(COLORS));
  const rx = style.borderTopLeftRadius.endsWith("%") ? width / 2 : parseFloat(style.borderTopLeftRadius);
  const box = { y: -height / 2, width, height, rx };
  const outline = parseFloat(style.borderTopWidth) && { stroke: style.borderTopColor, "stroke-dasharray": style.borderTopStyle === "dashed" && "3 2" };
  const hatching = `M0 0L${width / 2} ${-height / 2}M0 ${height / 2}L${width} ${-height / 2}M${width / 2} ${height / 2}L${width} 0`;
  const second = style.backgroundImage.startsWith("repeating")
    ? svg("path", { d: hatching, stroke: others[0], "stroke-width": 1.5 })
    : svg("rect", { ...box, fill: others[0], style: "clip-path: inset(0 0 0 50%)" });
  return { width, shapes: [svg("rect", { ...box, fill: ground, ...outline }), others.length > 0 && second] };
}

/**
 * Texts, each with its swatch if it has one, in as many rows as the width asks for.
 * @param {{ text: string, swatch?: Element | null }[]} items
 * @param {{ width: number, gap: number, weight: number }} layout `gap` is in units of the type size
 * @returns {Strip}
 */
function flow(items, { width, gap, weight }) {
  const [size, family] = [0.88 * rem(), token("--font")];
  const pen = html("canvas").getContext("2d");
  pen.font = `${weight} ${size}px ${family}`;
  const [margin, rowHeight] = [0.6 * size, 1.45 * size];
  let [x, row] = [margin, 0];
  const placed = items.map(({ text, swatch }) => {
    const mark = swatch && swatchShapes(swatch);
    const indent = mark ? mark.width + 0.4 * size : 0;
    const length = Math.min(pen.measureText(text).width, width - 2 * margin - indent);
    if (x > margin && x + indent + length > width - margin) [x, row] = [margin, row + 1];
    const words = svg("text", { x: indent, dy: "0.35em", textLength: length, lengthAdjust: "spacingAndGlyphs" }, text);
    const item = svg("g", { transform: `translate(${x} ${margin / 2 + (row + 0.5) * rowHeight})` }, mark?.shapes, words);
    x += indent + length + gap * size;
    return item;
  });
  const element = svg("g", { fill: token("--ink"), "font-family": family, "font-size": size, "font-weight": weight }, placed);
  return { element, height: items.length && Math.ceil(margin + (row + 1) * rowHeight) };
}

/**
 * The strips above and below a figure of this width.
 * @param {HTMLElement} figure
 * @param {string} name
 * @param {number} width
 */
export function figureNotes(figure, name, width) {
  // A title breaks between its phrases, or between words where a phrase is long.
  const phrases = titleOf(figure, name).split(/(?<=[:,]) /).flatMap((phrase) => (phrase.length > 28 ? phrase.split(" ") : phrase));
  const entries = legendEntries(figure, name).map((entry) => ({
    text: entry.innerText.trim().replace(/\s*\n\s*/, ": ").replace(/\s*\n\s*/g, ", "), // name: value, remark
    swatch: entry.querySelector("i:empty"),
  }));
  return {
    title: flow(phrases.map((text) => ({ text })), { width, gap: 0.25, weight: 650 }),
    legend: flow(entries, { width, gap: 1.1, weight: 400 }),
  };
}
