"""Matrix Market, with coordinate or array matrices."""

import re

import numpy as np

from mkcs_core.graphs.files.draft import Draft, at, whole_number
from mkcs_core.graphs.files.tables.matrix import add_matrix
from mkcs_core.graphs.files.tables.numbered import claimed_edges, real_number, word_lines
from mkcs_core.wording import counted


def is_matrix_market(text: str) -> bool:
    return bool(re.match(r"\s*%+ ?MatrixMarket", text, re.I))


def read_matrix_market(text: str, draft: Draft) -> None:
    """Unlike `scipy.io.mmread`, checks sizes before it allocates, and forgives slips in the banner."""
    lines = list(word_lines(text))
    if not is_matrix_market(text) or not lines:
        raise at(1, "Matrix Market needs a “%%MatrixMarket” line, then the matrix's size.")
    banner = text.lstrip().split("\n", 1)[0].lower().split()
    (size_line, size), entries = lines[0], lines[1:]
    if len(size) != (2 if "array" in banner else 3):
        raise at(size_line, "expected the numbers of rows, columns and, for a sparse matrix, entries.")
    rows, columns = (whole_number(word, size_line, "a size") for word in size[:2])
    draft.declare(rows, size_line)
    if rows != columns:
        raise at(size_line, f"an adjacency matrix is square, but this one is {rows:,} × {columns:,}.")
    matrix = np.zeros((rows, rows))
    general = not {"symmetric", "skew-symmetric", "hermitian"} & set(banner)
    if "array" in banner:
        cells = np.triu_indices(rows, -rows if general else int("skew-symmetric" in banner))
        if len(entries) != len(cells[0]):
            raise at(
                size_line, f"the size calls for {len(cells[0]):,} values, but there are {len(entries):,}."
            )
        matrix[cells] = [_entry(words, line) for line, words in entries]
    else:
        claimed = claimed_edges(size[2], size_line)
        for line, words in entries:
            if len(words) < 2:
                raise at(line, "an entry needs a row and a column.")
            matrix[draft.declared(words[0], line) - 1, draft.declared(words[1], line) - 1] = _entry(
                words[2:], line
            )
        if len(entries) != claimed:
            raise at(size_line, f"the size promises {claimed:,} entries, but there are {len(entries):,}.")
        if unused := len(entries) - np.count_nonzero(matrix):
            draft.note(f"Dropped {counted(int(unused), 'entry', 'entries')} that were zero or listed again.")
    add_matrix(
        draft, list(draft.index), matrix if general else np.where(matrix != 0, matrix, matrix.T), size_line
    )


def _entry(words: list[str], line: int) -> float:
    return sum(abs(real_number(word, line)) for word in words) if words else 1.0
