"""Ocean's `anneal_schedule`: how s runs with time. (A `Schedule` is another thing: A and B against s.)"""

import csv
import math
import re
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Self

from mkcs_core import limits
from mkcs_core.checks import is_number, shown
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.files.pasted import bracketed_value, text_of_file

AnnealPoint = tuple[float, float]

_WORKBOOK_START = "PK\x03\x04"
_SHOWN_POINTS = 6
_WANTED = "a list of points (time in µs, s), such as [[0,0],[5,0.5],[15,0.5],[20,1]]"
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.I)
_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2},\d{3}")
_S_HEADING = re.compile(r"\W*(s(?![a-z])|(normali[sz]ed )?(anneal(ing)?[ _])?fraction)", re.I)
_ENERGY_HEADING = re.compile(r"\W*[ab](?![a-z])", re.I)
_TIME_UNIT = re.compile(r"(?<![^\W_])([nm]?s|(nano|milli)?sec(onds)?)\W*$", re.I)


class OtherScheduleError(InputError):
    """Points (time, s) were given for a table of A and B, or the other way round."""


@dataclass(frozen=True)
class AnnealSchedule:
    """Points (time in µs, s), joined by straight lines. They obey Ocean's rules, but no solver's limits."""

    points: tuple[AnnealPoint, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "points", _as_points(self.points))
        _check_course(self.points)

    @classmethod
    def plain(cls, anneal_us: float) -> Self:
        """From s = 0 to 1 at an even pace."""
        if not (is_number(anneal_us) and 0 < anneal_us < math.inf):
            raise InputError(f"The anneal time must be a positive number of µs, not {shown(anneal_us)}.")
        return cls(((0, 0), (anneal_us, 1)))

    @property
    def duration_us(self) -> float:
        return self.points[-1][0]

    @property
    def is_reverse(self) -> bool:
        return self.points[0][1] == 1

    @property
    def title(self) -> str:
        return f"{'reverse anneal' if self.is_reverse else 'anneal schedule'} of {self.duration_us:g} µs"

    def to_list(self) -> list[list[float]]:
        """As Ocean and JSON take it."""
        return [list(point) for point in self.points]

    def __str__(self) -> str:
        texts = [_point_text(point) for point in self.points]
        return " → ".join(
            texts if len(texts) <= _SHOWN_POINTS else [*texts[: _SHOWN_POINTS - 1], "…", texts[-1]]
        )


def as_anneal_schedule(given: Any) -> AnnealSchedule:
    """From Ocean's list of pairs, or from tuples or an array."""
    return given if isinstance(given, AnnealSchedule) else AnnealSchedule(given)


def check_start(schedule: AnnealSchedule | None, *, has_state: bool) -> None:
    """A reverse anneal, and no other, starts from an initial state."""
    is_reverse = schedule is not None and schedule.is_reverse
    if is_reverse and not has_state:
        raise InputError("The anneal schedule starts at s = 1, and a reverse anneal needs an initial state.")
    if has_state and not is_reverse:
        raise InputError(
            "An initial state needs a reverse anneal. The schedule for a reverse anneal starts at s = 1, "
            "as in [[0,1],[5,0.5],[15,0.5],[20,1]]."
        )


def read_anneal_schedule(text: str) -> AnnealSchedule:
    """From the points as JSON, or from the path of a file: JSON, Python, or a table of time and s."""
    if (content := text_of_file(text, "anneal schedule")) is not None:
        return parse_anneal_schedule(content)
    if not re.search(r"[\[({]", text):
        raise InputError(f"The anneal schedule {shown(text)} is neither a file nor {_WANTED}.")
    return parse_anneal_schedule(text)


def parse_anneal_schedule(text: str) -> AnnealSchedule:
    """The same from a file's text."""
    if text.startswith(_WORKBOOK_START):
        raise OtherScheduleError(
            "This is a workbook. An anneal schedule is JSON or a CSV table of time and s."
        )
    value = bracketed_value(text, "anneal schedule")
    if isinstance(value, dict):  # a solver's parameters
        value = value.get("anneal_schedule", value)
    return as_anneal_schedule(_table_points(text) if value is None else value)


def fault_at(points: tuple[AnnealPoint, ...], index: int, fault: str) -> InputError:
    return InputError(f"Point {index + 1} of the anneal schedule, {_point_text(points[index])}, {fault}.")


def _point_text(point: AnnealPoint) -> str:
    return f"({point[0]:.12g} µs, s = {point[1]:.12g})"


def _items(given: Any) -> list[Any] | None:
    """The items of a list, a tuple, an array or the like."""
    given = given.tolist() if hasattr(given, "tolist") else given
    is_sequence = isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping | Set)
    return list(given) if is_sequence else None


def _as_points(given: Any) -> tuple[AnnealPoint, ...]:
    items = _items(given)
    if items is None or len(items) < 2:
        raise InputError(f"An anneal schedule must be {_WANTED}, not {shown(given)}.")
    if len(items) > limits.MAX_SCHEDULE_ROWS:
        raise TooLargeError(f"The anneal schedule has more than {limits.MAX_SCHEDULE_ROWS:,} points.")
    points = []
    for number, item in enumerate(items, 1):
        pair = _items(item) or []
        if len(pair) != 2 or not all(is_number(value) and abs(value) < 1e300 for value in pair):
            raise InputError(
                f"Point {number} of the anneal schedule must be two numbers, a time in µs and s, "
                f"not {shown(item)}."
            )
        points.append((float(pair[0]) + 0.0, float(pair[1]) + 0.0))  # −0.0 would change an order's key
    return tuple(points)


def _check_course(points: tuple[AnnealPoint, ...]) -> None:
    if points[0] not in ((0, 0), (0, 1)):
        raise fault_at(points, 0, "must be at 0 µs, with s = 0, or with s = 1 for a reverse anneal")
    for index, ((t_before, s_before), (t, s)) in enumerate(pairwise(points), 1):
        if not 0 <= s <= 1:
            raise fault_at(points, index, "must have its s between 0 and 1; the time comes first")
        if t <= t_before:
            raise fault_at(points, index, f"must come later than the one before, at {t_before:.12g} µs")
        if s < s_before and points[0][1] == 0:
            raise fault_at(points, index, "lowers s, which only a reverse anneal may; that starts at s = 1")
    if points[-1][1] != 1:
        raise fault_at(points, len(points) - 1, "is the last, so it must have s = 1")


def _table_points(text: str) -> list[list[float]]:
    """Two columns, time and s, unless their headings say s and time. Words above them are passed over."""
    headings: list[str] = []
    points: list[list[float]] = []
    for line, row in enumerate(text.split("\n", 2 * limits.MAX_SCHEDULE_ROWS), 1):
        cells = _cells(row)
        numbers = [cell for cell in cells if _NUMBER.fullmatch(cell)]
        is_remark = row.lstrip().startswith(("#", "```"))
        if not cells or (is_remark and (points or numbers)):
            continue
        if not points and len(numbers) < len(cells) and "0" not in numbers:  # the first point has a 0
            headings = cells
            continue
        if len(cells) > 2 and not points and any(map(_ENERGY_HEADING.match, headings or ["A"])):
            raise OtherScheduleError(
                "This is a table of the energies A and B. An anneal schedule has only times in µs and s."
            )
        if not len(numbers) == len(cells) == 2:
            raise InputError(
                f"Row {line} of the anneal schedule must be two numbers, µs and s, not {shown(row)}."
            )
        if _THOUSANDS_OR_DECIMALS.fullmatch(time := cells[_starts_with_s(headings)]):
            raise InputError(f"Row {line} of the anneal schedule: write the time {time} without its comma.")
        points.append([float(cell.replace(",", ".")) for cell in cells])
    if not points:
        raise InputError(f"No points were found. An anneal schedule is {_WANTED}, or a table of time and s.")
    if len(headings) == 2 and _TIME_UNIT.search(time := headings[_starts_with_s(headings)]):
        raise InputError(f"The anneal schedule's column {shown(time)} must be in µs.")
    return [point[::-1] for point in points] if _starts_with_s(headings) else points


def _starts_with_s(headings: list[str]) -> bool:
    return len(headings) == 2 and bool(_S_HEADING.match(headings[0]))


def _cells(row: str) -> list[str]:
    """Commas come late among the delimiters: they may be decimal marks."""
    row = row[:1_000].strip().removeprefix("#")
    is_spaced = re.fullmatch(r"\d+(,\d+)? +\d+(,\d+)?", row)
    if not is_spaced and (delimiter := next((mark for mark in "\t;|," if mark in row), None)):
        cells = next(csv.reader([row], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = re.split(r"\s+(?![(\[\s])", row)
    return [text for cell in cells if (text := cell.strip().lstrip("'=").strip('"'))]
