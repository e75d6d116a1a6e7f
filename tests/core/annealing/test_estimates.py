"""The approximate engine, against dense diagonalisation, the exact engine and closed forms."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mkcs_core import limits
from mkcs_core.annealing import penalty_sweep as sweeping
from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.dense import dense_levels, hamiltonian_terms
from mkcs_core.annealing.dmrg import curves, refinement
from mkcs_core.annealing.dmrg.block_state import BlockState
from mkcs_core.annealing.dmrg.chain import Chain
from mkcs_core.annealing.dmrg.classical import ClassicalSearch
from mkcs_core.annealing.dmrg.lineup import cut_weights, narrow_lineup
from mkcs_core.annealing.penalty_sweep import PENALTIES, penalty_sweep
from mkcs_core.annealing.schedules.curves import SCHEDULES
from mkcs_core.annealing.schedules.files import read_schedule
from mkcs_core.annealing.spectrum import animated_spectrum, minimum_gap, runs_exactly, spectrum
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.problem import Problem
from mkcs_core.qubo.states import h_terms

# Far more time than any of these needs, so that no result depends on the machine.
ESTIMATE = {"method": "approximate", "time_limit": 3_600}
PENALTY = st.sampled_from(["0.4", "1", "1.1", "2", "5", "300"])


@st.composite
def problems(draw, most_qubits, connected=False):
    def build(n, p, seed, k, form, c1, c2):
        graph = nx.gnp_random_graph(n, p, seed=seed)
        graph.add_edges_from(nx.path_graph(n).edges if connected else [])
        return Problem(graph, k, form, c1=c1, c2=c2)

    parts = st.integers(1, 7), st.floats(0, 1), st.integers(0, 99), st.integers(1, 3)
    built = st.builds(build, *parts, st.sampled_from(["nonlinear", "linear"]), PENALTY, PENALTY)
    return draw(built.filter(lambda problem: problem.variable_count <= most_qubits))


@given(problems(13, connected=True), st.integers(1, 60), st.sampled_from([0, 0.2, 1.5, np.inf]))
def test_counting_finds_the_lowest_classical_states(problem, count, window):
    energies = hamiltonian_terms(problem)[1]
    energies -= energies.min()
    found = ClassicalSearch(problem).lowest(count, window)
    assert found.energies == pytest.approx(np.sort(energies[energies <= window + 1e-9])[:count], abs=1e-8)
    states = found.bits.astype(int) @ (1 << np.arange(problem.variable_count))
    assert energies[states] == pytest.approx(found.energies, abs=1e-8)
    assert len(set(states)) == len(states)


@pytest.mark.parametrize(
    ("problem", "optima"),
    [(Problem("sudoku", 4, "linear"), 288), (Problem("queens", 1), 10), (Problem("path:70", 1), 36)],
)
def test_counting_past_any_table(problem, optima):
    assert len(ClassicalSearch(problem).lowest(1_000, 0).energies) == optima


def test_a_shuffled_ladder_is_laid_out_along_its_length():
    couplings = nx.to_numpy_array(nx.ladder_graph(20), np.random.default_rng(0).permutation(40).tolist())
    order = narrow_lineup(couplings)
    assert sorted(order) == list(range(40))
    assert cut_weights(couplings, order).max() == 3


@settings(max_examples=15)
@given(problems(9, connected=True), st.floats(0.05, 5))
def test_a_complete_basis_gives_the_dense_levels_and_their_slopes(problem, field):
    flips, energies = hamiltonian_terms(problem)
    levels, vectors = np.linalg.eigh(np.diag(energies) - field * flips.toarray())
    state = BlockState.near_start(Chain.of(problem), field, len(levels), 32)
    tolerance = 1e-5 * np.abs(levels).max() + 1e-5
    assert state.energies == pytest.approx(levels, abs=tolerance)
    slopes = np.linalg.eigvalsh(vectors.T @ flips @ vectors)
    assert np.linalg.eigvalsh(state.flips()) == pytest.approx(slopes, abs=1e-3)


def test_truncated_levels_lie_above_the_true_ones_and_fall_as_the_bond_grows():
    problem, rng = Problem("gnp:11:0.5:1", 1), np.random.default_rng(0)
    a, b = SCHEDULES["2000q"](0.47)
    true = dense_levels(problem, [0.47])[0, :4] / (b / 2)
    state, misses = BlockState.near_start(Chain.of(problem), float(a / b), 4, 4), []
    for bond_size in (3, 6, 24):
        for _ in range(8):
            state = state.swept(bond_size, np.ones(4), rng)
        assert (state.energies > true - 1e-4).all()
        misses.append((state.energies - true).max())
    assert misses[0] > misses[1] > misses[2]
    assert misses[0] > 0.01 > 1e-3 > misses[2]


@settings(max_examples=12)
@given(problems(10))
def test_error_bars_cover_the_exact_gap(problem):
    exact, estimate = minimum_gap(problem), minimum_gap(problem, **ESTIMATE)
    assert (estimate.method, estimate.level, estimate.converged) == ("approximate", exact.level, False)
    if exact.value is None or exact.level > limits.MAX_ESTIMATED_GROUND_LEVELS:
        assert estimate.value is None
        assert estimate.reason
    else:
        assert abs(estimate.value - exact.value) <= estimate.error + 0.001 <= 0.05 * exact.value + 0.02


@pytest.mark.parametrize("problem", [Problem("path:3", 2, "linear"), Problem("gnp:7:0.5:3", 2)])
def test_every_early_estimate_covers_the_exact_gap(problem):
    exact, early = minimum_gap(problem).value, []
    last = minimum_gap(problem, progress=lambda share, words, gap=None: early.append(gap), **ESTIMATE)
    shown = [gap for gap in early if gap.value is not None]
    assert all(abs(gap.value - exact) <= gap.error for gap in shown)
    assert last.error < 0.005 * exact < 0.05 * exact < shown[0].error


def test_the_decoys_needle_is_found_and_drawn():
    problem = Problem("decoy", 1)
    exact, estimate = animated_spectrum(problem), animated_spectrum(problem, **ESTIMATE)
    assert exact.gap.value == pytest.approx(0.0171, abs=2e-4)
    assert estimate.gap.value == pytest.approx(exact.gap.value, abs=0.001)
    for result in (exact, estimate):
        assert result.gap.s_star == pytest.approx(0.512, abs=0.001)
        assert result.gap_curves()["gap"].min() == pytest.approx(exact.gap.value, abs=0.002)
        before, after = np.interp([0.508, 0.516], result.s, result.ground_state.kind_shares[:, 0])
        assert before < 0.05 < 0.6 < after
    assert len(spectrum(problem).s) == 101


def test_the_pentagons_linear_form(reference_data, monkeypatch):
    monkeypatch.setattr(refinement, "_GOOD_ENOUGH", 0.025)
    schedule = read_schedule(reference_data / "schedules/DW_2000Q_6.csv")
    result = spectrum(Problem("cycle:5", 2, "linear"), schedule, points=41, time_limit=3_600)
    assert (result.method, result.qubits, result.gap.level) == ("approximate", 25, 10)
    assert abs(result.gap.value - 1.162) <= min(result.gap.error, 0.01 * 1.162)
    heights = [0, *np.repeat([0.1794, 0.4338, 0.6219, 0.6973], 2), 0.7728, 1.1623]
    assert result.s[17] == 0.425
    assert result.levels[17, 0] == pytest.approx(-46.2206, abs=0.02)
    assert result.levels[17, :11] - result.levels[17, 0] == pytest.approx(heights, abs=0.03)


def test_components_add_and_the_ground_state_matches():
    graph = nx.disjoint_union_all([nx.cycle_graph(5), nx.path_graph(2), nx.path_graph(2)])
    problem = Problem(graph, 1, "linear", c1=1.5)
    exact, estimate = spectrum(problem, chip="pegasus"), spectrum(problem, chip="pegasus", **ESTIMATE)
    assert (estimate.gap.level, estimate.optima) == (exact.gap.level, exact.optima) == (20, 20)
    assert estimate.gap.value == pytest.approx(exact.gap.value, abs=estimate.gap.error + 0.001)
    assert estimate.levels == pytest.approx(exact.levels, abs=0.05)
    assert estimate.ground_state.kind_shares == pytest.approx(exact.ground_state.kind_shares, abs=0.06)
    assert estimate.ground_state.vertex_shares == pytest.approx(exact.ground_state.vertex_shares, abs=0.06)
    assert estimate.ground_state.probabilities[60, 0] == pytest.approx(
        exact.ground_state.probabilities[60, 0], abs=0.05
    )
    assert (estimate.final_states.states[:20].sum(axis=(1, 2)) == 4).all()


def test_a_kink_between_two_components_is_followed_to_its_tip():
    problem = Problem("gnp:5:0.2:86", 2, "linear", c1=1.5, c2=1.5)
    assert minimum_gap(problem, **ESTIMATE).value == pytest.approx(minimum_gap(problem).value, abs=0.002)


def test_a_long_ring_has_the_ground_level_of_perturbation_theory(monkeypatch):
    # In either optimum, 65 vertices cost 2·c1 − 1 = 3 to fill, and 65 cost 1 to empty.
    monkeypatch.setattr(curves, "_MOST_GROUND_BOND_SIZE", 6)
    result = spectrum(Problem("cycle:130", 1), "linear", points=21, time_limit=3_600)
    assert (result.gap.level, result.gap.value, result.levels.shape) == (2, None, (21, 1))
    assert "128 connected qubits" in result.gap.reason
    a, b = 0.25, 4.75
    classical = -65.0  # its energy, as the Ising constant of a ring at c1 = 2 is 0
    # The second order, to 3%: that is within the error of so small a bond.
    assert result.levels[19, 0] - b * classical == pytest.approx(-65 * a**2 / b * (1 + 1 / 3), rel=0.03)
    assert result.ground_state.kind_shares[-1].tolist() == [1, 0, 0]


@pytest.mark.parametrize("options", [{}, ESTIMATE])
def test_measurements_follow_the_ground_state(options):
    problem = Problem("cycle:5", 2)
    result = animated_spectrum(problem, **options)
    state = result.ground_state
    h0, h1, h2 = h_terms(problem.graph, problem.form, state.draws)
    assert (state.draw_kinds == np.where(h1 + h2 > 0, 2, h0 < 4)).all()
    # The vertices never settle: all ten optima come up.
    assert len(np.unique(state.draws[-1], axis=0)) == 10
    assert not state.draw_kinds[-1].any()
    flips, energies = hamiltonian_terms(problem)
    for point in np.searchsorted(result.measured_s, [0.3, 0.45]):
        a, b = SCHEDULES["2000q"](result.measured_s[point])
        weights = np.linalg.eigh(b * np.diag(energies) - a * flips.toarray()).eigenvectors[:, 0] ** 2
        # Four standard errors of the number of colours held.
        expected = weights @ np.bitwise_count(np.arange(1024))
        assert h0[point].mean() == pytest.approx(expected, abs=4 * h0[point].std() / np.sqrt(h0.shape[1]))


@pytest.mark.parametrize(
    ("problem", "d", "cause"),
    [(Problem("groetzsch", 3), 630, "d = 630"), (Problem("empty:40", 2), None, "could not be counted")],
)
def test_a_wide_band_has_its_ground_state_and_a_reason(problem, d, cause):
    result = spectrum(problem, time_limit=0.01)
    assert (result.method, result.gap.level, result.gap.value) == ("approximate", d, None)
    assert cause in result.gap.reason
    assert result.ground_state.kind_shares[0, 2] > 0.9
    assert result.ground_state.kind_shares[-1, 0] == pytest.approx(1)
    assert minimum_gap(problem).reason == result.gap.reason


def test_an_estimate_without_time_is_withheld():
    result = spectrum(Problem("petersen", 2), time_limit=0.001)
    assert (result.method, result.gap.level, result.gap.value) == ("approximate", 80, None)
    assert "time limit" in result.gap.reason


def test_auto_is_exact_wherever_that_can_run_in_time(monkeypatch):
    def exactly(problem, time_limit=None):
        return runs_exactly(Anneal.of(problem, "2000q", 1, None), "auto", time_limit)

    assert exactly(Problem("petersen", 2))
    assert exactly(Problem("petersen", 2), 3_600)
    assert exactly(Problem("path:2", 2), 1)
    assert not exactly(Problem("petersen", 2), 1)
    assert not exactly(Problem("cycle:5", 2, "linear"))
    monkeypatch.setattr("mkcs_core.annealing.eigensolver.cost.memory_bytes", lambda: 2**30)
    assert not exactly(Problem("petersen", 2))
    with pytest.raises(TooLargeError, match="limited to 320"):
        spectrum(Problem("cycle:81", 4))


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"method": "dmrg"}, "'dmrg'"), ({"time_limit": 0}, "not 0"), ({"time_limit": "3"}, "not '3'")],
)
def test_bad_methods_and_limits_are_named(options, cause):
    with pytest.raises(InputError, match=cause):
        minimum_gap(Problem("path:2"), **options)


def test_an_estimated_penalty_sweep_is_rough_and_whole_before_it_is_sharp(monkeypatch):
    monkeypatch.setattr(sweeping, "PENALTIES", (Fraction(2), Fraction(20)))
    monkeypatch.setattr(sweeping, "runs_exactly", lambda *arguments, **options: False)
    monkeypatch.setattr(sweeping, "_POINT_SECONDS", (3_600, 3_600))
    graph, seen = Problem("path:4").graph, []
    points = penalty_sweep(
        *(graph, 1, "linear", SCHEDULES["2000q"]),
        epsilon=1,
        chip="chimera",
        progress=lambda share, words, points=None: seen.append(points),
    )
    assert [len(early) for early in seen] == [1, 2, 3, 4, 4, 4, 4, 4]
    # Scaling widens the band at c = 20, so those two points cannot share their levels.
    assert [point.gap.level for point in points] == [3, 3, 3, 7]
    for rough, sharp in zip(seen[3], points, strict=True):
        problem = Problem(graph, 1, "linear", c1=sharp.penalty, c2=sharp.penalty)
        exact = minimum_gap(problem, chip="chimera" if sharp.scaled else None).value
        assert abs(rough.gap.value - exact) <= rough.gap.error
        assert abs(sharp.gap.value - exact) <= sharp.gap.error <= 0.04 * sharp.gap.value
    assert not seen[3][0].gap.is_within(0.04)


def test_the_penalty_sweep_fills_in_point_by_point():
    problem, counts = Problem("path:3", 1), []
    points = penalty_sweep(
        *(problem.graph, 1, "nonlinear", SCHEDULES["2000q"]),
        epsilon=1,
        chip="chimera",
        progress=lambda share, words, points=None: counts.append(len(points)),
    )
    assert counts == list(range(1, 2 * len(PENALTIES) + 1))
    plain, scaled = (point.gap for point in points if point.penalty == 5)
    assert plain == minimum_gap(Problem("path:3", 1, c1=5, c2=5))
    assert scaled == minimum_gap(Problem("path:3", 1, c1=5, c2=5), chip="chimera") != plain
