"""The spectrum of H(s) = −A(s)/2 · Σσx + B(s)/2 · H_f, and its three gaps."""

import time
from dataclasses import dataclass, replace
from math import log
from numbers import Integral

import numpy as np

from mkcs_core import limits
from mkcs_core.annealing.anneal import DEFAULT_EPSILON, Anneal
from mkcs_core.annealing.cost import check_cost
from mkcs_core.annealing.final_states import FinalStates, final_states
from mkcs_core.annealing.gap_search import LEVEL_TOLERANCE, Gap, search_gap
from mkcs_core.annealing.ground_state import GroundState, ground_state
from mkcs_core.annealing.ladder import Ladder, Listener, Rungs
from mkcs_core.annealing.plan import LEVELS_ABOVE_BAND, Plan, training_points
from mkcs_core.annealing.schedules import DEFAULT_SCHEDULE, Schedule
from mkcs_core.annealing.sectors import Floats
from mkcs_core.annealing.threads import single_threaded_blas
from mkcs_core.errors import InputError
from mkcs_core.problem import Problem
from mkcs_core.progress import Progress, silent

_SEARCH_POINTS = 101
_MOST_DEFAULT_LEVELS = 128
# Following a symmetric level where it rises above all the others looks better, but is not worth a wait.
_MOST_STATES_FOR_WHOLE_CURVES = 1_100


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Energies in GHz, with a row for each value of `s`.

    `levels` are the lowest, with multiplicity. `band_top` is E_(d−1), and `above_band` is E_d and the
    next few, however large d is. `symmetric_levels` are those that the anneal can reach; past the one
    that gives their gap, they may be NaN where they lie above `levels`. `error` is the
    largest that the residuals allow in any level.

    Of the d levels in the band, `optima` end as exact optima of the QUBO.
    An early result has few points, rough levels, `coarse` set, and None for what comes later.
    """

    qubits: int
    optima: int
    schedule: str
    epsilon: float
    scale: float
    s: Floats
    a: Floats
    b: Floats
    levels: Floats
    band_top: Floats
    above_band: Floats
    gap: Gap
    error: float
    coarse: bool = True
    textbook_gap: Gap | None = None
    symmetric_gap: Gap | None = None
    symmetric_levels: Floats | None = None
    ground_state: GroundState | None = None
    final_states: FinalStates | None = None
    seconds: float = 0.0

    @property
    def converged(self) -> bool:
        gaps = (self.gap, self.textbook_gap, self.symmetric_gap)
        return self.error <= LEVEL_TOLERANCE and all(gap is not None and gap.converged for gap in gaps)

    @property
    def largest_error(self) -> float:
        gaps = (self.gap, self.textbook_gap, self.symmetric_gap)
        return max(self.error, *(gap.error for gap in gaps if gap))

    def gap_curves(self) -> dict[str, Floats]:
        """At each s: "gap", "textbook_gap" and "symmetric_gap", each only if its upper level exists."""
        curves = {"gap": self.above_band[:, :1] - self.levels[:, :1]}
        curves["textbook_gap"] = self.levels[:, 1:2] - self.levels[:, :1]
        if self.symmetric_gap is not None and self.symmetric_levels is not None:
            level = self.symmetric_gap.level
            curves["symmetric_gap"] = (
                self.symmetric_levels[:, level : level + 1] - self.symmetric_levels[:, :1]
            )
        return {name: curve[:, 0] for name, curve in curves.items() if curve.size}


def spectrum(
    problem: Problem,
    schedule: Schedule | str = DEFAULT_SCHEDULE,
    *,
    points: int = _SEARCH_POINTS,
    levels: int | None = None,
    epsilon: float = DEFAULT_EPSILON,
    chip: str | None = None,
    progress: Progress = silent,
) -> Spectrum:
    """The lowest `levels` energies at `points` values of s, to 0.01 GHz, and the minimum gaps, to 0.001 GHz.

    The d levels that end within `epsilon` GHz of the lowest count as ground; `gap` is measured to level d.
    By default the levels go a little past d. `chip` ("chimera", "pegasus" or "zephyr") scales H_f into that
    chip's ranges. Raises `TooLargeError` at once if the problem cannot fit.
    """
    started = time.perf_counter()
    _check_count("points", points, 2, limits.MAX_SPECTRUM_POINTS)
    if levels is not None:
        _check_count("levels", levels, 1, limits.MAX_SPECTRUM_LEVELS)
    anneal = Anneal.of(problem, schedule, epsilon, chip)
    d = anneal.ground_count
    shown = levels or min(d + LEVELS_ABOVE_BAND, _MOST_DEFAULT_LEVELS)
    count = min(max(d + LEVELS_ABOVE_BAND, shown), 2**problem.variable_count)
    check_cost(anneal, count)
    # The gaps are searched on a fine grid, however few points are asked for.
    asked = np.arange(points) / (points - 1)
    s = np.union1d(asked, np.arange(_SEARCH_POINTS) / (_SEARCH_POINTS - 1))
    rows = np.searchsorted(s, asked)

    with single_threaded_blas():
        progress(0.0, "Splitting H by its symmetries")
        plan, few = Plan(anneal, count), training_points(anneal)
        listener = _listener(progress, anneal, few, shown, (0.05, 0.55))
        plan.full.solve(*anneal.coefficients(few), count, LEVEL_TOLERANCE, listener=listener)
        listener = _listener(progress, anneal, s, shown, (0.55, 0.75))
        rungs = plan.full.solve(*anneal.coefficients(s), count, LEVEL_TOLERANCE, listener=listener)
        early = _early_result(anneal, asked, Rungs(rungs.levels[rows], rungs.errors[rows]), shown)
        progress(0.75, "Refining the minimum gap", early)
        gap = search_gap(anneal, plan.full, d, s, rungs.levels)
        textbook_gap = gap if d == 1 else search_gap(anneal, plan.full, 1, s, rungs.levels)

        progress(0.8, "Finding the levels that the anneal can reach", replace(early, gap=gap))
        symmetric, reachable = _reachable(plan, anneal, s, rungs.levels[:, :shown])
        symmetric_gap = search_gap(anneal, symmetric, anneal.symmetric_ground_count, s, reachable.levels)
        progress(0.95, "Reading the ground state")
        state = ground_state(anneal, symmetric, s, rows)

    return replace(
        early,
        gap=gap,
        error=max(early.error, float(reachable.errors.max())),
        coarse=False,
        textbook_gap=textbook_gap,
        symmetric_gap=symmetric_gap,
        symmetric_levels=reachable.levels[rows]
        + anneal.coefficients(asked)[1][:, None] * anneal.lowest_energy,
        ground_state=state,
        final_states=final_states(anneal, min(shown, _MOST_DEFAULT_LEVELS)),
        seconds=time.perf_counter() - started,
    )


def _reachable(plan: Plan, anneal: Anneal, s: Floats, shown: Floats) -> tuple[Ladder, Rungs]:
    """The symmetric levels: one past their own ground band, and as high as any level that is shown."""
    least = anneal.symmetric_ground_count + 1
    ladder, count = plan.symmetric(least), max(least, shown.shape[1])
    for points in (training_points(anneal), s):
        heights = np.interp(points, s, shown[:, -1]) + LEVEL_TOLERANCE / 2
        rungs = ladder.solve(*anneal.coefficients(points), count, LEVEL_TOLERANCE, reach=(least, heights))
    drawn = int(np.isfinite(rungs.levels).any(axis=0).sum())
    if all(part.states <= _MOST_STATES_FOR_WHOLE_CURVES for part in ladder.parts):
        rungs = ladder.solve(*anneal.coefficients(s), drawn, LEVEL_TOLERANCE)
    return ladder, Rungs(rungs.levels[:, :drawn], rungs.errors)


def _listener(
    progress: Progress, anneal: Anneal, s: Floats, shown: int, shares: tuple[float, float]
) -> Listener:
    """Reports progress by how far the residuals have come down, and the levels once they have a shape."""
    worst, done = 0.0, 0.0

    def listen(shortfall: float, rungs: Rungs) -> None:
        nonlocal worst, done
        worst = max(worst, shortfall, 2.0)
        done = max(done + (1 - done) / 10, 1 - log(max(shortfall, 1.0)) / log(worst))
        shaped = done > 0.15 and rungs.levels.shape[1] > anneal.ground_count
        early = _early_result(anneal, s, rungs, shown) if shaped else None
        progress(shares[0] + done * (shares[1] - shares[0]), f"Solving at {len(s)} points", early)

    return listen


def _early_result(anneal: Anneal, s: Floats, rungs: Rungs, shown: int) -> Spectrum:
    d, error = anneal.ground_count, float(rungs.errors.max())
    levels = rungs.levels + anneal.coefficients(s)[1][:, None] * anneal.lowest_energy
    gap = Gap(d)
    if d < levels.shape[1]:
        gaps = levels[:, d] - levels[:, 0]
        gap = Gap(d, float(gaps.min()), float(s[gaps.argmin()]), error)
    return Spectrum(
        anneal.problem.variable_count,
        anneal.optimum_count,
        anneal.schedule.title,
        anneal.epsilon,
        anneal.scale,
        s,
        *anneal.schedule(s),
        levels=levels[:, :shown].copy(),
        band_top=levels[:, d - 1].copy(),
        above_band=levels[:, d : d + LEVELS_ABOVE_BAND].copy(),
        gap=gap,
        error=error,
    )


def _check_count(name: str, value: int, least: int, most: int) -> None:
    if not isinstance(value, Integral) or not least <= value <= most:
        raise InputError(
            f"The number of {name} must be a whole number from {least} to {most:,}, not {value!r}."
        )
