"""How much the edges that a reading yields look like a mistake, whichever layout they came from."""

import re

from mkcs_core.graphs.files.draft import CLEAR, SLIGHT, STRONG, Draft, at, quote, some
from mkcs_core.graphs.files.tables.cells import NUMBER, SAMPLE_ROWS, TUPLE, Row, number_in

_MATCHING = 1.5 * SLIGHT
_SAMPLE_NEIGHBORS = 30
_BALANCED = re.compile(rf"{TUPLE}|(?<=\w)\[[^\[\]]*\]")
_DEBRIS = re.compile(r"[(){}\[\]\"]|^[,;:|]|[,;:|]$|->|<-|--")
_SEPARATOR = re.compile(r"[;|\t]|,(?! )|^\d+ \d")


def examine(rows: list[Row], draft: Draft) -> None:
    """Weigh rows whose first name is joined to the others."""
    sample = [row.cells[:_SAMPLE_NEIGHBORS] for row in rows[:SAMPLE_ROWS]]
    names = list(dict.fromkeys(cell for cells in sample for cell in cells))
    bare = {name: _BALANCED.sub("", name[:200]) for name in names}
    debris = [name for name in names if _DEBRIS.search(bare[name])]
    unsplit = [name for name in names if _SEPARATOR.search(bare[name])]
    numbers = [name for name in names if NUMBER.fullmatch(name)]
    fractions = [name for name in numbers if not number_in(name).is_integer()]
    draft.suspect(
        shape_doubt([[cells[0], cell] for cells in sample for cell in cells[1:]])
        + sum(SLIGHT + STRONG * len(odd) / len(names) for odd in (debris, unsplit) if odd)
        + CLEAR * bool(fractions)
        + 1.5 * SLIGHT * (0 < len(numbers) < len(names))
    )
    broken = [name for name in debris if _is_broken(name)]
    if (
        2 * len(broken) >= len(names) > 0
        and draft.answers.keys().isdisjoint(("format", "separator"))
        and draft.taken.get("header") != "yes"
    ):
        line = next(row.line for row in rows if broken[0] in row.cells)
        raise at(
            line, f"{quote(broken[0])} looks like a piece of code, not like a name; write one edge a line."
        )
    if debris:
        draft.note(f"Check the result: punctuation is left in names such as {some(debris[:2])}.")


def _is_broken(name: str) -> bool:
    return "->" in name or any(
        name.count(opening) != name.count(closing) for opening, closing in ("()", "[]", "{}")
    )


def shape_doubt(pairs: list[list[str]]) -> float:
    """Loops, repeats and a perfect matching are rare in a graph, and common in a misreading."""
    arcs = [(pair[0], pair[1]) for pair in pairs if len(pair) == 2]
    if not arcs:
        return CLEAR
    proper = [(u, v) for u, v in arcs if u != v]
    distinct = set(proper)
    mirrored = sum((v, u) in distinct for u, v in distinct)
    edges = set(map(frozenset, distinct))
    is_matching = len(set().union(*edges)) == 2 * len(edges)
    flaws = (
        STRONG * (len(arcs) - len(proper))
        + 2 * CLEAR * (len(proper) - len(distinct))
        + CLEAR * min(mirrored, len(distinct) - mirrored)  # all edges come both ways, or none
    )
    return flaws / len(arcs) + _MATCHING * is_matching
