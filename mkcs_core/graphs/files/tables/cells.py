"""The pieces that tables are made of."""

import re
from collections.abc import Iterable
from typing import NamedTuple

NUMBER = re.compile(r"[+−-]?(?:[0-9]++[.,]?[0-9]*+|[.,][0-9]++)(?:[eE][+-]?[0-9]+)?")
TOTAL = re.compile(r"(?:grand )?(?:totals?|sum|degree)\b:?$", re.I)
QUOTED = r'"(?:[^"]|"")*+"'
TUPLE = r"\((?:[^()\n]|\([^()\n]*+\))*+\)"  # NetworkX names the vertices of a grid so
LIST = r"\[[^\[\]\n]*+\]"
WORD = re.compile(rf"{QUOTED}|'[^']*+'(?!\S)|(?:{TUPLE}|{LIST})(?!\S)|\{{.*|\S+")
COUNT = re.compile(r"[0-9]{1,18}")
SAMPLE_ROWS = 300  # evidence is taken from this many rows, however long the file

Lines = list[tuple[int, str]]


class Row(NamedTuple):
    line: int
    cells: list[str]


class Neighbors(list[str]):
    """The cells of a line that its own punctuation marks as a vertex and its neighbours."""


class ColumnNumbers(list[str]):
    """A first line that is exactly what pandas writes above columns without names."""


def filled(row: Row) -> list[str]:
    return [cell for cell in row.cells if cell]


def column(rows: list[Row], i: int) -> list[str]:
    return [row.cells[i] if i < len(row.cells) else "" for row in rows]


def is_numeric(cells: Iterable[str]) -> bool:
    given = set(cells) - {""}
    return bool(given) and all(map(NUMBER.fullmatch, given))


def is_one_kind(cells: Iterable[str]) -> bool:
    """Whether the cells are all numbers or all text."""
    return len({bool(NUMBER.fullmatch(cell)) for cell in set(cells) if cell}) < 2


def number_in(cell: str) -> float:
    """The value of a cell that matches `NUMBER`."""
    return float(cell.replace(",", ".").replace("−", "-"))


def counts_up(cells: list[str]) -> bool:
    """Whether the cells are 0, 1, 2, … or 1, 2, 3, …"""
    return len(cells) > 1 and any(cells == [str(first + i) for i in range(len(cells))] for first in (0, 1))


def unquote(cell: str, marks: str = "\"'“") -> str:
    if len(cell) > 1 and cell[0] in marks and cell[-1] == cell[0].replace("“", "”"):
        return cell[1:-1].replace('""', '"')
    return cell
