// The edits of a graph { labels, positions, edges, radius, title }. Each gives a new graph.

export const EMPTY = { labels: [], positions: [], edges: [] };

export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const sameEdge = ([a, b], [i, j]) => (a === i && b === j) || (a === j && b === i);
export const hasEdge = (graph, edge) => graph.edges.some((other) => sameEdge(other, edge));

/** In a Wi-Fi network the edges follow from the distances. Any other graph is no longer what its title says. */
function rebuilt({ labels, positions, edges, radius }) {
  if (!radius) return { labels, positions, edges };
  const near = positions.flatMap((point, i) =>
    positions.flatMap((other, j) => (i < j && distance(point, other) <= radius + 1e-9 ? [[i, j]] : [])),
  );
  return { labels, positions, edges: near, radius, title: "Your Wi-Fi network" };
}

function freeLabel(labels) {
  const numbers = labels.filter((label) => /^\d{1,9}$/.test(label)).map(Number);
  let next = Math.max(numbers.length ? 0 : labels.length, ...numbers.map((number) => number + 1));
  while (labels.includes(String(next))) next += 1;
  return String(next);
}

export const addVertex = (graph, point) =>
  rebuilt({ ...graph, labels: [...graph.labels, freeLabel(graph.labels)], positions: [...graph.positions, point] });

export function moveVertex({ labels, positions, edges, radius, title }, vertex, point) {
  const moved = { labels, positions: positions.with(vertex, point), edges, radius, title };
  return radius ? rebuilt(moved) : moved;
}

export const renameVertex = (graph, vertex, label) => rebuilt({ ...graph, labels: graph.labels.with(vertex, label) });

export const removeVertex = (graph, vertex) =>
  rebuilt({
    labels: graph.labels.toSpliced(vertex, 1),
    positions: graph.positions.toSpliced(vertex, 1),
    edges: graph.edges.filter((edge) => !edge.includes(vertex)).map((edge) => edge.map((end) => end - (end > vertex))),
    radius: graph.radius,
  });

export const addEdge = ({ labels, positions, edges }, [i, j]) => ({
  labels,
  positions,
  edges: [...edges, [Math.min(i, j), Math.max(i, j)]],
});

export const removeEdge = ({ labels, positions, edges }, edge) => ({
  labels,
  positions,
  edges: edges.filter((other) => !sameEdge(other, edge)),
});

/** An `unplaced` graph goes to the server without positions, and comes back laid out. */
export const tidy = ({ labels, positions, edges, radius, title }) => ({
  labels,
  positions,
  edges,
  title: radius ? null : title,
  unplaced: true,
});

/** A spot within [[left, top], [right, bottom]] that is clear of `points`, and near `anchors` if there are any. */
export function freeSpot(points, [[left, top], [right, bottom]], anchors = []) {
  const enough = 0.7 * Math.sqrt(((right - left) * (bottom - top)) / (points.length + 6));
  const targets = anchors.length ? anchors : [[(left + right) / 2, (top + bottom) / 2]];
  let [best, bestScore] = [null, -Infinity];
  for (let i = 0; i < 400; i += 1) {
    // An even, irregular scatter: vertices on a grid would hide one another's edges.
    const spot = [left + (right - left) * ((0.5 + i * 0.754878) % 1), top + (bottom - top) * ((0.5 + i * 0.56984) % 1)];
    const room = Math.min(enough, ...points.map((point) => distance(point, spot)));
    const score = 5 * room - targets.reduce((sum, target) => sum + distance(target, spot), 0) / targets.length;
    if (score > bestScore) [best, bestScore] = [spot, score];
  }
  return best;
}
