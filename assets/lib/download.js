// Saving files, and figures as SVG or PNG.
import { html, set, svg, token } from "./dom.js";
import { figureNotes } from "./figure_notes.js";

const PAINT = [
  ...["fill", "fill-opacity", "stroke", "stroke-width", "stroke-opacity", "stroke-dasharray", "stroke-linecap"],
  ...["stroke-linejoin", "opacity", "display", "visibility", "paint-order", "vector-effect", "stop-color"],
  ...["font-family", "font-size", "font-weight", "font-style", "text-anchor", "dominant-baseline", "white-space"],
];
const PNG_SCALE = 2;

export function saveFile(name, content, type = "application/octet-stream") {
  const href = URL.createObjectURL(content instanceof Blob ? content : new Blob([content], { type }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A copy that carries its styles, since it leaves the style sheets behind. */
function styledCopy(layer) {
  const copy = layer.cloneNode(true);
  const copies = [copy, ...copy.querySelectorAll("*")];
  [layer, ...layer.querySelectorAll("*")].forEach((original, index) => {
    const computed = getComputedStyle(original);
    copies[index].setAttribute("style", PAINT.map((name) => `${name}:${computed.getPropertyValue(name)}`).join(";"));
    // Elsewhere another font may stand in, and a wider one would run into its neighbours.
    if (original.localName === "text" && !original.querySelector("tspan.line")) {
      const length = original.getComputedTextLength();
      if (length) set(copies[index], { textLength: length, lengthAdjust: "spacingAndGlyphs" });
    }
  });
  return copy;
}

/** All SVG and canvas layers in an element, as they are placed, in one SVG document with a title and a legend. */
function figureSvg(element, name) {
  const frame = element.getBoundingClientRect();
  const { title, legend } = figureNotes(element, name, frame.width);
  const layers = [...element.querySelectorAll("svg, canvas")]
    .filter((layer) => !layer.parentElement.closest("svg, button") && layer.getBoundingClientRect().width)
    .map((layer) => {
      const { left, top, width, height } = layer.getBoundingClientRect();
      const place = { x: left - frame.left, y: top - frame.top, width, height };
      if (layer instanceof HTMLCanvasElement) return svg("image", { ...place, href: layer.toDataURL() });
      return set(styledCopy(layer), place);
    });
  const drawn = { width: Math.round(frame.width), height: Math.round(frame.height) };
  const size = { ...drawn, height: title.height + drawn.height + legend.height };
  set(legend.element, { transform: `translate(0 ${title.height + drawn.height})` });
  const parts = [title.element, svg("svg", { ...drawn, y: title.height }, layers), legend.element];
  const background = svg("rect", { ...size, fill: token("--page") });
  const picture = svg("svg", { ...size, viewBox: `0 0 ${size.width} ${size.height}` }, background, parts);
  return new XMLSerializer().serializeToString(picture);
}

async function toPng(source) {
  const image = html("img", { src: `data:image/svg+xml,${encodeURIComponent(source)}` });
  await image.decode();
  const canvas = html("canvas", { width: image.width * PNG_SCALE, height: image.height * PNG_SCALE });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

/** Adds SVG and PNG buttons to the corner of a figure. They show on pointing and on focus. */
export function addDownloads(element, name) {
  const button = (format, make) =>
    html(
      "button",
      {
        type: "button",
        "aria-label": `Download the ${name} as ${format}`,
        onpointerdown: (event) => event.stopPropagation(),
        onclick: async (event) => {
          event.stopPropagation();
          saveFile(`${name.replace(/\W+/g, "-")}.${format.toLowerCase()}`, await make(figureSvg(element, name)));
        },
      },
      format,
    );
  element.dataset.figure = name;
  element.append(html("div", { class: "figure-downloads" }, button("SVG", (source) => source), button("PNG", toPng)));
}
