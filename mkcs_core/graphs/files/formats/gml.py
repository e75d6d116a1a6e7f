"""GML, through NetworkX, once the text is brought into the strict form that it reads."""

import re

import networkx as nx

from mkcs_core.errors import InputError
from mkcs_core.graphs.files.draft import Draft, at
from mkcs_core.graphs.graph import check_size

_GRAPH = re.compile(r"(?:^|\s)graph\s*\[", re.I)
_PIECE = re.compile(r'"[^"]*"|#.*|\b(?:graph|node|edge|id|label|source|target|directed)\b', re.I)


def is_gml(text: str) -> bool:
    found = _GRAPH.search(text[:20_000])
    return bool(found and "{" not in re.sub(r'"[^"]*"|#.*', "", text[: found.start()]))


def read_gml(text: str, draft: Draft) -> None:
    strict = _PIECE.sub(_strict_piece, text).encode("ascii", "xmlcharrefreplace").decode()
    bare = re.sub(r'"[^"]*"', '""', strict)
    check_size(len(re.findall(r"\bnode\s*\[", bare)))
    # Without this NetworkX refuses a repeated edge.
    strict = re.sub(r'("[^"]*")|\bgraph\s*\[', lambda found: found[1] or found[0] + " multigraph 1 ", strict)
    try:
        graph = nx.parse_gml(strict, label=None)
    except nx.NetworkXError as error:
        raise _with_line(str(error), bare) from error
    except (RecursionError, TypeError, ValueError, AttributeError, IndexError) as error:
        start = _GRAPH.search(text)
        line = text.count("\n", 0, start.end()) + 1 if start else 1
        raise at(line, "this is not a graph of node [ id … ] and edge [ source … target … ].") from error
    draft.directed = graph.is_directed()
    for key, fields in graph.nodes(data=True):
        draft.vertex(key)
        draft.drop_vertex_data(fields)
        draft.labels[key] = str(fields.get("label", fields.get("name", "")))
        if isinstance(graphics := fields.get("graphics"), dict):
            draft.place(key, graphics.get("x"), graphics.get("y"))
    for u, v, fields in graph.edges(data=True):
        draft.weighted |= "weight" in fields or "value" in fields
        draft.edge(u, v)


def _strict_piece(found: re.Match[str]) -> str:
    """Keywords in lower case, no comments, and each string on one line, with later lines where they were."""
    piece = found[0]
    if piece[0] == '"':
        return piece.replace("\n", " ") + "\n" * piece.count("\n")
    return "" if piece[0] == "#" else piece.lower()


def _with_line(message: str, text: str) -> InputError:
    line = None
    if place := re.search(r" at \((\d+), \d+\)$", message):
        line, message = min(int(place[1]), text.rstrip().count("\n") + 1), message[: place.start()]
    elif item := re.match(r"(node|edge) #(\d+)", message):
        starts = [found.start() for found in re.finditer(rf"\b{item[1]}\s*\[", text)][int(item[2]) :]
        line = text.count("\n", 0, starts[0]) + 1 if starts else None
        message = f"this {item[1]}{message[item.end() :]}"
    elif twice := re.match(r"node id (.+) is duplicated", message):
        starts = [found.start() for found in re.finditer(rf"\bid\s+{re.escape(twice[1])}\b", text)]
        line = text.count("\n", 0, starts[1]) + 1 if len(starts) > 1 else None
    return at(
        line or 1, f"the GML is not valid: {' '.join(message.replace('EOF', 'the end').split())[:100]}."
    )
