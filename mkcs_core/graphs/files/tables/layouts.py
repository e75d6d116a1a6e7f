"""Decide what a table is: edges, a matrix, lists of neighbours, or edges under a line of counts."""

import re
from collections import Counter

import numpy as np

from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.graphs.files.draft import NOTHING, Draft, at, quote
from mkcs_core.graphs.files.tables.cells import NUMBER, TOTAL, Neighbors, Row
from mkcs_core.graphs.files.tables.edge_names import add_named_rows
from mkcs_core.graphs.files.tables.edge_table import named_columns, read_edge_rows
from mkcs_core.graphs.files.tables.matrix import Grid, aligned, read_grid
from mkcs_core.graphs.files.tables.numbered import add_numbered_edges, claimed_edges
from mkcs_core.graphs.files.tables.rows import check_row_count, split_rows

LAYOUTS = {
    "edges": "one edge a line",
    "matrix": "an adjacency matrix",
    "neighbors": "a vertex and its neighbours on each line",
    "gset": "the numbers of vertices and edges, then one edge a line",
}
_TITLE_ROWS = 12
_TRIAL_LINES = 10_000
_COUNT = re.compile(r"[0-9]{1,18}")


def read_table(text: str, draft: Draft) -> None:
    if text.count("\n") > 2 * _TRIAL_LINES:
        _refuse_early("\n".join(text.split("\n", _TRIAL_LINES)[:-1]), draft)
    read_rows(split_rows(text, draft), draft)


def _refuse_early(beginning: str, draft: Draft) -> None:
    """A long file with too many vertices nearly always shows it in its first lines."""
    trial = Draft(draft.answers)
    try:
        read_rows(split_rows(beginning, trial), trial)
    except TooLargeError:
        raise
    except InputError:
        return  # perhaps only the cut is at fault


def read_rows(rows: list[Row], draft: Draft) -> None:
    check_row_count(len(rows))
    rows = _without_titles(aligned(_without_totals(_without_margins(rows), draft), draft), draft)
    if not rows:
        raise InputError(NOTHING)
    if len(rows) > 2 and all(
        len(cells) == 1 and re.fullmatch(f"[01]{{{len(rows)}}}", cells[0]) for _, cells in rows
    ):
        rows = [Row(line, list(cells[0])) for line, cells in rows]
    size = len(rows) - 1
    if (
        size > 2
        and rows[0].cells == [str(size)]
        and all(len(row.cells) == size for row in rows[1:])
        and _as_matrix(rows[1:])[:1] == ["matrix"]
    ):
        draft.note(f"Line {rows.pop(0).line} was read as the number of vertices.")
    fitting = _fitting_layouts(rows)
    layout = draft.answers.get("format", "")
    layout = layout if layout in LAYOUTS else fitting[0]
    if len(fitting) > 1 and draft.answers.get("format", layout) in LAYOUTS:
        options = {name: LAYOUTS[name] for name in (*fitting, layout)}
        draft.choose("format", "What do the rows hold?", options, layout)
    draft.format = draft.format or layout
    if layout == "matrix":
        read_grid(Grid.of(rows), draft)
    elif layout == "gset":
        _read_counted(rows, draft)
    elif layout == "neighbors":
        draft.note("Each line was read as a vertex and its neighbours.")
        add_named_rows([Row(line, list(filter(None, cells))) for line, cells in rows], draft)
    else:
        read_edge_rows([Row(line, _trimmed(cells)) for line, cells in rows], draft)


def _trimmed(cells: list[str]) -> list[str]:
    while not cells[-1]:
        cells = cells[:-1]
    return cells


def _filled(row: Row) -> int:
    return len(row.cells) - row.cells.count("")


def _without_margins(rows: list[Row]) -> list[Row]:
    """Drop the empty rows, and the empty columns on both sides, that spreadsheets leave."""
    rows = [row for row in rows if any(row.cells)]
    if all(row.cells[0] and row.cells[-1] for row in rows):
        return rows
    left = min(next(i for i, cell in enumerate(row.cells) if cell) for row in rows)
    right = max(
        len(row.cells) - next(i for i, cell in enumerate(reversed(row.cells)) if cell) for row in rows
    )
    return [Row(line, cells[left:right]) for line, cells in rows]


def _without_totals(rows: list[Row], draft: Draft) -> list[Row]:
    if len(rows) < 3:
        return rows
    line, (name, *values) = rows[-1]
    sums = any(values) and all(NUMBER.fullmatch(cell) for cell in values if cell)
    if not (sums and TOTAL.match(name)) or any(name in row.cells[:2] for row in rows[:-1]):
        return rows
    draft.note(f"Skipped line {line} as a row of totals.")
    return rows[:-1]


def _without_titles(rows: list[Row], draft: Draft) -> list[Row]:
    if len(rows) < 2:
        return rows
    header = next((i for i, row in enumerate(rows[:_TITLE_ROWS]) if named_columns(rows[i:])), None)
    usual = Counter(map(_filled, rows[1:200])).most_common(1)[0][0]
    if header is not None and all(
        _filled(row) != usual or not row.cells[0].isdigit() for row in rows[:header]
    ):
        titles = header
    else:
        titles = 0
        while titles < min(_TITLE_ROWS, len(rows) - 1) and _is_title(rows[titles], rows[titles + 1 :], usual):
            titles += 1
        if (
            titles
            and len(rows[0].cells[0].split()) <= 3
            and _filled(rows[0]) == 1
            and not _is_numeric(rows[-1])
        ):
            options = {"yes": "a title", "no": "a vertex without edges"}
            question = f"Is {quote(''.join(rows[0].cells))} on line {rows[0].line} a title?"
            likely = "no" if len(rows[0].cells[0]) <= 2 and rows[0].cells[0] else "yes"
            titles *= draft.choose("title", question, options, likely) == "yes"
    for line, cells in rows[:titles]:
        draft.note(f"Skipped line {line}, {quote(' '.join(cells))}, as a title.")
    return _without_margins(rows[titles:]) if titles else rows


def _is_numeric(row: Row) -> bool:
    return all(NUMBER.fullmatch(cell) for cell in row.cells if cell)


def _is_title(row: Row, below: list[Row], usual: int) -> bool:
    """A row of text that has another shape than those below it, and names nothing that they name."""
    words = [cell for cell in row.cells if cell]
    if (
        _is_numeric(row)
        or usual == 1
        or len(words) == usual
        or (isinstance(row.cells, Neighbors) and len(words) > 1)
    ):
        return False
    if len(words) > 1 and (
        len(row.cells) == len(below[0].cells) or (len(words) in (len(below), len(below) + 1) and usual > 2)
    ):
        return False  # a header
    if len(words) == 2 and usual == 3 and not _is_numeric(below[-1]):
        return False  # an edge without a weight
    named = {cell for other in below for cell in other.cells[:2]}
    return words[0] not in named and (len(words) > 3 or not named.intersection(words[:2]))


def _fitting_layouts(rows: list[Row]) -> list[str]:
    """The layouts that the rows could have, likeliest first."""
    if any(isinstance(row.cells, Neighbors) for row in rows):
        return ["neighbors"]
    if named_columns(rows):
        return ["edges"]
    return _as_matrix(rows) or _as_counted(rows) or _as_neighbors(rows) or ["edges"]


def _as_matrix(rows: list[Row]) -> list[str]:
    width = max(len(row.cells) for row in rows)
    if width < 2 or len(rows) < 2:
        return []
    grid = Grid.of(rows)
    n, inner = len(grid.body), max(len(row.cells) for row in grid.body)
    if grid.labels_agree and (grid.holds_values() or not rows[0].cells[0]):
        return ["matrix"]
    # Even with a fault that makes it no matrix: as edges it would be nonsense.
    below_headings = Grid(None, None, grid.body[1:]) if grid.left and n > 3 else grid
    if (inner > 2 and (grid.holds_bits() or below_headings.holds_bits())) or grid.has_zero_diagonal():
        return ["matrix"]
    if not grid.holds_values():
        return []
    if not grid.is_square or any(len(row.cells) != n for row in grid.body):
        wide = n > 3 and inner > 8 and not grid.top and len(set(map(_filled, rows))) < 3
        return ["matrix"] if wide else []
    unlabelled = not grid.top and not grid.left
    whole = all(re.fullmatch(r"\d+(\.0*(e\+\d+)?)?", cell) for row in rows for cell in row.cells[:2])
    if n > 8 or (n > 2 and unlabelled and not whole):
        return ["matrix"]
    values = grid.values()
    typical = not values.diagonal().any() or (np.array_equal(values, values.T) and n > 2)
    if n == 2:
        return ["matrix", "edges"] if typical and values[0, 1] == values[1, 0] else []
    return ["matrix", "edges"] if typical else ["edges", "matrix"]


def _as_counted(rows: list[Row]) -> list[str]:
    """Gset's first line is "n m", which could also be an edge."""
    first, rest = _trimmed(rows[0].cells), [_trimmed(row.cells) for row in rows[1:]]
    if len(first) > 2 or not rest or not all(_COUNT.fullmatch(cell) for cell in first):
        return []
    ends = {cell for cells in rest for cell in cells[:2]}
    widths = set(map(len, rest))
    if not widths <= {2, 3} or not all(map(_COUNT.fullmatch, ends)):
        return []
    n, in_range = int(first[0]), max(map(int, ends)) <= int(first[0])
    if len(first) == 1:
        return ["gset", "edges"] if in_range else []
    counts_match = int(first[1]) == len(rest)
    if widths == {3}:
        return ["gset"] if counts_match and len(rest) > 2 else ["gset", "edges"] if in_range else []
    if not (in_range and counts_match):
        return []
    return ["gset", "edges"] if len(rest) > min(n, 8) or first[0] not in ends else ["edges", "gset"]


def _as_neighbors(rows: list[Row]) -> list[str]:
    """Rows of different lengths, each for another vertex, whose later cells name vertices too."""
    widths = set(map(_filled, rows))
    heads = {row.cells[0] for row in rows}
    if max(widths) < 3 or len(heads) < len(rows):
        return []
    later = [cell for row in rows for cell in row.cells[2:] if cell]
    named = heads | {cell for row in rows for cell in row.cells[1:2]}
    known = sum(cell in named for cell in later) / len(later)
    if len(widths) == 1:
        mutual = {(row.cells[0], cell) for row in rows for cell in row.cells[1:] if cell}
        if len(rows) > 2 and all((v, u) in mutual for u, v in mutual):
            return ["neighbors", "edges"]
        return ["edges", "neighbors"] if known == 1 else []
    if known == 1 or (max(widths) > 3 and (known > 0.5 or all(map(_COUNT.fullmatch, [*heads, *later])))):
        return ["neighbors", "edges"]
    return ["edges", "neighbors"] if known else []


def _read_counted(rows: list[Row], draft: Draft) -> None:
    line, counts = rows[0].line, _trimmed(rows[0].cells)
    if len(counts) > 2 or not all(map(_COUNT.fullmatch, counts)):
        raise at(line, f"expected the numbers of vertices and edges, not {quote(' '.join(counts))}.")
    draft.note(f"Line {line} was read as the number of vertices{' and of edges' * (len(counts) - 1)}.")
    add_numbered_edges(draft, int(counts[0]), line, [(row.line, _trimmed(row.cells)) for row in rows[1:]])
    if len(counts) > 1:
        draft.expect_edges(claimed_edges(counts[1], line), line)
