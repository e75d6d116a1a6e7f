"""Every formulation against NetworkX, by brute force."""

from itertools import combinations

import dimod
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mkcs_core import limits
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.formulations import models
from mkcs_core.formulations.compare import compare_formulations
from mkcs_core.formulations.max_cut import best_cut
from mkcs_core.formulations.table import FORMULATIONS
from mkcs_core.graphs.graph import Graph

SMALL_GRAPHS = [graph for graph in nx.graph_atlas_g()[:53] if len(graph)]
CLIQUES = [name for name, formulation in FORMULATIONS.items() if formulation.problem == "clique"]


def clique_number(graph):
    return max(map(len, nx.find_cliques(graph)))


def subsets(graph):
    return (part for size in range(len(graph) + 1) for part in combinations(graph, size))


def best_size(graph, problem):
    if problem == "max-cut":
        return max(nx.cut_size(graph, part) for part in subsets(graph))
    return clique_number(graph if problem == "clique" else nx.complement(graph))


def size_of(graph, problem, colors):
    """The size of an answer, or None if it breaks a constraint."""
    chosen = [vertex for vertex, held in enumerate(colors) if held]
    if problem == "max-cut":
        return nx.cut_size(graph, chosen)
    wanted = len(chosen) * (len(chosen) - 1) // 2 if problem == "clique" else 0
    return len(chosen) if graph.subgraph(chosen).number_of_edges() == wanted else None


def check_against_networkx(graph, comparisons):
    for found in comparisons:
        assert found.proved
        assert found.value == best_size(graph, found.problem), found.name
        assert size_of(graph, found.problem, found.solution) == found.value, found.name
        if found.false_optimum:
            assert size_of(graph, found.problem, found.false_optimum) is None
            assert found.name not in ("clique-complement", "stable-set", "max-cut", "linear-lasserre")


def test_every_formulation_on_every_graph_up_to_five_vertices():
    assert len(SMALL_GRAPHS) == 52
    for graph in SMALL_GRAPHS:
        comparisons = compare_formulations(graph)
        assert all(found.enumerated for found in comparisons)
        check_against_networkx(graph, comparisons)


@pytest.mark.parametrize("name", FORMULATIONS)
def test_dimods_exact_solver_finds_the_same_optimum(name):
    for graph in SMALL_GRAPHS[:18]:
        (found,) = compare_formulations(graph, names=[name])
        assert dimod.ExactSolver().sample(found.model).first.energy == -found.value


@settings(max_examples=10)
@given(st.integers(6, 9), st.sampled_from([0.2, 0.5, 0.8]), st.integers(0, 1000))
def test_scoring_a_solved_graph_agrees_with_networkx(n, p, seed):
    graph = nx.gnp_random_graph(n, p, seed=seed)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(limits, "MAX_ENUMERATED_FORMULATION_VARIABLES", 0)
        comparisons = compare_formulations(graph)
    assert not any(found.enumerated for found in comparisons)
    check_against_networkx(graph, comparisons)


@given(st.integers(2, 7), st.integers(0, 1000))
def test_counter_forms_equal_their_formulas_on_any_state(n, seed):
    graph = nx.gnp_random_graph(n, 0.6, seed=seed)
    graph.add_edge(0, 1)
    degree = max(d for _, d in graph.degree)
    for build, worth in (
        (models.one_hot_clique_qubo, np.arange(2, degree + 2)),
        (models.unary_clique_qubo, np.ones(degree + 1)),
    ):
        model = build(Graph.from_networkx(graph))
        bits = np.random.default_rng(seed).integers(0, 2, n + len(worth))
        x, y = bits[:n], bits[n:]
        size = worth @ y
        expected = -x.sum() + (degree + 2) * (size - x.sum()) ** 2 + size * (size - 1) / 2
        expected -= sum(x[i] * x[j] for i, j in graph.edges)
        if build is models.one_hot_clique_qubo:
            expected += (degree + 2) * (1 - y.sum()) ** 2
        assert model.energy(dict(zip(model.variables, bits, strict=True))) == expected


@pytest.mark.parametrize("build", [models.one_hot_clique_qubo, models.unary_clique_qubo])
def test_counters_that_stop_at_the_degree_go_wrong_on_13_graphs(build):
    wrong = 0
    for graph in filter(nx.Graph.number_of_edges, SMALL_GRAPHS):
        model = build(Graph.from_networkx(graph))
        model.fix_variable(model.variables[-1], 0)
        wrong += dimod.ExactSolver().sample(model).first.energy != -clique_number(graph)
    assert wrong == 13


def test_unit_penalty_returns_a_non_clique_of_the_right_value():
    strict, unit = compare_formulations("path:3", names=["clique-complement", "clique-unit"])
    assert (strict.value, strict.false_optimum) == (2, None)
    assert (unit.value, unit.false_optimum) == (2, [[1], [1], [1]])
    assert (strict.coefficient_range, unit.coefficient_range) == ((-1, 2), (-1, 1))


def test_lasserres_penalty_finds_the_same_colouring_size_with_larger_coefficients():
    generic, sharp = compare_formulations("petersen", 2, names=["linear-lasserre", "linear-sharp"])
    assert (generic.problem, generic.value, sharp.value) == ("colorable-subgraph", 7, 7)
    assert (generic.coefficient_range[1], sharp.coefficient_range[1]) == (2 * (10 * 2 + 1), 2)
    assert generic.false_optimum is None


def test_graph_without_vertices():
    assert {found.value for found in compare_formulations(Graph(()))} == {0}


def test_a_cut_without_time_for_its_proof_says_so():
    sides, proved = best_cut(Graph.from_networkx(graph := nx.gnp_random_graph(80, 0.5, seed=1)), 0.01)
    assert not proved
    assert nx.cut_size(graph, np.flatnonzero(sides).tolist()) > graph.number_of_edges() / 2


def test_refusals():
    with pytest.raises(TooLargeError, match="601 vertices"):
        compare_formulations("path:601")
    with pytest.raises(TooLargeError, match="L-QUBO has"):
        compare_formulations("complete:200", 16)
    with pytest.raises(InputError, match="no formulation 'clique'"):
        compare_formulations("path:3", names=["clique"])


def test_command(mkcs, mkcs_json):
    found = {entry["name"]: entry for entry in mkcs_json("formulations", "petersen")["formulations"]}
    assert list(found) == list(FORMULATIONS)
    assert {(entry["problem"], entry["value"]) for entry in found.values()} == {
        ("clique", 2),
        ("max-cut", 12),
        ("stable-set", 4),
    }
    assert [found[name]["variables"] for name in CLIQUES] == [13, 14, 10, 10]
    assert found["clique-unit"]["coefficient_range"] == [-1, 1]
    assert len(found["clique-unit"]["false_optimum"]) > 2
    assert "clique-one-hot" in mkcs("formulations", "cycle:5")[1]


@pytest.mark.parametrize("build", [models.one_hot_clique_qubo, models.unary_clique_qubo])
def test_the_counter_forms_have_non_clique_optima_even_as_printed(build):
    model = build(Graph.from_networkx(nx.star_graph(3)))
    model.fix_variable(model.variables[-1], 0)
    optima = dimod.ExactSolver().sample(model).lowest()
    assert optima.first.energy == -2
    assert {sum(optimum[f"x[{i}]"] for i in range(4)) for optimum in optima.samples()} == {2, 3}
