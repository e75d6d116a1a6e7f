"""The immutable graph value."""

import warnings
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from mkcs_core import limits
from mkcs_core.checks import check_type, shown
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.graphs.vertex_weights import VERTEX_WEIGHTS_DROPPED, is_weight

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
    """A simple undirected graph on the vertices 0..n-1, each with a distinct label. Immutable and hashable.

    Parameters
    ----------
    labels : iterable
        Each vertex's name. They are kept as text.
    edges : iterable of pairs of int
        Indices into `labels`. They are stored sorted, once each, as (i, j) with i < j.
    positions : iterable of pairs of float, optional
        Where to draw the vertices: in the unit square, y downwards.
    name : str, optional
        Set while the graph is exactly what that name generates.
    title : str, optional
        What people call the graph.
    radius : float, optional
        The range of a unit-disk graph, in the units of `positions`.

    Raises
    ------
    InputError
        If a label is empty or repeated, or an edge does not join two different vertices.

    Notes
    -----
    Only labels and edges take part in equality, so moving a vertex invalidates no result.

    Examples
    --------
    >>> from mkcs_core import Graph
    >>> Graph(["a", "b", "c"], [(1, 0), (1, 2)]).edges
    ((0, 1), (1, 2))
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
    def from_networkx(cls, graph: nx.Graph) -> Self:
        """Convert a NetworkX graph. Directions, loops and attributes are dropped.

        Weights on vertices give a warning, since they would make another problem.

        Parameters
        ----------
        graph : networkx.Graph
            A graph of any of NetworkX's classes.

        Returns
        -------
        Graph
            Its labels are `str(node)`, in the order of the nodes.

        Raises
        ------
        InputError
            If `graph` is no NetworkX graph, or two nodes have the same text.

        Examples
        --------
        >>> import networkx as nx
        >>> from mkcs_core import Graph
        >>> Graph.from_networkx(nx.Graph([("a", "b"), ("b", 7)])).labels
        ('a', 'b', '7')
        """
        check_type("The graph", graph, nx.Graph, "a NetworkX graph")
        if any(is_weight(name) for attributes in graph.nodes.values() for name in attributes):
            warnings.warn(VERTEX_WEIGHTS_DROPPED, stacklevel=2)
        index = {node: i for i, node in enumerate(graph)}
        edges = tuple((index[u], index[v]) for u, v in graph.edges() if u != v)
        return cls(tuple(map(str, graph)), edges)

    def to_networkx(self, labels: bool = False) -> nx.Graph:
        """Convert to a NetworkX graph.

        Parameters
        ----------
        labels : bool
            Whether the nodes are the labels, which are text, instead of 0..n-1.

        Returns
        -------
        networkx.Graph
            A new graph, with its nodes in the order of the vertices.

        Raises
        ------
        InputError
            If an argument is not valid.

        Examples
        --------
        >>> from mkcs_core import Graph
        >>> graph = Graph(["a", "b"], [(0, 1)])
        >>> list(graph.to_networkx().edges), list(graph.to_networkx(labels=True).edges)
        ([(0, 1)], [('a', 'b')])
        """
        check_type("labels", labels, bool | np.bool_, "True or False")
        nodes = self.labels if labels else range(self.n)
        graph = nx.Graph()
        graph.add_nodes_from(nodes)
        graph.add_edges_from((nodes[i], nodes[j]) for i, j in self.edges)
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
    if isinstance(given, nx.Graph):
        raise InputError("Graph(labels, edges) would drop a NetworkX graph's edges; use Graph.from_networkx.")
    check_type("The labels", given, Iterable, "a list of names")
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
    check_type("The edges", given, Iterable, "a list of pairs")
    edges = sorted(set(map(_sorted_edge, given)))
    check_size(n, len(edges))
    for i, j in edges:
        if i < 0 or j >= n:
            raise InputError(f"The edge ({i}, {j}) names a vertex outside 0..{n - 1}.")
        if i == j:
            raise InputError(f"Vertex {labels[i]!r} has an edge to itself.")
    return tuple(edges)


def _sorted_edge(edge: Any) -> Edge:
    try:
        first, second = edge
        i, j = int(first), int(second)
        if i == float(first) and j == float(second):
            return (i, j) if i < j else (j, i)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"An edge must be a pair of indices into the labels, not {shown(edge)}.")


def _checked_positions(given: Iterable[Point], n: int) -> tuple[Point, ...]:
    try:
        positions = tuple((float(x), float(y)) for x, y in given)
    except (OverflowError, TypeError, ValueError):
        raise InputError(f"The positions must be pairs of numbers, not {shown(given)}.") from None
    if len(positions) != n:
        raise InputError(f"There are {len(positions)} positions for {n} vertices.")
    if not np.isfinite(positions).all():
        raise InputError("A vertex position is not a finite number.")
    return positions
