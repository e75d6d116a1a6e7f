"""Layouts in which a row is not one edge: neighbours, SIF, NetworkX's multiline lists, and 2 × E arrays."""

import math
import re
from collections import Counter

from mkcs_core.graphs.files.draft import CLEAR, SLIGHT, STRONG, Draft, at, quote, some, whole_number
from mkcs_core.graphs.files.tables.cells import (
    COUNT,
    SAMPLE_ROWS,
    ColumnNumbers,
    Neighbors,
    Row,
    column,
    counts_up,
    filled,
    is_numeric,
    is_one_kind,
    number_in,
)
from mkcs_core.graphs.files.tables.edge_names import add_named_rows
from mkcs_core.graphs.files.tables.edge_table import read_edges
from mkcs_core.graphs.files.tables.headers import NEIGHBOR_TITLE, header_odds, named_columns, split_header

# The kinds of interaction that Cytoscape writes or suggests.
_RELATION = re.compile(r"p[pdrm]|rc|cr|g[lm]|mp|interacts([ _-]with)?")


def neighbors_doubt(rows: list[Row]) -> float | None:
    """Rows of different lengths, each for another vertex, whose later cells name vertices too."""
    if any(isinstance(row.cells, Neighbors) for row in rows[:SAMPLE_ROWS]):
        return -2 * STRONG
    odds = _header_odds(rows) if len(rows) > 1 else 0
    body = rows[odds > 0 :]
    if odds == STRONG:  # pandas writes a column with gaps as 1.0, 2.0
        body = [Row(line, [cell.removesuffix(".0") for cell in cells]) for line, cells in body]
    sample = [filled(row) for row in body[:SAMPLE_ROWS]]
    later = [cell for cells in sample for cell in cells[2:50]]
    widths = set(map(len, sample))
    if not later or any(cell[0] == "{" for cell in later):
        return -SLIGHT if widths == {1, 2} and _names_every_vertex(body) else None
    heads = {row.cells[0] for row in body}
    named = heads | set(column(body, 1))
    known = sum(cell in named for cell in later) / len(later)
    one_kind = is_one_kind([*later, *(cells[0] for cells in sample)])
    if len(heads) < len(body):  # as Gephi allows
        return SLIGHT if len(widths - {1}) > 1 and one_kind and known > 0.5 and odds <= 0 else None
    if known == 1 and len(body) > 2 and _is_mutual(body):
        return -CLEAR - SLIGHT
    if odds == STRONG and max(widths) == 3 and counts_up(column(body[:3], 0)):  # or else numbered edges
        return SLIGHT if _names_every_vertex(body) else CLEAR + SLIGHT
    if len(widths) == 1:
        return 2 * SLIGHT if known == 1 else None
    if _names_every_vertex(body):
        return -CLEAR - SLIGHT
    if known == 1 or (max(widths) > 3 and (known > 0.5 or all(map(COUNT.fullmatch, [*heads, *later])))):
        return -SLIGHT
    if not one_kind and not known:
        return None
    return SLIGHT if known or is_numeric(later) else 2 * SLIGHT


def _is_mutual(rows: list[Row]) -> bool:
    """Whether the vertices that the first rows list also list them."""
    lists = {row.cells[0]: row.cells[1:] for row in rows}
    arcs = ((row.cells[0], cell) for row in rows[:30] for cell in row.cells[1:30] if cell)
    return all(u != v and u in lists.get(v, ()) for u, v in arcs)


def _names_every_vertex(rows: list[Row]) -> bool:
    """Whether each vertex has exactly one row, even those with no neighbours left to list."""
    heads = {row.cells[0] for row in rows}
    sample = [filled(row) for row in rows[:SAMPLE_ROWS]]
    has_lone = any(len(filled(row)) == 1 for row in (*rows[:SAMPLE_ROWS], rows[-1]))
    return len(heads) == len(rows) and has_lone and all(map(heads.issuperset, sample))


def _header_odds(rows: list[Row]) -> float:
    """A vertex's row names others that come again, so a header must say what it is."""
    if any(map(NEIGHBOR_TITLE.search, rows[0].cells[1:3])) and header_odds(rows) > 0:
        return CLEAR + SLIGHT
    first = rows[0].cells
    if not first[0] and _number_columns(first[1:]):
        return STRONG  # pandas or R
    return SLIGHT if len(first) > 1 and not is_numeric(first) and header_odds(rows) > 0 else -math.inf


def read_neighbors(rows: list[Row], draft: Draft) -> None:
    _, rows = split_header(rows, draft, -math.inf if draft.expected else _header_odds(rows))
    later = {cell for row in rows[:SAMPLE_ROWS] for cell in row.cells[2:]}
    if (
        draft.spaced
        and later
        and not is_numeric(later)
        and later.isdisjoint(column(rows, 0) + column(rows, 1))
    ):
        draft.suspect(CLEAR)  # "New York Boston"
    draft.note("Each line was read as a vertex and its neighbours.")
    heads = Counter(row.cells[0] for row in rows if isinstance(row.cells, Neighbors) and row.cells[2:])
    if again := [head for head, count in heads.items() if count > 1]:
        draft.warn(f"Several lists of neighbours were merged for {some(again)}.")
    add_named_rows([Row(row.line, filled(row)) for row in rows], draft)


def sif_doubt(rows: list[Row]) -> float | None:
    """The second cells are a few kinds of relation, which are never vertices."""
    sample = [filled(row) for row in rows[:SAMPLE_ROWS]]
    relations = [cells[1] for cells in sample if len(cells) > 1]
    names = {cell for cells in sample for cell in (cells[0], *cells[2:])}
    if not relations or any(len(cells) == 2 for cells in sample) or names & set(relations):
        return None
    if all(map(_RELATION.fullmatch, relations)):
        return -2 * CLEAR
    repeats = len(relations) - len(set(relations))
    ragged = len(set(map(len, sample))) > 1
    return -SLIGHT if ragged and 2 * repeats >= len(relations) and not is_numeric(relations) else None


def read_sif(rows: list[Row], draft: Draft) -> None:
    _, rows = split_header(rows, draft, -math.inf)
    if short := next((row for row in rows if len(filled(row)) == 2), None):
        raise at(short.line, "SIF needs a vertex alone, or a vertex, a relation and its targets.")
    draft.note("The second cell of each line was read as the kind of relation, and dropped.")
    add_named_rows([Row(row.line, filled(row)[:1] + filled(row)[2:]) for row in rows], draft)


def multiline_doubt(rows: list[Row]) -> float | None:
    """A vertex and the number of its neighbours, then a line for each of them."""
    i, followers = 0, []
    while i < min(len(rows), SAMPLE_ROWS):
        cells = rows[i].cells
        if len(cells) != 2 or not COUNT.fullmatch(cells[1]):
            return None
        followers += rows[i + 1 : i + 1 + int(cells[1])]
        i += 1 + int(cells[1])
    if not all(len(cells) == 1 or cells[1][:1] == "{" for _, cells in followers):
        return None
    if any(len(row.cells) > 1 for row in followers):
        return -STRONG
    return -CLEAR if followers and i <= len(rows) else None


def read_multiline(rows: list[Row], draft: Draft) -> None:
    lists, i = [], 0
    while i < len(rows):
        line, cells = rows[i]
        if len(cells) != 2:
            raise at(line, f"expected a vertex and its number of neighbours, not {quote(' '.join(cells))}.")
        count = whole_number(cells[1], line, "the number of neighbours")
        followers = rows[i + 1 : i + 1 + count]
        if len(followers) < count:
            raise at(line, f"this promises {count:,} neighbours, but the file ends after {len(followers):,}.")
        draft.weighted |= any("weight" in "".join(row.cells[1:]) for row in followers)
        lists.append(Row(line, [cells[0], *column(followers, 0)]))
        i += 1 + count
    add_named_rows(lists, draft)


def transposed_doubt(rows: list[Row]) -> float | None:
    """Two long rows hold the two ends of each edge, and a third may hold weights."""
    body = _without_column_numbers(rows) if len(rows) < 5 else []
    if len(body) not in (2, 3) or len({len(row.cells) for row in body}) > 1:
        return None
    if len(body[0].cells) > 1 and named_columns(_turned(body)):
        return -STRONG
    first, second, *weights = (row.cells[:SAMPLE_ROWS] for row in body)
    names = set(first + second)
    if len(first) < 3 or "" in names or not all(map(is_numeric, weights)):
        return None
    if is_numeric(names):
        if not all(number_in(name).is_integer() for name in names):
            return None
    elif not is_one_kind(names) or len({name[0].isdigit() for name in names}) > 1:
        return None
    # Short rows may be edges with weights, unless those look like vertices too.
    compact = not is_numeric(names) or max(map(number_in, names)) <= len(names) + 1
    if weights and len(first) < 5:
        return 1.5 * SLIGHT if compact and len(first) == 4 else None
    if len(first) > 4 or (len(first) == 4 and compact):
        return -2 * CLEAR if len(first) > 4 or is_numeric(names) else -SLIGHT
    recur = len(names) < 2 * len(first) - 1 or not {*first[2:], *second[2:]}.isdisjoint(
        first[:2] + second[:2]
    )
    return 1.5 * SLIGHT if compact or recur or len(first) == 4 else None


def read_transposed(rows: list[Row], draft: Draft) -> None:
    rows = _without_column_numbers(rows)
    if len(rows) < 2:
        raise at(rows[0].line, "expected a second row, with the other end of each edge.")
    for line, cells in rows:
        if len(cells) != len(rows[0].cells):
            raise at(line, f"this row has {len(cells):,} values, but the first has {len(rows[0].cells):,}.")
    draft.note("Each column was read as an edge.")
    ends = named_columns(_turned(rows)) or (0, 1)
    draft.weighted |= len(rows) > 2
    read_edges([row for row in _turned([rows[i] for i in ends], None) if any(row.cells)], draft)


def _without_column_numbers(rows: list[Row]) -> list[Row]:
    """pandas and R number the columns, and the rows too unless those have names."""
    titles = filled(rows[0])
    if len(rows) < 3 or not _number_columns(titles):
        return rows
    has_index = len(rows[1].cells) > len(titles) and counts_up(column(rows[1:], 0))
    is_plain = len(rows) == 3 and len(rows[1].cells) == len(titles) and titles[0].isdigit()
    if is_plain and not isinstance(rows[0].cells, ColumnNumbers):
        return rows
    return [Row(line, cells[has_index:]) for line, cells in rows[1:]]


def _number_columns(titles: list[str]) -> bool:
    return counts_up([title.lstrip("VX") for title in titles])


def _turned(rows: list[Row], count: int | None = SAMPLE_ROWS) -> list[Row]:
    columns = zip(*(row.cells[:count] for row in rows), strict=True)
    return [Row(rows[0].line, list(cells)) for cells in columns]
