"""Where vertices are drawn."""

import networkx as nx

from mkcs_core.graphs.graph import Graph, Point


def vertex_positions(graph: Graph) -> tuple[Point, ...]:
    """The graph's own positions, or else a layout in the unit square that depends on the graph alone."""
    if graph.positions is not None:
        return graph.positions
    points = nx.circular_layout(graph.to_networkx(), scale=0.5, center=(0.5, 0.5))
    return tuple((float(x), float(y)) for x, y in points.values())
