"""The table of QUBO forms. Each gives H1 and H2 of H = H0 − c1·H1 − c2·H2.

Variables are numbered x first (x[i,r] is i·k + r, with r from 0), then the edge slacks
(s of edge e is nk + e·k + r), then the vertex slacks t.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import comb

import numpy as np
from numpy.typing import NDArray

from mkcs_core.graphs.graph import Graph

Integers = NDArray[np.intp]


@dataclass(frozen=True)
class Terms:
    """constant + Σ linear[v]·z[v] + weight · Σ z[rows]·z[columns], with rows < columns."""

    constant: int
    linear: Integers
    rows: Integers
    columns: Integers
    weight: int


@dataclass(frozen=True)
class Form:
    """A way to write the two constraints as penalties.

    `color_penalty` is H2 at the best slacks for a vertex with m colours, on integers or arrays.
    """

    title: str
    letter: str
    has_slacks: bool
    constraint_terms: Callable[[Integers, int], Terms]
    color_penalty: Callable[[Integers], Integers]

    def variable_count(self, graph: Graph, k: int) -> int:
        return graph.n * k + self.has_slacks * (len(graph.edges) * k + graph.n)

    def coupler_count(self, graph: Graph, k: int) -> int:
        return len(graph.edges) * k * comb(2 + self.has_slacks, 2) + graph.n * comb(k + self.has_slacks, 2)

    def edge_terms(self, graph: Graph, k: int) -> Terms:
        """H1: one constraint for each edge and colour."""
        ends = (graph.edge_array[:, None, :] * k + np.arange(k)[None, :, None]).reshape(-1, 2)
        return self._terms(ends, graph.n * k, graph, k)

    def vertex_terms(self, graph: Graph, k: int) -> Terms:
        """H2: one constraint for each vertex."""
        colors = np.arange(graph.n * k).reshape(graph.n, k)
        return self._terms(colors, (graph.n + len(graph.edges)) * k, graph, k)

    def _terms(self, groups: Integers, first_slack: int, graph: Graph, k: int) -> Terms:
        if self.has_slacks:
            groups = np.column_stack([groups, first_slack + np.arange(len(groups))])
        return self.constraint_terms(groups, self.variable_count(graph, k))


def _pairs(groups: Integers) -> tuple[Integers, Integers]:
    first, second = np.triu_indices(groups.shape[1], 1)
    return groups[:, first].ravel(), groups[:, second].ravel()


def _at_most_one(groups: Integers, size: int) -> Terms:
    """For each row of variables, the sum of z·z' over its pairs, each pair once."""
    return Terms(0, np.zeros(size, dtype=np.intp), *_pairs(groups), weight=1)


def _exactly_one(groups: Integers, size: int) -> Terms:
    """For each row of variables, (Σz − 1)², which on bits is 1 − Σz + 2·Σ z·z'."""
    return Terms(len(groups), -np.bincount(groups.ravel(), minlength=size), *_pairs(groups), weight=2)


FORMS: dict[str, Form] = {
    "nonlinear": Form("N-QUBO", "N", False, _at_most_one, lambda m: m * (m - 1) // 2),
    "linear": Form("L-QUBO", "L", True, _exactly_one, lambda m: np.maximum(m - 1, 0) ** 2),
}
