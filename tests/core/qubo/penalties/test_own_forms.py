"""The verdicts on forms of one's own, against every state of every small graph."""

import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import chain

import pytest

from mkcs_core import Problem, judge, penalty_map, repair, score
from mkcs_core.qubo.penalties.cliques import smallest_witness
from mkcs_core.qubo.penalties.envelope import NOWHERE, Condition, region_text
from mkcs_core.qubo.penalties.guarantee import guarantee, guaranteed_region, mending_penalties
from mkcs_core.qubo.states import state_from_colors
from tests.core.qubo.brute_force import SMALL_GRAPHS, all_states, alpha, heights, outcome, random_form
from tests.core.qubo.penalties.test_search import without_enumeration

ONE_HOT, FORGOTTEN, UNBALANCED = "x*y; (m-1)^2", "(x+y-1)^2; m*(m-1)/2", "(1-x-y)^2 - (1-x-y)/2; m*(m-1)/2"
PENALTIES = [Fraction(text) for text in ("1/4", "1/3", "1/2", "1", "1", "3/2", "2", "2", "3", "5")]


def random_problems(count, seed, most_colors=2):
    rng = random.Random(seed)
    for _ in range(count):
        k, form = rng.randint(1, most_colors), random_form(rng)
        yield Problem("path:1", k, form, c1=rng.choice(PENALTIES), c2=rng.choice(PENALTIES))


def on_clique(problem, n):
    return replace(problem, graph=f"complete:{n}")


def test_verdicts_on_all_graphs_of_up_to_five_vertices():
    seen = Counter()
    for base in random_problems(24, seed=1):
        for graph in SMALL_GRAPHS:
            problem = replace(base, graph=graph)
            verdict, (expected, value) = judge(problem), outcome(problem)
            assert (verdict.on_this_graph, float(verdict.qubo_value)) == (expected, pytest.approx(value)), (
                problem
            )
            assert verdict.alpha == alpha(graph, problem.k) and not verdict.cut_short
            assert (verdict.coloring_value < verdict.qubo_value) == (expected == "broken")
            shown = score(problem, state_from_colors(verdict.colors, problem.k))
            assert shown.value == verdict.qubo_value
            assert (shown.feasible and shown.h0 == verdict.alpha) == (expected == "exact")
            seen[expected] += 1
    assert min(seen[word] for word in ("exact", "tied", "broken")) > 50


def test_where_the_rules_hold_every_graph_is_exact_or_repaired():
    promised = [problem for problem in random_problems(150, seed=2) if guarantee(problem) != "none"]
    assert min(Counter(map(guarantee, promised)).values()) >= 5
    for base in promised:
        for graph in SMALL_GRAPHS:
            problem = replace(base, graph=graph)
            if guarantee(problem) == "exact":
                assert outcome(problem)[0] == "exact", problem
                continue
            values = heights(problem)
            for state in all_states(graph.n, problem.k)[values > values.max() - 1e-9][-3:]:
                assert repair(graph, state).sum() == alpha(graph, problem.k), problem


def test_where_a_rule_fails_the_witness_is_the_smallest_complete_graph_that_does():
    sizes = set()
    for problem in random_problems(400, seed=3, most_colors=3):
        witness, largest = smallest_witness(problem), 12 // problem.k
        assert (witness is None) == (guarantee(problem) == "exact")
        if witness is None:
            continue
        outcomes = [outcome(on_clique(problem, n))[0] for n in range(1, largest + 1)]
        word = "broken" if witness.broken else "tied"
        assert witness.broken or "broken" not in outcomes, problem
        assert word not in outcomes[: witness.n - 1], problem
        colors = list(chain(witness.colors, [()] * (witness.n - len(witness.colors))))
        assert (
            score(on_clique(problem, witness.n), state_from_colors(colors, problem.k)).value == witness.value
        )
        if witness.n <= largest:
            assert outcome(on_clique(problem, witness.n)) == (word, pytest.approx(float(witness.value))), (
                problem
            )
            sizes.add(witness.n - problem.k)
    assert sizes >= {-2, -1, 0, 1, 2, 3}


@pytest.mark.parametrize(("edge", "n"), [("xy + (x+y)/40", 22), ("xy - (x+y)/30", 17)])
def test_a_slight_charge_for_one_end_first_shows_on_a_large_clique(edge, n):
    problem = Problem("path:1", 1, f"{edge}; 0")
    assert smallest_witness(problem).n == n
    assert [judge(on_clique(problem, size)).on_this_graph for size in (n - 1, n)] == ["tied", "broken"]


def test_a_witness_of_any_size_is_named():
    verdict = judge(Problem("path:1", 16, "xy + 0.00001(x+y); m(m-1)/2", c1="0.001", c2=2))
    assert verdict.breaking_graph == "complete:17"
    assert judge(Problem("path:1", 16, "1000xy + 0.00001(x+y); m(m-1)/2", c1="0.002")).breaking_graph == (
        "complete:50000002"
    )


@pytest.mark.parametrize(
    ("form", "region"),
    [
        ("nonlinear", "c1 > 1 and c2 > 1"),
        ("linear", "c1 > 1 and c2 > 1"),
        (ONE_HOT, "c2 > 1 and c1 > 1 + c2"),
        ("x*y; m*(m-1)", "c1 > 1 and c2 > 1/2"),
        ("(1-x-y)^2 - (1-x-y); m*(m-1)/2", "c1 > 1/2 and c2 > 1"),
        ("x*y; m^2", "c2 > 1/3 and c2 < 1 and c1 + c2 > 1"),
        (FORGOTTEN, None),
        (UNBALANCED, None),
    ],
)
def test_the_penalties_that_mend_a_form(form, region):
    problem = Problem("path:1", 2, form, c1="0.1", c2="0.1")
    if region is None:
        assert guaranteed_region(form, 2) == (NOWHERE,) and mending_penalties(problem) is None
    else:
        assert set(region_text(guaranteed_region(form, 2)).split(" and ")) == set(region.split(" and "))
        c1, c2 = mending_penalties(problem)
        assert guarantee(replace(problem, c1=c1, c2=c2)) == "exact"


def test_a_narrow_region_is_still_found():
    problem = Problem("path:1", 2, "xy; 0.8m + 0.001m(m-1)/2")
    c1, c2 = mending_penalties(problem)
    assert 1 / 0.801 < c2 < 1 / 0.8 and guarantee(replace(problem, c1=c1, c2=c2)) == "exact"


def test_the_pentagon():
    verdict = judge(Problem("cycle:5", 2, ONE_HOT))
    assert (verdict.on_this_graph, verdict.qubo_value, verdict.coloring_value) == ("broken", 3, 2)
    verdict = judge(Problem("cycle:5", 2, UNBALANCED))
    assert (verdict.on_this_graph, verdict.guarantee) == ("exact", "none")


def test_a_search_gives_the_verdicts_of_enumeration():
    rng = random.Random(4)
    for base in random_problems(60, seed=4):
        problem = replace(base, graph=f"gnp:{10 // base.k}:0.5:{rng.randrange(99)}")
        verdict, (expected, value) = without_enumeration(judge, problem), outcome(problem)
        assert (verdict.on_this_graph, float(verdict.qubo_value)) == (expected, pytest.approx(value)), problem
        assert verdict.value_proved and verdict.coloring_value == judge(problem).coloring_value


def test_an_infeasible_state_with_the_best_colourings_very_plane_ties_all_over():
    # A clash is free, so two ends of one colour score what two of different colours do.
    arguments = "path:2", 2, "0; m(m-1)/2"
    for found in (penalty_map(*arguments), without_enumeration(penalty_map, *arguments)):
        assert found.describe_safe_region() == "not safe at any penalties"
        assert [found.at(1, c2).outcome for c2 in ("1/2", 2, 50)] == ["broken", "tied", "tied"]


def test_conditions_in_words():
    conditions = [(2, 0, 1), (0, -1, -3), (1, -1, 1), (-2, 11, -1), (1, -1, 0), (-1, -2, -3)]
    assert [str(Condition(*each)) for each in conditions] == [
        *("c1 > 1/2", "c2 < 3", "c1 > 1 + c2", "11·c2 > 2·c1 − 1", "c1 > c2", "c1 + 2·c2 < 3")
    ]
