// The (c1, c2) plane of one graph: its broken region against the guarantee, and the point to drag.
import { html, onResize, rem, set, svg } from "../../lib/dom.js";
import { addDownloads } from "../../lib/download.js";
import { dragPenalties, penalties } from "../penalty_controls/live.js";
import { format, show, toNumber } from "../penalty_controls/rational.js";
import { thresholds } from "../penalty_controls/reading.js";
import { HIGHEST, pointedValue, position, steppedValue } from "../penalty_controls/ruler.js";
import { mapLabels, walls } from "./map_labels.js";

const KEYS = { ArrowRight: ["c1", 1], ArrowLeft: ["c1", -1], ArrowUp: ["c2", 1], ArrowDown: ["c2", -1] };
const BENDS = [1, ...Array.from({ length: 16 }, (_, index) => 2 * (HIGHEST / 2) ** (index / 16))];

/** The axes are compressed above 1, so a slanted side bends there. */
function pointsAlong([a, b]) {
  const slanted = a[0] !== b[0] && a[1] !== b[1];
  const shares = slanted ? [0, 1].flatMap((axis) => BENDS.map((bend) => (bend - a[axis]) / (b[axis] - a[axis]))) : [];
  const inner = shares.filter((share) => share > 0 && share < 1).sort((p, q) => p - q);
  return [a, ...inner.map((share) => a.map((start, axis) => start + share * (b[axis] - start))), b];
}

export function createPlaneMap(box) {
  let [map, reading, frame] = [null, null, null];
  const [ground, patch, lines, guides] = [
    svg("g"),
    svg("path", { class: "winning" }),
    svg("g"),
    svg("path", { class: "guides" }),
  ];
  const caption = svg("text", { class: "point-label" });
  const handle = svg(
    "g",
    { class: "handle", "data-testid": "map-point" },
    svg("circle", { class: "halo" }),
    svg("circle", { class: "dot" }),
  );
  const picture = svg("svg", { "aria-hidden": true }, ground, patch, lines, guides, caption, handle);
  const surface = html("div", {
    class: "surface",
    tabindex: 0,
    role: "application",
    "data-testid": "penalty-map",
    onkeydown: press,
  });
  box.append(picture, surface);
  box.dataset.omit = "penalties"; // the map marks them itself
  addDownloads(box, "penalty map");

  const x = (value) => frame.left + position(value) * frame.width;
  const y = (value) => frame.bottom - position(value) * frame.height;
  const place = ([c1, c2]) => [x(c1), y(c2)];
  const sidesOf = (polygon) => polygon.map((corner, index) => [polygon.at(index - 1), corner]);
  const curve = (side) => pointsAlong(side).map(place);
  const contour = (polygon) => sidesOf(polygon).flatMap((side) => curve(side).slice(1));
  const outline = (polygon) => (polygon?.length > 2 ? `M${contour(polygon).join("L")}Z` : "");
  const stopsFor = (name, point = penalties.point) => thresholds(map, point, name);

  dragPenalties(
    surface,
    (event) => {
      const { left, bottom, width, height } = surface.getBoundingClientRect();
      const shares = { c1: (event.clientX - left) / width, c2: (bottom - event.clientY) / height };
      const c2 = pointedValue(shares.c2, height, walls(map, 1));
      penalties.preview({ c1: pointedValue(shares.c1, width, stopsFor("c1", { ...penalties.point, c2 })), c2 });
    },
    () => surface.focus({ preventScroll: true, focusVisible: false }),
  );

  function press(event) {
    if (!(event.key in KEYS) || event.altKey || event.metaKey) return;
    event.preventDefault();
    const [name, direction] = KEYS[event.key];
    penalties.preview({ [name]: steppedValue(penalties.point[name], direction, event.shiftKey, stopsFor(name)) });
  }

  function layOut() {
    const [width, height, unit] = [box.clientWidth, box.clientHeight, rem()];
    if (!map || !width || !height) return;
    const [left, top, bottom] = [3.5 * unit, 0.7 * unit, height - 2.7 * unit];
    frame = { left, top, bottom, unit, width: width - left - 0.9 * unit, height: bottom - top };
    surface.style.cssText = `left: ${left}px; top: ${top}px; width: ${frame.width}px; height: ${frame.height}px`;
    [1.05, 0.48].forEach((size, index) => set(handle.children[index], { r: size * unit }));
    drawGround();
    drawPoint();
  }

  function drawGround() {
    const broken = map.pieces.filter((piece) => piece.polygon.length > 2);
    const excess = (piece) => Math.max(1, Math.abs(piece.plane[0] - map.alphaBound));
    const worst = Math.max(2, ...broken.map(excess));
    const whole = [
      [0, 0],
      [HIGHEST, 0],
      [HIGHEST, HIGHEST],
      [0, HIGHEST],
    ];
    const tied = map.complete ? map.tiedPolygon : [];
    const sides = map.complete ? innerSides(map.safePolygon) : [];
    const path = (kind, curves) => svg("path", { class: kind, d: curves.map((points) => `M${points.join("L")}`).join("") });
    ground.replaceChildren(
      svg("path", { class: "unknown-region", d: map.complete ? "" : outline(whole) }),
      svg("path", {
        class: "blank",
        d: [map.safePolygon, ...broken.map((piece) => piece.polygon)].map(outline).join(""),
      }),
      svg("path", { class: "safe-region", d: outline(map.safePolygon) }),
      svg("path", { class: "tied-region", d: outline(tied) }),
      svg("path", { class: "quadrant", d: outline(map.guaranteedPolygon) }),
      ...broken.map((piece) =>
        svg("path", {
          class: "broken-piece",
          d: outline(piece.polygon),
          "fill-opacity": 0.13 + 0.3 * Math.sqrt((excess(piece) - 1) / (worst - 1)),
        }),
      ),
    );
    lines.replaceChildren(
      path("border", sides),
      path("quadrant-edge", innerSides(map.guaranteedPolygon)),
      ...mapLabels(map, { ...frame, x, y, place, contour }, { broken, sides }),
    );
  }

  /** On the screen, the sides of a polygon that are not sides of the picture. */
  function innerSides(polygon) {
    const onFrame = ([a, b]) => [0, 1].some((axis) => a[axis] === b[axis] && a[axis] % HIGHEST === 0);
    return sidesOf(polygon)
      .filter((side) => !onFrame(side))
      .map(curve);
  }

  function drawPoint() {
    if (!frame || !reading) return;
    const { c1, c2 } = penalties.point;
    const [px, py] = [x(toNumber(c1)), y(toNumber(c2))];
    set(handle, { transform: `translate(${px} ${py})`, "data-tone": reading.outcome });
    set(guides, { d: `M${frame.left} ${py}H${px}V${frame.bottom}` });
    set(patch, { d: reading.outcome === "broken" ? outline(reading.winner.polygon) : "" });
    const [flip, below] = [px > frame.left + frame.width - 7 * frame.unit, py < frame.bottom - 2 * frame.unit];
    set(caption, {
      x: px + (flip ? -0.9 : 0.9) * frame.unit,
      y: py + (below ? 1.5 : -0.9) * frame.unit,
      "text-anchor": flip ? "end" : "start",
    });
    caption.textContent = `(${show(c1)}, ${show(c2)})`;
    set(surface, {
      "aria-label": `Map of the penalties, at c1 = ${format(c1)} and c2 = ${format(c2)}. The arrow keys move the point.`,
    });
  }

  return {
    destroy: onResize(box, layOut),
    setMap(next) {
      [map, reading] = [next, null];
      layOut();
    },
    show(next) {
      reading = next;
      drawPoint();
    },
  };
}
