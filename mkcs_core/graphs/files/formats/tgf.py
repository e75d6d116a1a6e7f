"""The Trivial Graph Format, as yEd saves it: vertices with their labels, a line with #, then edges."""

import re

from mkcs_core.graphs.files.draft import Draft, at, quote

_DIVIDER = re.compile(r"^#[ \t]*$", re.M)


def is_tgf(text: str) -> bool:
    """A bare # is also an empty comment, but then the lines above it do not declare those below."""
    found = _DIVIDER.search(text[:500_000])
    if not found:
        return False
    vertices = [row.split(maxsplit=1) for row in text[: found.start()].split("\n") if row.strip()]
    keys = {words[0] for words in vertices}
    edges = [row.split() for row in text[found.end() :][:5000].split("\n")[:100] if row.strip()]
    like_edges = any(words[1:] and words[1].split()[0] in keys - {words[0]} for words in vertices[:100])
    numbered = [words[0] for words in vertices] == [str(i + 1) for i in range(len(vertices))]
    declared = [len(words) > 1 and keys.issuperset(words[:2]) for words in edges]
    return (
        0 < len(keys) == len(vertices)
        and not any(key[0] in "#%" or "," in key for key in keys)
        and (numbered or (bool(edges) and not like_edges))
        and 2 * sum(declared) >= len(declared)
        and not (like_edges and not all(declared))
    )


def read_tgf(text: str, draft: Draft) -> None:
    in_edges = False
    for line, row in enumerate(text.split("\n"), 1):
        words = row.split()
        if words == ["#"]:
            in_edges = True
        elif words and not in_edges:
            if words[0] in draft.index:
                raise at(line, f"the vertex {quote(words[0])} is listed again; a line with # may be missing.")
            draft.vertex(words[0], line)
            draft.labels[words[0]] = " ".join(words[1:])
        elif words:
            if len(words) < 2:
                raise at(line, "an edge needs two vertices.")
            if unknown := [word for word in words[:2] if word not in draft.index]:
                raise at(line, f"there is no vertex {quote(unknown[0])} above the #.")
            if words[2:]:
                draft.note("The edges' labels were dropped.")
            draft.edge(words[0], words[1], line)
    if not in_edges:
        raise at(text.rstrip().count("\n") + 1, "TGF needs a line with # between its vertices and edges.")
