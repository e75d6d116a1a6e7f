"""Slow, plain answers to check the package against."""

import random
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
papers_forms = st.sampled_from(FORM_NAMES)


def random_form(rng):
    """Near the paper's forms often enough to pass the four rules, and with small numbers, which tie."""

    def polynomial(usual, extras):
        terms = [
            f"({rng.choice([-2, -1, -1, 1, 1, 2, 3])}/{rng.choice([1, 1, 2, 3])})*{each}" for each in extras
        ]
        return "+".join([rng.choice(usual), *rng.sample(terms, rng.choice([0, 0, 1, 1, 2, len(terms)]))])

    edge = polynomial(["x*y", "x*y", "(x+y+s-1)**2", "0"], ["1", "(x+y)", "x*y", "s", "s*(x+y)"])
    vertex = polynomial(["m*(m-1)/2", "(m-1)**2", "(m+t-1)**2", "0"], ["1", "m", "m*m", "t", "m*t"])
    return f"{edge}; {vertex}"


any_forms = st.integers(0, 10**6).map(lambda seed: random_form(random.Random(seed)))


def numbered(n, edges):
    return Graph(tuple(map(str, range(n))), tuple(edges))


@st.composite
def problems(draw, max_x=12, forms=papers_forms):
    k = draw(st.integers(1, 4))
    n = draw(st.integers(0, max_x // k))
    edges = [pair for pair in combinations(range(n), 2) if draw(st.booleans())]
    return Problem(numbered(n, edges), k, draw(forms), c1=draw(penalties), c2=draw(penalties))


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
    values, states = heights(problem), all_states(problem.graph.n, problem.k)
    maximum = feasible(problem.graph, states) & (states.sum(axis=(1, 2)) == alpha(problem.graph, problem.k))
    lead = values[~maximum].max(initial=-np.inf) - values[maximum].max()
    return "tied" if abs(lead) < 1e-9 else "broken" if lead > 0 else "exact", values.max()
