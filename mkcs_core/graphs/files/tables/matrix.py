"""Adjacency matrices, with or without labels along their sides."""

import math
import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray

from mkcs_core.csv_text import unguard_cell
from mkcs_core.graphs.files.draft import Draft, at, clean_label, quote, some
from mkcs_core.graphs.files.tables.cells import NUMBER, TOTAL, Row, counts_up, number_in
from mkcs_core.graphs.graph import check_size
from mkcs_core.wording import counted

_GROUPED = re.compile(r"-?[1-9]\d{0,2}(?:[,.' ]\d{3})+(?:[.,]\d+)?")
_WORDS = dict.fromkeys(
    ("", "-", "–", ".", "no", "false", "na", "n/a", "nan", "inf", "∞", "none", "null"), 0.0
)
_WORDS |= dict.fromkeys(("x", "yes", "true", "✓"), 1.0)


def cell_value(cell: str) -> float | None:
    """A cell as a number, where 0 is no edge; None if it is other text."""
    if NUMBER.fullmatch(cell):
        value = number_in(cell)
        return value if math.isfinite(value) else 0.0
    return _WORDS.get(cell.lower(), 1000.0 if _GROUPED.fullmatch(cell) else None)  # only zero matters


@dataclass(frozen=True)
class Grid:
    """Rows taken apart into the labels on top, the labels at the left, and the cells between."""

    top: Row | None
    left: list[str] | None
    body: list[Row]

    @classmethod
    def of(cls, rows: list[Row]) -> "Grid":
        first, rest = rows[0], rows[1:]
        firsts = [row.cells[0] for row in rest]
        names = [cell for cell in first.cells if cell]
        tail = {cell.casefold() for cell in names[-len(rest) :]}
        same_labels = (
            len(rest) > 1 and len(tail) == len(rest) and tail == {cell.casefold() for cell in firsts}
        )
        if same_labels and len(names) > len(rest) and NUMBER.fullmatch(names[0]):
            # Either labels with a number in the corner, or the first row and column of a symmetric matrix.
            same_labels = names[1:] == [str(i + 1) for i in range(len(rest))] and _only_bits(rest, skip=1)
        if same_labels and len(first.cells) == len(rest) and max(len(row.cells) for row in rest) <= len(rest):
            same_labels = False
        numbered = len(first.cells) == len(rest) > 2 and counts_up(first.cells)
        has_top = same_labels or numbered or (bool(rest) and _is_text(first.cells[1:]))
        body = rest if has_top else rows
        if same_labels or _is_text([row.cells[0] for row in body]):
            top = Row(
                first.line,
                first.cells[1:] if len(first.cells) > len(body) or not first.cells[0] else first.cells,
            )
            return cls(
                top if has_top else None,
                [row.cells[0] for row in body],
                [Row(line, cells[1:]) for line, cells in body],
            )
        return cls(first if has_top else None, None, body)

    @property
    def is_square(self) -> bool:
        width = len(self.top.cells) if self.top else max(len(row.cells) for row in self.body)
        return width == len(self.body)

    @property
    def labels_agree(self) -> bool:
        if not self.top or not self.left:
            return False
        return sorted(map(_folded, self.top.cells)) == sorted(map(_folded, self.left))

    def holds_values(self) -> bool:
        """Whether the cells could be a matrix's, judged by the first rows."""
        return all(cell_value(cell) is not None for cell in {c for row in self.body[:20] for c in row.cells})

    def has_zero_diagonal(self) -> bool:
        """But for a slip, and as far as the rows reach."""
        diagonal = [cells[i] for i, (_, cells) in enumerate(self.body) if i < len(cells)]
        return len(diagonal) > 3 and sum(not cell or cell_value(cell) != 0 for cell in diagonal) <= 1

    def holds_bits(self) -> bool:
        """Whether the cells are 0 and 1, but for a slip."""
        cells = [cell for row in self.body[:20] for cell in row.cells[:50] if cell]
        odd = [cell for cell in cells if cell_value(cell) not in (0, 1)]
        return not odd or (len(cells) >= 9 and len(odd) == 1 and cell_value(odd[0]) is None)

    def values(self) -> NDArray[np.float64]:
        n = len(self.body)
        check_size(n)
        widths = [len(row.cells) for row in self.body]
        triangular = widths in (list(range(n)), list(range(1, n + 1)))
        has_blanks = any("" in row.cells for row in self.body)
        width = len(self.top.cells) if self.top else n if triangular else max(widths, key=widths.count)
        if width != n and not has_blanks:
            sizes = f"{counted(n, 'row')} and {counted(width, 'column')}"
            raise at(self.body[0].line, f"an adjacency matrix is square, but this one has {sizes}.")
        matrix = np.zeros((n, n))
        known: dict[str, float | None] = {}
        for i, (line, cells) in enumerate(self.body):
            if len(cells) > n or (len(cells) < n and not triangular and not has_blanks):
                raise at(line, f"this row of the matrix has {counted(len(cells), 'value')}, not {n:,}.")
            known.update({cell: cell_value(cell) for cell in set(cells) - known.keys()})
            values = [known[cell] for cell in cells]
            if None in values:
                raise at(line, f"the matrix holds {quote(cells[values.index(None)])}, which is not a number.")
            matrix[i, : len(cells)] = values
        return matrix


def aligned(rows: list[Row], draft: Draft) -> list[Row]:
    """A matrix whose rows and columns share their names, with the names first and no other columns.

    Gives other tables back as they are.
    """
    for top, side in product(range(min(3, len(rows) - 3)), (0, -1)):
        header, body = rows[top].cells, rows[top + 1 :]
        if not len(body) < len(header) <= len(body) + 4 or any(len(row.cells) != len(header) for row in body):
            continue
        names = [row.cells[side] for row in body]
        others = [j for j, cell in enumerate(header) if cell not in names and j != side % len(header)]
        is_text = all(
            _is_text([row.cells[j] or "?" for row in body]) or TOTAL.match(header[j]) for j in others
        )
        if len(set(names)) == len(names) and set(names) <= set(header) and _is_text(names) and is_text:
            for line, cells in rows[:top]:
                draft.note(f"Skipped line {line}, {quote(' '.join(cells))}, as a title.")
            if others:
                draft.note(
                    f"Ignored {counted(len(others), 'other column')}: {some(header[j] for j in others)}."
                )
            order = [side, *map(header.index, names)]
            return [Row(line, [cells[j] for j in order]) for line, cells in rows[top:]]
    return rows


def read_grid(grid: Grid, draft: Draft) -> None:
    matrix = grid.values()
    given = grid.left or (grid.top.cells if grid.top else [])
    labels = [clean_label(unguard_cell(cell)) for cell in given]
    if grid.top and len(grid.top.cells) != len(matrix):
        raise at(grid.top.line, f"there are {len(grid.top.cells):,} column labels for {len(matrix):,} rows.")
    if len(set(labels)) < len(labels) or "" in labels:
        raise at((grid.top or grid.body[0]).line, "the matrix's labels must all be given, and differ.")
    if grid.top and grid.left and grid.top.cells != grid.left:
        column_of = {_folded(cell): j for j, cell in enumerate(grid.top.cells)}
        if grid.labels_agree and len(column_of) == len(labels):
            matrix = matrix[:, [column_of[_folded(cell)] for cell in grid.left]]
        elif counts_up([cell.lstrip("VX") for cell in grid.top.cells]):  # as R names them
            draft.note("The columns are numbered, and were taken to be in the order of the rows.")
        else:
            line, label = next(
                (
                    (row.line, cell)
                    for row, cell in zip(grid.body, grid.left, strict=True)
                    if _folded(cell) not in column_of
                ),
                (grid.top.line, labels[0]),
            )
            raise at(line, f"the row {quote(label)} has no column of its own name.")
    if not labels:
        draft.note("The matrix has no labels, so its vertices are numbered from 0.")
    elif not _is_text(labels):
        draft.note(f"The numbers {some(labels)} beside the matrix were read as its labels.")
    add_matrix(draft, labels or list(range(len(matrix))), matrix)


def add_matrix(draft: Draft, keys: Sequence[Hashable], matrix: NDArray[np.float64]) -> None:
    """Join two vertices wherever either of their two entries is not zero."""
    present = matrix != 0
    pairs = np.argwhere(np.triu(present | present.T))
    check_size(len(keys), len(pairs) - int(present.trace()))
    draft.weighted |= bool((matrix[present] != 1).any())
    if (present != present.T).any():
        if np.triu(present, 1).any() and np.tril(present, -1).any():
            one_way = counted(int((present & ~present.T).sum()), "pair")
            draft.note(
                f"The matrix is not symmetric: {one_way} joined in one direction only became edges too."
            )
        else:
            draft.note("Only one triangle of the matrix is filled; it was mirrored.")
    for key in keys:
        draft.vertex(key)
    for i, j in pairs.tolist():
        draft.edge(keys[i], keys[j])


def _folded(cell: str) -> str:
    return clean_label(cell).casefold()


def _is_text(cells: list[str]) -> bool:
    return 2 * sum(cell_value(cell) is None for cell in cells) > len(cells)


def _only_bits(rows: list[Row], skip: int) -> bool:
    return all(cell_value(cell) in (0, 1) for cell in {cell for row in rows for cell in row.cells[skip:]})
