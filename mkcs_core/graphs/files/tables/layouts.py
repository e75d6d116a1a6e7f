"""The layouts that a table can have. Each says how well the rows fit it, and can read them."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.graphs.files.draft import NOTHING, STRONG, Draft, at
from mkcs_core.graphs.files.tables import lists, matrix, numbered
from mkcs_core.graphs.files.tables.cells import Row
from mkcs_core.graphs.files.tables.edge_table import read_edges
from mkcs_core.graphs.files.tables.framing import one_nauty_graph, unframed, without_print_marks
from mkcs_core.graphs.files.tables.headers import named_columns
from mkcs_core.graphs.files.tables.rows import check_row_count, split_rows
from mkcs_core.graphs.files.weighing import weigh

_TRIAL_LINES = 10_000


@dataclass(frozen=True)
class Layout:
    """`doubt` is measured from a plain list of edges, so it is negative for a better fit; None is no fit."""

    title: str
    description: str
    doubt: Callable[[list[Row]], float | None]
    read: Callable[[list[Row], Draft], None]
    suffix: str | None = None


def _edges_doubt(rows: list[Row]) -> float:
    return -2 * STRONG if named_columns(rows) else 0


LAYOUTS = {
    "edges": Layout("edge list", "one edge a line", _edges_doubt, read_edges),
    "matrix": Layout("adjacency matrix", "an adjacency matrix", matrix.matrix_doubt, matrix.read_matrix),
    "neighbors": Layout(
        "lists of neighbours",
        "a vertex and its neighbours on each line",
        lists.neighbors_doubt,
        lists.read_neighbors,
        ".adjlist",
    ),
    "gset": Layout("Gset", "counts, then one edge a line", numbered.counted_doubt, numbered.read_counted),
    "multiline": Layout(
        "multiline adjacency list",
        "a vertex, then a line for each neighbour",
        lists.multiline_doubt,
        lists.read_multiline,
    ),
    "sif": Layout("SIF", "a vertex, a relation and its targets", lists.sif_doubt, lists.read_sif, ".sif"),
    "edge-index": Layout("2 × E array", "one edge a column", lists.transposed_doubt, lists.read_transposed),
    "incidence": Layout(
        "incidence matrix", "an incidence matrix", matrix.incidence_doubt, matrix.read_incidence
    ),
}


def read_table(text: str, draft: Draft) -> None:
    if text.count("\n") > 2 * _TRIAL_LINES:
        draft.once("beginning", lambda: _refuse_early(text, draft))
    draft.expected = tuple(name for name, layout in LAYOUTS.items() if layout.suffix == draft.suffix)
    text, size = one_nauty_graph(text, draft)
    rows = split_rows(without_print_marks(text, draft), draft)
    if size and rows and len(rows[0].cells) == 2 and rows[0].cells[0] == str(size) and ":" not in text:
        draft.expected = ("gset",)
    read_rows(rows, draft)
    if size and size != len(draft.index):
        draft.reject(
            rows[0].line,
            f"the heading promises {size:,} vertices, but these rows give {len(draft.index):,}.",
        )


def _refuse_early(text: str, draft: Draft) -> None:
    """A long file with too many vertices nearly always shows it in its first lines."""
    beginning = "\n".join(text.split("\n", _TRIAL_LINES)[:-1])
    try:
        weigh(lambda trial: read_table(beginning, trial), Draft(draft.answers, draft.suffix), len(text))
    except TooLargeError:
        raise
    except InputError:
        return  # perhaps only the cut is at fault


def read_rows(rows: list[Row], draft: Draft) -> None:
    check_row_count(len(rows))
    if not (rows := unframed(rows, draft)):
        raise at(1, NOTHING.lower())
    bits = re.compile(f"[01]{{{len(rows)}}}")
    is_packed = len(rows) > 2 and all(len(cells) == 1 and bits.fullmatch(cells[0]) for _, cells in rows)
    if is_packed and draft.answers.get("format", "matrix") == "matrix":
        rows = [Row(line, list(cells[0])) for line, cells in rows]
    options = {name: layout.description for name, layout in LAYOUTS.items()}
    doubts = draft.once("layouts", lambda: _layout_doubts(rows, draft.expected))
    if "columns" in draft.answers:
        doubts = {"edges": 0}
    name = draft.choose("format", "What do the rows hold?", options, doubts)
    draft.format = draft.format or name
    LAYOUTS[name].read(rows, draft)


def _layout_doubts(rows: list[Row], expected: tuple[str, ...]) -> dict[str, float]:
    doubts = {name: doubt for name, layout in LAYOUTS.items() if (doubt := layout.doubt(rows)) is not None}
    if expected:
        name = expected[-1] if expected[-1] in doubts else expected[0]
        doubts[name] = min(doubts.values()) - STRONG
    return doubts
