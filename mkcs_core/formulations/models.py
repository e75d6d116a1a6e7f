"""The QUBOs of the paper's section 2, each as an energy whose minimum is minus the size sought.

The vertex variables `x[i]` come first, in the graph's order, and any counters `y[j]` after them.

With Δ the largest degree, and each pair ij taken once:

clique-one-hot      C(K) + (Δ+2)(1 − Σy)², with K = Σ j·y[j] for j = 2…Δ+1; without edges, y[1] alone
clique-unary        C(K), with K = Σ y[j] for j = 1…Δ+1
clique-complement   −Σx + 2 Σ x[i]x[j] over non-edges; clique-unit has 1 for the 2
max-cut             Σ (2x[i]x[j] − x[i] − x[j]) over edges
stable-set          −Σx + 2 Σ x[i]x[j] over edges

where C(K) = −Σx + (Δ+2)(K − Σx)² + K(K−1)/2 − Σ x[i]x[j] over edges.
"""

from collections.abc import Sequence

import dimod
import numpy as np

from mkcs_core.arrays import Bits, Floats
from mkcs_core.graphs.graph import Graph


def adjacency(graph: Graph) -> Floats:
    matrix = np.zeros((graph.n, graph.n))
    first, second = graph.edge_array.T
    matrix[first, second] = matrix[second, first] = 1
    return matrix


def complement(graph: Graph) -> Graph:
    first, second = np.nonzero(np.triu(1 - adjacency(graph), 1))
    return Graph(graph.labels, tuple(zip(first.tolist(), second.tolist(), strict=True)))


def stable_set_qubo(graph: Graph, *, penalty: float) -> dimod.BinaryQuadraticModel:
    """−Σx + penalty · Σ x·x over edges. Every minimum is a stable set if the penalty exceeds 1."""
    return _model(graph, penalty * adjacency(graph) / 2 - np.eye(graph.n))


def complement_clique_qubo(graph: Graph, *, penalty: float) -> dimod.BinaryQuadraticModel:
    """A clique is a stable set of the complement."""
    return stable_set_qubo(complement(graph), penalty=penalty)


def max_cut_qubo(graph: Graph) -> dimod.BinaryQuadraticModel:
    """Σ (2·x·x' − x − x') over edges: −1 for each edge that is cut."""
    matrix = adjacency(graph)
    return _model(graph, matrix - np.diag(matrix.sum(axis=1)))


def one_hot_clique_qubo(graph: Graph) -> dimod.BinaryQuadraticModel:
    """Lucas's form: the one counter y[j] that is set says that the clique has j vertices."""
    sizes = _one_hot_sizes(graph)
    counters = np.concatenate([np.zeros(graph.n), np.ones(len(sizes))])
    weight = _max_degree(graph) + 2
    exactly_one = weight * (np.outer(counters, counters) - 2 * np.diag(counters))
    return _model(graph, _counted_clique(graph, sizes) + exactly_one, sizes, offset=weight)


def unary_clique_qubo(graph: Graph) -> dimod.BinaryQuadraticModel:
    """The paper's variant: as many counters are set as the clique has vertices."""
    count = _unary_count(graph)
    return _model(graph, _counted_clique(graph, [1] * count), range(1, count + 1))


def with_one_hot_counter(graph: Graph, chosen: Bits) -> Bits:
    return np.concatenate([chosen, np.array(_one_hot_sizes(graph)) == chosen.sum()]).astype(np.int8)


def with_unary_counter(graph: Graph, chosen: Bits) -> Bits:
    return np.concatenate([chosen, np.arange(_unary_count(graph)) < chosen.sum()]).astype(np.int8)


def _max_degree(graph: Graph) -> int:
    return max(map(len, graph.neighbors), default=0)


def _one_hot_sizes(graph: Graph) -> list[int]:
    """A clique has up to Δ + 1 vertices. The paper starts at 2, which a graph without edges cannot reach."""
    return list(range(2, _max_degree(graph) + 2)) or [min(graph.n, 1)]


def _unary_count(graph: Graph) -> int:
    return min(_max_degree(graph) + 1, graph.n)


def _counted_clique(graph: Graph, worth: Sequence[int]) -> Floats:
    """−Σx + (Δ + 2)(K − Σx)² + K(K − 1)/2 − Σ x·x' over edges, where K = Σ worth·y."""
    size = np.concatenate([np.zeros(graph.n), worth])
    chosen = np.concatenate([np.ones(graph.n), np.zeros(len(worth))])
    matrix = (_max_degree(graph) + 2) * np.outer(size - chosen, size - chosen) - np.diag(chosen)
    matrix += (np.outer(size, size) - np.diag(size)) / 2
    matrix[: graph.n, : graph.n] -= adjacency(graph) / 2
    return matrix


def _model(
    graph: Graph, symmetric: Floats, counters: Sequence[int] = (), offset: float = 0
) -> dimod.BinaryQuadraticModel:
    """The model of zᵀ·symmetric·z + offset."""
    rows, columns = np.nonzero(np.triu(symmetric, 1))
    return dimod.BinaryQuadraticModel.from_numpy_vectors(
        np.diag(symmetric).copy(),
        (rows, columns, 2 * symmetric[rows, columns]),
        float(offset),
        dimod.BINARY,
        variable_order=[f"x[{label}]" for label in graph.labels] + [f"y[{j}]" for j in counters],
    )
