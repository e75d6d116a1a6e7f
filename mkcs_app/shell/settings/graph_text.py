"""A graph as one word: its name, or `g1.` and its packed contents.

The contents are JSON, compressed with zlib and written in URL-safe Base64 without padding.
assets/widgets/editor/graph_link.js writes them too.

v      the labels, or n if they are 0 to n − 1
e      the edges i < j as the numbers i·n + j, sorted, each given as its distance from the one before
p      optional: x and y of each vertex in turn, in ten-thousandths of the picture
t, r   optional: a title, and the range of a unit-disk graph
"""

from itertools import accumulate, pairwise
from typing import Any

from mkcs_app.jobs.shared import in_worker
from mkcs_app.shell.settings.packing import pack, unpack
from mkcs_core import limits
from mkcs_core.errors import InputError, MkcsError
from mkcs_core.graphs.graph import Graph, check_size
from mkcs_core.graphs.names import graph_from_name, is_graph_name, vertex_count
from mkcs_core.memory import remembered

_PREFIX = "g1."
_GRID = 10_000


def generating_name(graph: Graph) -> str | None:
    """The graph's name, if that still generates it."""
    return (
        graph.name
        if graph.name and is_graph_name(graph.name) and graph == graph_from_text(graph.name)
        else None
    )


def graph_to_text(graph: Graph) -> str:
    if (name := generating_name(graph)) and graph.positions in (None, graph_from_text(name).positions):
        return name
    numbered = graph.labels == tuple(map(str, range(graph.n)))
    cells = [0, *(i * graph.n + j for i, j in graph.edges)]
    contents: dict[str, Any] = {
        "v": graph.n if numbered else graph.labels,
        "e": [later - earlier for earlier, later in pairwise(cells)],
        "p": graph.positions and [round(value * _GRID) for point in graph.positions for value in point],
        "t": graph.title,
        "r": graph.radius,
    }
    return _PREFIX + pack({key: value for key, value in contents.items() if value is not None})


@remembered  # every page run reads the link again
def graph_from_text(text: str) -> Graph:
    return in_worker(_read, text) if _is_large(text) else _read(text)


def _is_large(text: str) -> bool:
    if not text.startswith(_PREFIX):
        return vertex_count(text) > limits.MAX_SERVER_VERTICES
    contents = unpack(text.removeprefix(_PREFIX), "graph")
    edges = contents.get("e") if isinstance(contents, dict) else None
    return isinstance(edges, list) and len(edges) > limits.MAX_SERVER_EDGES


def _read(text: str) -> Graph:
    if not text.startswith(_PREFIX):
        return graph_from_name(text)
    contents = unpack(text.removeprefix(_PREFIX), "graph")
    try:
        return _graph_of(contents)
    except MkcsError:
        raise
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
        raise InputError("The graph is damaged.") from None


def _graph_of(contents: dict[str, Any]) -> Graph:
    vertices = contents["v"]
    n = vertices if isinstance(vertices, int) else len(vertices)
    check_size(n, len(contents["e"]))
    values = [value / _GRID for value in contents.get("p", ())]
    title, radius = contents.get("t"), contents.get("r")
    if radius is not None and not 0 <= radius < _GRID:
        raise ValueError(radius)
    return Graph(
        tuple(map(str, range(n) if isinstance(vertices, int) else vertices)),
        tuple(divmod(cell, n) for cell in accumulate(contents["e"])),
        positions=tuple(zip(values[::2], values[1::2], strict=True)) or None,
        title=None if title is None else str(title)[: limits.MAX_LABEL_LENGTH],
        radius=radius,
    )
