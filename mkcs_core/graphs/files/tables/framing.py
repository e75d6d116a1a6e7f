"""Strip what stands around a table: margins, titles, totals, and what R, pandas and SciPy add in print."""

import math
import re
from collections import Counter

from mkcs_core.graphs.files.draft import CLEAR, SLIGHT, STRONG, Draft, at, quote
from mkcs_core.graphs.files.tables.cells import (
    COUNT,
    NUMBER,
    SAMPLE_ROWS,
    TOTAL,
    Neighbors,
    Row,
    column,
    counts_up,
    filled,
    is_numeric,
)
from mkcs_core.graphs.files.tables.headers import header_odds, is_one_short, named_columns
from mkcs_core.graphs.files.tables.lists import multiline_doubt, sif_doubt
from mkcs_core.graphs.files.tables.matrix import aligned, matrix_doubt

_TITLE_ROWS = 12
_PRINTOUT = re.compile(
    r"^ *(?:\[ *\d+,?\] |\[,\d+\]|\d+ x \d+ sparse Matrix|<.* sparse (?:array|matrix) of)", re.M
)
_PRINTED_REMARK = re.compile(
    r"^(?:\d+ x \d+ sparse Matrix of class.*| *\[\[ suppressing .*|\+ \d+/\d+ (?:edge|vert).*"
    r"|(?:integer|character)\(0\)"
    r"|<.* sparse (?:array|matrix) of.*|\twith \d+ stored elements.*|  Coords\tValues)$",
    re.M,
)
_LIST_ITEM = re.compile(r"^(?:\[\[(\d+)\]\]|\$`?([^`\n]+)`?)$", re.M)
_LEFT_OUT = re.compile(
    r"^(?: *\[ reached .*omitted|\+ \.\.\. omitted|  :\t:$|# .{1,9} \d[\d,]* more rows?\b| *--- *\n *\d+: )",
    re.M,
)
# Beside a data frame's rows: the types of R's columns, and what pandas puts below a frame or a series.
_FRAME_REMARK = re.compile(
    r"^(?:(?: +<\w+>){2,} *|\[\d+ rows x \d+ columns\]|(?:Name: .*, )?dtype: \w+)$", re.M
)
_DATA_TABLE = re.compile(r"\n*+( ++)[^:\n]++\n++( *+1: )")
_NAUTY_HEADING = re.compile(r"^Graph \d+, order (\d{1,9})\.$", re.M)


def is_printout(text: str) -> bool:
    return bool(_PRINTOUT.search(text[:2000]))


def without_print_marks(text: str, draft: Draft) -> str:
    """R prints [,1] above a column and [1,] before a row; SciPy prints the shape above the entries."""
    if found := _LEFT_OUT.search(text):
        raise at(text.count("\n", 0, found.start()) + 1, "values were left out here when this was printed.")
    text = _FRAME_REMARK.sub("", text)
    if (found := _DATA_TABLE.match(text)) and len(found[1]) > found[2].index(":") + 1:
        return re.sub(r"^( *\d+):", r"\1 ", text, flags=re.M)  # R's data.table numbers its rows "1:"
    if not is_printout(text):
        return text
    if shape := re.search(r"stored elements and shape \((\d{1,9}), \1\)>", text[:2000]):
        for vertex in range(int(shape[1])):
            draft.vertex(str(vertex), 2)
    text = re.sub(r"\[,(\d+)\]", r" V\1 ", _PRINTED_REMARK.sub("", text))  # each keeps its width
    text = re.sub(r"^( *)\[( *\d+),\]", r"\1 \2  ", text, flags=re.M)
    if _LIST_ITEM.search(text[:2000]):
        return _neighbors_from_list(text)
    if re.search(r"^ *\[ *1\] .*\w *-[->] *\w", text, re.M):  # igraph's edges, padded to one width
        return re.sub(r"^ *\[ *\d+\] +|(?<! ) *(-[->]) *", r"\1", text, flags=re.M)
    return text


def one_nauty_graph(text: str, draft: Draft) -> tuple[str, int | None]:
    """nauty's listg heads each graph with "Graph 1, order 7.". Gives one graph's lines and its order."""
    if not _NAUTY_HEADING.match(text[:100].lstrip("\n")):
        return text, None
    parts = _NAUTY_HEADING.split(text)
    place = 2 * draft.ask_which_graph(len(parts) // 2) + 2
    return "\n" * "".join(parts[:place]).count("\n") + parts[place], int(parts[place - 1])


def _neighbors_from_list(text: str) -> str:
    """R prints "[[1]]" or "$name", and that vertex's neighbours on the lines below."""
    rows, vertex = [], ""
    for row in text.split("\n"):
        item = _LIST_ITEM.fullmatch(row)
        vertex = (item[1] or item[2]) if item else vertex
        around = "" if item else re.sub(r"^ *\[ *\d+\]", "", row)
        rows.append(f"{vertex}: {around}" if vertex and row.strip() else row)
    return "\n".join(rows)


def unframed(rows: list[Row], draft: Draft) -> list[Row]:
    rows = _unwrapped(draft.once("margins", lambda: _without_margins(rows)))
    for line, cells in rows[:_TITLE_ROWS]:
        if "..." in cells[1:] and any(
            row.cells.count("...") for row in rows[:_TITLE_ROWS] if row.line != line
        ):
            raise at(line, "“...” stands for values that were left out when this was printed.")
        if len(cells) > 2 and set(cells) <= {"..", "..."}:
            raise at(line, "“...” stands for rows that were left out when this was printed.")
    rows = _without_subtitles(_without_totals(rows, draft), draft)
    if (
        draft.answers.keys().isdisjoint(("columns", "title"))
        and draft.answers.get("format", "matrix") == "matrix"
    ):
        rows = aligned(rows, draft)
    return _without_titles(rows, draft) if len(rows) > 1 else rows


def _without_margins(rows: list[Row]) -> list[Row]:
    """Drop the empty rows, and the empty columns on both sides, that spreadsheets leave."""
    rows = [row for row in rows if any(row.cells)]
    if all(row.cells[0] and row.cells[-1] for row in rows):
        return rows
    left = min(next(i for i, cell in enumerate(row.cells) if cell) for row in rows)
    right = max(
        len(row.cells) - next(i for i, cell in enumerate(reversed(row.cells)) if cell) for row in rows
    )
    return [Row(line, cells[left:right] if left or len(cells) > right else cells) for line, cells in rows]


def _unwrapped(rows: list[Row]) -> list[Row]:
    """R prints a wide matrix in blocks of columns, each under its titles and beside the same row names."""
    if len(rows) < 8 or len(rows[1].cells) != len(rows[0].cells) + 1:
        return rows
    height = next((i for i in range(2, len(rows)) if rows[i].cells[0] == rows[1].cells[0]), 1) - 1
    if height < 4 or len(rows) % height:
        return rows
    blocks = [rows[i : i + height] for i in range(0, len(rows), height)]
    names = column(blocks[0][1:], 0)
    if not all(is_one_short(top.cells, body) and column(body, 0) == names for top, *body in blocks):
        return rows
    return [
        Row(line, cells + [cell for block in blocks[1:] for cell in block[i].cells[i > 0 :]])
        for i, (line, cells) in enumerate(blocks[0])
    ]


def _without_subtitles(rows: list[Row], draft: Draft) -> list[Row]:
    """Below the header, pandas prints the name of the index."""
    if len(rows) < 4 or not draft.spaced or is_numeric(rows[1].cells):
        return rows
    header, (line, cells), body = rows[0].cells, rows[1], rows[2:SAMPLE_ROWS]
    names_index = len(cells) <= 2 <= len(header) and column(body, 0) == list(map(str, range(len(body))))
    if not (is_one_short(header, body) and names_index and named_columns([rows[0], *body])):
        return rows
    draft.note(f"Skipped line {line}, {quote(' '.join(cells))}, as part of the header.")
    return [rows[0], *rows[2:]]


def _without_totals(rows: list[Row], draft: Draft) -> list[Row]:
    if len(rows) < 3:
        return rows
    line, (name, *values) = rows[-1]
    if not (is_numeric(values) and TOTAL.match(name)) or any(name in row.cells[:2] for row in rows[:-1]):
        return rows
    draft.note(f"Skipped line {line} as a row of totals.")
    return rows[:-1]


def _without_titles(rows: list[Row], draft: Draft) -> list[Row]:
    count, odds = _titles(rows) if not draft.expected else (0, 0)
    question = f"Is {quote(' '.join(rows[0].cells))} on line {rows[0].line} a title?"
    data = "a vertex without edges" if len(filled(rows[0])) == 1 else "part of the graph"
    if not draft.decide("title", question, "a title", data, odds if count else -math.inf):
        return rows
    for line, cells in rows[: count or 1]:
        role = "a count" if COUNT.fullmatch(" ".join(cells).strip()) else "a title"
        draft.note(f"Skipped line {line}, {quote(' '.join(cells))}, as {role}.")
    return _without_margins(rows[count or 1 :])


def _titles(rows: list[Row]) -> tuple[int, float]:
    """How many rows may be titles, and the points in favour of that."""
    widths = [len(filled(row)) for row in rows[:SAMPLE_ROWS]]
    usual = Counter(widths[1:]).most_common(1)[0][0]
    header = next(
        (i for i in range(min(len(rows), _TITLE_ROWS)) if named_columns(rows[i : i + SAMPLE_ROWS])), None
    )
    if header is not None and all(
        widths[i] != usual or not rows[i].cells[0].isdigit() for i in range(header)
    ):
        return header, STRONG
    is_sentence = widths[0] > 2 and all(cell[:1].isalpha() for cell in (*rows[0].cells, *rows[1].cells))
    if is_sentence and header_odds(rows[1:]) >= CLEAR and not is_one_short(rows[0].cells, rows[1:]):
        return 1, CLEAR
    if counts := _count_lines(rows, usual):
        return counts, CLEAR
    if (sif_doubt(rows) or 0) <= -CLEAR or multiline_doubt(rows) is not None:
        return 0, 0
    count = 0
    while count < min(_TITLE_ROWS, len(rows) - 1) and _may_be_title(rows[count], rows[count + 1 :], usual):
        count += 1
    if not count:
        return 0, 0
    words, below = filled(rows[0]), rows[count:]
    if is_numeric(below[-1].cells) or (matrix_doubt(below) or 0) <= -CLEAR:
        return count, STRONG
    if len(words) > 1:  # a long first row is data if the rest of the file uses its words
        names = {cell for row in below for cell in row.cells[:50]}
        known = sum(word in names for word in words[1:]) / len(words[1:])
        if words[1] in names and is_numeric(words[2:]):  # an edge with values
            return 0, 0
        ragged = len(set(widths[count:])) > 1
        return count, 2 * SLIGHT * (not ragged) + SLIGHT - STRONG * known
    if len(words[0].split()) > 3:
        return count, STRONG
    like_a_vertex = (len(words[0]) <= 2 and rows[0].cells[0]) or widths[count:].count(1) > 1
    return count, -SLIGHT if like_a_vertex else SLIGHT


def _count_lines(rows: list[Row], usual: int) -> int:
    """Lines that only count the vertices or edges of a matrix, of lists, or of edges between names."""
    lone = [int(cell) for row in rows[:2] if COUNT.fullmatch(cell := " ".join(filled(row)))]
    if not lone or not COUNT.fullmatch(" ".join(filled(rows[0]))) or len(rows) == len(lone):
        return 0
    if usual == 1 and lone[0] == len(rows) - 1 == len(rows[1].cells[0]) > 2:  # a matrix with rows like 0110
        return 1
    below = rows[len(lone) :]
    if lone[0] == len(below) > 2 and usual == lone[0] and (matrix_doubt(below) or 0) < 0:
        return len(lone)
    if isinstance(below[0].cells, Neighbors) and lone[0] == len(below):
        return len(lone)
    names = {cell for row in below[:SAMPLE_ROWS] for cell in row.cells[:2]}
    return 0 if any(map(NUMBER.fullmatch, names)) else len(lone)


def _may_be_title(row: Row, below: list[Row], usual: int) -> bool:
    """A row of text that has another shape than those below it, and starts with a word that they lack."""
    words = filled(row)
    if is_numeric(words) or usual == 1 or len(words) == usual:
        return False
    if len(words) > 1 and (
        isinstance(row.cells, Neighbors)
        or len(row.cells) == len(below[0].cells)
        or (len(words) in (len(below), len(below) + 1) and usual > 2)
        or (
            len(words) == len(below[0].cells) - 1
            and is_one_short(words, below)
            and not words[-1].endswith(":")
        )
    ):
        return False  # a header
    if not row.cells[0] and len(row.cells) == usual and counts_up(column(below[:SAMPLE_ROWS], 0)):
        return False  # a header above row numbers
    if len(words) == 2 and usual == 3 and not is_numeric(below[-1].cells):
        return False  # an edge without a weight
    named = {cell for other in below for cell in other.cells[:2]}
    return words[0] not in named and (len(words) > 3 or not named.intersection(words[:2]))
