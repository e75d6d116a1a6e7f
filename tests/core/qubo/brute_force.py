"""Slow, plain answers to check the package against."""

from functools import cache
from itertools import combinations, product

import networkx as nx
import numpy as np
from hypothesis import strategies as st

from mkcs_core.graphs.graph import Graph
from mkcs_core.problem import Problem
from mkcs_core.qubo.model import build_qubo

SMALL_GRAPHS = [Graph.from_networkx(nx.graph_atlas(i)) for i in range(53)]  # all with up to five vertices
FORM_NAMES = ("nonlinear", "linear")

penalties = st.fractions("1/12", 3, max_denominator=12)


def numbered(n, edges):
    return Graph(tuple(map(str, range(n))), tuple(edges))


@st.composite
def problems(draw, max_x=12):
    k = draw(st.integers(1, 4))
    n = draw(st.integers(0, max_x // k))
    edges = [pair for pair in combinations(range(n), 2) if draw(st.booleans())]
    return Problem(
        numbered(n, edges), k, draw(st.sampled_from(FORM_NAMES)), c1=draw(penalties), c2=draw(penalties)
    )


@cache
def all_bits(count):
    return (np.arange(2**count)[:, None] >> np.arange(count) & 1).astype(np.int8)


def all_states(n, k):
    return all_bits(n * k).reshape(2 ** (n * k), n, k)


def feasible(graph, states):
    ok = (states.sum(axis=-1) <= 1).all(axis=-1)
    for i, j in graph.edges:
        ok &= (states[..., i, :] + states[..., j, :] <= 1).all(axis=-1)
    return ok


@cache
def alpha(graph, k):
    return max(
        sum(color > 0 for color in colors)
        for colors in product(range(k + 1), repeat=graph.n)
        if all(colors[i] == 0 or colors[i] != colors[j] for i, j in graph.edges)
    )


def heights(problem):
    """The best H of every x, from the dimod model alone. Slacks never meet, so each is set on its own."""
    model, size = build_qubo(problem), problem.graph.n * problem.k
    linear, (rows, columns, weights), offset = model.to_numpy_vectors(list(model.variables))
    upper = np.zeros((len(linear), len(linear)))
    upper[np.minimum(rows, columns), np.maximum(rows, columns)] = weights
    assert not upper[size:, size:].any()
    energies, fields = np.array([offset]), linear[:, None]
    for v in range(size):  # the states so far, without and with bit v; `fields` is what each later bit adds
        energies = np.concatenate([energies, energies + fields[0]])
        fields = np.hstack([fields[1:], fields[1:] + upper[v, v + 1 :, None]])
    return -(energies + np.minimum(fields, 0).sum(axis=0))


def outcome(problem):
    """The verdict on this graph and the QUBO's optimum, from their definitions."""
    values, best = heights(problem), alpha(problem.graph, problem.k)
    infeasible = values[~feasible(problem.graph, all_states(problem.graph.n, problem.k))]
    lead = infeasible.max(initial=-1) - best
    return "tied" if abs(lead) < 1e-9 else "broken" if lead > 0 else "exact", values.max()
