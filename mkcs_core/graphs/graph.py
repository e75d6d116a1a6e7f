"""The immutable graph value."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from mkcs_core import limits
from mkcs_core.errors import InputError, TooLargeError

Edge = tuple[int, int]
Point = tuple[float, float]


def check_size(vertices: int, edges: int = 0) -> None:
    """Refuse counts past the limits, before anything of that size is built."""
    if vertices > limits.MAX_VERTICES:
        raise TooLargeError(f"The graph has {vertices:,} vertices; the limit is {limits.MAX_VERTICES:,}.")
    if edges > limits.MAX_EDGES:
        raise TooLargeError(f"The graph has {edges:,} edges; the limit is {limits.MAX_EDGES:,}.")


@dataclass(frozen=True, repr=False)
class Graph:
    """A simple undirected graph on the vertices 0..n-1, each with a distinct label.

    Edges are stored sorted, once each, as (i, j) with i < j. Only labels and edges take part in
    equality, so moving a vertex invalidates no result.

    `positions` lie in the unit square, y downwards. `name` is set while the graph is exactly what
    that name generates; `title` is what people call it. `radius` is the range of a unit-disk graph,
    in the units of `positions`.
    """

    labels: tuple[str, ...]
    edges: tuple[Edge, ...] = ()
    positions: tuple[Point, ...] | None = field(default=None, compare=False, kw_only=True)
    name: str | None = field(default=None, compare=False, kw_only=True)
    title: str | None = field(default=None, compare=False, kw_only=True)
    radius: float | None = field(default=None, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        labels = _checked_labels(self.labels)
        object.__setattr__(self, "labels", labels)
        object.__setattr__(self, "edges", _checked_edges(self.edges, labels))
        if self.positions is not None:
            object.__setattr__(self, "positions", _checked_positions(self.positions, len(labels)))

    @classmethod
    def from_networkx(cls, graph: Any) -> Self:
        """Convert a NetworkX graph, with `str(node)` as labels. Directions and loops are dropped."""
        index = {node: i for i, node in enumerate(graph)}
        edges = tuple((index[u], index[v]) for u, v in graph.edges() if u != v)
        return cls(tuple(map(str, graph)), edges)

    def to_networkx(self) -> Any:
        """The same graph on the nodes 0..n-1."""
        graph = nx.empty_graph(self.n)
        graph.add_edges_from(self.edges)
        return graph

    @property
    def n(self) -> int:
        return len(self.labels)

    @cached_property
    def edge_array(self) -> NDArray[np.intp]:
        """The edges as a read-only array of shape (|E|, 2)."""
        array = np.array(self.edges, dtype=np.intp).reshape(-1, 2)
        array.flags.writeable = False
        return array

    @cached_property
    def neighbors(self) -> tuple[tuple[int, ...], ...]:
        """Each vertex's neighbours, in increasing order."""
        lists: list[list[int]] = [[] for _ in self.labels]
        for i, j in self.edges:
            lists[i].append(j)
            lists[j].append(i)
        return tuple(map(tuple, lists))

    @cached_property
    def _hash(self) -> int:
        # Without the labels: string hashes differ between processes, and this is pickled.
        return hash((self.n, self.edges))

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        return f"<Graph {self.name or 'without a name'}: {self.n} vertices, {len(self.edges)} edges>"


def _checked_labels(given: Iterable[object]) -> tuple[str, ...]:
    labels = tuple(map(str, given))
    check_size(len(labels))
    for label, count in Counter(labels).items():
        if not label:
            raise InputError("A vertex has an empty label.")
        if len(label) > limits.MAX_LABEL_LENGTH:
            raise TooLargeError(
                f"The label {label[:20]!r}… has {len(label):,} characters; "
                f"the limit is {limits.MAX_LABEL_LENGTH}."
            )
        if count > 1:
            raise InputError(f"{count} vertices share the label {label!r}.")
    return labels


def _checked_edges(given: Iterable[Edge], labels: tuple[str, ...]) -> tuple[Edge, ...]:
    n = len(labels)
    edges = sorted({(int(i), int(j)) if i < j else (int(j), int(i)) for i, j in given})
    check_size(n, len(edges))
    for i, j in edges:
        if i < 0 or j >= n:
            raise InputError(f"The edge ({i}, {j}) names a vertex outside 0..{n - 1}.")
        if i == j:
            raise InputError(f"Vertex {labels[i]!r} has an edge to itself.")
    return tuple(edges)


def _checked_positions(given: Iterable[Point], n: int) -> tuple[Point, ...]:
    positions = tuple((float(x), float(y)) for x, y in given)
    if len(positions) != n:
        raise InputError(f"There are {len(positions)} positions for {n} vertices.")
    if not np.isfinite(positions).all():
        raise InputError("A vertex position is not a finite number.")
    return positions
