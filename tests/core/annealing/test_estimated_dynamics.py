"""Estimated anneals, against the exact engine, free fermions and collective spins."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from mkcs_core.annealing.dense import hamiltonian_terms
from mkcs_core.annealing.dynamics import estimate
from mkcs_core.annealing.dynamics.evolution import evolve, evolve_many
from mkcs_core.annealing.dynamics.reduced_model import ModelSize
from mkcs_core.annealing.results import Gap
from mkcs_core.annealing.schedules.curves import SCHEDULES
from mkcs_core.annealing.tables import dynamics_csv
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.problem import Problem
from tests.core.annealing.oracles import Groups, Ring
from tests.core.annealing.test_dynamics import integrate

# Far more time than any of these needs, so that no result depends on the machine.
PATIENT = {"time_limit": 3_600}


@pytest.fixture
def two_rounds(monkeypatch):
    monkeypatch.setattr(estimate, "_ROUNDS", estimate._ROUNDS[:2])


@pytest.mark.parametrize(
    ("oracle", "times"), [(Groups((15, 14), (), ((0, 1),)), (0.2, 1, 3)), (Ring(30), (1, 10, 20))]
)
def test_error_bars_cover_the_true_success_and_tiny_shares_are_withheld(oracle, times, two_rounds):
    hopeless, *results = evolve_many(oracle.problem, times, **PATIENT)
    assert (hopeless.method, hopeless.success, hopeless.converged) == ("approximate", None, False)
    assert "below 1%" in hopeless.reason in repr(hopeless)
    assert oracle.success(hopeless.time_ns) < 0.01
    for result in results:
        true = oracle.success(result.time_ns)
        assert abs(result.success - true) <= min(result.error, 0.02)
        assert "±" in repr(result)
        assert "estimated" in repr(result)


def test_components_multiply_and_an_estimate_sharpens_until_it_is_good():
    graph = nx.disjoint_union_all([nx.path_graph(3), nx.path_graph(2), nx.path_graph(2)])
    problem, options = Problem(graph, 1, "linear", c1=1.5), {"schedule": "advantage", "chip": "pegasus"}
    exact, found = (
        evolve(problem, 3, **options),
        evolve(problem, 3, method="approximate", **PATIENT, **options),
    )
    assert 0.1 < exact.success < 0.9
    assert abs(found.success - exact.success) <= found.error <= 0.03
    assert (exact.method, found.method) == ("exact", "approximate")


def test_a_fast_anneal_needs_more_than_the_anchors_levels(monkeypatch):
    problem, misses = Problem("cycle:5", 1, "linear"), []
    for krylov_vectors in (0, 6):
        size = ModelSize(64, 2, krylov_vectors)
        monkeypatch.setattr(estimate, "_ROUNDS", [replace(each, size=size) for each in estimate._ROUNDS[:2]])
        found = evolve(problem, 1.5, method="approximate", **PATIENT)
        misses.append(abs(found.success - evolve(problem, 1.5).success))
    assert misses[0] > 0.015 > 0.005 > misses[1]


def test_the_bands_population_is_that_of_the_dense_levels(two_rounds):
    problem = Problem("gnp:8:0.5:5", 1)
    result = evolve(problem, 0.8, populations=True, method="approximate", **PATIENT)
    flips, energies = hamiltonian_terms(problem)
    d = np.sum(energies < energies.min() + 1e-9)
    for point in (20, 25, 31):
        a, b = SCHEDULES["2000q"](result.s[point])
        band = np.linalg.eigh(b * np.diag(energies) - a * flips.toarray()).eigenvectors[:, :d]
        true = np.sum(np.abs(band.T @ integrate(problem, 0.8, "2000q", result.s[point])[0]) ** 2)
        assert result.populations[point, [0, 4]] == pytest.approx([true, 1 - true], abs=0.03)
    assert result.populations[-1, 0] == pytest.approx(result.success)
    assert dynamics_csv([result]).splitlines()[1].split(",")[2:9] == [
        "0.0",
        "1.0",
        "",
        "",
        "",
        "0.0",
        "approximate",
    ]


def test_the_bar_holds_the_change_between_rounds_and_the_doubt_in_the_gap():
    # By Landau and Zener, a gap that is 5% wider turns this success into 1 − 0.5^1.1025.
    half, sure, unsure = np.array([0.5]), Gap(1, 1.0, 0.5, 0.0), Gap(1, 1.0, 0.5, 0.05)
    least = estimate.error_bars(half, 0, sure)
    assert 0.005 < least < 0.02
    assert estimate.error_bars(half, 0.1, sure) >= 0.1
    assert estimate.error_bars(half, 0, unsure) - least == pytest.approx((0.5 - 0.5**1.1025) / 2, rel=0.05)


def test_a_wide_bar_withholds_success(two_rounds, monkeypatch):
    monkeypatch.setattr(estimate, "_LEAST_ERROR", 0.3)
    result = evolve(Problem("path:3", 1), 1, method="approximate", populations=True)
    assert (result.success, result.populations, result.reason) == (None, None, "it is too uncertain to use")


def test_what_cannot_be_estimated_is_refused_with_its_cause():
    with pytest.raises(TooLargeError, match="d = 630"):
        evolve(Problem("groetzsch", 3), 1)
    with pytest.raises(TooLargeError, match="limited to 22"):
        evolve(Problem("cycle:5", 2, "linear"), 1, method="exact")
    for options in ({"method": "dmrg"}, {"time_limit": 0}):
        with pytest.raises(InputError, match=repr(*options.values())):
            evolve(Problem("path:2"), 1, **options)
    assert evolve(Problem("empty:0"), 1, method="approximate").success == 1
