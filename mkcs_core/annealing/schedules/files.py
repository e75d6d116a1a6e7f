"""Reading a schedule from D-Wave's workbook, or from a table of s, A and B in any usual text form."""

import csv
import re
from collections.abc import Iterable
from itertools import islice
from os import PathLike
from pathlib import Path

import numpy as np

from mkcs_core import limits
from mkcs_core.annealing.schedules.curves import Schedule, TabulatedSchedule
from mkcs_core.annealing.schedules.points import OtherScheduleError, parse_anneal_schedule
from mkcs_core.checks import check_type
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.files.decoding import decode_text
from mkcs_core.files.size import check_file_size
from mkcs_core.files.workbook import OLD_OFFICE_SIGNATURE, is_zip, open_worksheets

Rows = list[list[str]]

_HEADINGS = (
    re.compile(r"\W*(s(?![a-z])|(normali[sz]ed )?anneal(ing)?[ _]fraction)", re.I),
    re.compile(r"\W*a(?![a-z])(?! [a-z]{4})", re.I),
    re.compile(r"\W*b(?![a-z])", re.I),
)
_TIME_HEADING = re.compile(r"\W*(t|tau|τ|[nµμum]s|(\w+[ _])?time)(?![a-z])(?!.*\bm?k\b)", re.I)
# Ocean's anneal_schedule, as JSON or as Python prints it.
_POINT_LIST = re.compile(r"[\[(]\s*[\[(][\d\s.e+-]+,[\d\s.e+-]+[\])]")
_NO_ENERGIES = (
    "This is a list of (time, s) points, like Ocean's anneal_schedule, and has no energies. "
    "A schedule needs columns s, A and B, with A and B in GHz."
)
_UNEVENNESS = 0.005  # in s, which leaves room for rounded times
_GHZ_PER_UNIT = {"thz": 1e3, "ghz": 1.0, "mhz": 1e-3, "khz": 1e-6, "hz": 1e-9}
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.I)
_MOST_ROWS = limits.MAX_SCHEDULE_ROWS + 100
_MOST_COLUMNS = 64


def read_schedule(path: str | PathLike[str]) -> Schedule:
    """Read an anneal schedule, to be interpolated linearly.

    Parameters
    ----------
    path : str or os.PathLike
        A text table of s, A and B in GHz, or an .xlsx workbook. Of D-Wave's, the standard anneal is read.

    Returns
    -------
    Schedule
        For `spectrum`, `minimum_gap` and `evolve`.

    Raises
    ------
    InputError
        If the file cannot be read, or holds no schedule.

    Examples
    --------
    >>> from pathlib import Path
    >>> from mkcs_core import read_schedule
    >>> _ = Path("ramp.csv").write_text("s,A,B\\n0,8,0\\n1,0,4")
    >>> [float(ghz) for ghz in read_schedule("ramp.csv")(0.5)]
    [4.0, 2.0]
    """
    check_type("The path", path, str | PathLike, "text or a Path")
    try:
        with Path(path).open("rb") as file:
            data = file.read(limits.MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"The schedule {str(path)!r} cannot be read: {error.strerror}.") from error
    return parse_schedule(data, Path(path).name)


def parse_schedule(data: bytes, title: str) -> TabulatedSchedule:
    """The same from a file's contents."""
    check_file_size(len(data), "schedule")
    if data.startswith(OLD_OFFICE_SIGNATURE):
        raise InputError("This is an old or password-protected Excel file; save it as .xlsx or CSV.")
    rows = _workbook_rows(data) if is_zip(data) else _text_rows(decode_text(data, lossy=True))
    if len(rows) > _MOST_ROWS:
        raise TooLargeError(f"The schedule has more than {limits.MAX_SCHEDULE_ROWS:,} rows.")
    points = _points(rows)
    _check_even_pace(points)
    s, a, b = zip(*sorted({point[:3] for point in points}), strict=True)
    return TabulatedSchedule(title, s, a, b)


def _check_even_pace(points: list[tuple[float, ...]]) -> None:
    """A schedule is A and B against s, and an anneal runs through s evenly. Any other pace would be lost."""
    timed = len({point[3:] for point in points}) > 1
    in_turn = sorted(set(points), key=lambda point: point[3]) if timed else points
    s = np.array([point[0] for point in in_turn])
    steps = np.diff(s)
    if timed and (steps < 0).any():
        fault = f"runs backwards from s = {s[(steps < 0).argmax()]:g}, as a reverse anneal does"
    elif (steps == 0).any():
        fault = f"has a pause at s = {s[(steps == 0).argmax()]:g}"
    elif timed:
        t = np.array([point[3] for point in in_turn])
        lead = np.abs(s - np.interp(t, t[[0, -1]], s[[0, -1]]))
        if not lead.max() > _UNEVENNESS:
            return
        fault = f"changes its pace near s = {s[lead.argmax()]:g}, as in a quench"
    else:
        return
    raise OtherScheduleError(
        f"The schedule {fault}, which would be lost: s is taken to grow evenly with time. "
        "Give A and B alone, against a column s that is the share of the whole time."
    )


def _points(rows: Rows) -> list[tuple[float, ...]]:
    """s, A and B, and then the time if there is one."""
    layout = _layout(rows)
    if layout is None:
        raise InputError("No table was found: a schedule needs columns s, A and B, with A and B in GHz.")
    start, columns, units = layout
    points: list[tuple[float, ...]] = []
    width = len(rows[max(start - 1, 0)])
    for line, row in enumerate(rows[start:], start + 1):
        cells = [row[column] if column < len(row) else "" for column in columns]
        values = [_number(cell) for cell in cells]
        if all(value is None for value in values) or _is_remark(row, values[0]):
            continue
        if points and row == rows[line - 2] != rows[line - 3]:
            continue  # a row pasted twice; any more make a pause
        if any(map(_number, row[width:])) and start:
            raise InputError(
                f"Row {line} of the schedule has more cells than headings; are its commas decimal?"
            )
        if None in values:
            name, cell = next(pair for pair in zip("sABt", cells, strict=False) if _number(pair[1]) is None)
            raise InputError(f"Row {line} of the schedule: {name} must be a number, not {cell[:30]!r}.")
        points.append(tuple((value or 0.0) * unit for value, unit in zip(values, units, strict=True)))
    if not points:
        raise InputError("The schedule has headings but no numbers under them.")
    return points


def _is_remark(row: list[str], s: float | None) -> bool:
    return row[0].startswith("# ") or (s is None and row[0].lower().startswith(("total", "sum")))


def _layout(rows: Rows) -> tuple[int, list[int], list[float]] | None:
    """The first row of data, the columns of s, A, B and any time, and what to multiply each by."""
    for number, row in enumerate(rows[:100]):
        found = [[i for i, cell in enumerate(row) if heading.match(cell)] for heading in _HEADINGS]
        if all(found):
            # Some of D-Wave's sheets give the energies twice, in joules and in GHz.
            columns = [max(some, key=lambda i: "hz" in row[i].lower()) for some in found]
            time = [i for i, cell in enumerate(row) if _TIME_HEADING.match(cell) and i not in columns][:1]
            units = [1.0, _unit(row[columns[1]]), _unit(row[columns[2]])]
            return number + 1, columns + time, units + [1.0] * len(time)
        filled = [i for i, cell in enumerate(row) if cell]
        if len(filled) >= 3 and all(_number(row[i]) is not None for i in filled):
            # A never starts at 0, so a second 0 is s, after the time.
            timed = len(filled) > 3 and _number(row[filled[1]]) == 0
            columns = [*filled[1:4], filled[0]] if timed else filled[:3]
            return number, columns, [1.0] * len(columns)
    return None


def _unit(heading: str) -> float:
    if found := re.search(r"(?<![a-z])[tgmk]?hz", heading.lower()):
        return _GHZ_PER_UNIT[found[0]]
    if re.search(r"[(\[_ ](j|joules?|m?k|[mµu]?ev)[)\]]?$", heading, re.I):
        raise InputError(f"The column {heading[:30]!r} must be in GHz.")
    return 1.0


def _number(cell: str) -> float | None:
    # No value comes near a thousand, so a comma can only be a decimal mark.
    text = cell.lstrip("'=").strip('"').replace("−", "-").replace(",", ".")
    digits = text.removesuffix("%").rstrip()
    return float(digits) / (100 if text.endswith("%") else 1) if _NUMBER.fullmatch(digits) else None


def _text_rows(text: str) -> Rows:
    """Split by the first delimiter that yields a table. Commas come late: they may be decimal marks."""
    if _POINT_LIST.search(text[:1_000]):
        raise OtherScheduleError(_NO_ENERGIES)
    lines = re.split(r"\r*\n|[\r\x85\u2028]", text.strip("\ufeff").rstrip(), maxsplit=_MOST_ROWS)
    try:
        for delimiter in "\t;|,":
            split = (next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) for line in lines)
            if _layout(head := _trimmed(islice(split, 100))):
                return head + _trimmed(split)
    except csv.Error as error:
        raise InputError("The schedule is neither a text table nor an .xlsx workbook.") from error
    rows = [re.split(r"\s+(?![(\[\s])", line.strip().removeprefix("# ")) for line in lines]
    if not _layout(rows) and _is_anneal_schedule("\n".join(lines)):
        raise OtherScheduleError(_NO_ENERGIES)
    return rows


def _is_anneal_schedule(text: str) -> bool:
    try:
        parse_anneal_schedule(text)
    except InputError:
        return False
    return True


def _trimmed(rows: Iterable[Iterable[object]]) -> Rows:
    return [["" if cell is None else str(cell).strip() for cell in row] or [""] for row in rows]


def _workbook_rows(data: bytes) -> Rows:
    with open_worksheets(data, "schedule") as sheets:
        for sheet in sorted(sheets, key=lambda sheet: "standard" not in sheet.title.lower()):
            cells = sheet.iter_rows(max_col=_MOST_COLUMNS, values_only=True)
            if _layout(rows := _trimmed(islice(cells, _MOST_ROWS + 1))):
                return rows
    return []
