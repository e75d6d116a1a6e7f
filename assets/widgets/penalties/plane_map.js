// The (c1, c2) plane of one graph: its broken region against the paper's quadrant, and the point to drag.
import { html, onResize, rem, set, svg } from "../../lib/dom.js";
import { addDownloads } from "../../lib/download.js";
import { dragPenalties, penalties } from "./controls/live.js";
import { format, fraction, show, toNumber } from "./controls/rational.js";
import { WORDS, thresholds } from "./controls/reading.js";
import { HIGHEST, pointedValue, position, steppedValue } from "./controls/ruler.js";
import { planeFormula } from "./scoreboard.js";

const FAR = 2; // polygons end here, and nothing changes further out
const TICKS = [0, 0.25, 0.5, 0.75, 1, 1.5, 2, 5, 20, HIGHEST];
const KEYS = { ArrowRight: ["c1", 1], ArrowLeft: ["c1", -1], ArrowUp: ["c2", 1], ArrowDown: ["c2", -1] };

export function createPlaneMap(box) {
  let [map, reading, frame] = [null, null, null];
  const [ground, patch, lines, guides] = [svg("g"), svg("path", { class: "winning" }), svg("g"), svg("path", { class: "guides" })];
  const caption = svg("text", { class: "point-label" });
  const handle = svg("g", { class: "handle", "data-testid": "map-point" }, svg("circle", { class: "halo" }), svg("circle", { class: "dot" }));
  const picture = svg("svg", { "aria-hidden": true }, ground, patch, lines, guides, caption, handle);
  const surface = html("div", { class: "surface", tabindex: 0, role: "application", "data-testid": "penalty-map", onkeydown: press });
  box.append(picture, surface);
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
      const c2 = pointedValue(shares.c2, height, walls(1));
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

  /** The graph's own threshold on one axis, when the other penalty is large. */
  const walls = (axis) => map.safe.filter((condition) => !condition[1 - axis]).map((condition) => fraction(condition[2], condition[axis]));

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
    const quadrant = [[1, FAR], [1, floor], [FAR, floor], [FAR, FAR]];
    const broken = map.pieces.filter((piece) => piece.polygon.length > 2);
    const excess = (piece) => piece.plane[0] - map.alphaBound;
    const worst = Math.max(2, ...broken.map(excess));
    ground.replaceChildren(
      svg("path", { class: "unknown-region", d: map.complete ? "" : outline([[0, 0], [FAR, 0], [FAR, FAR], [0, FAR]]) }),
      svg("path", { class: "blank", d: [map.safePolygon, ...broken.map((piece) => piece.polygon)].map(outline).join("") }),
      svg("path", { class: "safe-region", d: outline(map.safePolygon) }),
      svg("path", { class: "quadrant", d: outline(quadrant) }),
      ...broken.map((piece) => svg("path", { class: "broken-piece", d: outline(piece.polygon), "fill-opacity": 0.13 + 0.3 * Math.sqrt((excess(piece) - 1) / (worst - 1)) })),
    );
    lines.replaceChildren(
      svg("path", { class: "border", d: border().map((side) => `M${side.join("L")}`).join("") }),
      svg("path", { class: "quadrant-edge", d: `M${quadrant.slice(0, 2 + floor).map(place).join("L")}` }),
      tiedTag(border()),
      axes(),
      svg("g", { class: "names" }, broken.map(formulaLabel), regionNames(broken, floor)),
    );
  }

  /** The sides of the safe polygon that are not sides of the picture. */
  function border() {
    const sides = map.safePolygon.map((corner, index) => [map.safePolygon.at(index - 1), corner]);
    const onFrame = ([a, b]) => [0, 1].some((axis) => a[axis] === b[axis] && a[axis] % FAR === 0);
    return map.complete ? sides.filter((side) => !onFrame(side)).map((side) => side.map(place)) : [];
  }

  function tiedTag(sides) {
    const length = ([a, b]) => Math.hypot(a[0] - b[0], a[1] - b[1]);
    const [longest] = [...sides].sort((a, b) => length(b) - length(a));
    if (!longest || length(longest) < 5 * frame.unit) return null;
    const [a, b] = [...longest].sort((p, q) => p[0] - q[0] || q[1] - p[1]);
    const angle = (Math.atan2(b[1] - a[1], b[0] - a[0]) * 180) / Math.PI;
    const [width, height] = [2.7 * frame.unit, 1.2 * frame.unit];
    return svg("g", { class: "tied-tag", transform: `translate(${a.map((start, axis) => start + 0.3 * (b[axis] - start))}) rotate(${angle})` },
      svg("rect", { x: -width / 2, y: -height / 2, width, height, rx: height / 2 }),
      svg("text", { dy: "0.35em" }, WORDS.tied));
  }

  /** The middle of a polygon on the screen, if a text of this size fits there. */
  function roomIn(polygon, width, height) {
    const corners = polygon.map(place);
    const middle = [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length);
    const fits = corners.every(([bx, by], index) => {
      const [ax, ay] = corners.at(index - 1);
      const distance = Math.abs((bx - ax) * (middle[1] - ay) - (by - ay) * (middle[0] - ax));
      return distance >= (Math.abs(by - ay) * width + Math.abs(bx - ax) * height) / 2;
    });
    return fits ? { x: middle[0], y: middle[1] } : null;
  }

  function formulaLabel({ plane, polygon }) {
    const labels = [`H = ${planeFormula(plane)}`, planeFormula(plane)].map((text) => {
      const room = roomIn(polygon, (0.38 * text.length + 0.3) * frame.unit, frame.unit);
      return room && svg("text", { ...room, dy: "0.35em", class: "formula" }, text);
    });
    return labels.find(Boolean);
  }

  function regionNames(broken, floor) {
    const { unit, top, bottom, left, width } = frame;
    const right = left + width;
    const name = (tone, at, title, ...remarks) =>
      svg("g", { "data-tone": tone, transform: `translate(${at[0]} ${at[1]})`, "text-anchor": at[2] },
        svg("text", { class: "region" }, title),
        remarks.map((remark, line) => svg("text", { class: "remark", y: (line + 1) * 1.05 * unit }, remark)));
    const [wall = 0, base = 0] = [0, 1].map((axis) => walls(axis).map(toNumber)[0]);
    const [high, low] = [top + 1.5 * unit, bottom - 1.6 * unit];
    const forgiven = floor && y(base) - y(1) > 3 * unit ? [right - 0.6 * unit, y(1) + 1.5 * unit, "end"] : x(1) - x(wall) > 5.5 * unit && [x(1) - 0.6 * unit, high, "end"];
    const brokenAt = (point) => broken.some(({ plane: [h0, h1, h2] }) => h0 - point[0] * h1 - point[1] * h2 > map.alphaBound);
    const reach = (4.6 * unit) / (x(1) - left);
    const spots = [[[reach, FAR], [left + 0.6 * unit, high, "start"]], [[FAR, 0.2], [right - 0.6 * unit, low + unit, "end"]], [[0.01, 0.01], [left + 0.5 * unit, low + 1.1 * unit, "start"]]];
    const brokenSpot = spots.find(([point]) => brokenAt(point))?.[1];
    return [
      name("exact", [x(1) + 0.7 * unit, high, "start"], "Exact", "on every graph", `by ${map.results.exact}`),
      forgiven && name("exact", forgiven, "Exact", "on this graph"),
      brokenSpot && name("broken", brokenSpot, WORDS.broken),
      !map.complete && !brokenAt([0.9, floor ? 0.9 : 1]) && wall > 0.9 && name("unknown", [x(1) - 0.6 * unit, y(0.85), "end"], WORDS.unknown),
    ];
  }

  function axes() {
    const { unit, left, top, bottom, width, height } = frame;
    const ticksOn = (axis, at, gap) => {
      const own = map.complete ? walls(axis).map((wall) => [toNumber(wall), wall.d > 1n ? `${wall.n}/${wall.d}` : "1", "own"]) : [];
      const wanted = [...own, [1, "1", "one"], ...[0, 2, HIGHEST, 0.5, ...TICKS].map((tick) => [tick, String(tick)])];
      return wanted.reduce((kept, tick) => (kept.every(([other]) => Math.abs(at(other) - at(tick[0])) > gap) ? [...kept, tick] : kept), []);
    };
    const middle = { "text-anchor": "middle" };
    return svg("g", { class: "axes" },
      svg("path", { class: "axis", d: `M${left} ${top}V${bottom}h${width}` }),
      ticksOn(0, x, 2 * unit).map(([value, text, kind]) => [
        svg("path", { class: "axis", d: `M${x(value)} ${bottom}v4` }),
        svg("text", { class: kind, x: x(value), y: bottom + 1.2 * unit, ...middle }, text),
      ]),
      ticksOn(1, y, 1.2 * unit).map(([value, text, kind]) => [
        svg("path", { class: "axis", d: `M${left} ${y(value)}h-4` }),
        svg("text", { class: kind, x: left - 0.45 * unit, y: y(value), dy: "0.35em", "text-anchor": "end" }, text),
      ]),
      svg("text", { x: left + width / 2, y: bottom + 2.35 * unit, ...middle }, "c1, the price of a clash (compressed above 1)"),
      svg("text", { transform: `translate(${left - 2.6 * unit} ${top + height / 2}) rotate(-90)`, ...middle },
        map.k === 1 ? "c2 plays no part at k = 1" : "c2, the price of a second colour"));
  }

  function drawPoint() {
    if (!frame || !reading) return;
    const { c1, c2 } = penalties.point;
    const [px, py] = [x(toNumber(c1)), y(toNumber(c2))];
    set(handle, { transform: `translate(${px} ${py})`, "data-tone": reading.outcome });
    set(guides, { d: `M${frame.left} ${py}H${px}V${frame.bottom}` });
    set(patch, { d: reading.outcome === "broken" ? outline(reading.winner.polygon) : "" });
    const [flip, below] = [px > frame.left + frame.width - 7 * frame.unit, py < frame.bottom - 2 * frame.unit];
    set(caption, { x: px + (flip ? -0.9 : 0.9) * frame.unit, y: py + (below ? 1.5 : -0.9) * frame.unit, "text-anchor": flip ? "end" : "start" });
    caption.textContent = `(${show(c1)}, ${show(c2)})`;
    set(surface, { "aria-label": `Map of the penalties, at c1 = ${format(c1)} and c2 = ${format(c2)}. The arrow keys move the point.` });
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
