// The matrix with its labels and blocks, and pointing, clicking, zooming and panning by mouse or keyboard.
import { clamp, html, onResize, rem, set, svg } from "../../lib/dom.js";
import { addDownloads } from "../../lib/download.js";
import { drawCells } from "./cells.js";
import { drawMargins, marginsFor } from "./margins.js";

const MOVES = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };
const FEWEST_VISIBLE = 10;
const DRAG_PIXELS = 4;

/** `onPoint({ variables, mirrored } or null)` follows the pointer; `onFlip(variable)` is a click on the diagonal. */
export function createHeatmap(box, { onPoint, onFlip }) {
  let [model, layout, lens, cells, valueOf, cursor, marked, grab] = [null, null, null, null, null, null, [], null];
  let sight = { visible: 1, row: 0, column: 0 };
  let pending = 0;
  const [margins, cellLayer, bands, ring] = [
    svg("g"),
    svg("g"),
    svg("path", { class: "cross-hair" }),
    svg("path", { class: "ring" }),
  ];
  const inside = svg("svg", {}, bands, cellLayer, ring);
  const picture = svg("svg", { "aria-hidden": true }, margins, inside);
  const surface = html("div", {
    class: "surface",
    tabindex: 0,
    role: "application",
    "data-testid": "heatmap",
    "aria-label":
      "The matrix. Arrow keys move between cells, Enter flips a variable on the diagonal, plus and minus zoom.",
    onpointerdown: (event) =>
      (grab = event.button === 0 ? { x: event.clientX, y: event.clientY, ...sight, moved: false } : null),
    onpointermove: follow,
    onpointerup: letGo,
    onpointercancel: () => (grab = null),
    onpointerleave: (event) => event.pointerType !== "touch" && point(null),
    onfocus: () => surface.matches(":focus-visible") && point([Math.ceil(sight.row), Math.ceil(sight.column)]),
    onblur: () => point(null),
    onkeydown: press,
  });
  surface.addEventListener("wheel", spin, { passive: false });
  const button = (label, text, factor) =>
    html("button", { type: "button", "aria-label": label, onclick: () => zoom(factor, corner()) }, text);
  const zoomButtons = html(
    "div",
    { class: "segmented zoom" },
    button("Zoom in", "+", 2),
    button("Zoom out", "−", 0.5),
    button("Show the whole matrix", "All", 1e-9),
  );
  box.append(picture, surface);
  addDownloads(box, "matrix");

  /** The middle of a sparse matrix is mostly empty, so buttons zoom toward the first visible variable. */
  const corner = () => [sight.row, sight.column];

  function placeOf(event) {
    const { left, top } = surface.getBoundingClientRect();
    return [sight.row + (event.clientY - top) / lens.cell, sight.column + (event.clientX - left) / lens.cell];
  }

  function follow(event) {
    if (!lens) return;
    const [dx, dy] = grab && event.buttons ? [event.clientX - grab.x, event.clientY - grab.y] : [0, 0];
    if (sight.visible < model.size && (grab?.moved || Math.hypot(dx, dy) > DRAG_PIXELS)) {
      grab.moved = true;
      surface.setPointerCapture(event.pointerId);
      look({ row: grab.row - dy / lens.cell, column: grab.column - dx / lens.cell });
    } else point(nearestCell(placeOf(event)));
  }

  /** When cells are smaller than the pointer, the nearest nonzero one within its reach. */
  function nearestCell([row, column]) {
    let [best, least] = [[Math.floor(row), Math.floor(column)], 3 / lens.cell];
    for (let term = 0; lens.cell < 4 && term < model.termCount; term++) {
      const [a, b] = [layout.places[model.rowOf(term)], layout.places[model.columnOf(term)]];
      const cell = a > b === (layout.symmetric && row > column) ? [a, b] : [b, a];
      const distance = Math.max(Math.abs(cell[0] + 0.5 - row), Math.abs(cell[1] + 0.5 - column));
      if (distance < least) [best, least] = [cell, distance];
    }
    return best;
  }

  function letGo(event) {
    if (grab && !grab.moved && lens) {
      point(nearestCell(placeOf(event)));
      flip();
    }
    grab = null;
  }

  function flip() {
    if (cursor && cursor[0] === cursor[1]) onFlip(layout.order[cursor[0]]);
  }

  function spin(event) {
    if (!lens || model.size <= FEWEST_VISIBLE) return;
    event.preventDefault();
    zoom(Math.exp(-clamp(event.deltaY, -120, 120) / 300), placeOf(event));
  }

  function press(event) {
    if (!lens || event.altKey || event.ctrlKey || event.metaKey) return;
    const [from, factor] = [cursor ?? [0, 0], { "+": 2, "=": 2, "-": 0.5 }[event.key]];
    if (event.key in MOVES) {
      point(from.map((place, axis) => place + MOVES[event.key][axis]));
      const [row, column] = [sight.row, sight.column].map((start, axis) =>
        clamp(start, cursor[axis] + 1 - sight.visible, cursor[axis]),
      );
      look({ row, column });
    } else if (factor) zoom(factor, from);
    else if (event.key === "Enter" || event.key === " ") flip();
    else return;
    event.preventDefault();
  }

  function zoom(factor, [row, column]) {
    const visible = clamp(sight.visible / factor, Math.min(FEWEST_VISIBLE, model.size), model.size);
    const kept = visible / sight.visible;
    look({ visible, row: row - (row - sight.row) * kept, column: column - (column - sight.column) * kept });
  }

  function look(changes) {
    const { visible, row, column } = { ...sight, ...changes };
    sight = { visible, row: clamp(row, 0, model.size - visible), column: clamp(column, 0, model.size - visible) };
    pending ||= requestAnimationFrame(draw);
  }

  function point(cell) {
    if (!model?.size) return;
    cursor = cell && cell.map((place) => clamp(place, 0, model.size - 1));
    drawPointer();
    onPoint(cursor && { variables: cursor.map((place) => layout.order[place]), mirrored: cursor[0] > cursor[1] });
  }

  function draw() {
    pending = 0;
    const [width, height, unit] = [box.clientWidth, box.clientHeight, rem()];
    picture.style.display = surface.style.display = model?.size ? "" : "none";
    zoomButtons.hidden = !(model?.size > FEWEST_VISIBLE);
    if (!model?.size || !width || !height) return void (lens = cells = null);
    const { left, top, right, bottom } = marginsFor(model, unit, width);
    const side = Math.max(1, Math.min(width - left - right, height - top - bottom));
    lens = { left: left + (width - left - right - side) / 2, top, side, cell: side / sight.visible, ...sight };
    set(inside, { x: lens.left, y: top, width: side, height: side, viewBox: `${lens.left} ${top} ${side} ${side}` });
    surface.style.cssText = `left: ${lens.left}px; top: ${top}px; width: ${side}px; height: ${side}px`;
    set(surface, { "data-zoomed": sight.visible < model.size });
    cells = drawCells(model, layout, lens);
    cellLayer.replaceChildren(...cells.elements);
    margins.replaceChildren(...drawMargins(model, layout, lens, unit));
    if (valueOf) cells.paint(valueOf, unit);
    drawPointer();
  }

  function drawPointer() {
    if (!lens) return;
    const { left, top, side, cell } = lens;
    const [x, y, size] = [
      (column) => left + (column - lens.column) * cell,
      (row) => top + (row - lens.row) * cell,
      Math.max(cell, 2),
    ];
    const crosses = cursor ? [cursor] : marked.map((variable) => [layout.places[variable], layout.places[variable]]);
    const strips = crosses.map(
      ([row, column]) => `M${left} ${y(row)}h${side}v${size}h${-side}zM${x(column)} ${top}h${size}v${side}h${-size}z`,
    );
    set(bands, { d: strips.join("") });
    set(ring, { d: cursor ? `M${x(cursor[1])} ${y(cursor[0])}h${size}v${size}h${-size}z` : "" });
    set(surface, { "data-diagonal": Boolean(cursor) && cursor[0] === cursor[1] });
  }

  const stopWatching = onResize(box, draw);
  return {
    zoomButtons,
    /** `nextLayout` is { order, places, symmetric, bits, tried }. Cells that `bits` switch on are lit; if `tried`, the rest fade. */
    setMatrix(nextModel, nextLayout) {
      if (nextModel.size !== model?.size)
        [sight, cursor, marked] = [{ visible: nextModel.size, row: 0, column: 0 }, null, []];
      [model, layout, valueOf] = [nextModel, nextLayout, null];
      draw();
    },
    paint(nextValueOf) {
      valueOf = nextValueOf;
      cells?.paint(valueOf, rem());
    },
    /** Picks out the rows and columns of these variables. */
    mark(variables) {
      marked = variables;
      drawPointer();
    },
    destroy() {
      stopWatching();
      cancelAnimationFrame(pending);
    },
  };
}
