"""A graph as the data of the one graph drawing."""

from typing import Any

from mkcs_app.jobs.shared import in_worker
from mkcs_core import limits
from mkcs_core.graphs.graph import Graph, Point
from mkcs_core.graphs.layout import tidy_positions, vertex_positions
from mkcs_core.memory import remembered


def graph_data(graph: Graph, *, max_edges: int = limits.MAX_DRAWN_EDGES) -> dict[str, Any]:
    """What `setGraph` in assets/lib/graph_drawing.js takes. Past `max_edges`, an even sample of the edges."""
    stride = max(1, -(-len(graph.edges) // max_edges))
    return {
        "labels": graph.labels,
        "positions": _rounded(_positions(graph)),
        "edges": graph.edges[::stride],
        "edgeCount": len(graph.edges),
        "radius": graph.radius,
    }


def _positions(graph: Graph) -> tuple[Point, ...]:
    if graph.positions is None and graph.n > limits.MAX_SERVER_VERTICES:
        return in_worker(tidy_positions, graph)
    return vertex_positions(graph)


@remembered
def _rounded(positions: tuple[Point, ...]) -> tuple[Point, ...]:
    return tuple((round(x, 4), round(y, 4)) for x, y in positions)
