"""Rows of vertex numbers under a header that counts them, as in DIMACS, Matrix Market and Gset."""

from collections.abc import Iterator

from mkcs_core import limits
from mkcs_core.errors import TooLargeError
from mkcs_core.graphs.files.draft import Draft, at, quote, whole_number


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


def real_number(word: str, line: int) -> float:
    try:
        return float(word.replace(",", "."))
    except ValueError:
        raise at(line, f"expected a number, not {quote(word)}.") from None
