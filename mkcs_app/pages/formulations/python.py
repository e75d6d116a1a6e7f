"""The Formulations page as Python."""

from mkcs_app.parts.python_lines import graph_line, literal
from mkcs_core.graphs.graph import Graph


def python_lines(graph: Graph, k: int, names: tuple[str, ...]) -> list[str]:
    return [
        graph_line(graph),
        f"names = {literal(names)}",
        f"for found in compare_formulations(graph, k={k}, names=names):",
        "    print(found, found.coefficient_range)  # found.model is a dimod model",
    ]
