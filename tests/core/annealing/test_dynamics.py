"""The dynamics against a general ODE solver in the whole state space."""

import networkx as nx
import numpy as np
import pytest
from scipy.integrate import solve_ivp

from mkcs_core.annealing.dense import hamiltonian_terms
from mkcs_core.annealing.dynamics import evolution, propagation
from mkcs_core.annealing.dynamics.evolution import evolve, evolve_many
from mkcs_core.annealing.schedules.curves import SCHEDULES
from mkcs_core.annealing.schedules.files import read_schedule
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.problem import Problem


def integrate(problem, time_ns, schedule, until=1.0):
    flips, energies = hamiltonian_terms(problem)

    def slope(s, state):
        a, b = SCHEDULES[schedule](s)
        return -1j * np.pi * time_ns * (b * energies * state - a * (flips @ state))

    start = np.full(len(energies), len(energies) ** -0.5, dtype=complex)
    return solve_ivp(slope, (0, until), start, "DOP853", rtol=1e-7, atol=1e-8).y[:, -1], flips, energies


def exact_success(problem, time_ns, schedule):
    state, _, energies = integrate(problem, time_ns, schedule)
    return np.sum(np.abs(state[energies < energies.min() + 1e-9]) ** 2)


@pytest.mark.parametrize(
    ("problem", "time_ns", "schedule"),
    [
        (Problem("path:3", 1, "linear"), 2, "2000q"),
        (Problem("path:3", 1, c1=1), 12, "advantage"),
        (Problem("path:4", 2, c1=1.1, c2=0.9), 0.7, "linear"),
        (Problem("cycle:4", 1, c1=40), 0.5, "advantage2"),
        (Problem("path:3", 1, c1=300), 0.5, "2000q"),
        (Problem(nx.disjoint_union_all([nx.path_graph(n) for n in (2, 2, 3)]), 1), 1, "2000q"),
    ],
)
def test_success_matches_an_ode_solver(problem, time_ns, schedule):
    result = evolve(problem, time_ns, schedule)
    assert result.converged
    assert result.success == pytest.approx(exact_success(problem, time_ns, schedule), abs=0.001)


def test_the_compiled_series_matches_too(monkeypatch):
    monkeypatch.setattr(propagation, "_WORTH_COMPILING", 0)
    problem = Problem("gnp:9:0.4:1", 1)
    assert evolve(problem, 1).success == pytest.approx(exact_success(problem, 1, "2000q"), abs=0.001)


def test_a_sudden_anneal_guesses_and_a_slow_one_succeeds():
    times = [300, 1e-6, *np.geomspace(0.1, 2, 8)]
    results = evolve_many(Problem("cycle:5", 1), times)
    assert [result.time_ns for result in results] == sorted(times)
    assert results[0].success == pytest.approx(5 / 32, abs=1e-4)
    assert results[-1].success == pytest.approx(1, abs=1e-3)
    assert results[4].success == pytest.approx(
        evolve(Problem("cycle:5", 1), results[4].time_ns).success, abs=1e-3
    )
    assert evolve(Problem("empty:0"), 1, populations=True).success == 1


@pytest.mark.parametrize("graph", ["gnp:7:0.5:5", nx.disjoint_union_all([nx.path_graph(3)] * 2)])
def test_populations_match_projections_on_dense_levels(graph):
    problem = Problem(graph, 1)
    result = evolve(problem, 0.8, populations=True)
    state, flips, energies = integrate(problem, 0.8, "2000q", until=0.62)
    a, b = SCHEDULES["2000q"](0.62)
    levels, vectors = np.linalg.eigh(b / 2 * np.diag(energies) - a / 2 * flips.toarray())
    chances = np.abs(vectors.T @ state) ** 2
    d = np.sum(energies < energies.min() + 1e-9)
    above = np.bincount(np.cumsum(np.diff(levels[d - 1 :]) > 1e-7), chances[d:])
    first = above[above > 1e-12][0]  # levels that symmetry forbids stay empty
    assert result.populations[31, :2] == pytest.approx([chances[:d].sum(), first], abs=0.003)
    assert result.populations.sum(axis=1) == pytest.approx(1, abs=1e-3)
    assert result.populations[-1, 0] == pytest.approx(result.success, abs=0.002)


def test_too_few_steps_are_reported(monkeypatch):
    monkeypatch.setattr(evolution, "_MOST_DOUBLINGS", 1)
    monkeypatch.setattr(evolution, "_first_steps", lambda *arguments: 20)
    assert not evolve(Problem("path:3", 1), 30).converged


def test_bad_and_hopeless_times_are_refused():
    for time_ns in (0, -1, np.nan, np.inf):
        with pytest.raises(InputError, match="anneal time"):
            evolve(Problem("path:2"), time_ns)
    with pytest.raises(TooLargeError, match="minutes"):
        evolve(Problem("gnp:8:0.5:3"), 1_000_000)


@pytest.mark.parametrize(
    ("graph", "k", "form", "c", "success"),
    [
        ("path:1", 1, "nonlinear", 2, 0.9364),
        ("path:3", 1, "linear", 2, 0.3757),
        ("cycle:5", 1, "nonlinear", 1, 0.8292),
        ("cycle:5", 2, "nonlinear", 2, 0.5220),
        ("complete:5", 2, "nonlinear", 2, 0.8333),
    ],
)
def test_reference_values(reference_data, graph, k, form, c, success):
    schedule = read_schedule(reference_data / "schedules/DW_2000Q_6.csv")
    assert evolve(Problem(graph, k, form, c1=c, c2=c), 1, schedule).success == pytest.approx(
        success, abs=3e-4
    )
