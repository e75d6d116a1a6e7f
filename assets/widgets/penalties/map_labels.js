// The words on the penalty map: its axes, its regions' names and each patch's formula, where they fit.
import { svg } from "../../lib/dom.js";
import { fraction, toNumber } from "../penalty_controls/rational.js";
import { WORDS, unbroken } from "../penalty_controls/reading.js";
import { HIGHEST, valueAt } from "../penalty_controls/ruler.js";
import { planeFormula } from "./scoreboard.js";

const TICKS = [0, 2, HIGHEST, 0.5, 0.25, 0.75, 1.5, 5, 20]; // the first get room first

/** The graph's own threshold on one axis, when the other penalty is large: a list of two at most. */
export const walls = (map, axis) =>
  map.safe.filter((condition) => condition[axis] && !condition[1 - axis]).map((condition) => fraction(condition[2], condition[axis]));

/** `broken` are the pieces drawn, and `sides` the border on the screen. */
export function mapLabels(map, frame, { broken, sides }) {
  const { x, y, place, contour } = frame;
  const taken = []; // the boxes of the labels so far

  function tiedTag() {
    const length = ([a, b]) => Math.hypot(a[0] - b[0], a[1] - b[1]);
    const stretches = sides.flatMap((points) => points.slice(1).map((end, index) => [points[index], end]));
    const [longest] = stretches.sort((a, b) => length(b) - length(a));
    if (!longest || length(longest) < 5 * frame.unit) return null;
    const [a, b] = [...longest].sort((p, q) => p[0] - q[0] || q[1] - p[1]);
    const angle = (Math.atan2(b[1] - a[1], b[0] - a[0]) * 180) / Math.PI;
    const [width, height] = [2.7 * frame.unit, 1.2 * frame.unit];
    const middle = a.map((start, axis) => start + 0.3 * (b[axis] - start));
    taken.push([middle[0] - width / 2, middle[1] - width / 2, width, width]); // at any angle
    return svg(
      "g",
      {
        class: "tied-tag",
        transform: `translate(${middle}) rotate(${angle})`,
      },
      svg("rect", { x: -width / 2, y: -height / 2, width, height, rx: height / 2 }),
      svg("text", { dy: "0.35em" }, WORDS.tied),
    );
  }

  /** The middle of a polygon on the screen, if a text of this size fits there. */
  function roomIn(polygon, width, height) {
    const [corners, around] = [polygon.map(place), contour(polygon)];
    const middle = [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length);
    const fits = around.every(([bx, by], index) => {
      const [ax, ay] = around.at(index - 1);
      const distance = (by - ay) * (middle[0] - ax) - (bx - ax) * (middle[1] - ay);
      return distance >= (Math.abs(by - ay) * width + Math.abs(bx - ax) * height) / 2;
    });
    if (fits) taken.push([middle[0] - width / 2, middle[1] - height / 2, width, height]);
    return fits ? { x: middle[0], y: middle[1] } : null;
  }

  function formulaLabel({ plane, polygon }) {
    const labels = [`H = ${planeFormula(plane)}`, planeFormula(plane)].map((text) => {
      const room = roomIn(polygon, (0.38 * text.length + 0.3) * frame.unit, frame.unit);
      return room && svg("text", { ...room, dy: "0.35em", class: "formula" }, text);
    });
    return labels.find(Boolean);
  }

  /** Each region's name goes into the first free spot in it, as one reads. */
  function regionNames() {
    const { unit, top, bottom, left, width, height } = frame;
    const [rules, standing] = [map.rules.flat(), unbroken(map)];
    function regionAt(px, py) {
      const [c1, c2] = [valueAt((px - left) / width), valueAt((bottom - py) / height)];
      const margins = (conditions) => conditions.map(([a, b, bound]) => a * c1 + b * c2 - bound);
      if (Math.min(...margins(rules)) > 0) return "everywhere";
      if (Math.min(...margins(map.safe)) > 0) return "here";
      return Math.min(...margins(standing)) < 0 ? "broken" : map.complete ? "tied" : "unknown";
    }
    function spotIn(region, across, down) {
      const clear = (px, py) => taken.every(([bx, by, w, h]) => px > bx + w || px + across < bx || py > by + h || py + down < by);
      for (let py = top + 0.3 * unit; py + down < bottom; py += unit / 2)
        for (let px = left + 0.3 * unit; px + across < left + width; px += unit / 2) {
          const inside = ([dx, dy]) => regionAt(px + dx * across, py + dy * down) === region;
          if ([[0, 0], [1, 0], [0, 1], [1, 1], [0.5, 0.5]].every(inside) && clear(px, py)) return [px, py];
        }
      return null;
    }
    function name(region, tone, ...remarks) {
      const across = Math.max(0.62 * WORDS[tone].length, ...remarks.map((remark) => 0.42 * remark.length)) + 0.7;
      const spot = spotIn(region, across * unit, (1.7 + 1.05 * remarks.length) * unit);
      if (!spot) return null;
      return svg(
        "g",
        { "data-tone": tone, transform: `translate(${spot[0] + 0.35 * unit} ${spot[1] + 1.2 * unit})` },
        svg("text", { class: "region" }, WORDS[tone]),
        remarks.map((remark, line) => svg("text", { class: "remark", y: (line + 1) * 1.05 * unit }, remark)),
      );
    }
    return [
      map.guaranteedPolygon.length > 2 &&
        (name("everywhere", "exact", "on every graph", `by ${map.results.exact}`) ?? name("everywhere", "exact", "on all", "graphs")),
      map.safePolygon.length > 2 && name("here", "exact", "on this graph"),
      broken.length > 0 && name("broken", "broken"),
      map.complete ? map.tiedPolygon.length > 2 && name("tied", "tied") : name("unknown", "unknown"),
    ];
  }

  function axes() {
    const { unit, left, top, bottom, width, height } = frame;
    const ticksOn = (axis, at, gap) => {
      const own = map.complete
        ? walls(map, axis).map((wall) => [toNumber(wall), wall.d > 1n ? `${wall.n}/${wall.d}` : String(wall.n), "own"]).filter(([value]) => value <= HIGHEST)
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
        `c1, the price of ${map.custom ? "the edge formula" : "a clash"} (compressed above 1)`,
      ),
      svg(
        "text",
        { transform: `translate(${left - 2.6 * unit} ${top + height / 2}) rotate(-90)`, ...middle },
        map.k === 1 && !map.rules[0][0][1] ? "c2 plays no part at k = 1" : `c2, the price of ${map.custom ? "the vertex formula" : "a second colour"}`,
      ),
    );
  }

  return [tiedTag(), axes(), svg("g", {}, broken.map(formulaLabel), regionNames())].filter(Boolean);
}
