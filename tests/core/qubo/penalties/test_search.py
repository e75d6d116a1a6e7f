"""The methods for large problems, checked on small ones where every state can be tried."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import product
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

from mkcs_core.problem import Problem, as_graph
from mkcs_core.qubo.forms import form_named
from mkcs_core.qubo.penalties.constraint_model import maximize
from mkcs_core.qubo.penalties.envelope import Plane, Weights
from mkcs_core.qubo.penalties.map_search import penalty_map
from mkcs_core.qubo.penalties.optimum import Optimizer
from mkcs_core.qubo.penalties.prices import Prices
from mkcs_core.qubo.penalties.verdict import judge, judge_with_map
from mkcs_core.qubo.states import h_terms, score, state_from_colors
from tests.core.qubo.brute_force import any_forms, heights, problems

AMPLE = 600


def without_enumeration(function, *arguments):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("mkcs_core.limits.MAX_ENUMERATED_VARIABLES", 0)
        patch.setattr("mkcs_core.limits.PENALTY_INTERIOR_SECONDS", AMPLE)
        return function(*arguments, time_limit=AMPLE)


def prices_at(graph, k, point, form="nonlinear"):
    return Prices.at(graph, k, form_named(form), point)


@given(problems(forms=any_forms))
def test_constraint_model_finds_the_optimum(problem):
    start = np.zeros((problem.graph.n, problem.k), dtype=np.int8)
    if start.size:
        prices = prices_at(problem.graph, problem.k, Weights.of(problem.c1, problem.c2), problem.form)
        state, proved = maximize(problem.graph, prices, start, AMPLE)
        assert proved
        assert float(score(problem, state).value) == pytest.approx(heights(problem).max())


@pytest.mark.parametrize("with_tabu", [True, False])
@given(problems(max_x=18) | problems(max_x=9, forms=any_forms))
def test_searching_gives_the_same_map_as_enumerating(with_tabu, problem):
    arguments = problem.graph, problem.k, problem.form
    with pytest.MonkeyPatch.context() as patch:
        if not with_tabu:  # the proofs must then find every state themselves
            patch.setattr(Optimizer, "improve", lambda self, point, start, thorough=False: start)
        searched, verdict = without_enumeration(penalty_map, *arguments), without_enumeration(judge, problem)
    enumerated = penalty_map(*arguments)
    assert [piece.plane for piece in searched.pieces] == [piece.plane for piece in enumerated.pieces]
    assert searched.safe == enumerated.safe
    assert searched.complete and all(piece.proved for piece in searched.pieces if piece.corners)
    expected = judge(problem)
    assert (verdict.on_this_graph, verdict.qubo_value) == (expected.on_this_graph, expected.qubo_value)
    assert verdict.value_proved


@pytest.mark.parametrize(
    ("c1", "expected"),
    [("2/3", "tied"), ("0.666666666", "broken"), ("0.666666667", "exact"), (1, "exact"), (0.1, "broken")],
)
def test_a_search_tells_a_tie_from_a_near_miss(c1, expected):
    verdict = without_enumeration(judge, Problem("petersen", 1, c1=c1))
    assert (verdict.on_this_graph, verdict.value_proved) == (expected, True)


@pytest.mark.parametrize(("parts", "k"), [((3, 3, 4), 2), ((1, 1, 2, 2), 3), ((1,) * 5, 4), ((2, 9), 2)])
def test_skipping_swaps_of_twins_loses_no_optimum(parts, k):
    graph = as_graph(nx.complete_multipartite_graph(*parts))
    optimizer, start = Optimizer(graph, k), np.zeros((graph.n, k), dtype=np.int8)
    for piece in penalty_map(graph, k, "nonlinear").pieces:
        for corner in piece.corners:
            state, proved = optimizer.prove(prices_at(graph, k, corner), start, math.inf)
            assert proved
            assert Plane(*h_terms(graph, "nonlinear", state)).height(corner) == piece.plane.height(corner)


def test_thirty_vertices_get_a_complete_map(monkeypatch):
    monkeypatch.setattr("mkcs_core.limits.PENALTY_INTERIOR_SECONDS", 0)
    problem, partials = Problem("gnp:30:0.5:1", 2, c1="0.9"), []
    verdict, found = judge_with_map(
        problem, time_limit=AMPLE, progress=lambda share, message, partial=None: partials.append(partial)
    )
    assert found.complete and verdict.value_proved
    assert any(partial is not None and partial.complete for partial in partials)
    witness = score(problem, state_from_colors(verdict.colors, 2))
    assert (verdict.on_this_graph, witness.value) == ("broken", verdict.qubo_value)
    assert witness.value > verdict.alpha


def test_without_a_proof_the_verdict_is_unknown_but_a_witness_still_breaks(monkeypatch):
    monkeypatch.setattr(Optimizer, "prove", lambda self, point, start, deadline, quick=False: (start, False))
    graph = as_graph("petersen")
    partial, whole = without_enumeration(penalty_map, graph, 1, "linear"), penalty_map(graph, 1, "linear")
    assert not partial.complete
    assert partial.describe_safe_region() == "safe at least from c1 > 1"
    for c1, expected in {"1/2": "broken", "2/3": "unknown", "9/10": "unknown", "11/10": "exact"}.items():
        reading = partial.at(Fraction(c1), Fraction(2))
        assert (reading.outcome, reading.value_proved) == (expected, expected == "exact")
        assert reading.value == whole.at(Fraction(c1), Fraction(2)).value


def test_with_alpha_unproved_a_witness_must_beat_its_upper_bound(monkeypatch):
    poor = SimpleNamespace(bound=6, coloring={"0": 1})
    monkeypatch.setattr("mkcs_core.exact.solve.solve", lambda *arguments, **options: poor)
    problem = Problem("petersen", 1)
    verdicts = [without_enumeration(judge, replace(problem, c1=c1)) for c1 in (0.1, 0.5, 1, 2)]
    assert [verdict.on_this_graph for verdict in verdicts] == ["broken", "unknown", "unknown", "exact"]
    assert not any(verdict.alpha_proved or verdict.value_proved for verdict in verdicts)


def test_a_proof_stops_at_its_deadline():
    graph = as_graph("gnp:60:0.5:1")
    start = np.zeros((60, 2), dtype=np.int8)
    optimizer = Optimizer(graph, 2)
    for method, point in product(
        [optimizer._branch, optimizer._constraint_solver], [prices_at(graph, 2, Weights(10, 1, 5))]
    ):
        assert method(point, start, 0.01)[1] is False
