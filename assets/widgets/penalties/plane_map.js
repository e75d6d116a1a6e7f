// The (c1, c2) plane of one graph: its broken region against the paper's quadrant, and the point to drag.
import { html, onResize, rem, set, svg } from "../../lib/dom.js";
import { addDownloads } from "../../lib/download.js";
import { dragPenalties, penalties } from "../penalty_controls/live.js";
import { format, show, toNumber } from "../penalty_controls/rational.js";
import { thresholds } from "../penalty_controls/reading.js";
import { HIGHEST, pointedValue, position, steppedValue } from "../penalty_controls/ruler.js";
import { FAR, mapLabels, walls } from "./map_labels.js";

const KEYS = { ArrowRight: ["c1", 1], ArrowLeft: ["c1", -1], ArrowUp: ["c2", 1], ArrowDown: ["c2", -1] };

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
  const place = ([c1, c2]) => [x(c1 >= FAR ? HIGHEST : c1), y(c2 >= FAR ? HIGHEST : c2)];
  const outline = (polygon) => (polygon?.length > 2 ? `M${polygon.map(place).join("L")}Z` : "");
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
    const floor = map.k === 1 ? 0 : 1;
    const quadrant = [
      [1, FAR],
      [1, floor],
      [FAR, floor],
      [FAR, FAR],
    ];
    const broken = map.pieces.filter((piece) => piece.polygon.length > 2);
    const excess = (piece) => piece.plane[0] - map.alphaBound;
    const worst = Math.max(2, ...broken.map(excess));
    ground.replaceChildren(
      svg("path", {
        class: "unknown-region",
        d: map.complete
          ? ""
          : outline([
              [0, 0],
              [FAR, 0],
              [FAR, FAR],
              [0, FAR],
            ]),
      }),
      svg("path", {
        class: "blank",
        d: [map.safePolygon, ...broken.map((piece) => piece.polygon)].map(outline).join(""),
      }),
      svg("path", { class: "safe-region", d: outline(map.safePolygon) }),
      svg("path", { class: "quadrant", d: outline(quadrant) }),
      ...broken.map((piece) =>
        svg("path", {
          class: "broken-piece",
          d: outline(piece.polygon),
          "fill-opacity": 0.13 + 0.3 * Math.sqrt((excess(piece) - 1) / (worst - 1)),
        }),
      ),
    );
    lines.replaceChildren(
      svg("path", {
        class: "border",
        d: border()
          .map((side) => `M${side.join("L")}`)
          .join(""),
      }),
      svg("path", {
        class: "quadrant-edge",
        d: `M${quadrant
          .slice(0, 2 + floor)
          .map(place)
          .join("L")}`,
      }),
      ...mapLabels(map, { ...frame, x, y, place }, { broken, sides: border(), floor }),
    );
  }

  /** The sides of the safe polygon that are not sides of the picture. */
  function border() {
    const sides = map.safePolygon.map((corner, index) => [map.safePolygon.at(index - 1), corner]);
    const onFrame = ([a, b]) => [0, 1].some((axis) => a[axis] === b[axis] && a[axis] % FAR === 0);
    return map.complete ? sides.filter((side) => !onFrame(side)).map((side) => side.map(place)) : [];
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
