"""The spectrum of H(s) = −A(s)/2 · Σσx + B(s)/2 · H_f, and its three gaps."""

from numbers import Integral

from mkcs_core import limits
from mkcs_core.annealing.anneal import DEFAULT_EPSILON, Anneal
from mkcs_core.annealing.eigensolver.solve import exact_gap, exact_spectrum
from mkcs_core.annealing.results import Gap, Spectrum
from mkcs_core.annealing.schedules.curves import DEFAULT_SCHEDULE, Schedule
from mkcs_core.errors import InputError
from mkcs_core.problem import Problem
from mkcs_core.progress import Progress, silent

DEFAULT_POINTS = 101


def spectrum(
    problem: Problem,
    schedule: Schedule | str = DEFAULT_SCHEDULE,
    *,
    points: int = DEFAULT_POINTS,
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
    _check_count("points", points, 2, limits.MAX_SPECTRUM_POINTS)
    if levels is not None:
        _check_count("levels", levels, 1, limits.MAX_SPECTRUM_LEVELS)
    return exact_spectrum(Anneal.of(problem, schedule, epsilon, chip), points, levels, progress)


def minimum_gap(
    problem: Problem,
    schedule: Schedule | str = DEFAULT_SCHEDULE,
    *,
    epsilon: float = DEFAULT_EPSILON,
    chip: str | None = None,
    progress: Progress = silent,
) -> Gap:
    """Δ_min = min over s of E_d − E_0, to 0.001 GHz, where d levels end within `epsilon` GHz of the lowest.

    It is the `gap` of `spectrum`, at a fraction of the cost.
    """
    return exact_gap(Anneal.of(problem, schedule, epsilon, chip), progress)


def _check_count(name: str, value: int, least: int, most: int) -> None:
    if not isinstance(value, Integral) or not least <= value <= most:
        raise InputError(
            f"The number of {name} must be a whole number from {least} to {most:,}, not {value!r}."
        )
