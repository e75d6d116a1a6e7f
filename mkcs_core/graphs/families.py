"""Families of graphs, named as in `cycle:5` or `gnp:8:0.5:3`."""

import math
import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import combinations, pairwise, product

import networkx as nx
import numpy as np
from scipy.spatial import KDTree

from mkcs_core import limits
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.graphs import shapes
from mkcs_core.graphs.graph import Edge, Graph, Point, check_size


def numbered(n: int, edges: Iterable[Edge], positions: Iterable[Point] | None = None) -> Graph:
    """A graph whose labels count from 0."""
    points = None if positions is None else tuple(shapes.rounded(positions))
    return Graph(tuple(map(str, range(n))), tuple(edges), positions=points)


def cycle_edges(vertices: Iterable[int]) -> list[Edge]:
    ring = list(vertices)
    return [(u, v) for u, v in pairwise(ring + ring[:1]) if u != v]


def path(n: int) -> Graph:
    return numbered(n, pairwise(range(n)), shapes.snake(n))


def cycle(n: int) -> Graph:
    return numbered(n, cycle_edges(range(n)), _polygon(n))


def complete(n: int) -> Graph:
    check_size(n, math.comb(n, 2))
    return numbered(n, combinations(range(n), 2), _polygon(n))


def empty(n: int) -> Graph:
    return numbered(n, (), shapes.lattice(n, max(1, math.ceil(math.sqrt(n)))))


def pendant(n: int) -> Graph:
    """The complete graph on n vertices, and one more vertex joined to the last of them."""
    if n < 1:
        raise InputError("pendant:N needs a clique of at least 1 vertex.")
    check_size(n + 1, math.comb(n, 2) + 1)
    points = [*shapes.ring(n, turn=n / 4 + 1), (1.6, 0.5)]
    return numbered(n + 1, [*combinations(range(n), 2), (n - 1, n)], shapes.fit(points))


def grid(rows: int, columns: int) -> Graph:
    n = rows * columns
    check_size(n)
    across = [(v, v + 1) for v in range(n) if (v + 1) % columns]
    down = [(v, v + columns) for v in range(n - columns)]
    return numbered(n, across + down, shapes.lattice(n, columns))


def gnp(n: int, p: float, seed: int) -> Graph:
    _check_expected_edges(p * math.comb(n, 2))
    return numbered(n, nx.gnp_random_graph(n, p, seed=seed).edges)


def regular(n: int, degree: int, seed: int) -> Graph:
    if degree >= n:
        raise InputError(f"With {n} vertices the degree must be below {n}, not {degree}.")
    if n * degree % 2:
        raise InputError(f"No graph has {n} vertices of degree {degree}: one of the two must be even.")
    if degree > limits.MAX_REGULAR_DEGREE:
        raise TooLargeError(f"The degree is {degree}; the limit is {limits.MAX_REGULAR_DEGREE}.")
    if 2 * degree < n:
        return numbered(n, nx.random_regular_graph(degree, n, seed=seed).edges)
    # Random pairing seldom completes a dense graph.
    return numbered(n, nx.complement(nx.random_regular_graph(n - 1 - degree, n, seed=seed)).edges)


def bipartite(left: int, right: int, p: float, seed: int) -> Graph:
    check_size(left + right)
    _check_expected_edges(p * left * right)
    rng = random.Random(seed)
    edges = [pair for pair in product(range(left), range(left, left + right)) if rng.random() < p]
    return numbered(left + right, edges, shapes.column(left, 0.1) + shapes.column(right, 0.9))


def disk(n: int, reach: float, seed: int) -> Graph:
    """Access points in the unit square, joined when they are within `reach` of each other."""
    rng = random.Random(seed)
    points = np.empty((n, 2))
    for v in range(n):
        # The roomiest of six spots: nobody installs two access points on top of each other.
        spots = np.array([[round(rng.random(), 3), round(rng.random(), 3)] for _ in range(6)])
        room = ((spots[:, None] - points[:v]) ** 2).sum(axis=2).min(axis=1, initial=2.0)
        points[v] = spots[room.round(9).argmax()]
    pairs = KDTree(points).query_pairs(reach + 1e-9, output_type="ndarray")
    check_size(n, len(pairs))
    labels = tuple(map(str, range(n)))
    return Graph(labels, tuple(map(tuple, pairs.tolist())), positions=tuple(map(tuple, points)), radius=reach)


def _polygon(n: int) -> list[Point]:
    return shapes.snake(n) if n < 3 else shapes.fit(shapes.ring(n, turn=0 if n % 2 else -0.5))


def _check_expected_edges(expected: float) -> None:
    if expected > 1.01 * limits.MAX_EDGES:
        raise TooLargeError(
            f"The graph would have about {expected:,.0f} edges; the limit is {limits.MAX_EDGES:,}."
        )


@dataclass(frozen=True)
class Family:
    """`parameters` are keys of `names.PARAMETERS`, in the order of the name. `title` formats their values."""

    build: Callable[..., Graph]
    parameters: tuple[str, ...]
    title: str


FAMILIES = {
    "path": Family(path, ("N",), "Path on {0}"),
    "cycle": Family(cycle, ("N",), "Cycle on {0}"),
    "complete": Family(complete, ("N",), "Complete graph on {0}"),
    "empty": Family(empty, ("N",), "Edgeless graph on {0}"),
    "pendant": Family(pendant, ("N",), "Clique on {0} with a pendant"),
    "grid": Family(grid, ("ROWS", "COLUMNS"), "{0} × {1} grid"),
    "gnp": Family(gnp, ("N", "P", "SEED"), "G({0}, {1}), seed {2}"),
    "regular": Family(regular, ("N", "DEGREE", "SEED"), "{1}-regular on {0}, seed {2}"),
    "bipartite": Family(bipartite, ("LEFT", "RIGHT", "P", "SEED"), "Bipartite {0} + {1}, seed {3}"),
    "disk": Family(disk, ("N", "RANGE", "SEED"), "Wi-Fi network of {0}, seed {2}"),
}
