import csv

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mkcs_core.errors import InputError
from mkcs_core.hardware.bounds import treewidth_at_least, treewidth_at_most, why_too_large
from mkcs_core.hardware.chips import CHIPS, scale_factor
from mkcs_core.hardware.interactions import Interactions, interactions_of
from mkcs_core.hardware.verify import couplers_in_use, embedding_fault
from mkcs_core.hardware.working_graph import WorkingGraph, _ocean_graphs, working_graph
from mkcs_core.problem import Problem
from mkcs_core.qubo.model import build_qubo

CELL = WorkingGraph("chimera", 1)  # qubits 0-3 each meet qubits 4-7


def source_of(graph):
    return Interactions(len(graph), np.array(list(graph.edges), dtype=np.int32).reshape(-1, 2))


@pytest.mark.parametrize("topology", CHIPS)
def test_the_table_matches_oceans_graphs(topology):
    chip = working_graph(topology)
    assert len(chip.qubits) == CHIPS[topology].qubits
    assert np.bincount(chip.couplers.ravel()).max() == CHIPS[topology].degree
    assert len(np.unique(chip.positions[chip.qubits].round(6), axis=0)) == len(chip.qubits)


def test_final_energy_scales_are_those_of_the_published_schedules(reference_data):
    tables = {"chimera": "DW_2000Q_6", "pegasus": "Advantage_system4_1", "zephyr": "Advantage2_system1"}
    for topology, table in tables.items():
        *_, last = csv.reader((reference_data / f"schedules/{table}.csv").read_text().splitlines())
        assert CHIPS[topology].final_b_ghz == pytest.approx(float(last[2]), abs=0.005)


@pytest.mark.parametrize(
    ("h", "j", "factor"),
    [([8], [0.5], 0.5), ([1], [4], 0.25), ([1], [-4, 1], 0.5), ([-1], [0.1], 4), ([], [], 1), ([0], [0], 1)],
)
def test_scaling_fills_the_tightest_range(h, j, factor):
    assert scale_factor(h, j, CHIPS["pegasus"]) == factor


def test_dead_qubits_follow_the_seed_and_grow_with_the_share():
    few, many = working_graph("chimera", 0.02, 1), working_graph("chimera", 0.1, 1)
    assert (len(few.qubits), len(many.qubits)) == (2048 - 41, 2048 - 205)
    assert set(few.dead_qubits) < set(many.dead_qubits)
    assert few != working_graph("chimera", 0.02, 2)
    assert sorted(map(sorted, many.to_networkx().edges)) == many.couplers.tolist()


@pytest.mark.parametrize("share", [-0.1, 0.9, float("nan")])
def test_a_bad_share_is_refused(share):
    with pytest.raises(InputError, match="dead qubits"):
        working_graph("chimera", share)


@given(st.integers(1, 6), st.integers(0, 50), st.integers(1, 3), st.sampled_from(["nonlinear", "linear"]))
def test_interactions_are_the_qubos_quadratic_terms(n, seed, k, form):
    problem = Problem(f"gnp:{n}:0.5:{seed}", k, form, c1="0.001", c2=7)
    model = build_qubo(problem).relabel_variables_as_integers()[0]
    assert sorted(interactions_of(problem).pairs.tolist()) == sorted(map(sorted, model.quadratic))


@pytest.mark.parametrize(
    ("chains", "chip", "fault"),
    [
        (((0, 5), (1,), (4,)), CELL, None),
        (((0, 5), (1,)), CELL, "no chain"),
        (((0, 5), (1,), ()), CELL, "no chain"),
        (((0, 5), (1, 5), (4,)), CELL, "share a qubit"),
        (((0, 5, 2), (1, 3), (4,)), CELL, "not connected"),
        (((0,), (1,), (4,)), CELL, "no coupler"),
        (((0, 5), (1,), (99,)), CELL, "does not exist"),
        (((0, 5), (1,), (4,)), WorkingGraph("chimera", 1, (4,)), "dead"),
        (((0, 5), (1,), (4,)), WorkingGraph("chimera", 1, (), ((0, 5),)), "not connected"),
    ],
)
def test_the_check_names_each_fault_of_a_triangles_embedding(chains, chip, fault):
    found = embedding_fault(source_of(nx.complete_graph(3)), chains, chip)
    assert found is None if fault is None else fault in found


def test_couplers_between_chains_without_a_term_are_not_in_use():
    inside, carrying = couplers_in_use(source_of(nx.path_graph(3)), ((0, 5), (4,), (1,)), CELL)
    assert inside.tolist() == [[0, 5]]
    assert carrying.tolist() == [[0, 4], [1, 4]]  # and not (1, 5)


@pytest.mark.parametrize("size", [2, 3, 4])
def test_treewidth_bounds_of_the_chips_have_elimination_orders(size):
    ocean = _ocean_graphs()
    zephyr = ocean.zephyr_graph(size, coordinates=True)
    by_lines = sorted(zephyr, key=lambda q: (1, 2 * q[4] + q[3], q[1], q[2]) if q[0] else q)
    orders = {
        "chimera": (ocean.chimera_graph(size), ocean.chimera_elimination_order(size)),
        "pegasus": (ocean.pegasus_graph(size, fabric_only=False), ocean.pegasus_elimination_order(size)),
        "zephyr": (zephyr, by_lines),
    }
    for topology, (graph, order) in orders.items():
        assert ocean.elimination_order_width(graph, order) <= treewidth_at_most(WorkingGraph(topology, size))


@given(st.integers(1, 9), st.floats(0, 1), st.integers(0, 99))
def test_the_lower_bound_on_treewidth_lies_between_degeneracy_and_the_truth(n, p, seed):
    graph = nx.gnp_random_graph(n, p, seed=seed)
    exact = _ocean_graphs().treewidth_branch_and_bound(graph)[0]
    assert max(nx.core_number(graph).values()) <= treewidth_at_least(source_of(graph)) <= exact


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (Problem("path:2000", 2), "4,000 variables"),
        (Problem("complete:120", 1), "7,140 quadratic terms"),
        (Problem("complete:100", 1), "at least 2,500 qubits"),
        (Problem("complete:66", 1), "treewidth is at least 65"),
    ],
)
def test_what_plainly_cannot_fit_is_told_why(problem, cause):
    assert cause in why_too_large(problem, working_graph("chimera"))


def test_the_largest_clique_of_chimera_is_not_refused():
    assert why_too_large(Problem("complete:65", 1), working_graph("chimera")) is None
