"""The spectrum of H(s) = −A(s)/2 · Σσx + B(s)/2 · H_f and its gaps, from whichever engine suits."""

import time
from dataclasses import replace

from mkcs_core import limits
from mkcs_core.annealing.anneal import DEFAULT_EPSILON, Anneal
from mkcs_core.annealing.dmrg.solve import estimated_gap, estimated_spectrum
from mkcs_core.annealing.eigensolver.cost import check_cost
from mkcs_core.annealing.eigensolver.solve import exact_gap, exact_spectrum
from mkcs_core.annealing.grid import LEVELS_ABOVE_BAND, Resolution
from mkcs_core.annealing.results import Gap, Spectrum
from mkcs_core.annealing.schedules.curves import DEFAULT_SCHEDULE, Schedule
from mkcs_core.checks import check_choice, check_time_limit, check_whole
from mkcs_core.errors import TooLargeError
from mkcs_core.problem import Problem
from mkcs_core.progress import Progress, silent
from mkcs_core.progress_bar import reporting

SPECTRUM_METHODS = ("auto", "exact", "approximate")
# The exact engine's time is known to a factor of two, so it must fit a time limit with that to spare.
_SAFETY = 2
# A first estimate ends soon enough to stay a quick job, or when its gap's error bar is this share.
_FIRST_SECONDS, _FIRST_ERROR = 2.4, 0.15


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
    progress: Progress | bool = True,
) -> Spectrum:
    """The lowest energy levels through the anneal, and their minimum gap.

    Parameters
    ----------
    problem : Problem
        The graph, the number of colours, the form and the penalties.
    schedule : Schedule or str
        "2000q", "advantage", "advantage2", "linear", or a result of `read_schedule`.
    points : int
        How many values of s, evenly from 0 to 1.
    levels : int, optional
        How many levels. By default they go a little past the one that bounds the gap.
    epsilon : float
        Levels that end within this many GHz of the lowest count as ground.
    chip : {"chimera", "pegasus", "zephyr"}, optional
        Scale the problem into this chip's ranges of h and J, as a QPU does.
    method : {"auto", "exact", "approximate"}
        "exact" gives levels to 0.01 GHz and gaps to 0.001 GHz. "approximate" gives an estimate with error
        bars. "auto" is exact wherever that can run, and can meet the time limit if one is given.
    time_limit : float, optional
        For how many seconds an estimate may sharpen.
    progress : bool or Progress
        Whether a long call shows a bar, or a function to report to.

    Returns
    -------
    Spectrum
        Energies in GHz. Its `method` says whether they are exact or estimated.

    Raises
    ------
    InputError
        If an argument is not valid.
    TooLargeError
        At once, if the problem cannot fit the method.

    Notes
    -----
    H(s) = −A(s)/2 · Σσx + B(s)/2 · H_f. If d levels count as ground, the gap is E_d − E_0.

    Examples
    --------
    >>> from mkcs_core import Problem, spectrum
    >>> result = spectrum(Problem("path:3", k=1), points=11, levels=4)
    >>> result.levels.shape, result.method, round(result.gap.value, 2)
    ((11, 4), 'exact', 1.46)
    """
    check_whole("The number of points", points, 2, limits.MAX_SPECTRUM_POINTS)
    if levels is not None:
        check_whole("The number of levels", levels, 1, limits.MAX_SPECTRUM_LEVELS)
    anneal = Anneal.of(problem, schedule, epsilon, chip)
    with reporting(progress, "Spectrum") as report:
        result = _spectrum(anneal, Resolution(points, levels), method, time_limit, report)
    return replace(result, problem=problem)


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


def first_estimate(
    problem: Problem, schedule: Schedule, *, epsilon: float, chip: str | None, progress: Progress = silent
) -> Spectrum:
    """A brief `animated_spectrum`. Its limit is processor time, so a busy machine gives the same, later."""
    anneal, resolution = Anneal.of(problem, schedule, epsilon, chip), Resolution(animated=True)
    return estimated_spectrum(anneal, resolution, _FIRST_SECONDS, progress, time.process_time, _FIRST_ERROR)


def minimum_gap(
    problem: Problem,
    schedule: Schedule | str = DEFAULT_SCHEDULE,
    *,
    epsilon: float = DEFAULT_EPSILON,
    chip: str | None = None,
    method: str = "auto",
    time_limit: float | None = None,
    progress: Progress | bool = True,
) -> Gap:
    """The `gap` of `spectrum`, at a fraction of the cost.

    Parameters
    ----------
    problem : Problem
        The graph, the number of colours, the form and the penalties.
    schedule : Schedule or str
        "2000q", "advantage", "advantage2", "linear", or a result of `read_schedule`.
    epsilon : float
        Levels that end within this many GHz of the lowest count as ground.
    chip : {"chimera", "pegasus", "zephyr"}, optional
        Scale the problem into this chip's ranges of h and J, as a QPU does.
    method : {"auto", "exact", "approximate"}
        "exact" gives levels to 0.01 GHz and gaps to 0.001 GHz. "approximate" gives an estimate with error
        bars. "auto" is exact wherever that can run, and can meet the time limit if one is given.
    time_limit : float, optional
        For how many seconds an estimate may sharpen.
    progress : bool or Progress
        Whether a long call shows a bar, or a function to report to.

    Returns
    -------
    Gap
        Δ_min = min over s of E_d − E_0 in GHz, where d levels count as ground.

    Raises
    ------
    InputError
        If an argument is not valid.
    TooLargeError
        At once, if the problem cannot fit the method.

    Examples
    --------
    >>> from mkcs_core import Problem, minimum_gap
    >>> gap = minimum_gap(Problem("cycle:5", k=1))
    >>> gap.level, round(gap.value, 2), round(gap.s_star, 2)
    (5, 2.23, 0.55)
    """
    anneal = Anneal.of(problem, schedule, epsilon, chip)
    with reporting(progress, "Minimum gap") as report:
        if runs_exactly(anneal, method, time_limit, above_band=1):
            return exact_gap(anneal, report)
        return estimated_gap(anneal, time_limit, report)


def runs_exactly(
    anneal: Anneal,
    method: str,
    time_limit: float | None,
    *,
    levels: int | None = None,
    above_band: int = LEVELS_ABOVE_BAND,
) -> bool:
    """Whether the exact engine is the one to use, for `levels` levels and at least `above_band` past d."""
    check_choice("The method", method, SPECTRUM_METHODS)
    if time_limit is not None:
        check_time_limit(time_limit)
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
