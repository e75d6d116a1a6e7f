// An embedded problem on its chip, with pan, zoom and an inset of the whole chip.
//
// Nothing is drawn during a gesture. The last sharp picture, and a picture of the whole chip behind
// it, are moved by CSS transforms; the sharp one is drawn again when the gesture rests.
import { clamp, html, onResize, rem, set, svg } from "../../lib/dom.js";
import { addDownloads } from "../../lib/download.js";
import { counted } from "../../lib/text.js";
import { hideTooltip, showTooltip } from "../../lib/tooltip.js";
import { clearedContext, paintChains, paintIdle, paintOutline } from "./canvas_layers.js";
import { chainShapes } from "./chain_layer.js";
import { listenForGestures } from "./gestures.js";
import { boundsOf, framing, framingBeside, latticeOf, projection } from "./lattice.js";
import { variableMeaning, variableName } from "./variables.js";

const REST_MS = 180;
const BACKDROP_PIXELS = 1000;
const MARGIN = 1.2;
const KEYS = "Arrow keys pan, plus and minus zoom, 0 fits, and n and p step through the chains.";

/** `onPoint(variable or null)` and `onPick(variable or null)`; `onFit()` may ask for another zoom with `fit(zoom)`. */
export function createChipView(box, { onPoint, onPick, onFit, name = "embedding" } = {}) {
  const [backdrop, idle, outline] = ["backdrop", "", ""].map((name) => html("canvas", { class: name }));
  const [chains, lit] = [svg("g"), svg("g", { class: "lit" })];
  const sharp = html("div", { class: "sharp" }, idle, svg("svg", { "aria-hidden": true }, chains, lit));
  const surface = html("div", { class: "surface", tabindex: 0, role: "application" }, backdrop, sharp);
  const frame = svg("rect");
  const inset = html("div", { class: "inset", onclick: jump }, outline, svg("svg", { "aria-hidden": true }, frame));
  const button = (text, label, onclick) => html("button", { type: "button", "aria-label": label, onclick }, text);
  const tools = html(
    "div",
    { class: "chip-tools segmented" },
    button("+", "Zoom in", () => zoomBy(1.6)),
    button("−", "Zoom out", () => zoomBy(1 / 1.6)),
    button("Fit", "Fit the part in use", refit),
    button("Chip", "Show the whole chip", () => moveTo(whole())),
  );
  const element = html("div", { class: "chip-view" }, surface, inset, tools);
  box.append(element);
  addDownloads(element, name);

  let [scene, signature, read, litVariables, pointed] = [null, "", null, null, null];
  let [width, height, camera, drawnWith, moved, resting, backdropReady] = [0, 0, null, null, false, 0, false];

  const whole = () => framing(scene.lattice.bounds, width, height, MARGIN);
  const inUse = (limit) =>
    scene.owners.size ? framingBeside(boundsOf(scene.lattice, scene.owners.keys()), width, height, MARGIN, inset.clientWidth, limit) : whole();
  const closest = () => 3.2 * rem();
  const radiusAt = (zoom) => Math.round(10 * clamp(0.44 * zoom, 1.1, 1.05 * rem())) / 10;
  const currentView = () => projection(scene.lattice, drawnWith, width, height);

  function fit(zoom = closest()) {
    if (!scene || !width || moved) return;
    camera = inUse(zoom);
    draw();
  }

  function refit() {
    moved = false;
    (onFit ?? fit)();
  }

  function draw() {
    clearTimeout(resting);
    drawnWith = camera;
    paintIdle(clearedContext(idle, width, height), scene.lattice, scene.embedded, currentView(), radiusAt(camera.zoom));
    drawChains();
    place();
    backdrop.hidden = true;
    element.dataset.zoom = camera.zoom.toFixed(2);
  }

  function drawChains() {
    if (!drawnWith) return;
    const shapes = scene.embedded ? chainShapes(scene, currentView(), radiusAt(drawnWith.zoom), { read }) : [];
    chains.replaceChildren(svg("g", {}, shapes));
    drawLit();
  }

  function drawLit() {
    const only = drawnWith && scene.embedded && litVariables?.size ? litVariables : null;
    const shapes = only && chainShapes(scene, currentView(), Math.max(2.5, radiusAt(drawnWith.zoom)), { only, read });
    lit.replaceChildren(...(only ? [svg("rect", { class: "veil", width, height }), svg("g", { "data-lit": only.size }, shapes)] : []));
  }

  /** Moves the pictures to where the camera is now. */
  function place() {
    const transform = (from, fromWidth, fromHeight) => {
      const factor = camera.zoom / from.zoom;
      const shift = (axis, size, fromSize) => size / 2 + (from[axis] - camera[axis]) * camera.zoom - (factor * fromSize) / 2;
      return `translate(${shift("x", width, fromWidth)}px, ${shift("y", height, fromHeight)}px) scale(${factor})`;
    };
    sharp.style.transform = camera === drawnWith ? "" : transform(drawnWith, width, height);
    backdrop.style.transform = transform(squareCamera(BACKDROP_PIXELS), BACKDROP_PIXELS, BACKDROP_PIXELS);
    const [side, small] = [inset.clientWidth, squareCamera(inset.clientWidth)];
    const [across, down] = [width, height].map((size) => (size * small.zoom) / camera.zoom);
    const corner = (axis, size) => side / 2 + (camera[axis] - small[axis]) * small.zoom - size / 2;
    set(frame, { x: corner("x", across), y: corner("y", down), width: across, height: down });
  }

  const squareCamera = (side) => framing(scene.lattice.bounds, side || 1, side || 1, MARGIN);

  function drawWholeChip(canvas, side, paint, density) {
    const view = projection(scene.lattice, squareCamera(side), side, side);
    const context = clearedContext(canvas, side, side, density);
    paint(context, view);
    paintChains(context, scene.embedded, view, Math.max(0.7, 0.44 * view.zoom));
  }

  function prepareBackdrop() {
    if (backdropReady || !scene) return;
    backdropReady = true;
    drawWholeChip(backdrop, BACKDROP_PIXELS, (context, view) => paintIdle(context, scene.lattice, scene.embedded, view, radiusAt(view.zoom)), 1);
  }

  function moveTo({ x, y, zoom }) {
    const { left, right, top, bottom } = scene.lattice.bounds;
    camera = { x: clamp(x, left, right), y: clamp(y, top, bottom), zoom };
    moved = true;
    prepareBackdrop();
    backdrop.hidden = false;
    hideTooltip();
    place();
    clearTimeout(resting);
    resting = setTimeout(draw, REST_MS);
  }

  function zoomBy(factor, x = width / 2, y = height / 2) {
    const zoom = clamp(camera.zoom * factor, 0.8 * whole().zoom, 2 * closest());
    const slide = 1 / camera.zoom - 1 / zoom;
    moveTo({ x: camera.x + (x - width / 2) * slide, y: camera.y + (y - height / 2) * slide, zoom });
  }

  function jump(event) {
    const [area, small] = [inset.getBoundingClientRect(), squareCamera(inset.clientWidth)];
    const [dx, dy] = [event.clientX - area.left - area.width / 2, event.clientY - area.top - area.height / 2];
    moveTo({ x: small.x + dx / small.zoom, y: small.y + dy / small.zoom, zoom: camera.zoom });
  }

  function describe(variable) {
    const [meaning, length] = [scene.embedded.variables[variable], scene.embedded.chains[variable].length];
    const state = read?.broken.has(variable) ? ", broken" : "";
    return `${variableName(meaning, scene.labels)}: ${variableMeaning(meaning, scene.labels)}\nChain of ${counted(length, "qubit")}${state}`;
  }

  function pointAt(variable) {
    if (variable !== pointed) onPoint?.(scene.embedded?.variables[(pointed = variable)] ?? null);
  }

  function point(x, y, event) {
    if (!camera) return;
    const view = projection(scene.lattice, camera, width, height);
    const nearest = (qubits, reach) => {
      let found = null;
      for (const qubit of qubits) {
        const distance = Math.hypot(view.x(qubit) - x, view.y(qubit) - y);
        if (distance < reach) [found, reach] = [qubit, distance];
      }
      return found;
    };
    const radius = radiusAt(camera.zoom);
    const qubit = nearest(scene.owners.keys(), radius + 6) ?? nearest(scene.lattice.qubits, radius);
    pointAt(scene.owners.get(qubit) ?? null);
    if (qubit === null) return hideTooltip();
    const unused = scene.embedded?.deadQubits.includes(qubit) ? "dead" : "idle";
    const value = read ? ` read ${Number(read.ones.has(qubit))}` : "";
    showTooltip(pointed === null ? `Qubit ${qubit}, ${unused}` : `${describe(pointed)}\nQubit ${qubit}${value}`, event.clientX, event.clientY);
  }

  listenForGestures(surface, {
    point,
    zoom: zoomBy,
    fit: refit,
    pan: (dx, dy) => moveTo({ x: camera.x - dx / camera.zoom, y: camera.y - dy / camera.zoom, zoom: camera.zoom }),
    pick: () => onPick?.(scene.embedded?.variables[pointed] ?? null),
    leave() {
      hideTooltip();
      pointAt(null);
    },
    step(direction) {
      const count = scene.embedded?.chains.length;
      if (!count) return;
      pointAt(((pointed ?? (direction > 0 ? -1 : 0)) + direction + count) % count);
      const corner = surface.getBoundingClientRect();
      showTooltip(describe(pointed), corner.left, corner.top - 8);
    },
  });
  surface.addEventListener("pointerenter", prepareBackdrop);

  function redraw() {
    [width, height, backdropReady] = [element.clientWidth, element.clientHeight, false];
    if (!scene || !width || !height) return;
    drawWholeChip(outline, inset.clientWidth, (context, view) => paintOutline(context, scene.lattice, view));
    if (moved) draw();
    else (onFit ?? fit)();
  }

  const stopWatching = onResize(element, redraw);
  return {
    fit,
    fittingZoom: () => (scene?.owners.size && width ? inUse(closest()).zoom : closest()),
    /** `embedded` may be null, for an empty chip. The view stays where it is unless something changed. */
    setScene(latticeData, embedded, labels) {
      const next = JSON.stringify([latticeData.title, embedded, labels]);
      if (next === signature) return;
      const owners = new Map(embedded?.chains.flatMap((chain, variable) => chain.map((qubit) => [qubit, variable])));
      scene = { lattice: latticeOf(latticeData), embedded, labels, owners };
      [signature, read, litVariables, pointed, moved, drawnWith] = [next, null, null, null, false, null];
      set(surface, { "aria-label": `${latticeData.title} with ${counted(owners.size, "qubit")} in use. ${KEYS}` });
      redraw();
    },
    /** Lights the variables that pass a test, or none for null. Gives their chains. */
    light(test) {
      const variables = test && scene?.embedded ? [...scene.embedded.variables.keys()].filter((index) => test(scene.embedded.variables[index])) : [];
      litVariables = new Set(variables);
      drawLit();
      return variables.map((variable) => scene.embedded.chains[variable]);
    },
    showRead(next) {
      read = next;
      drawChains();
    },
    destroy() {
      clearTimeout(resting);
      stopWatching();
      hideTooltip();
    },
  };
}
