"""Adjacency matrices, with or without labels along their sides."""

import math
import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray

from mkcs_core import limits
from mkcs_core.csv_text import unguard_cell
from mkcs_core.errors import TooLargeError
from mkcs_core.graphs.files.draft import CLEAR, SLIGHT, STRONG, Draft, at, clean_label, quote, some
from mkcs_core.graphs.files.tables.cells import NUMBER, TOTAL, Row, counts_up, filled, is_numeric, number_in
from mkcs_core.graphs.graph import check_size
from mkcs_core.wording import counted

_CORNER = 20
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
    def of(cls, rows: list[Row], header: str | None = None) -> "Grid":
        """Labels show by their spelling, or else by the square that is left without them."""
        width = max(len(row.cells) for row in rows)
        if header:
            top, body = (rows[0], rows[1:]) if header == "yes" and len(rows) > 1 else (None, rows)
            return cls._cut(top, body, has_left=width > len(body))
        spelled = cls._by_spelling(rows)
        if spelled.is_square and len(spelled.body[0].cells) <= len(spelled.body):
            return spelled
        for top, body in ((rows[0], rows[1:]), (None, rows)):
            if len(body) > 1 and width - len(body) in (0, 1) and all(len(row.cells) == width for row in body):
                grid = cls._cut(top, body, has_left=width > len(body))
                sides = [side for side in (grid.left, grid.top and grid.top.cells) if side]
                labelled = all(len(set(side) - {""}) == len(body) for side in sides)
                if labelled and grid.holds_values() and (grid.is_typical() or len(body) > 5):
                    return grid
        return spelled

    @classmethod
    def _cut(cls, top: Row | None, body: list[Row], *, has_left: bool) -> "Grid":
        if not has_left:
            return cls(top, None, body)
        if top and (len(top.cells) > len(body) or not top.cells[0]):
            top = Row(top.line, top.cells[1:])
        return cls(top, [row.cells[0] for row in body], [Row(line, cells[1:]) for line, cells in body])

    @classmethod
    def _by_spelling(cls, rows: list[Row]) -> "Grid":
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
        has_left = same_labels or _is_text([row.cells[0] for row in body])
        return cls._cut(first if has_top else None, body, has_left=has_left)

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

    def corner(self) -> NDArray[np.float64]:
        """The first rows and columns, which are enough to judge by."""
        size = min(len(self.body), _CORNER)
        rows = ([*row.cells[:size], *[""] * size][:size] for row in self.body[:size])
        return np.array([[cell_value(cell) or 0 for cell in cells] for cells in rows], dtype=float)

    def is_typical(self) -> bool:
        """Symmetric and without loops."""
        corner = self.corner()
        return not corner.diagonal().any() and np.array_equal(corner, corner.T)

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
        _check_size(n, 0, self.body[-1].line)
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
            places = list(map(header.index, names))
            if _is_text([row.cells[j] for row in body[:_CORNER] for j in places if row.cells[j]]):
                continue  # lists of neighbours, one of which names all the vertices below it
            for line, cells in rows[:top]:
                draft.note(f"Skipped line {line}, {quote(' '.join(cells))}, as a title.")
            if others:
                draft.note(
                    f"Ignored {counted(len(others), 'other column')}: {some(header[j] for j in others)}."
                )
            picked = [side, *places]
            return [Row(line, [cells[j] for j in picked]) for line, cells in rows[top:]]
    return rows


def matrix_doubt(rows: list[Row]) -> float | None:
    width = max(len(row.cells) for row in rows)
    if width < 2 or len(rows) < 2 or len(rows) > 2 * width + 2:
        return None
    grid = Grid.of(rows)
    n, inner = len(grid.body), max(len(row.cells) for row in grid.body)
    if not inner:
        return None
    is_full = grid.is_square and all(len(row.cells) == n for row in grid.body)
    # A few numbered rows under numbered columns are also what pandas and R make of a few edges.
    if is_full and n <= 4 and grid.left and not _is_text(grid.left) and not grid.is_typical():
        return (SLIGHT if grid.corner().diagonal().any() else -SLIGHT) if grid.holds_values() else None
    if grid.labels_agree and (grid.holds_values() or not rows[0].cells[0]):
        return -STRONG
    # Even with a fault that makes it no matrix: as edges it would be nonsense.
    below_headings = Grid(None, None, grid.body[1:]) if grid.left and n > 3 else grid
    if (inner > 2 and (grid.holds_bits() or below_headings.holds_bits())) or (
        grid.has_zero_diagonal() and (grid.is_square or inner > 4)
    ):
        return -STRONG
    if not grid.holds_values():
        return None
    if not is_full:
        widths = {len(filled(row)) for row in rows}
        wide = n > 3 and inner > 8 and not grid.top and len(widths) < 3 and len(filled(rows[1])) > 2
        return -STRONG if wide else None
    whole = all(
        NUMBER.fullmatch(cell) and number_in(cell).is_integer() for row in rows for cell in row.cells[:2]
    )
    if n > 8 or (n > 2 and not grid.top and not grid.left and not whole):
        return -STRONG
    if grid.is_typical():
        return -CLEAR if n > 2 else -SLIGHT
    corner = grid.corner()
    if n == 2:
        return None
    return -SLIGHT if not corner.diagonal().any() or np.array_equal(corner, corner.T) else 2 * SLIGHT


def read_matrix(rows: list[Row], draft: Draft) -> None:
    grid = Grid.of(rows, draft.answers.get("header"))
    draft.heeded.add("header")
    matrix = grid.values()
    if len(set(diagonal := matrix.diagonal())) > 1:  # similarities have the same value all along it
        draft.suspect(CLEAR * np.count_nonzero(diagonal) / len(diagonal))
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
        elif counts_up([cell.lstrip("VX") for cell in grid.top.cells]) or all(
            _as_r_name(top) == _as_r_name(left) for top, left in zip(grid.top.cells, grid.left, strict=True)
        ):
            draft.note("The columns were taken to be in the order of the rows.")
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
        say = draft.note if is_numeric(labels) else draft.warn
        say(f"The numbers {some(labels)} beside the matrix were read as its labels.")
    add_matrix(draft, labels or list(range(len(matrix))), matrix, grid.body[-1].line)


def incidence_doubt(rows: list[Row]) -> float | None:
    """A row for each vertex, and a column with two entries for each edge."""
    if not 2 < len(rows) <= limits.MAX_VERTICES or len({len(row.cells) for row in rows}) > 1:
        return None
    columns = [[cell_value(row.cells[j]) for row in rows] for j in range(min(len(rows[0].cells), _CORNER))]
    if len(columns) < 3 or not all(_is_incidence(values) for values in columns):
        return None
    if len(rows) != len(rows[0].cells):
        return -STRONG - SLIGHT
    return None if Grid(None, None, rows).is_typical() else -STRONG - SLIGHT


def read_incidence(rows: list[Row], draft: Draft) -> None:
    draft.declare(len(rows), rows[-1].line, first=0)
    draft.note("Each row was read as a vertex, numbered from 0, and each column as an edge.")
    for line, cells in rows:
        if len(cells) != len(rows[0].cells):
            raise at(line, f"this row has {counted(len(cells), 'value')}, not {len(rows[0].cells):,}.")
    for j, cells_down in enumerate(zip(*(row.cells for row in rows), strict=True), 1):
        values = list(map(cell_value, cells_down))
        if not _is_incidence(values):
            raise at(
                rows[0].line, f"column {j} must mark the two ends of an edge with 1, and all else with 0."
            )
        u, v = (i for i, value in enumerate(values) if value)
        draft.edge(u, v, rows[v].line)


def _is_incidence(values: list[float | None]) -> bool:
    return values.count(0) == len(values) - 2 and values.count(1) + values.count(-1) == 2


def add_matrix(draft: Draft, keys: Sequence[Hashable], matrix: NDArray[np.float64], line: int) -> None:
    """Join two vertices wherever either of their two entries is not zero."""
    present = matrix != 0
    pairs = np.argwhere(np.triu(present | present.T))
    _check_size(len(keys), len(pairs) - int(present.trace()), line)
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
        draft.vertex(key, line)
    for i, j in pairs.tolist():
        draft.edge(keys[i], keys[j])


def _check_size(vertices: int, edges: int, line: int) -> None:
    try:
        check_size(vertices, edges)
    except TooLargeError as error:
        raise at(line, str(error).replace("The", "the", 1), TooLargeError) from error


def _as_r_name(cell: str) -> str:
    """R's data frames turn “New York” into “New.York”, and “0” into “X0”."""
    return re.sub(r"\W", ".", cell).removeprefix("X")


def _folded(cell: str) -> str:
    return clean_label(cell).casefold()


def _is_text(cells: list[str]) -> bool:
    return 2 * sum(cell_value(cell) is None for cell in cells) > len(cells)


def _only_bits(rows: list[Row], skip: int) -> bool:
    return all(cell_value(cell) in (0, 1) for cell in {cell for row in rows for cell in row.cells[skip:]})
