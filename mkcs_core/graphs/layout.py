"""Where vertices are drawn."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csgraph, csr_array
from scipy.spatial import KDTree

from mkcs_core import limits
from mkcs_core.graphs import shapes
from mkcs_core.graphs.graph import Graph, Point
from mkcs_core.memory import remembered

Points = NDArray[np.float64]

_PIVOTS = 24
_ASPECT = 1.3  # of the area that components are packed into


def vertex_positions(graph: Graph) -> tuple[Point, ...]:
    """The graph's own positions, or else a layout in the unit square that depends on the graph alone."""
    return graph.positions if graph.positions is not None else tidy_positions(graph)


@remembered
def tidy_positions(graph: Graph) -> tuple[Point, ...]:
    """A layout whose distances follow those along edges, whatever positions the graph has."""
    if not graph.n:
        return ()
    i, j = graph.edge_array.T.astype(np.int32)
    adjacency = csr_array((np.ones(2 * len(i)), (np.r_[i, j], np.r_[j, i])), shape=(graph.n, graph.n))
    count, component_of = csgraph.connected_components(adjacency, directed=False)
    components = sorted((np.flatnonzero(component_of == c) for c in range(count)), key=len, reverse=True)
    attempts = 1 if graph.n > 60 else 6  # many small components must not add up to a wait
    drawings = [
        _draw_component(adjacency[vertices][:, vertices], attempts)
        if len(vertices) > 2
        else np.array([[0.0, 0.0], [1.0, 0.0]])[: len(vertices)]
        for vertices in components
    ]
    points = np.empty((graph.n, 2))
    points[np.concatenate(components)] = _pack(drawings)
    return tuple(shapes.fit(points))


def _draw_component(adjacency: Any, attempts: int) -> Points:
    """Positions for a connected graph, with about one unit of room for each vertex."""
    n = adjacency.shape[0]
    circle = np.array(shapes.ring(n, max(0.6, n / (2 * math.pi))))
    if adjacency.nnz == n * (n - 1) and n <= 40:
        return circle
    degrees = np.diff(adjacency.indptr)
    if degrees.max() == 2 and degrees.min() == 1:  # a path
        steps = csgraph.dijkstra(adjacency, unweighted=True, indices=degrees.argmin()).astype(int)
        snake = np.array(shapes.snake(n))
        return snake[steps] / math.dist(snake[0], snake[1])
    rng = np.random.default_rng(0)
    points = _pivot_scaling(adjacency) + rng.normal(scale=0.02, size=(n, 2))
    if n > limits.MAX_STRESS_LAYOUT_VERTICES:
        return _spread(_level(_even_out(points)))
    distances = csgraph.shortest_path(adjacency, unweighted=True)
    if n > 30 or attempts == 1:
        return _spread(_level(_reduce_stress(points, distances, 12 if attempts == 1 and n < 10 else 60)))
    starts = [points, *rng.normal(size=(attempts - 1, n, 2))]
    edges = np.transpose(np.nonzero(np.triu(distances == 1)))
    candidates = [_clear_edges(_spread(_level(_reduce_stress(p, distances, 50))), edges) for p in starts]
    if n <= 14:
        candidates.append(circle[np.argsort(np.argsort(np.arctan2(*candidates[0].T)))])
    return min(candidates, key=lambda candidate: _clutter(candidate, edges))


def _pivot_scaling(adjacency: Any) -> Points:
    """Classical scaling of the distances to a few far-apart vertices (Brandes and Pich's pivot MDS)."""
    rows = [csgraph.dijkstra(adjacency, unweighted=True, indices=0)]
    for _ in range(min(_PIVOTS, adjacency.shape[0]) - 1):
        rows.append(csgraph.dijkstra(adjacency, unweighted=True, indices=np.min(rows, axis=0).argmax()))
    squares = np.square(rows).T
    centered = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    vectors, sizes, _ = np.linalg.svd(centered, full_matrices=False)
    points = vectors[:, :2] * np.sqrt(sizes[:2])
    return points * (np.max(rows) / np.ptp(points, axis=0).max())


def _even_out(points: Points) -> Points:
    """Where most vertices huddle around the centre, fill a disc instead, keeping their order outwards."""
    z = (points - np.median(points, axis=0)) @ np.array([1, 1j])
    if np.median(np.abs(z)) > 0.35 * np.abs(z).max():
        return points
    radii, angles = (np.argsort(np.argsort(values)) / len(z) for values in (np.abs(z), np.angle(z)))
    z = np.sqrt(radii) * np.exp(2j * np.pi * angles)
    return np.column_stack((z.real, z.imag))


def _reduce_stress(points: Points, distances: NDArray[np.float64], steps: int) -> Points:
    """Stress majorisation, which weighs near pairs most."""
    weights = np.divide(1, distances**2, out=np.zeros_like(distances), where=distances > 0)
    solver = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1)
    z = points[:, 0] + 1j * points[:, 1]
    for _ in range(steps):
        offsets = z[:, None] - z
        pull = (weights * distances / (np.abs(offsets) + 1e-9) * offsets).sum(axis=1)
        z = solver @ pull.real + 1j * (solver @ pull.imag)
    return np.column_stack((z.real, z.imag))


def _level(points: Points) -> Points:
    """Turn the longest direction horizontal, with the first vertex towards the top left."""
    centered = points - points.mean(axis=0)
    turned = centered @ np.linalg.eigh(centered.T @ centered)[1][:, ::-1]
    return turned * np.where(turned[0] > 0, -1, 1)


def _spread(points: Points) -> Points:
    """Scale to about a unit of area for each vertex, then push apart those that crowd each other."""
    area = 12 * points[:, 0].std() * max(points[:, 1].std(), points[:, 0].std() / 3)
    points = points * max(1.0, math.sqrt(len(points) / area))
    for _ in range(25):
        distances, nearest = (found[:, 1:] for found in KDTree(points).query(points, k=min(5, len(points))))
        if distances.min() > 0.7:
            break
        push = 0.4 * np.maximum(0.8 - distances, 0) / (distances + 1e-9)
        points = points + (push[:, :, None] * (points[:, None] - points[nearest])).sum(axis=1)
    return points


def _offsets_from_edges(points: Points, edges: NDArray[np.intp]) -> NDArray[np.complex128]:
    """For each vertex and edge, the step to the vertex from the edge's nearest point. Large at its ends."""
    z = points[:, 0] + 1j * points[:, 1]
    start, along = z[edges[:, 0]], z[edges[:, 1]] - z[edges[:, 0]]
    offsets = z[:, None] - start
    offsets -= np.clip((offsets / along).real, 0, 1) * along
    offsets[edges.T, np.arange(len(edges))] = 9.0
    return offsets


def _clear_edges(points: Points, edges: NDArray[np.intp]) -> Points:
    """Nudge vertices off edges that they do not belong to, which would read as two other edges."""
    for _ in range(10):
        offsets = _offsets_from_edges(points, edges)
        push = (0.5 * np.maximum(0.25 - np.abs(offsets), 0) * np.exp(1j * np.angle(offsets))).sum(axis=1)
        points = points + np.column_stack((push.real, push.imag))
    return points


def _clutter(points: Points, edges: NDArray[np.intp]) -> float:
    """Crossings, plus a heavier count of vertices that nearly touch an edge."""
    z = points[:, 0] + 1j * points[:, 1]
    start, end = z[edges.T]
    side = ((z[:, None] - start) / (end - start)).imag
    straddles = side[edges[:, 0]] * side[edges[:, 1]] < -1e-9
    touching = np.abs(_offsets_from_edges(points, edges)) < 0.05 * np.ptp(points, axis=0).max()
    return float((straddles & straddles.T).sum() / 2 + 6 * touching.sum())


def _pack(drawings: list[Points]) -> Points:
    """Set components beside the largest in columns, the way books fill shelves."""
    sizes = [np.ptp(drawing, axis=0) + 1 for drawing in drawings]
    height = max(max(size[1] for size in sizes), math.sqrt(sum(size.prod() for size in sizes) / _ASPECT))
    columns: list[list[int]] = [[]]
    filled = 0.0
    for index, size in enumerate(sizes):
        if filled + size[1] > height + 1e-9:
            columns.append([])
            filled = 0.0
        columns[-1].append(index)
        filled += size[1]
    placed, x = [], 0.0
    for column in columns:
        y = -sum(sizes[index][1] for index in column) / 2
        for index in column:
            placed.append(drawings[index] - drawings[index].min(axis=0) + (x, y))
            y += sizes[index][1]
        x += max(sizes[index][0] for index in column)
    return np.concatenate(placed)
