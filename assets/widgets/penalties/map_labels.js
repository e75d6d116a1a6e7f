// The words on the penalty map: its axes, its regions' names and each patch's formula, where they fit.
import { svg } from "../../lib/dom.js";
import { fraction, toNumber } from "../penalty_controls/rational.js";
import { WORDS } from "../penalty_controls/reading.js";
import { HIGHEST } from "../penalty_controls/ruler.js";
import { planeFormula } from "./scoreboard.js";

export const FAR = 2; // polygons end here, and nothing changes further out
const TICKS = [0, 2, HIGHEST, 0.5, 0.25, 0.75, 1.5, 5, 20]; // the first get room first

/** The graph's own threshold on one axis, when the other penalty is large: a list of one or none. */
export const walls = (map, axis) =>
  map.safe.filter((condition) => !condition[1 - axis]).map((condition) => fraction(condition[2], condition[axis]));

/** `broken` are the pieces drawn, `sides` the border on the screen, and `floor` the c2 at which the guarantee starts. */
export function mapLabels(map, frame, { broken, sides, floor }) {
  const { x, y, place } = frame;

  function tiedTag() {
    const length = ([a, b]) => Math.hypot(a[0] - b[0], a[1] - b[1]);
    const [longest] = [...sides].sort((a, b) => length(b) - length(a));
    if (!longest || length(longest) < 5 * frame.unit) return null;
    const [a, b] = [...longest].sort((p, q) => p[0] - q[0] || q[1] - p[1]);
    const angle = (Math.atan2(b[1] - a[1], b[0] - a[0]) * 180) / Math.PI;
    const [width, height] = [2.7 * frame.unit, 1.2 * frame.unit];
    return svg(
      "g",
      {
        class: "tied-tag",
        transform: `translate(${a.map((start, axis) => start + 0.3 * (b[axis] - start))}) rotate(${angle})`,
      },
      svg("rect", { x: -width / 2, y: -height / 2, width, height, rx: height / 2 }),
      svg("text", { dy: "0.35em" }, WORDS.tied),
    );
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

  function regionNames() {
    const { unit, top, bottom, left, width } = frame;
    const right = left + width;
    const name = (tone, at, title, ...remarks) =>
      svg(
        "g",
        { "data-tone": tone, transform: `translate(${at[0]} ${at[1]})`, "text-anchor": at[2] },
        svg("text", { class: "region" }, title),
        remarks.map((remark, line) => svg("text", { class: "remark", y: (line + 1) * 1.05 * unit }, remark)),
      );
    const [wall = 0, base = 0] = [0, 1].map((axis) => walls(map, axis).map(toNumber)[0]);
    const [high, low] = [top + 1.5 * unit, bottom - 1.6 * unit];
    const forgiven =
      floor && y(base) - y(1) > 3 * unit
        ? [right - 0.6 * unit, y(1) + 1.5 * unit, "end"]
        : x(1) - x(wall) > 5.5 * unit && [x(1) - 0.6 * unit, high, "end"];
    const brokenAt = (point) =>
      broken.some(({ plane: [h0, h1, h2] }) => h0 - point[0] * h1 - point[1] * h2 > map.alphaBound);
    const reach = (4.6 * unit) / (x(1) - left);
    const spots = [
      { ifBroken: [reach, FAR], at: [left + 0.6 * unit, high, "start"] },
      { ifBroken: [FAR, 0.2], at: [right - 0.6 * unit, low + unit, "end"] },
      { ifBroken: [0.01, 0.01], at: [left + 0.5 * unit, low + 1.1 * unit, "start"] },
    ];
    const brokenSpot = spots.find(({ ifBroken }) => brokenAt(ifBroken))?.at;
    return [
      name("exact", [x(1) + 0.7 * unit, high, "start"], "Exact", "on every graph", `by ${map.results.exact}`),
      forgiven && name("exact", forgiven, "Exact", "on this graph"),
      brokenSpot && name("broken", brokenSpot, WORDS.broken),
      !map.complete &&
        !brokenAt([0.9, floor ? 0.9 : 1]) &&
        wall > 0.9 &&
        name("unknown", [x(1) - 0.6 * unit, y(0.85), "end"], WORDS.unknown),
    ];
  }

  function axes() {
    const { unit, left, top, bottom, width, height } = frame;
    const ticksOn = (axis, at, gap) => {
      const own = map.complete
        ? walls(map, axis).map((wall) => [toNumber(wall), wall.d > 1n ? `${wall.n}/${wall.d}` : "1", "own"])
        : [];
      const wanted = [...own, [1, "1", "one"], ...TICKS.map((tick) => [tick, String(tick)])];
      return wanted.reduce(
        (kept, tick) => (kept.every(([other]) => Math.abs(at(other) - at(tick[0])) > gap) ? [...kept, tick] : kept),
        [],
      );
    };
    const middle = { "text-anchor": "middle" };
    return svg(
      "g",
      { class: "axes" },
      svg("path", { class: "axis", d: `M${left} ${top}V${bottom}h${width}` }),
      ticksOn(0, x, 2 * unit).map(([value, text, kind]) => [
        svg("path", { class: "axis", d: `M${x(value)} ${bottom}v4` }),
        svg("text", { class: kind, x: x(value), y: bottom + 1.2 * unit, ...middle }, text),
      ]),
      ticksOn(1, y, 1.2 * unit).map(([value, text, kind]) => [
        svg("path", { class: "axis", d: `M${left} ${y(value)}h-4` }),
        svg("text", { class: kind, x: left - 0.45 * unit, y: y(value), dy: "0.35em", "text-anchor": "end" }, text),
      ]),
      svg(
        "text",
        { x: left + width / 2, y: bottom + 2.35 * unit, ...middle },
        "c1, the price of a clash (compressed above 1)",
      ),
      svg(
        "text",
        { transform: `translate(${left - 2.6 * unit} ${top + height / 2}) rotate(-90)`, ...middle },
        map.k === 1 ? "c2 plays no part at k = 1" : "c2, the price of a second colour",
      ),
    );
  }

  return [tiedTag(), axes(), svg("g", {}, broken.map(formulaLabel), regionNames())].filter(Boolean);
}
