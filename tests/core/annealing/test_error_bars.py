"""The error bars of estimated gaps: each term on its own, and all together on 30 to 92 qubits."""

from types import SimpleNamespace

import numpy as np
import pytest

from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.dense import dense_levels, hamiltonian_terms
from mkcs_core.annealing.dmrg.anchors import Anchor
from mkcs_core.annealing.dmrg.block_state import BlockState
from mkcs_core.annealing.dmrg.chain import Chain
from mkcs_core.annealing.dmrg.estimate import Estimate
from mkcs_core.annealing.dmrg.intervals import between, to_end
from mkcs_core.annealing.dmrg.refinement import Clock
from mkcs_core.annealing.dynamics.evolution import evolve
from mkcs_core.annealing.schedules.curves import SCHEDULES, TabulatedSchedule
from mkcs_core.annealing.spectrum import minimum_gap
from mkcs_core.problem import Problem
from tests.core.annealing.oracles import Groups, Ring

DECOY = Groups((4, 3, 3, 3), cliques=(1, 2, 3), joined=((0, 1), (0, 2), (0, 3)))


def gaps_until(share, problem, schedule="2000q", chip=None):
    """Every estimate on the way to this relative error. No clock ends it, so no machine changes it."""
    anneal = Anneal.of(problem, schedule, 1, chip)
    estimate, gaps = Estimate(anneal, None, Clock(anneal, 1, lambda: 0.0)), []
    estimate.clock.seconds = np.inf
    for _ in estimate.stages(ground_state=False):
        gaps.append(estimate.gap())
        if gaps[-1].is_within(share):
            break
    return gaps, anneal


@pytest.mark.parametrize(
    "oracle",
    [Ring(6), Ring(7), Groups((4, 3), (), ((0, 1),), 1.2), Groups((4, 2, 2), (0, 2), ((0, 1), (1, 2)), 0.4)],
)
def test_the_oracles_agree_with_dense_matrices(oracle):
    a, b = SCHEDULES["2000q"](0.45)
    dense, levels = dense_levels(oracle.problem, [0.45])[0, :40], oracle.levels(a / 2, b / 2, 40)
    assert levels - levels[0] == pytest.approx(dense - dense[0], abs=1e-9)
    exact = minimum_gap(oracle.problem)
    assert oracle.gap() == pytest.approx((exact.level, exact.value, exact.s_star), abs=0.001)
    assert oracle.success(1) == pytest.approx(evolve(oracle.problem, 1).success, abs=0.001)


@pytest.mark.parametrize(
    ("oracle", "schedule", "chip", "share"),
    [
        pytest.param(Ring(40), "advantage", None, 0.05, id="ring"),
        pytest.param(Ring(72), "2000q", None, 0.3, id="long ring"),
        pytest.param(Groups((30,), (0,), c1=1.2), "2000q", None, 0.02, id="a late minimum"),
        pytest.param(Groups((30,), (0,), c1=1.5), "linear", None, 0.03, id="a minimum at the very end"),
        pytest.param(Groups((24, 6), (), ((0, 1),), 5), "advantage2", "zephyr", 0.15, id="scaled"),
    ],
)
def test_every_estimate_covers_the_true_gap(oracle, schedule, chip, share):
    gaps, anneal = gaps_until(share, oracle.problem, schedule, chip)
    d, true, _ = oracle.gap(schedule, anneal.scale)
    assert gaps[-1].is_within(share)
    assert gaps[-1].level == d
    assert all(abs(gap.value - true) <= gap.error for gap in gaps if gap.value is not None)


def test_no_number_is_shown_while_two_valleys_have_yet_to_cross():
    # Each side's lowest levels all lie in its own valley, so neither shows the crossing.
    oracle = Groups((40, 40, 12), cliques=(0, 1), joined=((0, 2), (1, 2)), c1=3)
    gaps, _ = gaps_until(3, oracle.problem)
    assert gaps[0].value is None
    assert "too uncertain" in gaps[0].reason
    assert gaps[-1].value < 0.1  # either side alone would give 2.1 GHz, the gap of a free qubit


@pytest.mark.parametrize(
    ("a", "b"),
    [
        pytest.param((10, 0.3, 5, 0), (0, 0.01, 3, 10), id="a dip at the strong end"),
        pytest.param((10, 0.1, 0.2, 0), (0, 10, 0.1, 10), id="the needle three times"),
    ],
)
def test_a_schedule_that_turns_back(a, b):
    schedule = TabulatedSchedule("Odd", (0, 0.3, 0.6, 1), a, b)
    gap = gaps_until(0.02, DECOY.problem, schedule)[0][-1]
    s = np.linspace(0, 1, 400_001)
    field, strength = schedule(s)
    # The levels depend on s only through A/B, and a factor.
    ratios = np.union1d(np.geomspace(1e-4, 1e3, 60), np.linspace(0.29, 0.33, 60))
    per_b = [np.diff(DECOY.levels(ratio / 2, 0.5, 2))[0] for ratio in ratios]
    true = (strength * np.interp(field / strength.clip(1e-9), ratios, per_b))[strength > 0.005].min()
    assert gap.value == pytest.approx(true, abs=gap.error + 0.02 * true)


def anchor_after(history):
    state = SimpleNamespace(field=1.0, energies=history[-1], discarded=0.0)
    return Anchor(state, state, 24, tuple(history))


@pytest.mark.parametrize("rate", [0.7, 0.8, 0.88])
def test_a_level_that_is_still_falling_is_taken_further_down_and_covered(rate):
    anchor = anchor_after([np.array([-5, -3 + 0.5 * rate**sweep]) for sweep in range(7)])
    found, true = (anchor.state.energies[1] + 5) / 2, 1  # H is halved at this field
    corrected = found * (1 + anchor.corrections[1])
    assert true < corrected < true + 0.6 * (found - true)
    assert corrected - true < anchor.errors[1] < 3 * (found - true)


def test_heights_are_in_doubt_while_all_levels_fall_together():
    falling, settled = (anchor_after([np.array([-5, -3]) - step * n for n in range(7)]) for step in (0.05, 0))
    assert falling.errors[1] > 0.02 > 0.001 > settled.errors[1] > 0


def test_a_bond_that_is_too_small_has_its_error_even_when_sweeps_gain_nothing():
    problem, field, rng = Problem("gnp:10:0.5:1", 1), 0.5, np.random.default_rng(0)
    flips, energies = hamiltonian_terms(problem)
    true = np.linalg.eigvalsh(np.diag(energies) - field * flips.toarray())[:4]
    state = BlockState.near_start(Chain.of(problem), field, 4, 6)
    for _ in range(10):
        state = state.swept(6, np.ones(4), rng)
    stalled = Anchor(state, state, 6, (state.energies,) * 7)
    misses = np.abs(state.energies - state.energies[0] - true + true[0]) / (1 + field)
    assert misses.max() > 0.002
    assert (misses <= stalled.errors).all()


def test_doubts_cover_the_levels_between_and_beyond_exact_anchors():
    problem = Problem("gnp:8:0.5:1", 1, c1=1.2)
    flips, energies = hamiltonian_terms(problem)

    def heights(mixture):
        levels = np.linalg.eigvalsh((1 - mixture) * np.diag(energies) - mixture * flips.toarray())[:6]
        return np.append(levels[0], levels[1:] - levels[0])

    def exact_anchor(field):
        state = BlockState.near_start(Chain.of(problem), field, 256, 16)
        state = BlockState(
            state.chain, field, state.bases, state.blocks, state.energies[:6], state.centre[:6]
        )
        return Anchor(state, state, 16, (state.energies,) * 7)

    low, high = exact_anchor(0.1), exact_anchor(0.3)
    for interval in (to_end(low, 0, heights(0)), between(low, high, 1), to_end(high, 1, heights(1))):
        misses = np.abs(interval.levels - [heights(mixture) for mixture in interval.mixtures])[:, 1]
        assert (misses > interval.errors[:, 1]).any()
        assert (misses <= interval.errors[:, 1] + interval.doubts[:, 1]).all()
