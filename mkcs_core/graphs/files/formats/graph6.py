"""nauty's graph6 and sparse6, through NetworkX."""

import re

import networkx as nx

from mkcs_core.graphs.files.draft import Draft, at
from mkcs_core.graphs.graph import check_size

_HEADER = re.compile(r"^\s*>>(graph6|sparse6)<<")
_CODE = re.compile(r":?[?-~]+")


def is_graph6(text: str) -> bool:
    if _HEADER.match(text):
        return True
    codes = text.split(maxsplit=20)[:20]
    if not codes or re.search(r"\S[ \t]+\S", text[:5000]) or not all(map(_CODE.fullmatch, codes)):
        return False
    return all(code[0] == ":" or code[:2] == "~~" or _has_full_length(code) for code in codes)


def read_graph6(text: str, draft: Draft) -> None:
    rows = enumerate(_HEADER.sub("", text).split("\n"), 1)
    codes = [(line, row.strip()) for line, row in rows if row.strip()] or [(1, "")]
    line, code = codes[draft.ask_which_graph(len(codes))]
    if not _CODE.fullmatch(code):
        raise at(line, "graph6 is one word of the characters from “?” to “~”.")
    count, _ = _vertex_count(code.lstrip(":"))
    draft.declare(count, line, first=0)
    if code[0] != ":":
        if not _has_full_length(code):
            raise at(line, f"this graph6 code has the wrong length for its {count} vertices.")
        check_size(count, sum((ord(letter) - 63).bit_count() for letter in code[_vertex_count(code)[1] :]))
    else:
        check_size(count, len(code) // 8)  # an edge takes at most 24 bits, and a letter holds 6
    try:
        graph = (nx.from_sparse6_bytes if code[0] == ":" else nx.from_graph6_bytes)(code.encode())
    except (nx.NetworkXError, IndexError) as error:
        raise at(line, "this graph6 code is cut short.") from error
    for u, v in graph.edges():
        draft.edge(u, v, line)


def _vertex_count(code: str) -> tuple[int, int]:
    """The number of vertices, and how many letters state it."""
    start, end = (2, 8) if code[:2] == "~~" else (1, 4) if code[0] == "~" else (0, 1)
    return sum((ord(letter) - 63) << 6 * i for i, letter in enumerate(reversed(code[start:end]))), end


def _has_full_length(code: str) -> bool:
    count, used = _vertex_count(code)
    return len(code) - used == -(-count * (count - 1) // 12)
