"""Cells between spaces. Where a table is printed in columns, a cell may hold spaces or be blank."""

import re
from itertools import pairwise, zip_longest

from mkcs_core.graphs.files.tables.cells import SAMPLE_ROWS, WORD, Lines, Row, unquote
from mkcs_core.graphs.files.tables.headers import named_columns

_SPACED_NAME = re.compile(r"[^\W\d] \w")
_SEVERAL_CELLS = re.compile(r'  |" |^[\d.]+ [\d.]')


def spaced_rows(lines: Lines) -> list[Row]:
    words = [Row(line, _words(row.strip(" \t,;"))) for line, row in lines]
    if len(lines) < 2:
        return words
    is_ragged = len({len(row.cells) for row in words}) > 1
    has_header = lines[0][1][0] == " " or bool(named_columns(words))
    printed = _printed_table(lines, has_header=has_header) if is_ragged else None
    if printed and has_header:
        return printed
    body = [row.strip() for _, row in lines[1:]]
    if (
        all("  " in row for row in body)
        and any(map(_SPACED_NAME.search, body))
        and len({len(re.split(" {2,}", row)) for row in body}) == 1
    ):
        return [Row(line, re.split(" {2,}", row.strip(" \t,;"))) for line, row in lines]
    return printed or words


def _words(row: str) -> list[str]:
    if "'" in row or '"' in row or "{" in row or "(" in row or "[" in row:
        return list(map(unquote, WORD.findall(row)))
    return row.split()


def _printed_table(lines: Lines, *, has_header: bool) -> list[Row] | None:
    """The lines cut wherever all are blank, if that gives a full table as R and pandas print them."""
    top, *body = texts = [row.rstrip() for _, row in lines]
    sample = "\n".join(texts[:SAMPLE_ROWS])
    is_block = len(texts) * max(map(len, texts)) < 4 * sum(map(len, texts))
    if not is_block or "  " not in sample or "\t" in sample or "{" in sample:
        return None
    if len(body) > 1 and not top[: len(body[0]) + 1].strip():  # pandas names the index on a second line
        names = body.pop(0)
        top = names + top[len(names) :]
    used = "".join(" x"[set(letters) != {" "}] for letters in zip_longest(*texts, fillvalue=" "))
    spans = [found.span() for found in re.finditer("x+", used)]
    if has_header and len(top.split()) > 1:
        spans = _joined_under_titles(spans, top, body[:SAMPLE_ROWS])
    header, *rows = ([unquote(row[start:end].strip()) for start, end in spans] for row in (top, *body))
    if len(spans) < 2 or any(_SEVERAL_CELLS.search(cell) for cells in rows[:SAMPLE_ROWS] for cell in cells):
        return None
    # The rows' names may lack a title, or else an index of several levels, or the values beside it.
    has_row_names = not header[0] and all(header[1:])
    has_levels = not has_row_names and any(not cells[0] for cells in rows)
    if not (has_row_names or all(header) or (has_levels and len(set(map(bool, header[:-1]))) == 1)):
        return None
    for above, cells in pairwise(rows) if has_levels else ():
        repeated = next((i for i, cell in enumerate(cells) if cell), 0)
        cells[:repeated] = above[:repeated]  # pandas leaves out the levels that the row above has too
    is_matrix = header[1:] == [cells[0] for cells in rows]  # in which a blank is no edge
    body_lines = (line for line, _ in lines[-len(rows) :])
    return (
        [Row(lines[0][0], header), *map(Row, body_lines, rows)] if is_matrix or all(map(all, rows)) else None
    )


def _joined_under_titles(spans: list[tuple[int, int]], top: str, body: list[str]) -> list[tuple[int, int]]:
    """The spaces in names may line up by chance. A piece without a title belongs to its neighbour."""
    joined = spans[:1]
    for (start, end), following in zip_longest(spans[1:], spans[2:]):
        left, right = joined[-1]
        if not top[left:right].strip():
            belongs = len(joined) > 1 or not all(
                row[left:right].strip() for row in body
            )  # or the rows' names
        else:
            is_flush_right = all(row[right - 1 : right].strip() for row in body)
            starts_next = is_flush_right and following is not None and following[0] == end + 1
            belongs = not top[start:end].strip() and not starts_next
        joined[-1:] = [(left, end)] if belongs and start == right + 1 else [(left, right), (start, end)]
    return joined
