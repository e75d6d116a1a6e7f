"""A melted matrix lists every pair of vertices, with 0 where there is no edge."""

import re

from mkcs_core.graphs.files.draft import CLEAR, SLIGHT, Draft, at, quote
from mkcs_core.graphs.files.tables.cells import Row, column
from mkcs_core.graphs.files.tables.headers import INDEX_TITLE, VALUE_TITLE
from mkcs_core.graphs.files.tables.matrix import cell_value
from mkcs_core.wording import counted

_EDGE_TITLE = re.compile(r"adj|edge$|link|connect|neighbou?r|border|exist|present|\btie|conflict", re.I)
_OTHER_FLAG = re.compile(r"key|directed|selected", re.I)  # of NetworkX, Gephi and Cytoscape


def without_zeros(
    pairs: list[Row], rows: list[Row], header: list[str], ends: tuple[int, ...], draft: Draft
) -> tuple[list[Row], list[Row]]:
    """The pairs that are edges, and a row for each vertex if any pair is not."""
    draft.heeded.add("zeros")
    width = min(max(len(header), len(rows[0].cells)), 50)
    last_end = max(ends)
    for i in sorted(set(range(width)) - set(ends)):
        title = "".join(header[i : i + 1])
        is_value = bool(VALUE_TITLE.fullmatch(title)) or (i == last_end + 1 and not title.strip("V0123"))
        is_only = i == last_end + 1 == width - 1 and not (
            INDEX_TITLE.fullmatch(title) or _OTHER_FLAG.fullmatch(title)
        )
        if not (is_value or is_only or _EDGE_TITLE.search(title)):
            continue
        cells = column(rows, i)
        values = {cell: cell_value(cell) for cell in set(cells)}
        odd = [cell for cell, value in values.items() if value is None]
        if len(odd) == 1 and _EDGE_TITLE.search(title) and set(values.values()) == {0, 1, None}:
            raise at(rows[cells.index(odd[0])].line, f"{quote(title)} must be 0 or 1, not {quote(odd[0])}.")
        if (odds := _odds(pairs, [values[cell] for cell in cells if cell], title, is_value=is_value)) is None:
            continue
        where = quote(title) if title else f"column {i + 1}"
        if not draft.decide(
            "zeros", f"Does 0 in {where} mean no edge?", "no edge", "an edge of weight 0", odds
        ):
            draft.note("Edges of weight 0 were kept.")
            break
        kept = [row for row, cell in zip(pairs, cells, strict=True) if values[cell]]
        draft.note(f"Dropped {counted(len(pairs) - len(kept), 'row')} with 0 in {where}, as no edge.")
        return kept, list({name: Row(line, [name]) for line, names in pairs for name in names}.values())
    return pairs, []


def _odds(pairs: list[Row], values: list[float | None], title: str, *, is_value: bool) -> float | None:
    """The points in favour of “no edge”, or None if this column does not raise the question."""
    distinct = set(values) | ({0} if len(values) < len(pairs) else set())  # a blank may stand for 0
    if None in distinct or 0 not in distinct:
        return None
    n = len({name for row in pairs for name in row.cells})
    listed = {frozenset(row.cells) for row in pairs} if 2 * len(pairs) >= n * (n - 1) else set()
    every_pair = 2 * sum(len(pair) == 2 for pair in listed) == n * (n - 1)
    with_diagonal = every_pair and sum(len(pair) == 1 for pair in listed) == n
    binary = distinct == {0, 1}
    if with_diagonal or (binary and _EDGE_TITLE.search(title)):
        return 2 * CLEAR
    if 0 not in values or distinct == {0} or not (binary or is_value):
        return None
    if every_pair and (binary or n > 3):
        return SLIGHT
    return -SLIGHT if binary or 5 * values.count(0) >= len(values) else -2 * CLEAR  # a rare 0 is a weight
