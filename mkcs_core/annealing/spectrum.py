"""The spectrum of H(s) = −A(s)/2 · Σσx + B(s)/2 · H_f and its gaps, from whichever engine suits."""

from numbers import Integral, Real

from mkcs_core import limits
from mkcs_core.annealing.anneal import DEFAULT_EPSILON, Anneal
from mkcs_core.annealing.dmrg.solve import estimated_gap, estimated_spectrum
from mkcs_core.annealing.eigensolver.cost import check_cost
from mkcs_core.annealing.eigensolver.solve import exact_gap, exact_spectrum
from mkcs_core.annealing.grid import LEVELS_ABOVE_BAND, Resolution
from mkcs_core.annealing.results import Gap, Spectrum
from mkcs_core.annealing.schedules.curves import DEFAULT_SCHEDULE, Schedule
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.problem import Problem
from mkcs_core.progress import Progress, silent

SPECTRUM_METHODS = ("auto", "exact", "approximate")
# The exact engine's time is known to a factor of two, so it must fit a time limit with that to spare.
_SAFETY = 2


def spectrum(
    problem: Problem,
    schedule: Schedule | str = DEFAULT_SCHEDULE,
    *,
    points: int = Resolution.points,
    levels: int | None = None,
    epsilon: float = DEFAULT_EPSILON,
    chip: str | None = None,
    method: str = "auto",
    time_limit: float | None = None,
    progress: Progress = silent,
) -> Spectrum:
    """The lowest `levels` energies at `points` values of s, and the minimum gaps.

    The d levels that end within `epsilon` GHz of the lowest count as ground; `gap` is measured to level d.
    By default the levels go a little past d. `chip` ("chimera", "pegasus" or "zephyr") scales H_f into that
    chip's ranges.

    The `method` "exact" gives levels to 0.01 GHz and gaps to 0.001 GHz. "approximate" gives an estimate with
    error bars, which sharpens for up to `time_limit` seconds. "auto" is exact wherever that can run, and can
    meet the time limit if one is given. Raises `TooLargeError` at once if the problem cannot fit.
    """
    _check_count("points", points, 2, limits.MAX_SPECTRUM_POINTS)
    if levels is not None:
        _check_count("levels", levels, 1, limits.MAX_SPECTRUM_LEVELS)
    anneal = Anneal.of(problem, schedule, epsilon, chip)
    return _spectrum(anneal, Resolution(points, levels), method, time_limit, progress)


def animated_spectrum(
    problem: Problem,
    schedule: Schedule | str = DEFAULT_SCHEDULE,
    *,
    epsilon: float = DEFAULT_EPSILON,
    chip: str | None = None,
    method: str = "auto",
    time_limit: float | None = None,
    progress: Progress = silent,
) -> Spectrum:
    """`spectrum` for playing: with more points in a sharp dip, and measurements of the ground state."""
    anneal = Anneal.of(problem, schedule, epsilon, chip)
    return _spectrum(anneal, Resolution(animated=True), method, time_limit, progress)


def minimum_gap(
    problem: Problem,
    schedule: Schedule | str = DEFAULT_SCHEDULE,
    *,
    epsilon: float = DEFAULT_EPSILON,
    chip: str | None = None,
    method: str = "auto",
    time_limit: float | None = None,
    progress: Progress = silent,
) -> Gap:
    """Δ_min = min over s of E_d − E_0, where d levels end within `epsilon` GHz of the lowest.

    It is the `gap` of `spectrum`, whose arguments these are, at a fraction of the cost.
    """
    anneal = Anneal.of(problem, schedule, epsilon, chip)
    if runs_exactly(anneal, method, time_limit, above_band=1):
        return exact_gap(anneal, progress)
    return estimated_gap(anneal, time_limit, progress)


def runs_exactly(
    anneal: Anneal,
    method: str,
    time_limit: float | None,
    *,
    levels: int | None = None,
    above_band: int = LEVELS_ABOVE_BAND,
) -> bool:
    """Whether the exact engine is the one to use, for `levels` levels and at least `above_band` past d."""
    if method not in SPECTRUM_METHODS:
        raise InputError(f"The method must be one of {', '.join(SPECTRUM_METHODS)}, not {method!r}.")
    if time_limit is not None and not (isinstance(time_limit, Real) and time_limit > 0):
        raise InputError(f"The time limit must be a positive number of seconds, not {time_limit!r}.")
    if not anneal.components or method == "exact":
        return True
    if method == "approximate":
        return False
    try:
        states, d = 2**anneal.problem.variable_count, anneal.ground_count
        if above_band == 1 and d >= states:
            return True  # there is no gap, which takes no work to say
        cost = check_cost(anneal, min(max(d + above_band, levels or 0), states))
    except TooLargeError:
        return False
    return time_limit is None or _SAFETY * cost.seconds <= time_limit


def _spectrum(
    anneal: Anneal, resolution: Resolution, method: str, time_limit: float | None, progress: Progress
) -> Spectrum:
    if runs_exactly(anneal, method, time_limit, levels=resolution.levels):
        return exact_spectrum(anneal, resolution, progress)
    return estimated_spectrum(anneal, resolution, time_limit, progress)


def _check_count(name: str, value: int, least: int, most: int) -> None:
    if not isinstance(value, Integral) or not least <= value <= most:
        raise InputError(
            f"The number of {name} must be a whole number from {least} to {most:,}, not {value!r}."
        )
