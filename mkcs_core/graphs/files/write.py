"""Write a graph as DIMACS, CSV or GraphML.

DIMACS keeps labels other than 1…n in `c label NUMBER TEXT` comments, after the version line
`c mkcs labels 1`. GraphML has the labels as ids, and positions as `x` and `y`. CSV has `source,target` rows,
so it loses isolated vertices.
"""

import csv
import io

import networkx as nx

from mkcs_core.csv_text import guard_cell
from mkcs_core.graphs.files.draft import clean_label
from mkcs_core.graphs.files.formats.dimacs import LABELS_FOLLOW
from mkcs_core.graphs.graph import Graph
from mkcs_core.graphs.layout import vertex_positions

_CANVAS = 1000  # Gephi draws a vertex about ten units wide


def dimacs_text(graph: Graph) -> str:
    """DIMACS numbers vertices from 1, so other labels are kept in comments."""
    lines = []
    if any(label != str(v) for v, label in enumerate(graph.labels, 1)):
        lines = [
            LABELS_FOLLOW,
            *(f"c label {v} {clean_label(label)}" for v, label in enumerate(graph.labels, 1)),
        ]
    lines.append(f"p edge {graph.n} {len(graph.edges)}")
    return "\n".join([*lines, *(f"e {i + 1} {j + 1}" for i, j in graph.edges), ""])


def edge_table_text(graph: Graph) -> str:
    """A CSV table of edges, which cannot hold isolated vertices."""
    cells = [guard_cell(label) for label in graph.labels]
    # Quoted, a label cannot pass for a comment or be split at a semicolon.
    plain = all(cell.replace(" ", "").replace("_", "").isalnum() for cell in cells)
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n", quoting=csv.QUOTE_MINIMAL if plain else csv.QUOTE_ALL)
    writer.writerows([("source", "target"), *((cells[i], cells[j]) for i, j in graph.edges)])
    return out.getvalue()


def graphml_text(graph: Graph) -> str:
    """GraphML with the labels as ids, and positions whose y points up, as Gephi expects."""
    document = nx.Graph()
    for label, (x, y) in zip(graph.labels, vertex_positions(graph), strict=True):
        document.add_node(label, x=round(_CANVAS * x, 1), y=round(_CANVAS * (1 - y), 1))
    document.add_edges_from((graph.labels[i], graph.labels[j]) for i, j in graph.edges)
    out = io.BytesIO()
    nx.write_graphml_xml(document, out, named_key_ids=True)
    return out.getvalue().decode()
