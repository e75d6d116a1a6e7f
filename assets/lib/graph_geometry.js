// Where the vertices and their labels go in a drawing of a given size.
import { clamp } from "./dom.js";

const UNIT_SQUARE = { left: 0, top: 0, right: 1, bottom: 1 };

export function boundsOf({ positions, radius }) {
  if (!positions.length) return UNIT_SQUARE;
  const reach = (radius ?? 0) / 2;
  const [xs, ys] = [0, 1].map((axis) => positions.map((point) => point[axis]));
  return {
    left: Math.min(...xs) - reach,
    top: Math.min(...ys) - reach,
    right: Math.max(...xs) + reach,
    bottom: Math.max(...ys) + reach,
  };
}

/** The transform { zoom, x, y } that centres `bounds` in the drawing, without distortion. */
export function fitting({ left, top, right, bottom }, width, height, marginX, marginY) {
  const zoom = Math.min(
    Math.max(1, width - 2 * marginX) / Math.max(right - left, 0.3),
    Math.max(1, height - 2 * marginY) / Math.max(bottom - top, 0.3),
  );
  return { zoom, x: (width - zoom * (left + right)) / 2, y: (height - zoom * (top + bottom)) / 2 };
}

/** As large as the typical distance between nearest vertices allows. */
export function vertexRadius(points, largest) {
  const step = Math.ceil(points.length / 60);
  const nearest = points
    .filter((_, index) => index % step === 0)
    .map((point) =>
      points.reduce(
        (least, other) => (other === point ? least : Math.min(least, Math.hypot(point[0] - other[0], point[1] - other[1]))),
        Infinity,
      ),
    )
    .sort((a, b) => a - b);
  return clamp(0.36 * (nearest[Math.floor(nearest.length / 4)] ?? Infinity), Math.min(2, largest), largest);
}

/** For each vertex, the middle of the widest angle between its edges: the place for its label. */
function labelAngles(points, edges) {
  const directions = points.map(() => []);
  for (const [i, j] of edges) {
    directions[i].push(Math.atan2(points[j][1] - points[i][1], points[j][0] - points[i][0]));
    directions[j].push(Math.atan2(points[i][1] - points[j][1], points[i][0] - points[j][0]));
  }
  return directions.map((angles) => {
    angles.sort((a, b) => a - b);
    let [best, widest] = [-Math.PI / 2, 0];
    angles.forEach((angle, index) => {
      const width = (angles[index + 1] ?? angles[0] + 2 * Math.PI) - angle;
      if (width > widest + 1e-6) [best, widest] = [angle + width / 2, width];
    });
    return best;
  });
}

/** Each label beside its vertex, on the best side that is free. One with no free side is left to the tooltip. */
export function placeLabels(points, edges, texts, radius, size) {
  const taken = points.map(([x, y]) => ({ x, y, halfWidth: 0.75 * radius, halfHeight: 0.75 * radius }));
  const overlap = (a, b) => Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth && Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight;
  return labelAngles(points, edges).flatMap((best, index) => {
    const text = texts[index];
    for (const turn of [0, 0.25, -0.25, 0.5, -0.5, 1]) {
      const [dx, dy] = [Math.cos(best + turn * Math.PI), Math.sin(best + turn * Math.PI)];
      const side = Math.abs(dx) > 0.35 ? Math.sign(dx) : 0;
      const [x, y] = [points[index][0] + dx * (radius + 6), points[index][1] + dy * (radius + 4 + size / 2)];
      const halfWidth = 0.26 * size * text.length;
      const box = { x: x + side * halfWidth, y, halfWidth, halfHeight: 0.45 * size };
      if (taken.some((other) => overlap(box, other))) continue;
      taken.push(box);
      return [{ text, x, y, anchor: ["end", "middle", "start"][side + 1] }];
    }
    return [];
  });
}

/** The slice of a disc between two shares of a full turn, clockwise from the top. */
export function slicePath(radius, from, to) {
  const rim = (turn) => [Math.sin, (angle) => -Math.cos(angle)].map((f) => (radius * f(2 * Math.PI * turn)).toFixed(2));
  if (to - from > 0.998) return `M0 ${-radius}a${radius} ${radius} 0 0 1 0 ${2 * radius}a${radius} ${radius} 0 0 1 0 ${-2 * radius}`;
  return `M0 0L${rim(from)}A${radius} ${radius} 0 ${to - from > 0.5 ? 1 : 0} 1 ${rim(to)}Z`;
}
