"""DIMACS, as text or binary, and PACE."""

import re

import numpy as np

from mkcs_core.errors import InputError
from mkcs_core.graphs.files.draft import Draft, at, quote, whole_number
from mkcs_core.graphs.files.tables.numbered import add_numbered_edges, claimed_edges, word_lines

LABELS_FOLLOW = "c mkcs labels 1"  # our DIMACS export keeps labels in comments after this line

_PROBLEM_LINE = re.compile(r"^[ \t]*p[ \t]+([a-z]+)[ \t]+\d+([ \t]+\d+)*[ \t]*$", re.I | re.M)
_NOT_GRAPHS = {"cnf": "a DIMACS formula", "wcnf": "a DIMACS formula", "hs": "a PACE hypergraph"}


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
