"""Rows of vertex numbers under a header that counts them, as in DIMACS, Matrix Market and Gset."""

from collections.abc import Iterator

from mkcs_core import limits
from mkcs_core.errors import TooLargeError
from mkcs_core.graphs.files.draft import CLEAR, SLIGHT, Draft, at, quote, whole_number
from mkcs_core.graphs.files.tables.cells import COUNT, SAMPLE_ROWS, Row, filled
from mkcs_core.graphs.files.tables.suspicion import shape_doubt


def word_lines(text: str, comments: str = "%#") -> Iterator[tuple[int, list[str]]]:
    """Each line's number and words, without empty lines and comments."""
    for line, content in enumerate(text.split("\n"), 1):
        words = content.split()
        if words and words[0][0] not in comments:
            yield line, words


def claimed_edges(word: str, line: int) -> int:
    claimed = whole_number(word, line, "the number of edges")
    if claimed > 2 * limits.MAX_EDGES + limits.MAX_VERTICES:  # a header may count both directions, and loops
        raise at(
            line, f"the header claims {claimed:,} edges; the limit is {limits.MAX_EDGES:,}.", TooLargeError
        )
    return claimed


def add_numbered_edges(
    draft: Draft, count: int, header_line: int, edges: list[tuple[int, list[str]]]
) -> None:
    """Add `count` vertices, and edges given as two vertex numbers and perhaps a weight."""
    ends = {word for _, words in edges for word in words[:2]}
    from_zero = "0" in ends and str(count) not in ends
    if from_zero:
        draft.note("Vertices are numbered from 0 here, not from 1.")
    draft.declare(count, header_line, first=0 if from_zero else 1)
    for line, words in edges:
        if len(words) < 2:
            raise at(line, "an edge needs two vertices.")
        if len(words) > 2:
            draft.weighted = True
            for word in words[2:]:
                real_number(word, line)
        draft.edge(draft.declared(words[0], line), draft.declared(words[1], line), line)


def counted_doubt(rows: list[Row]) -> float | None:
    """Gset's first line is "n m", which could also be an edge."""
    counts, body = _counts_and_body(rows)
    if len(counts) > 2 or not body or not all(map(COUNT.fullmatch, counts)):
        return None
    matches = len(counts) == 2 and int(counts[1]) == len(body)
    shares_lines = len(body) > 1 and rows[0].line != body[0].line == body[1].line  # but the counts do not
    if len(counts) == len(filled(body[0])) == 2 == len(filled(rows[0])) and not (matches or shares_lines):
        return None
    ends = {cell for row in body for cell in row.cells[:2]}
    widths = {len(row.cells) - row.cells.count("") for row in body}
    if not widths <= {2, 3} or not all(map(COUNT.fullmatch, ends)):
        return None
    stands_out = widths == {3} or len(filled(rows[0])) == 1 or shares_lines
    in_range = max(map(int, ends)) <= int(counts[0])
    if matches and stands_out and (len(body) > 2 or len(filled(rows[0])) == 1):
        return -2 * CLEAR
    if not in_range or not (stands_out or matches):
        return None
    return -SLIGHT if stands_out or len(body) > min(int(counts[0]), 8) or counts[0] not in ends else SLIGHT


def read_counted(rows: list[Row], draft: Draft) -> None:
    line, (counts, body) = rows[0].line, _counts_and_body(rows)
    if len(counts) > 2 or not all(map(COUNT.fullmatch, counts)) or draft.answers.get("header") == "no":
        raise at(line, f"expected the numbers of vertices and edges, not {quote(' '.join(counts))}.")
    draft.heeded.add("header")
    where = f"Line {line} was" if len(body) == len(rows) - 1 else f"Lines {line} and {rows[1].line} were"
    draft.note(f"{where} read as the number of vertices{' and of edges' * (len(counts) - 1)}.")
    edges = [(row.line, filled(row)) for row in body]
    add_numbered_edges(draft, int(counts[0]), line, edges)
    draft.suspect(shape_doubt([words[:2] for _, words in edges[:SAMPLE_ROWS]]))
    if len(counts) > 1:
        draft.expect_edges(claimed_edges(counts[1], line), line)


def _counts_and_body(rows: list[Row]) -> tuple[list[str], list[Row]]:
    """The two counts share a line, or each has its own."""
    lines = 2 if len(rows) > 1 and len(filled(rows[0])) == len(filled(rows[1])) == 1 else 1
    return [cell for row in rows[:lines] for cell in filled(row)], rows[lines:]


def real_number(word: str, line: int) -> float:
    try:
        return float(word.lower().replace(",", ".").replace("d", "e"))  # Fortran writes 1.0D+00
    except ValueError:
        raise at(line, f"expected a number, not {quote(word)}.") from None
