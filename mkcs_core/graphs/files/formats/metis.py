"""METIS, with or without weights."""

import re

from mkcs_core.errors import InputError
from mkcs_core.graphs.files.draft import Draft, at, whole_number
from mkcs_core.graphs.vertex_weights import VERTEX_WEIGHTS_DROPPED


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
    return not trial.warning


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
    draft.weighted = style % 10 > 0
    if skipped:
        draft.note(VERTEX_WEIGHTS_DROPPED)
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
