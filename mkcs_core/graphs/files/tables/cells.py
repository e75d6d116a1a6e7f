"""The pieces that tables are made of."""

import re
from typing import NamedTuple

NUMBER = re.compile(r"[+−-]?(?:[0-9]++[.,]?[0-9]*+|[.,][0-9]++)(?:[eE][+-]?[0-9]+)?")
TOTAL = re.compile(r"(?:grand )?(?:totals?|sum|degree)\b:?$", re.I)
QUOTED = r'"(?:[^"]|"")*+"'

Lines = list[tuple[int, str]]


class Row(NamedTuple):
    line: int
    cells: list[str]


class Neighbors(list[str]):
    """The cells of a line that its own punctuation marks as a vertex and its neighbours."""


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
