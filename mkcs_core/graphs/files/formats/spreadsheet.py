"""An edge table or a matrix in an Excel workbook, through openpyxl."""

import re
from collections.abc import Iterator
from typing import Any

from mkcs_core import limits
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.files.workbook import open_worksheets
from mkcs_core.graphs.files.draft import Draft, at, quote
from mkcs_core.graphs.files.plain_text import plain_characters
from mkcs_core.graphs.files.tables.cells import ColumnNumbers, Row, counts_up
from mkcs_core.graphs.files.tables.headers import named_columns
from mkcs_core.graphs.files.tables.layouts import read_rows, read_table

_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})""")


def read_spreadsheet(data: bytes, draft: Draft) -> None:
    sheets = draft.once("sheets", lambda: _sheets(data))
    if not sheets:
        raise InputError("The spreadsheet is empty.")
    name = max(sheets, key=lambda title: _promise(title, sheets[title]))
    name = draft.ask("sheet", "Which sheet holds the graph?", {title: quote(title) for title in sheets}, name)
    rows = sheets[name]
    if all(len(row.cells) == 1 for row in rows):  # text pasted into one column
        by_line = {row.line: row.cells[0].replace("\n", " ") for row in rows}
        read_table("\n".join(by_line.get(line, "") for line in range(1, rows[-1].line + 1)), draft)
    else:
        width = max(len(row.cells) for row in rows)
        if width * len(rows) > limits.MAX_SHEET_CELLS:
            raise TooLargeError(f"The sheet spans more than {limits.MAX_SHEET_CELLS:,} cells.")
        rows = [Row(line, cells + [""] * (width - len(cells))) for line, cells in rows]
        if rows[0].line == 1 and counts_up(rows[0].cells):
            rows[0] = Row(1, ColumnNumbers(rows[0].cells))
        read_rows(rows, draft)


def _sheets(data: bytes) -> dict[str, list[Row]]:
    sheets, cells_left = {}, limits.MAX_SHEET_CELLS
    with open_worksheets(data, "graph") as worksheets:
        for sheet in worksheets:
            rows = []
            for line, values in enumerate(_unmerged_rows(sheet), 1):
                cells_left -= len(values) or 1
                if cells_left < 0:
                    raise at(
                        line,
                        f"the workbook passes the limit of {limits.MAX_SHEET_CELLS:,} cells.",
                        TooLargeError,
                    )
                cells = [_text(value) for value in values]
                while cells and not cells[-1]:
                    cells.pop()
                if cells and not cells[0].startswith("# "):
                    rows.append(Row(line, cells))
            if rows:
                sheets[sheet.title] = rows
    return sheets


def _unmerged_rows(sheet: Any) -> Iterator[list[Any]]:
    """A cell that is merged downwards holds its value in each of its rows."""
    from openpyxl.utils import column_index_from_string

    with sheet._get_source() as source:  # openpyxl lists merged cells only if it loads the whole workbook
        last_lines = {
            (int(first), column_index_from_string(letters.decode()) - 1): int(last)
            for letters, first, last in _MERGED.findall(source.read())
        }
    held: dict[int, tuple[int, Any]] = {}
    for line, given in enumerate(sheet.iter_rows(values_only=True), 1):
        held = {i: (last, value) for i, (last, value) in held.items() if last >= line}
        values = [*given, *[None] * (max(held, default=-1) + 1 - len(given))]
        for i, (_, value) in held.items():
            values[i] = value
        if last_lines:
            held |= {
                i: (last_lines[line, i], value) for i, value in enumerate(given) if (line, i) in last_lines
            }
        yield values


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else plain_characters(str(value)).strip()


def _promise(title: str, rows: list[Row]) -> tuple[bool, bool, bool]:
    """How likely a sheet is to hold the graph. The first of the likeliest wins."""
    headed = any(named_columns(rows[i : i + 50]) for i in range(min(len(rows), 12)))
    titled = any(word in title.lower() for word in ("edge", "link", "matrix", "adjacency"))
    return headed, titled, sum(len(row.cells) > 1 for row in rows) > 1
