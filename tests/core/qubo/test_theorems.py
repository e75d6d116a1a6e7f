"""The paper's results, on every graph with up to five vertices, from the dimod models alone."""

from fractions import Fraction
from itertools import combinations, compress, product

import dimod
import numpy as np
import pytest

from mkcs_core.problem import Problem
from mkcs_core.qubo.model import build_qubo
from mkcs_core.qubo.penalties.cliques import breaking_graph
from mkcs_core.qubo.penalties.guarantee import guarantee
from mkcs_core.qubo.repair import repair, repair_all
from tests.core.qubo.brute_force import (
    FORM_NAMES,
    SMALL_GRAPHS,
    all_states,
    alpha,
    feasible,
    heights,
    numbered,
)

# Exact in binary, so that energies can be compared with ==.
JUST_ABOVE, JUST_BELOW = Fraction(65, 64), Fraction(63, 64)

both_forms = pytest.mark.parametrize("form", FORM_NAMES)
up_to_three_colors = pytest.mark.parametrize("k", [1, 2, 3])


def optima(problem):
    values = heights(problem)
    return values.max(), all_states(problem.graph.n, problem.k)[values == values.max()]


def assert_repairable(problem):
    value, best = optima(problem)
    repaired = repair_all(problem.graph, best)
    assert value == alpha(problem.graph, problem.k)
    assert feasible(problem.graph, repaired).all()
    assert (repaired.sum(axis=(1, 2)) == value).all()


@both_forms
@up_to_three_colors
def test_theorems_above_one_every_optimum_is_a_maximum_coloring(form, k):
    for graph, (c1, c2) in product(SMALL_GRAPHS, [(JUST_ABOVE, JUST_ABOVE), (5, 2)]):
        problem = Problem(graph, k, form, c1=c1, c2=c2)
        value, best = optima(problem)
        assert guarantee(problem) == "exact"
        assert value == alpha(graph, k)
        assert feasible(graph, best).all()
        assert (best.sum(axis=(1, 2)) == value).all()


@both_forms
@up_to_three_colors
def test_corollaries_at_one_the_value_holds_and_algorithm_1_repairs(form, k):
    for graph, (c1, c2) in product(SMALL_GRAPHS, [(1, 1), (1, 2), (2, 1)]):
        assert_repairable(Problem(graph, k, form, c1=c1, c2=c2))


def test_corollary_holds_in_every_order_of_the_vertices():
    pairs = list(combinations(range(5), 2))
    for present in product((0, 1), repeat=len(pairs)):
        assert_repairable(Problem(numbered(5, compress(pairs, present)), 2, c1=1, c2=1))


@both_forms
@up_to_three_colors
@pytest.mark.parametrize("low", [JUST_BELOW, Fraction(1, 4)])
def test_propositions_below_one_the_witness_overshoots(form, k, low):
    for c1, c2 in [(low, 2), (low, low)] + [(2, low), (1, low)] * (k > 1):
        problem = Problem("path:1", k, form, c1=c1, c2=c2)
        witness = Problem(breaking_graph(problem)).graph
        assert guarantee(problem) == "none"
        assert witness.n == k + 1 + (c1 >= 1)
        assert heights(Problem(witness, k, form, c1=c1, c2=c2)).max() > alpha(witness, k)


@both_forms
def test_with_one_color_no_c2_breaks_any_graph(form):
    for graph in SMALL_GRAPHS:
        problem = Problem(graph, 1, form, c1=2, c2="1/64")
        assert (guarantee(problem), breaking_graph(problem)) == ("exact", None)
        assert heights(problem).max() == alpha(graph, 1)


def test_below_one_repair_need_not_reach_alpha():
    problem = Problem("path:3", 1, c1=0.5)
    value, best = optima(problem)
    assert value == 2
    assert min(repair(problem.graph, x).sum() for x in best) == 1


def test_setting_slacks_one_by_one_agrees_with_trying_them_all():
    for graph, k in product(SMALL_GRAPHS[1:], [1, 2]):
        problem = Problem(graph, k, "linear", c1="1/2", c2="3/4")
        if problem.variable_count <= 13:
            model = build_qubo(problem)
            samples = dimod.ExactSolver().sample(model)
            x = samples.samples(sorted_by=None)[:, list(model.variables)[: graph.n * k]]
            best = np.full(2 ** (graph.n * k), -np.inf)
            np.maximum.at(best, x @ 2 ** np.arange(graph.n * k), -samples.record.energy)
            assert np.array_equal(best, heights(problem))
