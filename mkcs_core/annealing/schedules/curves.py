"""Anneal schedules: A(s) and B(s) of H(s) = −A(s)/2 · Σσx + B(s)/2 · H_f, in GHz."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike, NDArray

from mkcs_core import limits
from mkcs_core.checks import check_choice
from mkcs_core.errors import InputError, TooLargeError

Curves = tuple[NDArray[np.float64], NDArray[np.float64]]


class Schedule(ABC):
    """A(s) and B(s) of an anneal. `read_schedule` makes one, and `title` names it."""

    title: str

    @abstractmethod
    def __call__(self, s: ArrayLike) -> Curves:
        """A and B in GHz, at each s from 0 to 1."""

    def __repr__(self) -> str:
        return f"<Schedule {self.title!r}>"


@dataclass(frozen=True, repr=False)
class FittedSchedule(Schedule):
    """log A and B as polynomials in 2s − 1, lowest power first. Call it with s for A and B."""

    title: str
    log_a: tuple[float, ...]
    b: tuple[float, ...]

    def __call__(self, s: ArrayLike) -> Curves:
        x = 2 * np.asarray(s, dtype=float) - 1
        return np.exp(polyval(x, self.log_a)), polyval(x, self.b)


@dataclass(frozen=True, repr=False)
class TabulatedSchedule(Schedule):
    """A table from s = 0 to 1, interpolated linearly. Call it with s for A and B."""

    title: str
    s: tuple[float, ...]
    a: tuple[float, ...]
    b: tuple[float, ...]

    def __post_init__(self) -> None:
        for column in ("s", "a", "b"):
            object.__setattr__(self, column, tuple(map(float, getattr(self, column))))
        _check_table(np.array(self.s), np.array(self.a), np.array(self.b))

    def __call__(self, s: ArrayLike) -> Curves:
        at = np.asarray(s, dtype=float)
        return np.interp(at, self.s, self.a), np.interp(at, self.s, self.b)

    def __repr__(self) -> str:
        return f"<Schedule {self.title!r}: {len(self.s)} rows>"


@dataclass(frozen=True, repr=False)
class PacedSchedule(Schedule):
    """A and B against the share of the whole time, when s runs through `points` (time, s)."""

    curves: Schedule
    points: tuple[tuple[float, float], ...]
    title: str = "Paced"

    def __call__(self, s: ArrayLike) -> Curves:
        return self.curves(self.s_at(s))

    def s_at(self, share: ArrayLike) -> NDArray[np.float64]:
        times, s = np.array(self.points).T
        return np.interp(np.asarray(share, dtype=float), times / times[-1], s)


def _check_table(s: NDArray[np.float64], a: NDArray[np.float64], b: NDArray[np.float64]) -> None:
    if not len(s) == len(a) == len(b) >= 2:
        raise InputError("A schedule needs at least two rows, each with s, A and B.")
    if len(s) > limits.MAX_SCHEDULE_ROWS:
        raise TooLargeError(f"The schedule has {len(s):,} rows; the limit is {limits.MAX_SCHEDULE_ROWS:,}.")
    if not np.isfinite([s, a, b]).all():
        raise InputError("The schedule holds a value that is not a finite number.")
    if (stalls := np.flatnonzero(np.diff(s) <= 0)).size:
        raise InputError(f"s must increase, but {s[stalls[0]]:g} is followed by {s[stalls[0] + 1]:g}.")
    if abs(s[0]) > 1e-6 or abs(s[-1] - 1) > 1e-6:
        raise InputError(f"s must run from 0 to 1, not from {s[0]:g} to {s[-1]:g}.")
    for name, column in (("A", a), ("B", b)):
        if (odd := np.flatnonzero((column < 0) | (column > limits.MAX_SCHEDULE_GHZ))).size:
            raise InputError(
                f"{name} must lie between 0 and {limits.MAX_SCHEDULE_GHZ:g} GHz, "
                f"but is {column[odd[0]]:g} at s = {s[odd[0]]:g}."
            )
    if not (a[0] > b[0] and b[-1] > a[-1]):
        raise InputError("An anneal starts with A above B and ends with B above A; are the columns swapped?")


# The fits are the output of scripts/fit_schedules.py for D-Wave's published tables.
SCHEDULES: dict[str, Schedule] = {
    "2000q": FittedSchedule(
        "D-Wave 2000Q (fit)",
        log_a=(
            0.219445,
            -4.612062,
            -7.206575,
            -6.844972,
            -0.173456,
            4.444768,
            1.437176,
            -1.787742,
            -0.778668,
        ),
        b=(3.44426, 5.957105, 2.575815, -1e-06, -5e-06, 2e-06, 8e-06, -1e-06, -4e-06),
    ),
    "advantage": FittedSchedule(
        "Advantage 4.1 (fit)",
        log_a=(
            -1.915812,
            -7.617489,
            -8.134635,
            -5.187297,
            1.774741,
            3.435451,
            -0.233866,
            -2.11095,
            -0.684264,
        ),
        b=(2.925212, 4.108939, 1.442919, -1e-06, -3e-06, 2e-06, 5e-06, -2e-06, -3e-06),
    ),
    "advantage2": FittedSchedule(
        "Advantage2 (fit)",
        log_a=(
            -0.989357,
            -5.783835,
            -5.949267,
            -4.082046,
            1.036719,
            2.676898,
            0.196479,
            -1.527441,
            -0.584901,
        ),
        b=(5.040615, 7.281257, 2.857909, -0.828273, -0.28909, 1.117226, -0.027802, -0.486784, 0.065122),
    ),
    "linear": TabulatedSchedule("Linear", s=(0, 1), a=(10, 0), b=(0, 10)),
}
DEFAULT_SCHEDULE = "2000q"


def as_schedule(schedule: Schedule | str) -> Schedule:
    """A schedule from itself or a built-in name. Never reads a file."""
    if isinstance(schedule, Schedule):
        return schedule
    check_choice("The schedule", schedule, SCHEDULES)
    return SCHEDULES[schedule]
