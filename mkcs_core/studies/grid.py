"""What a study covers: its axes, and the cells that they span."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass, fields, replace
from fractions import Fraction
from itertools import product
from numbers import Integral
from typing import Any

from mkcs_core import limits
from mkcs_core.annealing.schedules.curves import SCHEDULES
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.penalty import format_penalty, parse_penalty
from mkcs_core.qubo.forms import FORMS, form_named
from mkcs_core.sampling.samplers import SAMPLERS

_ONE = Fraction(1)
_PAPER_PENALTIES = (_ONE, Fraction(2), Fraction(5))
_GRAPHS_UP_TO_ISOMORPHISM = (1, 1, 2, 4, 11, 34, 156, 1044)

GRID_FLAGS = ("exact", "past_paper")
# The fields that each study reads. The others must keep their defaults.
_SHARED = ("k", "form", "n", "p", "graphs", "seed")
GRID_FIELDS = {
    "gap": (*_SHARED, "c1", "c2", *GRID_FLAGS, "schedule"),
    "embedding": (*_SHARED, "topology", "runs", "time_limit"),
    "tts": (*_SHARED, "c1", "c2", "topology", "sampler", "reads", "time_limit"),
}


@dataclass(frozen=True)
class Cell:
    """One point of a figure. An axis that the study lacks is None."""

    k: int
    form: str
    c1: Fraction | None
    c2: Fraction | None
    n: int
    p: float
    topology: str | None

    def columns(self) -> dict[str, Any]:
        """The coordinates as plain values, for JSON and CSV."""
        given = {name: value for name, value in vars(self).items() if value is not None}
        return {name: float(v) if isinstance(v, Fraction) else v for name, v in given.items()}


@dataclass(frozen=True)
class StudyGrid:
    """A study's axes and repeats. Make one with `study_grid`.

    Graph g of a cell is `gnp:n:p:(seed + g)`. An empty `form` or `c2` follows the paper. Its gap study
    has the L-QUBO for k = 1 only and varies c2 for k > 1 only; its time to solution has c2 = c1.
    `past_paper` adds the L-QUBO for k > 1 to that gap study, at c1 = c2.
    `time_limit` is in seconds of processor time, for each search.
    """

    study: str
    k: tuple[int, ...]
    n: tuple[int, ...]
    p: tuple[float, ...]
    graphs: int
    form: tuple[str, ...] = ()
    c1: tuple[Fraction, ...] = ()
    c2: tuple[Fraction, ...] = ()
    topology: tuple[str, ...] = ()
    seed: int = 0
    exact: bool = False
    past_paper: bool = False
    schedule: str = "2000q"
    runs: int = 1
    sampler: str = "emulated"
    reads: int = 1000
    time_limit: float = 1000.0

    @property
    def emulated(self) -> bool:
        return self.study == "tts" and self.sampler == "emulated"

    def cells(self) -> list[Cell]:
        on_a_chip = self.study == "embedding" or (self.study == "tts" and SAMPLERS[self.sampler].on_chip)
        topologies = self.topology if on_a_chip else (None,)
        return [
            Cell(k, form, c1, c2, n, p, topology)
            for k in self.k
            for p, topology, form, (c1, c2), n in product(
                self.p, topologies, self._forms(k), self._penalties(k), self.n
            )
            if form in self._paper_forms(k) or c1 == c2
        ]

    def _forms(self, k: int) -> tuple[str, ...]:
        return tuple(FORMS) if self.past_paper and not self.form else self._paper_forms(k)

    def _paper_forms(self, k: int) -> tuple[str, ...]:
        return self.form or (("nonlinear",) if self.study == "gap" and k > 1 else tuple(FORMS))

    def _penalties(self, k: int) -> list[tuple[Fraction | None, Fraction | None]]:
        if self.study == "embedding":
            return [(None, None)]
        if self.study == "tts" and not self.c2:
            return [(c, c) for c in self.c1]
        return list(product(self.c1, self.c2 or (_PAPER_PENALTIES if k > 1 else (_ONE,))))

    @property
    def trial_count(self) -> int:
        """At most this many observations, counted without making any."""
        cells = self.cells()
        if self.exact:
            return sum(_GRAPHS_UP_TO_ISOMORPHISM[cell.n] for cell in cells)
        return len(cells) * self.graphs * self.runs

    def graph_names(self, cell: Cell) -> list[str]:
        return [f"gnp:{cell.n}:{cell.p!r}:{self.seed + g}" for g in range(self.graphs)]

    def to_json(self) -> dict[str, Any]:
        """The fields that this study reads; `changed` takes them back."""
        values = asdict(self) | {
            name: list(map(format_penalty, getattr(self, name))) for name in ("c1", "c2")
        }
        return {name: values[name] for name in GRID_FIELDS[self.study]}

    def changed(self, changes: Mapping[str, Any]) -> "StudyGrid":
        """A checked copy with other fields. An axis is a value, a list, or text such as "1,2,5"."""
        for name in changes:
            if name not in GRID_FIELDS[self.study]:
                raise InputError(f"The {self.study} study has no setting {str(name)[:40]!r}.")
        grid = replace(self, **{name: _READERS[name](value, name) for name, value in changes.items()})
        if grid.sampler == "qpu" and len(grid.topology) > 1:
            raise InputError("A real QPU has one topology; name it, for example with --topology pegasus.")
        _check_size(grid)
        return grid


def _check_size(grid: StudyGrid) -> None:
    most = limits.MAX_GAP_STUDY_VERTICES if grid.study == "gap" else limits.MAX_STUDY_VERTICES
    if max(grid.n) > most:
        raise TooLargeError(f"The {grid.study} study takes at most {most} vertices, not {max(grid.n)}.")
    axes = [getattr(grid, field.name) for field in fields(grid)]
    trials = math.prod(len(axis) or 1 for axis in axes if isinstance(axis, tuple))
    if trials <= limits.MAX_STUDY_TRIALS:  # or listing the cells would itself take too long
        trials = grid.trial_count
    if trials > limits.MAX_STUDY_TRIALS:
        raise TooLargeError(f"This grid has {trials:,} trials; the limit is {limits.MAX_STUDY_TRIALS:,}.")


Reader = Callable[[Any, str], Any]


def _axis(read: Reader, *, ascending: bool = True, may_be_empty: bool = False) -> Reader:
    def read_axis(given: Any, name: str) -> tuple[Any, ...]:
        if isinstance(given, str):
            given = [word.strip() for word in given.split(",") if word.strip()]
        values = dict.fromkeys(read(v, name) for v in (given if isinstance(given, Iterable) else [given]))
        if not values and not may_be_empty:
            raise InputError(f"{name} needs at least one value.")
        return tuple(sorted(values) if ascending else values)

    return read_axis


def _whole(low: int, high: int) -> Reader:
    def read(given: Any, name: str) -> int:
        digits = isinstance(given, str) and given.strip().isdecimal() and len(given) < 20
        value = int(given) if digits or (isinstance(given, float) and given.is_integer()) else given
        if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
            raise InputError(
                f"{name} must be a whole number from {low} to {high:,}, not {str(given)[:40]!r}."
            )
        return int(value)

    return read


def _real(low: float, high: float) -> Reader:
    def read(given: Any, name: str) -> float:
        try:
            value = float(given)
        except (TypeError, ValueError, OverflowError):
            value = math.nan
        if not low <= value <= high:
            raise InputError(f"{name} must be a number from {low:g} to {high:g}, not {str(given)[:40]!r}.")
        return abs(value)  # −0 would name other graphs than 0

    return read


def _one_of(names: Iterable[str]) -> Reader:
    def read(given: Any, name: str) -> str:
        if not isinstance(given, str) or given not in names:
            raise InputError(f"{name} must be one of {', '.join(names)}, not {str(given)[:40]!r}.")
        return given

    return read


def _flag(given: Any, name: str) -> bool:
    if not isinstance(given, bool):
        raise InputError(f"{name} must be true or false, not {str(given)[:40]!r}.")
    return given


_READERS: dict[str, Reader] = {
    "k": _axis(_whole(1, limits.MAX_COLORS)),
    "n": _axis(_whole(1, limits.MAX_STUDY_VERTICES)),
    "p": _axis(_real(0, 1)),
    "form": _axis(lambda given, _: form_named(given).name, ascending=False, may_be_empty=True),
    "c1": _axis(parse_penalty),
    "c2": _axis(parse_penalty, may_be_empty=True),
    "topology": _axis(_one_of(CHIPS), ascending=False),
    "graphs": _whole(1, limits.MAX_STUDY_TRIALS),
    "runs": _whole(1, limits.MAX_STUDY_TRIALS),
    "reads": _whole(1, limits.MAX_STUDY_READS),
    "seed": _whole(0, 10**9),
    "exact": _flag,
    "past_paper": _flag,
    "schedule": _one_of(SCHEDULES),
    "sampler": _one_of(SAMPLERS),
    "time_limit": _real(0.01, 86_400),
}
