from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mkcs_core.errors import TooLargeError
from mkcs_core.graphs.graph import Graph
from mkcs_core.problem import Problem
from mkcs_core.qubo.model import Variable, build_qubo, describe_variable, variable_names
from tests.core.qubo.brute_force import FORM_NAMES, problems

EDGE = Graph(("a", "b"), ((0, 1),))


def couplers(model):
    return {" ".join(sorted(pair)): bias for pair, bias in model.quadratic.items()}


def test_nonlinear_coefficients():
    model = build_qubo(Problem(EDGE, 2, c1=3, c2=5))
    assert dict(model.linear) == {"x[a,1]": -1, "x[a,2]": -1, "x[b,1]": -1, "x[b,2]": -1}
    assert couplers(model) == {"x[a,1] x[b,1]": 3, "x[a,2] x[b,2]": 3, "x[a,1] x[a,2]": 5, "x[b,1] x[b,2]": 5}
    assert model.offset == 0


def test_linear_coefficients_keep_the_vertex_slacks_for_one_color():
    model = build_qubo(Problem(EDGE, 1, "linear", c1=3, c2=5))
    assert dict(model.linear) == {"x[a,1]": -9, "x[b,1]": -9, "s[a,b,1]": -3, "t[a]": -5, "t[b]": -5}
    assert couplers(model) == {
        "x[a,1] x[b,1]": 6,
        "s[a,b,1] x[a,1]": 6,
        "s[a,b,1] x[b,1]": 6,
        "t[a] x[a,1]": 10,
        "t[b] x[b,1]": 10,
    }
    assert model.offset == 13


@pytest.mark.parametrize("form", FORM_NAMES)
def test_no_vertices_give_an_empty_model(form):
    model = build_qubo(Problem(Graph(()), 3, form))
    assert (model.num_variables, model.offset) == (0, 0)


def papers_h(problem, z):
    graph, colors = problem.graph, range(1, problem.k + 1)
    x = {(i, r): z[f"x[{i},{r}]"] for i in range(graph.n) for r in colors}
    if problem.form == "nonlinear":
        h1 = sum(x[i, r] * x[j, r] for i, j in graph.edges for r in colors)
        h2 = sum(x[i, r] * x[i, p] for i in range(graph.n) for r, p in combinations(colors, 2))
    else:
        h1 = sum((x[i, r] + x[j, r] + z[f"s[{i},{j},{r}]"] - 1) ** 2 for i, j in graph.edges for r in colors)
        h2 = sum((sum(x[i, r] for r in colors) + z[f"t[{i}]"] - 1) ** 2 for i in range(graph.n))
    return sum(x.values()) - problem.c1 * h1 - problem.c2 * h2


@given(problems(max_x=20), st.integers(0, 2**32))
def test_energy_is_minus_the_papers_h(problem, seed):
    model = build_qubo(problem)
    assert list(model.variables) == variable_names(problem)
    assert (model.num_variables, model.num_interactions) == (problem.variable_count, problem.coupler_count)
    for bits in np.random.default_rng(seed).integers(0, 2, (5, model.num_variables)).tolist():
        z = dict(zip(model.variables, bits, strict=True))
        assert model.energy(z) == pytest.approx(-float(papers_h(problem, z)), abs=1e-9)


def test_variables_describe_themselves():
    problem = Problem("path:3", 2, "linear")
    described = {name: describe_variable(problem, i) for i, name in enumerate(variable_names(problem))}
    assert described["x[2,1]"] == Variable("x", (2,), 1)
    assert described["s[1,2,2]"] == Variable("s", (1, 2), 2)
    assert described["t[0]"] == Variable("t", (0,), None)


def test_commas_in_labels_never_merge_slacks():
    problem = Problem(Graph(("a,b", "c", "a", "b,c"), ((0, 1), (2, 3))), 1, "linear")
    assert build_qubo(problem).num_variables == 10


def test_a_huge_model_is_refused_before_it_is_built(monkeypatch):
    monkeypatch.setattr("mkcs_core.limits.MAX_QUBO_TERMS", 24)
    with pytest.raises(TooLargeError, match="25 terms; the limit is 24"):
        build_qubo(Problem("cycle:5", 2))
