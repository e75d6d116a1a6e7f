"""The Formulations page as Python."""

from mkcs_app.parts.python_lines import graph_line, literal, problem_lines
from mkcs_core.graphs.graph import Graph
from mkcs_core.problem import Problem
from mkcs_core.qubo.penalties.cliques import Witness


def python_lines(graph: Graph, k: int, names: tuple[str, ...]) -> list[str]:
    return [
        graph_line(graph),
        f"names = {literal(names)}",
        f"for found in compare_formulations(graph, k={k}, names=names):",
        "    print(found, found.coefficient_range)  # found.model is a dimod model",
    ]


def own_form_lines(problem: Problem, witness: Witness | None) -> list[str]:
    lines = [*problem_lines(problem), "verdict = judge(problem)", "print(verdict, verdict.breaking_graph)"]
    if witness and witness.can_be_built:
        lines += [
            f"on_witness = judge(replace(problem, graph={literal(witness.name)}))",
            "print(on_witness, on_witness.coloring_value, on_witness.colors)",
        ]
    return lines
