"""The tuned engine against dense diagonalisation, closed forms and published values."""

import pickle
from itertools import permutations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.dense import dense_levels, hamiltonian_terms
from mkcs_core.annealing.eigensolver import decomposition, level_solver
from mkcs_core.annealing.eigensolver.cost import exact_cost
from mkcs_core.annealing.schedules.curves import SCHEDULES
from mkcs_core.annealing.schedules.files import read_schedule
from mkcs_core.annealing.spectrum import minimum_gap, spectrum
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.problem import Problem
from mkcs_core.qubo.states import h_terms

SOME = [0, 30, 50, 64, 100]


def assert_levels_match(problem, schedule="2000q", rows=SOME, **options):
    result = spectrum(problem, schedule, **options)
    exact = dense_levels(problem, result.s[rows], schedule)
    assert result.converged
    assert result.levels[rows] == pytest.approx(exact[:, : result.levels.shape[1]], abs=0.01)
    d = result.gap.level
    assert d == np.sum(exact[-1] <= exact[-1, 0] + result.epsilon + 1e-4)
    if d < exact.shape[1]:
        (at_minimum,) = dense_levels(problem, [result.gap.s_star], schedule)
        assert result.gap.value == pytest.approx(at_minimum[d] - at_minimum[0], abs=0.001)
        assert result.gap.value <= (exact[:, d] - exact[:, 0]).min() + 0.001
    return result


@pytest.mark.parametrize(
    ("problem", "schedule"),
    [
        (Problem("complete:5", 2), "2000q"),  # Lanczos drops its degenerate levels
        (Problem("gnp:9:0.4:1", 1, c1=1.1), "advantage"),
        (Problem("path:3", 3, c1=1, c2=1), "advantage2"),
        (Problem("complete:3", 1, "linear", c1=5, c2=5), "linear"),
        (Problem("cycle:9", 1, c1=100_000), "2000q"),
        (Problem("path:3", 1, "linear", c1=1_000, c2=0.001), "linear"),
        (Problem(nx.disjoint_union_all([nx.path_graph(n) for n in (3, 3, 2, 1)]), 1), "2000q"),
    ],
)
def test_levels_and_gap_match_dense_diagonalisation(problem, schedule, monkeypatch):
    result = assert_levels_match(problem, schedule)
    monkeypatch.setattr(decomposition, "_ENTRIES_PER_LEVEL", 0)  # the way that larger problems take
    assert spectrum(problem, schedule).levels == pytest.approx(result.levels, abs=0.01)


@settings(max_examples=12)
@given(
    shape=st.sampled_from([(8, 1), (7, 1), (4, 2), (2, 4)]),
    seed=st.integers(0, 99),
    c1=st.sampled_from([0.5, 1, 1.1, 2, 20]),
    c2=st.sampled_from([0.5, 1, 2]),
)
def test_random_problems_match_dense_diagonalisation(shape, seed, c1, c2):
    problem = Problem(f"gnp:{shape[0]}:0.5:{seed}", shape[1], c1=c1, c2=c2)
    result = assert_levels_match(problem, rows=[0, 30, 52, 100])
    assert minimum_gap(problem).value == pytest.approx(result.gap.value, abs=0.001)


def test_the_compiled_kernel_gives_the_same_levels(monkeypatch):
    monkeypatch.setattr(decomposition, "MOST_UNCOMPILED_QUBITS", 0)
    monkeypatch.setattr("mkcs_core.threads.ROWS_PER_TASK", 200)
    assert_levels_match(Problem("gnp:9:0.4:1", 1))
    assert_levels_match(Problem("complete:3", 3, c1=5_000))


def test_fourteen_qubits_keep_every_copy_of_a_level():
    result = spectrum(Problem("complete:7", 2), points=3)
    assert result.converged
    assert result.gap.level == result.optima == 42
    # The ordered pairs of 7 vertices split under S7 × S2 into multiplets of 1, 6, 14 and 6, 15 levels.
    steps = np.flatnonzero(np.diff(result.levels[1, :43]) > 0.005)
    assert sorted(np.diff(steps, prepend=-1)) == [1, 6, 6, 14, 15]


def test_one_qubit_has_a_closed_form():
    result = spectrum(Problem("path:1", 1), "linear")
    assert result.gap_curves()["gap"] == pytest.approx(np.hypot(result.a, result.b / 2))
    assert (result.gap.value, result.gap.s_star) == pytest.approx((np.sqrt(20), 0.8), abs=1e-4)


def test_the_minimum_is_found_between_the_points_and_at_a_kink():
    problem = Problem("petersen", 1, c1=0.9)
    gap = minimum_gap(problem)
    assert spectrum(problem, points=2).gap.value == pytest.approx(gap.value, abs=0.001)
    assert spectrum(problem).symmetric_gap.value < gap.value - 0.001  # symmetry does not always widen it
    small = Problem("cycle:5", 1, c1=1)

    def exact(s):
        (levels,) = dense_levels(small, [s])
        return levels[10] - levels[0]

    best = minimize_scalar(exact, bounds=(0.45, 0.7), options={"xatol": 1e-7})
    found = minimum_gap(small)
    assert (found.value, found.s_star) == pytest.approx((best.fun, best.x), abs=2e-4)


def test_components_lift_the_limit_on_qubits():
    one, many = (
        spectrum(Problem("path:3", 1)),
        spectrum(Problem(nx.disjoint_union_all([nx.path_graph(3)] * 40), 1)),
    )
    assert many.qubits == 120
    assert many.levels[:, 0] == pytest.approx(40 * one.levels[:, 0])
    assert many.gap.value == pytest.approx(one.gap.value, abs=1e-5)


def test_a_large_ground_band_is_counted_and_measured_past():
    result = assert_levels_match(Problem("empty:5", 2, c2=1), rows=[0, 50, 100])
    assert result.gap.level == 243 > result.levels.shape[1]


def test_the_band_jumps_just_above_one_and_follows_epsilon():
    counts = [minimum_gap(Problem("cycle:5", 1, c1=c1)).level for c1 in (1, 1.1, 1.2)]
    assert counts == [10, 10, 5]
    assert minimum_gap(Problem("cycle:5", 1, c1=1.1), epsilon=0.5).level == 5
    assert minimum_gap(Problem("cycle:5", 1, c1=1.2), "linear").level == 10  # exactly ε above


@pytest.mark.parametrize("problem", [Problem("empty:0"), Problem("path:2", 1)])
def test_there_is_no_gap_if_every_level_ends_within_epsilon(problem):
    result = spectrum(problem, epsilon=100)
    assert result.gap.value is result.symmetric_gap.value is minimum_gap(problem, epsilon=100).value is None
    assert result.converged


def test_hardware_scaling_multiplies_the_problem():
    problem = Problem("path:3", 1, c1=20)  # J = 5, and h = 9.5 at the middle vertex
    plain, scaled = spectrum(problem), spectrum(problem, chip="chimera")
    assert scaled.scale == pytest.approx(0.2)
    assert scaled.levels[-1, :4] == pytest.approx(0.2 * plain.levels[-1, :4])


def symmetric_basis(problem):
    """Orbits of the N-QUBO's states under every automorphism and colour permutation, listed one by one."""
    graph, k = problem.graph.to_networkx(), problem.k
    states = np.arange(2**problem.variable_count)
    x = (states[:, None] >> np.arange(problem.variable_count) & 1).reshape(len(states), -1, k)
    images = [
        x[:, [mapping[v] for v in graph]][:, :, colors].reshape(len(states), -1) @ 2 ** np.arange(x[0].size)
        for mapping in nx.vf2pp_all_isomorphisms(graph, graph)
        for colors in permutations(range(k))
    ]
    first = np.min(images, axis=0)
    basis = (first[:, None] == np.unique(first)).astype(float)
    return basis / np.linalg.norm(basis, axis=0)


@pytest.mark.parametrize(
    "problem",
    [
        Problem("cycle:5", 2),
        Problem("path:3", 3),
        Problem("petersen", 1, c1=0.9),
        Problem(nx.disjoint_union_all([nx.path_graph(n) for n in (2, 2, 2, 3)]), 1),
    ],
)
def test_symmetric_levels_match_an_explicit_projection(problem):
    result, basis = spectrum(problem), symmetric_basis(problem)
    flips, energies = hamiltonian_terms(problem)
    x, h_f = basis.T @ flips @ basis, basis.T * energies @ basis
    exact = np.array(
        [np.linalg.eigvalsh(b / 2 * h_f - a / 2 * x) for a, b in zip(result.a, result.b, strict=True)]
    )
    assert result.symmetric_levels == pytest.approx(exact[:, : result.symmetric_levels.shape[1]], abs=0.01)
    d = np.sum(exact[-1] <= exact[-1, 0] + 1)
    assert result.symmetric_gap.level == d
    assert -0.03 < result.symmetric_gap.value - (exact[:, d] - exact[:, 0]).min() < 0.001


@pytest.mark.parametrize(
    "problem",
    [
        Problem("path:4", 2),
        Problem("path:3", 1, "linear"),
        Problem(nx.Graph([(0, 3), (1, 2), (2, 4)]), 1, c1=0.8),
    ],
)
def test_ground_state_probabilities_match_the_dense_vector(problem):
    result, n, k = spectrum(problem), problem.graph.n, problem.k
    state, (flips, energies) = result.ground_state, hamiltonian_terms(problem)
    x = (np.arange(len(energies))[:, None] >> np.arange(n * k) & 1).reshape(-1, n, k).astype(np.int8)
    h0, h1, h2 = h_terms(problem.graph, problem.form, x)
    feasible = h1 + h2 == 0
    optimal = feasible & (h0 == h0[feasible].max())
    for row in (0, 35, 50):
        matrix = result.b[row] * np.diag(energies) - result.a[row] * flips.toarray()
        rng = np.linalg.eigh(matrix).eigenvectors[:, 0] ** 2
        kinds = [rng @ optimal, rng @ (feasible & ~optimal), rng @ ~feasible]
        assert state.kind_shares[row] == pytest.approx(kinds, abs=0.003)
        assert state.vertex_shares[row, :, 1] == pytest.approx(rng @ (x.sum(axis=2) == 1), abs=0.003)
        for number, probability in zip(state.ranking[row], state.probabilities[row], strict=True):
            same = (x == state.states[number]).all(axis=(1, 2))
            assert probability == pytest.approx(state.copies[number] * rng[same].sum(), abs=0.003)
            assert state.kinds[number] == (0 if optimal[same][0] else 1 if feasible[same][0] else 2)


def test_each_level_ends_as_a_state_of_its_energy():
    problem = Problem(nx.Graph([(0, 3), (1, 2), (2, 4)]), 2, c1=1.5, c2=3)
    result = spectrum(problem)
    h0, h1, h2 = h_terms(problem.graph, problem.form, result.final_states.states)
    energies = (-h0 + 1.5 * h1 + 3 * h2) * result.b[-1] / 2
    assert energies - energies[0] == pytest.approx(result.levels[-1] - result.levels[-1, 0])


def test_early_results_come_first_and_can_be_sent_between_processes():
    reports = []
    result = spectrum(Problem("gnp:10:0.4:1", 1), progress=lambda *report: reports.append(report))
    shares, early = (
        [report[0] for report in reports],
        [report[2] for report in reports if report[2:] and report[2]],
    )
    assert shares == sorted(shares)
    assert early[0].coarse and not early[0].converged and len(early[0].s) < 20
    assert pickle.loads(pickle.dumps(result)).gap == result.gap


def test_an_unconverged_result_says_so(monkeypatch):
    monkeypatch.setattr(level_solver, "MOST_ROUNDS", 1)
    problem = Problem("gnp:10:0.4:1", 1)
    assert not spectrum(problem).converged
    assert not minimum_gap(problem).converged


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (Problem("cycle:5", 2, "linear"), "25 qubits"),
        (Problem("complete:200", 16), "3,200 qubits"),
        (Problem("empty:40", 2), "levels end within"),
        (Problem("complete:11", 2, c1=0.1, c2=0.1), "levels"),
    ],
)
def test_what_the_exact_engine_cannot_fit_is_refused(problem, cause):
    with pytest.raises(TooLargeError, match=cause):
        exact_cost(Anneal.of(problem, "2000q", 1, None))
    for function in (spectrum, minimum_gap):
        with pytest.raises(TooLargeError, match=cause):
            function(problem, method="exact")


@pytest.mark.parametrize(
    "options",
    [{"points": 1}, {"levels": 0}, {"epsilon": -1}, {"epsilon": np.nan}, {"chip": "x"}, {"schedule": "x"}],
)
def test_bad_options_are_named(options):
    with pytest.raises(InputError):
        spectrum(Problem("path:2"), **options)


@pytest.mark.parametrize(
    ("graph", "k", "form", "c", "d", "gap", "s_star"),
    [
        ("path:1", 1, "nonlinear", 2, 1, 2.1096, 0.517),
        ("path:3", 1, "nonlinear", 2, 1, 1.4567, 0.474),
        ("path:3", 1, "linear", 2, 1, 1.0791, 0.421),
        ("cycle:5", 1, "nonlinear", 1, 10, 2.0903, 0.559),
        ("cycle:5", 2, "nonlinear", 2, 10, 1.8888, 0.505),
        ("complete:5", 2, "nonlinear", 2, 20, 2.4022, 0.574),
    ],
)
def test_reference_gaps(reference_data, graph, k, form, c, d, gap, s_star):
    problem = Problem(graph, k, form, c1=c, c2=c)
    found = minimum_gap(problem, read_schedule(reference_data / "schedules/DW_2000Q_6.csv"))
    assert found.level == d
    assert found.value == pytest.approx(gap, abs=2e-4)
    assert found.s_star == pytest.approx(s_star, abs=2e-3)
    assert minimum_gap(problem, SCHEDULES["2000q"]).value == pytest.approx(gap, abs=0.003)
