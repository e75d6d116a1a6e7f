"""Anneals past the exact engine: in ever larger reduced models, whose differences give the error bar.

Each round runs the anneal in a space of up to a few hundred states (`reduced_model`), until the bar is small
or the time is up. The bar is the change since the round before, plus terms for the gap's own bar and for what
every round lacks. Success is withheld where it is tiny, where its bar is too wide, and where the gap is: so
mostly for fast anneals of large problems. What is shown tends to be a little too high. The populations are
those of the lowest d levels and of all others, and have no bar.
"""

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.interpolate import PchipInterpolator

from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.components import Component
from mkcs_core.annealing.dmrg.estimate import Estimate
from mkcs_core.annealing.dmrg.refinement import Clock, Timer, sweep_all
from mkcs_core.annealing.dmrg.totals import USELESS_SHARE
from mkcs_core.annealing.dynamics.propagation import Propagation, first_steps
from mkcs_core.annealing.dynamics.reduced_model import ModelSize, ReducedModel
from mkcs_core.annealing.dynamics.result import RECORDED_INTERVALS, Evolution
from mkcs_core.annealing.results import Gap
from mkcs_core.arrays import Floats
from mkcs_core.errors import TooLargeError
from mkcs_core.progress import Progress
from mkcs_core.threads import single_threaded_blas
from mkcs_core.wording import percent


@dataclass(frozen=True)
class _Round:
    """The gap's relative error to reach, the sweeps of every anchor, the model, and a factor on its steps."""

    gap_error: float
    sweeps: int
    size: ModelSize
    steps: float


# Everything that causes an error grows from one round to the next, so their difference shows all of it.
_ROUNDS = (
    _Round(0.3, 0, ModelSize(40, 3, 3), 1.5),
    _Round(0.1, 2, ModelSize(80, 5, 6), 2.5),
    _Round(0.03, 4, ModelSize(140, 8, 10), 3.5),
    _Round(0.01, 7, ModelSize(220, 12, 14), 5),
)
# A round takes up to this many times as long as the one before. The gap may use this share of the time.
_ROUND_GROWTH, _GAP_SHARE = 4, 0.5
# Two rounds can agree at one time by chance, so they are compared at these multiples of it.
_NEARBY = np.array([1, 0.85, 1.2])
# For what all rounds lack alike, the error bar adds these times p·|ln p| and 1. Chosen on trial problems.
_PER_EXCITATION, _LEAST_ERROR = 0.03, 0.003
_GOOD_ENOUGH = 0.03
# Success is withheld below this, where a model can be off severalfold.
_LEAST_SUCCESS = 0.01


def estimated_anneals(
    anneal: Anneal,
    times: Floats,
    populations: bool,
    time_limit: float | None,
    progress: Progress,
    timer: Timer = time.perf_counter,
) -> tuple[Evolution, ...]:
    """The first two rounds are always finished, however short the time limit."""
    clock, s = Clock(anneal, time_limit, timer), np.linspace(0, 1, RECORDED_INTERVALS + 1)
    with single_threaded_blas():
        progress(0.0, "Estimating the levels")
        for (before, _, _), (success, band, gap) in pairwise(_rounds(anneal, times, s, clock)):
            errors = error_bars(success[0], np.abs(success - before).max(axis=0), gap)
            results = tuple(
                _earned(float(time_ns), float(p), float(error), gap, clock.elapsed)
                for time_ns, p, error in zip(times, success[0], errors, strict=True)
            )
            if populations:
                results = tuple(_with_populations(*each, s) for each in zip(results, band, strict=True))
            if errors.max() <= _GOOD_ENOUGH:
                break
            progress(min(clock.elapsed / clock.seconds, 0.99), "Sharpening the estimate", results)
    return tuple(replace(result, cut_short=clock.starved) for result in results)


def estimate_seconds(anneal: Anneal, times: Floats) -> float:
    """About what the first two rounds spend on stepping through the anneal."""
    return sum(0.02 * first_steps(anneal, component, times) for component in anneal.components)


def no_dynamics(obstacle: str | None) -> str:
    return f"An anneal of this size is estimated from its gap, which is out of reach: {obstacle}."


def error_bars(success: Floats, change: Floats, gap: Gap) -> Floats:
    """By Landau and Zener, ln(1 − p) goes with the square of the gap, which brings in the gap's own bar."""
    p = success.clip(1e-12, 1 - 1e-12)
    from_gap = -(1 - p) * np.log1p(-p) * (gap.error / gap.value if gap.value else 1)
    return change + from_gap - _PER_EXCITATION * p * np.log(p) + _LEAST_ERROR


def _earned(time_ns: float, success: float, error: float, gap: Gap, seconds: float) -> Evolution:
    reason = None
    if gap.value is None:
        reason = f"it rests on the gap, and {gap.reason}"
    elif success < _LEAST_SUCCESS:
        reason = f"it comes out below {percent(_LEAST_SUCCESS)}, where an estimate is not reliable"
    elif error > USELESS_SHARE * success:
        reason = "it is too uncertain to use"
    return Evolution(
        time_ns, None if reason else success, error, seconds=seconds, method="approximate", reason=reason
    )


def _with_populations(result: Evolution, band: Floats, s: Floats) -> Evolution:
    if result.success is None:
        return result
    return replace(result, s=s, populations=np.column_stack([band, np.full((len(s), 3), np.nan), 1 - band]))


def _rounds(anneal: Anneal, times: Floats, s: Floats, clock: Clock) -> Iterator[tuple[Floats, Floats, Gap]]:
    """Success as (nearby time, time), the ground band's share as (time, s), and the gap."""
    estimate, seconds = Estimate(anneal, None, clock), 0.0
    if estimate.band.obstacle:
        raise TooLargeError(no_dynamics(estimate.band.obstacle))
    estimate.find_levels(whatever_the_time=True)
    for number, each in enumerate(_ROUNDS):
        if number >= 2 and not clock.allows(_ROUND_GROWTH * seconds):
            return
        estimate.clock = clock.part(_GAP_SHARE)
        gap = estimate.sharpen(each.gap_error)
        started = time.process_time()
        sweep_all(estimate.curves, each.sweeps)
        success, band = np.ones((len(_NEARBY), len(times))), np.ones((len(times), len(s)))
        for component, curves in zip(anneal.components, estimate.curves, strict=True):
            model = ReducedModel.of([anchor.state for anchor in curves.anchors], curves.final_band, each.size)
            own_success, own_band = _annealed(anneal, component, model, times, s, each.steps)
            success *= own_success ** len(component.copies)
            band *= own_band ** len(component.copies)
        seconds = time.process_time() - started
        yield success.clip(0, 1), band.clip(0, 1), gap


def _annealed(
    anneal: Anneal, component: Component, model: ReducedModel, times: Floats, s: Floats, factor: float
) -> tuple[Floats, Floats]:
    """One component's success, and the share of its own ground band.

    The band is known only at the anchors, so that share is read on passing each, and interpolated.
    """
    steps = round(factor * first_steps(anneal, component, times))
    nearby = np.outer(_NEARBY, times).ravel()
    run = Propagation(anneal, component.qubits, len(model.energies), model.energies.max(), nearby, steps)
    passed = np.linspace(0, 1, steps + 1)
    nearest = np.abs(anneal.mixture(passed)[:, None] - model.mixtures).argmin(axis=0)
    bands = dict(zip(nearest.tolist(), model.bands, strict=True)) | {steps: model.bands[0]}
    shares = {0: np.ones(len(times))}
    for step, state in enumerate(run.states_of(model.energies, model.flips, model.start)):
        if step and step in bands:
            shares[step] = (np.abs(bands[step] @ state[:, : len(times)]) ** 2).sum(axis=0)
    success = (np.abs(model.optima @ state) ** 2).sum(axis=0).reshape(len(_NEARBY), -1)
    return success, PchipInterpolator(passed[list(shares)], list(shares.values()))(s).T
