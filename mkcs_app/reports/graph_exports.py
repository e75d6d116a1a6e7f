"""The table of exports, for the page and for `mkcs graph --export`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from html import escape

import numpy as np
from scipy.spatial import KDTree

from mkcs_app.palette import NEUTRAL, VERTEX_COLORS
from mkcs_core.graphs import shapes
from mkcs_core.graphs.files.draft import clean_label
from mkcs_core.graphs.files.write import dimacs_text, edge_table_text, graphml_text
from mkcs_core.graphs.graph import Graph
from mkcs_core.graphs.layout import vertex_positions

VertexColors = Sequence[int] | None

_SIZE, _MARGIN, _LARGEST_RADIUS = 700, 70, 24.0


def svg_text(graph: Graph, colors: VertexColors = None) -> str:
    """The whole graph, every edge included. `colors` holds each vertex's colour, or 0 if it is left out."""
    points = (np.array(shapes.fit(vertex_positions(graph))).reshape(-1, 2) * _SIZE + _MARGIN).round(1)
    nearest = np.quantile(KDTree(points).query(points, k=2)[0][:, 1], 0.25) if graph.n > 1 else np.inf
    radius = round(float(np.clip(0.36 * nearest, 2, _LARGEST_RADIUS)), 1)
    places = [f"{x:g} {y:g}" for x, y in points]
    edges = "".join(f"M{places[i]}L{places[j]}" for i, j in graph.edges)
    side = _SIZE + 2 * _MARGIN
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{side}" height="{side}" viewBox="0 0 {side} {side}" '
        f'font-family="sans-serif" text-anchor="middle" stroke-width="{radius / 12:.2f}">',
        f'<rect width="{side}" height="{side}" fill="white"/>',
        f'<path d="{edges}" stroke="{NEUTRAL}"/>',
    ]
    for v, (label, place) in enumerate(zip(graph.labels, places, strict=True)):
        lines.append(
            f'<g transform="translate({place})">{_vertex(label, colors[v] if colors else None, radius)}</g>'
        )
    return "\n".join([*lines, "</svg>", ""])


def _vertex(label: str, color: int | None, radius: float) -> str:
    name = escape(clean_label(label))
    fill = VERTEX_COLORS[color - 1] if color else "white"
    dashes = f' stroke-dasharray="{radius / 4:g}"' if color == 0 else ""
    parts = [f'<title>{name}</title><circle r="{radius}" fill="{fill}" stroke="black"{dashes}/>']
    if radius >= 6:
        style = (
            f'font-size="{min(max(radius, 9), 16):g}" stroke="white" stroke-width="4" paint-order="stroke"'
        )
        parts.append(f'<text y="{-radius - 6:g}" {style}>{name}</text>')
        if color:
            parts.append(f'<text y="{0.38 * radius:.1f}" font-size="{1.1 * radius:.1f}">{color}</text>')
    return "".join(parts)


@dataclass(frozen=True)
class Export:
    title: str
    media_type: str
    write: Callable[[Graph, VertexColors], str]
    keeps: str


EXPORTS = {
    ".col": Export(
        "DIMACS", "text/plain", lambda graph, _: dimacs_text(graph), "every vertex, with labels as comments"
    ),
    ".csv": Export(
        "CSV", "text/csv", lambda graph, _: edge_table_text(graph), "edges only, so no isolated vertices"
    ),
    ".graphml": Export(
        "GraphML",
        "application/xml",
        lambda graph, _: graphml_text(graph),
        "every vertex, with labels and positions",
    ),
    ".svg": Export("SVG", "image/svg+xml", svg_text, "a picture of the colouring"),
}
