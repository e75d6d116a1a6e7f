"""A graph as the data of the one graph drawing."""

from functools import lru_cache
from typing import Any

from mkcs_core import limits
from mkcs_core.graphs.graph import Graph, Point
from mkcs_core.graphs.layout import vertex_positions


def graph_data(graph: Graph, *, max_edges: int = limits.MAX_DRAWN_EDGES) -> dict[str, Any]:
    """What `setGraph` in assets/lib/graph_drawing.js takes. Past `max_edges`, an even sample of the edges."""
    stride = max(1, -(-len(graph.edges) // max_edges))
    return {
        "labels": graph.labels,
        "positions": _rounded(vertex_positions(graph)),
        "edges": graph.edges[::stride],
        "edgeCount": len(graph.edges),
        "radius": graph.radius,
    }


@lru_cache(maxsize=32)
def _rounded(positions: tuple[Point, ...]) -> tuple[Point, ...]:
    return tuple((round(x, 4), round(y, 4)) for x, y in positions)
