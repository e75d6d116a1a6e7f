"""Small random graphs by isomorphism class, so that each class is solved once."""

from functools import cache, lru_cache
from itertools import combinations, permutations
from math import comb

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from mkcs_core.graphs.graph import Graph

_PREFIX = "graph6:"


@lru_cache(maxsize=4096)
def class_name(graph: Graph) -> str:
    """A name that isomorphic graphs share: graph6 for the labelling with the smallest edge mask."""
    mask = int(_relabelled_masks(graph).min())
    canonical = nx.empty_graph(graph.n)
    canonical.add_edges_from(pair for bit, pair in enumerate(_pairs(graph.n)) if mask >> bit & 1)
    return _PREFIX + nx.to_graph6_bytes(canonical, header=False).decode().strip()


@cache
def class_graph(name: str) -> Graph:
    return Graph.from_networkx(nx.from_graph6_bytes(name.removeprefix(_PREFIX).encode()))


def class_probabilities(n: int, p: float) -> dict[str, float]:
    """The probability that G(n, p) falls in each class. Classes that cannot occur are left out."""
    probabilities = {
        name: labellings * p**edges * (1 - p) ** (comb(n, 2) - edges)
        for name, edges, labellings in _classes(n)
    }
    return {name: probability for name, probability in probabilities.items() if probability > 0}


@cache
def _classes(n: int) -> list[tuple[str, int, int]]:
    """Each class on n ≤ 7 vertices, with its number of edges and of labelled graphs."""
    graphs = [Graph.from_networkx(graph) for graph in nx.graph_atlas_g() if len(graph) == n]
    return [(class_name(g), len(g.edges), len(np.unique(_relabelled_masks(g)))) for g in graphs]


def _pairs(n: int) -> list[tuple[int, int]]:
    return list(combinations(range(n), 2))


def _relabelled_masks(graph: Graph) -> NDArray[np.int64]:
    first, second = graph.edge_array.T
    return _edge_bits(graph.n)[:, first, second].sum(axis=1)


@cache
def _edge_bits(n: int) -> NDArray[np.int64]:
    """For each vertex order and each pair of vertices, the bit that an edge between them moves to."""
    bits = np.zeros((n, n), dtype=np.int64)
    for bit, (i, j) in enumerate(_pairs(n)):
        bits[i, j] = bits[j, i] = 1 << bit
    relabelings = np.array(list(permutations(range(n))))
    return bits[relabelings[:, :, None], relabelings[:, None, :]]
