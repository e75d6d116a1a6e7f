import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mkcs_core.errors import InputError
from mkcs_core.problem import Problem, as_graph
from mkcs_core.qubo import states
from mkcs_core.qubo.model import build_qubo, variable_names
from mkcs_core.qubo.repair import Drop, repair, repair_all, repair_steps, scored_repair
from tests.core.qubo.brute_force import all_states, feasible, heights, problems

seeds = st.integers(0, 2**32)


def random_state(problem, seed):
    return np.random.default_rng(seed).integers(0, 2, (problem.graph.n, problem.k), dtype=np.int8)


@pytest.mark.parametrize(("form", "costs"), [("nonlinear", [0, 0, 1, 3, 6]), ("linear", [0, 0, 1, 4, 9])])
def test_the_cost_of_several_colors(form, costs):
    problem = Problem("path:1", 4, form)
    assert [states.score(problem, [[1] * m + [0] * (4 - m)]).h2 for m in range(5)] == costs


@given(problems(max_x=10))
def test_terms_give_the_best_h_over_all_slacks(problem):
    h0, h1, h2 = states.h_terms(problem.graph, problem.form, all_states(problem.graph.n, problem.k))
    assert np.allclose(h0 - float(problem.c1) * h1 - float(problem.c2) * h2, heights(problem))


@given(problems(), seeds)
def test_best_slacks_reach_the_score(problem, seed):
    x = random_state(problem, seed)
    bits, score = states.with_best_slacks(problem, x), states.score(problem, x)
    energy = build_qubo(problem).energy(dict(zip(variable_names(problem), bits, strict=True)))
    assert energy == pytest.approx(-float(score.value), abs=1e-9)
    assert score.feasible == feasible(problem.graph, x)
    assert np.array_equal(states.states_of(problem, bits), x)
    assert np.array_equal(states.state_from_colors(states.colors_held(x), problem.k), x)


def test_colorings_and_states_convert():
    graph = as_graph("path:3")
    x = states.state_of(graph, 2, {"0": 2, "1": 1})
    assert x.tolist() == [[0, 1], [1, 0], [0, 0]]
    assert states.coloring_of(graph, x) == {"0": 2, "1": 1}


@pytest.mark.parametrize("x", [[1, 0], [[1]], [[2], [0]]])
def test_a_bad_state_is_refused(x):
    with pytest.raises(InputError, match="each of the 2 vertices"):
        states.as_state(as_graph("path:2"), x)


def test_algorithm_1_drops_clashes_first_and_keeps_the_last_color():
    graph, x = as_graph("path:3"), [[1, 0, 0], [1, 0, 0], [1, 1, 1]]
    assert list(repair_steps(graph, x)) == [Drop(0, 1, 1), Drop(1, 1, 2), Drop(2, 1, None), Drop(2, 2, None)]
    assert repair(graph, x).tolist() == [[0, 0, 0], [0, 0, 0], [0, 0, 1]]


@given(problems(max_x=24), seeds)
def test_the_steps_end_at_the_repaired_state_and_carry_their_scores(problem, seed):
    x = random_state(problem, seed)
    stepped = x.copy()
    for drop, after in scored_repair(problem, x):
        assert stepped[drop.vertex, drop.color - 1] == 1
        stepped[drop.vertex, drop.color - 1] = 0
        assert after == states.score(problem, stepped).value
    assert np.array_equal(stepped, repair(problem.graph, x))
    assert np.array_equal(x, random_state(problem, seed))


@given(problems(max_x=10))
def test_repair_only_drops_and_leaves_feasible_states_alone(problem):
    before = all_states(problem.graph.n, problem.k)
    after, already = repair_all(problem.graph, before), feasible(problem.graph, before)
    assert feasible(problem.graph, after).all()
    assert (after <= before).all()
    assert np.array_equal(after[already], before[already])
