import pickle
from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given

from mkcs_core.problem import Problem, as_graph
from mkcs_core.qubo.penalties.enumeration import undominated_states
from mkcs_core.qubo.penalties.envelope import QUADRANT, Condition, Weights, clipped, conditions_around
from mkcs_core.qubo.penalties.guarantee import guarantee
from mkcs_core.qubo.penalties.map_search import penalty_map
from mkcs_core.qubo.penalties.verdict import judge
from mkcs_core.qubo.states import h_terms, score, state_from_colors
from tests.core.qubo.brute_force import FORM_NAMES, SMALL_GRAPHS, all_states, numbered, outcome, problems


@pytest.mark.parametrize(
    ("k", "c1", "c2", "expected"),
    [
        (2, "1.000000001", 2, "exact"),
        (2, 1, 2, "repair"),
        (2, 2, 1, "repair"),
        (2, 1, "0.999999999", "none"),
        (1, 2, 0.1, "exact"),
        (1, 1, 0.1, "repair"),
        (1, 0.9, 5, "none"),
    ],
)
def test_guarantee(k, c1, c2, expected):
    assert guarantee(Problem("path:2", k, c1=c1, c2=c2)) == expected


@pytest.mark.parametrize(
    ("graph", "k", "region"),
    [
        ("cycle:5", 1, "from c1 > 1"),
        ("cycle:4", 1, "from c1 > 1/2"),
        ("petersen", 1, "from c1 > 2/3"),
        (numbered(6, product(range(3), range(3, 6))), 1, "from c1 > 1/3"),
        ("cycle:6", 2, "from 2·c1 + c2 > 1"),
        ("petersen", 2, "from c1 > 1 and c2 > 1"),
        ("path:1", 2, "from c2 > 1"),
        ("path:1", 1, "at any positive penalties"),
        (numbered(0, []), 2, "at any positive penalties"),
    ],
)
def test_known_thresholds(graph, k, region):
    assert penalty_map(as_graph(graph), k, "nonlinear").describe_safe_region() == f"safe {region}"


def test_petersen_with_two_colors():
    verdict = judge(Problem("petersen", 2, c1=0.5, c2=2))
    assert (verdict.on_this_graph, verdict.qubo_value, verdict.alpha) == ("broken", Fraction(17, 2), 7)
    assert pickle.loads(pickle.dumps(verdict)) == verdict
    assert sum(plane.h0 > 7 for plane in undominated_states(as_graph("petersen"), 2, "nonlinear")) == 15


@given(problems(max_x=10))
def test_enumeration_finds_exactly_the_undominated_triples(problem):
    graph, form = problem.graph, problem.form
    triples = set(
        zip(*(h.tolist() for h in h_terms(graph, form, all_states(graph.n, problem.k))), strict=True)
    )
    expected = {
        t
        for t in triples
        if not any(o != t and o[0] >= t[0] and o[1] <= t[1] and o[2] <= t[2] for o in triples)
    }
    found = undominated_states(graph, problem.k, form)
    assert set(found) == expected
    assert all(h_terms(graph, form, state) == plane for plane, state in found.items())


@given(problems())
def test_verdicts_follow_their_definition(problem):
    verdict, (expected, value) = judge(problem), outcome(problem)
    assert (verdict.on_this_graph, float(verdict.qubo_value)) == (expected, pytest.approx(value))
    assert verdict.value_proved and verdict.alpha_proved
    shown = score(problem, state_from_colors(verdict.colors, problem.k))
    assert (shown.value, shown.feasible) == (verdict.qubo_value, expected == "exact")


@pytest.mark.parametrize(("form", "k"), list(product(FORM_NAMES, [1, 2])))
def test_the_map_is_right_on_and_around_every_corner_of_its_border(form, k):
    hair = Fraction(1, 1000)
    for graph in SMALL_GRAPHS:
        found = penalty_map(graph, k, form)
        assert found.complete
        corners = clipped(found.pieces[0].corners, Condition(-1, 0, -2), Condition(0, -1, -2))
        for corner, shift in product(corners, (-hair, 0, hair)):
            c1, c2 = (max(c + shift, hair) for c in corner.penalties)
            expected, value = outcome(Problem(graph, k, form, c1=c1, c2=c2))
            reading = found.at(c1, c2)
            assert (reading.outcome, float(reading.value)) == (expected, pytest.approx(value))


@given(problems(max_x=16))
def test_the_pieces_tile_the_quadrant(problem):
    area = 0
    for piece in penalty_map(problem.graph, problem.k, problem.form).pieces:
        points = [(Fraction(c.edge, sum(c)), Fraction(c.color, sum(c))) for c in piece.corners]
        own = sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(points, points[1:] + points[:1], strict=True)) / 2
        assert own > 0
        area += own
    assert area == Fraction(1, 2)


def test_the_extreme_penalties():
    problem = Problem("petersen", 2, c1="0.001", c2="0.001")
    assert judge(problem).qubo_value == 20 - Fraction(30 + 10, 1000)
    assert judge(replace(problem, c1=100_000, c2=100_000)).qubo_value == 7


def test_conditions_skip_points_inside_the_hull():
    points = [Weights(4, 1, 4), Weights(4, 2, 3), Weights(4, 3, 1), Weights(1, 1, 1), Weights(8, 4, 5)]
    assert [str(condition) for condition in conditions_around([*points, *QUADRANT[1:]])] == [
        "c1 > 1/4",
        "c2 > 1/4",
        "12·c1 + 8·c2 > 11",
    ]


def test_no_time_at_all_gives_bounds():
    verdict = judge(Problem("cycle:13"), time_limit=0)
    assert verdict.on_this_graph == "exact"
    assert verdict.alpha <= 12 <= verdict.alpha_bound
