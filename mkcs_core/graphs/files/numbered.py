"""Formats that count their vertices in a header: DIMACS and PACE, Matrix Market and METIS."""

import re
from collections.abc import Iterator

import numpy as np

from mkcs_core import limits
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.graphs.files.draft import Draft, at, counted, quote, whole_number
from mkcs_core.graphs.files.matrix import add_matrix

LABELS_FOLLOW = "c mkcs labels 1"  # our DIMACS export keeps labels in comments after this line

_PROBLEM_LINE = re.compile(r"^[ \t]*p[ \t]+([a-z]+)[ \t]+\d+([ \t]+\d+)*[ \t]*$", re.I | re.M)
_NOT_GRAPHS = {"cnf": "a DIMACS formula", "wcnf": "a DIMACS formula", "hs": "a PACE hypergraph"}


def word_lines(text: str, comments: str = "%#") -> Iterator[tuple[int, list[str]]]:
    """Each line's number and words, without empty lines and comments."""
    for line, content in enumerate(text.split("\n"), 1):
        words = content.split()
        if words and words[0][0] not in comments:
            yield line, words


def is_dimacs(text: str) -> bool:
    found = _PROBLEM_LINE.search(text[:200_000])
    # "p q 5" is also a weighted edge; DIMACS gives two counts, or at least a known keyword.
    if found and len(found[1]) > 1 and (found[2] or found[1].lower() in ("edge", "col")):
        return True
    kinds = [words[0] for _, words in word_lines(text[:5000], "c")]
    return len(kinds) > 1 and set(kinds) == {"e"} and bool(re.search(r"^e \d+ \d+$", text[:5000], re.M))


def read_dimacs(text: str, draft: Draft) -> None:
    lines = list(word_lines(text, "cC%#"))
    start = next((i for i, (_, words) in enumerate(lines) if words[0].lower() == "p"), None)
    if start is None:
        raise at(lines[0][0] if lines else 1, "DIMACS needs a line such as “p edge 5 7” before its edges.")
    for line, words in lines[:start]:
        if words[0].lower() in ("e", "a") and words[-1].isdigit():
            raise at(line, "an edge comes before the “p” line.")
        draft.note(f"Skipped line {line}, {quote(' '.join(words))}, as a title.")
    header_line, header = lines[start]
    if len(header) < 4:
        raise at(header_line, "the “p” line must give a format and two counts, as in “p edge 5 7”.")
    if header[1].lower() in _NOT_GRAPHS:
        raise at(header_line, f"this is {_NOT_GRAPHS[header[1].lower()]}, not a graph.")
    count = whole_number(header[2], header_line, "the number of vertices")
    if header[1].lower() == "ocr":  # PACE 2024 counts the two sides apart
        count += whole_number(header.pop(3), header_line, "the number of vertices")
    claimed = claimed_edges(header[min(3, len(header) - 1)], header_line)

    edges = []
    for line, words in lines[start + 1 :]:
        kind = words[0].lower()
        if kind in ("e", "a") or kind.isdigit():
            edges.append((line, words if kind.isdigit() else words[1:]))
            draft.directed |= kind == "a"
        elif kind in ("n", "v", "d", "x"):
            draft.note(f"Ignored the “{kind}” lines, which hold vertex weights or other data.")
        else:
            raise at(line, f"expected an edge such as “e 1 2”, not {quote(' '.join(words))}.")
    add_numbered_edges(draft, count, header_line, edges)
    draft.expect_edges(claimed, header_line)
    if text.startswith(LABELS_FOLLOW):
        draft.labels = {int(v): label for v, label in re.findall(r"^c label (\d{1,9}) (.+)$", text, re.M)}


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
                _number(word, line)
        draft.edge(draft.declared(words[0], line), draft.declared(words[1], line), line)


def is_binary_dimacs(data: bytes) -> bool:
    found = re.match(rb"(\d{1,6})\n[cp]\s", data)
    return bool(found and is_dimacs(data[found.end(1) :][: int(found[1]) + 1].decode("latin-1")))


def read_binary_dimacs(data: bytes, draft: Draft) -> None:
    """The length of a DIMACS header, the header, then the lower triangle in bits, row by row."""
    if not is_binary_dimacs(data):
        raise at(1, "binary DIMACS starts with the length of its header.")
    length, rest = data.split(b"\n", 1)
    header = _PROBLEM_LINE.search(rest[: int(length)].decode("latin-1"))
    words = header[0].split() if header else []
    if len(words) < 4:
        raise InputError("The binary DIMACS header must give two counts, as in “p edge 5 7”.")
    count, offset = whole_number(words[2], None, "the number of vertices"), int(length)
    draft.declare(count, None)
    for i in range(count):
        row = rest[offset : (offset := offset + i // 8 + 1)]
        if offset > len(rest):
            raise InputError(f"The binary DIMACS file ends in the row of vertex {i + 1} of {count}.")
        for j in np.flatnonzero(np.unpackbits(np.frombuffer(row, dtype=np.uint8))[: i + 1]).tolist():
            draft.edge(i + 1, j + 1)
    draft.expect_edges(
        whole_number(words[3], None, "the number of edges"), rest.count(b"\n", 0, int(length)) + 1
    )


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
    add_matrix(draft, list(draft.index), matrix if general else np.where(matrix != 0, matrix, matrix.T))


def _entry(words: list[str], line: int) -> float:
    return sum(abs(_number(word, line)) for word in words) if words else 1.0


def _number(word: str, line: int) -> float:
    try:
        return float(word.replace(",", "."))
    except ValueError:
        raise at(line, f"expected a number, not {quote(word)}.") from None


def is_metis(text: str) -> bool:
    """Whether the counts and the symmetry of METIS hold, which no edge list does by chance."""
    header = re.match(r"(?:\s*%.*\n)*\s*(\d{1,4})[ \t]+(\d{1,7})([ \t]+\d+){0,2}[ \t]*\n", text)
    if not header or not 3 < int(header[1]) <= text.count("\n") or re.search(r"^ *0 ", text, re.M):
        return False
    trial = Draft({})
    try:
        read_metis(text, trial)
    except InputError:
        return False
    return not trial.notes


def read_metis(text: str, draft: Draft) -> None:
    """A header, then line i lists the neighbours of vertex i. An empty line is a vertex without any."""
    lines = [
        (line, row.split())
        for line, row in enumerate(text.split("\n"), 1)
        if not row.lstrip().startswith("%")
    ]
    start = next((i for i, (_, words) in enumerate(lines) if words), None)
    if start is None or not 2 <= len(lines[start][1]) <= 4:
        raise at(lines[start][0] if start else 1, "METIS starts with the numbers of vertices and edges.")
    (header_line, header), rows = lines[start], lines[start + 1 :]
    count, claimed, style, weights = (
        whole_number(word, header_line, "a count") for word in [*header, *["0", "1"][len(header) - 2 :]]
    )
    draft.declare(count, header_line)
    if len(rows) < count or any(words for _, words in rows[count:]):
        raise at(header_line, f"METIS needs one line for each of its {count:,} vertices.")
    skipped = (style // 100 > 0) + weights * (style // 10 % 10 > 0)
    draft.weighted = style > 0
    arcs = {
        (v, draft.declared(word, line)): line
        for v, (line, words) in enumerate(rows[:count], 1)
        for word in words[skipped :: 2 if style % 10 else 1]
    }
    for (u, v), line in arcs.items():
        if (v, u) not in arcs:
            raise at(line, f"vertex {u} lists {v}, but {v} does not list {u}, as METIS requires.")
        if u <= v:
            draft.edge(u, v, line)
    draft.expect_edges(claimed, header_line)
