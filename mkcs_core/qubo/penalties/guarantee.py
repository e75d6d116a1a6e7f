"""What the paper proves about a pair of penalties for all graphs, and its counterexamples."""

from typing import Literal

from mkcs_core.graphs.graph import Graph
from mkcs_core.graphs.names import graph_from_name
from mkcs_core.problem import Problem

Guarantee = Literal["exact", "repair", "none"]

# The numbering of arXiv:2101.09462.
RESULTS: dict[str, dict[Guarantee, str]] = {
    "nonlinear": {"exact": "Theorem 2", "repair": "Corollary 1", "none": "Proposition 1"},
    "linear": {"exact": "Theorem 1", "repair": "Corollary 2", "none": "Proposition 2"},
}
PROMISES: dict[Guarantee, str] = {
    "exact": "on every graph, every optimum is a maximum colouring",
    "repair": "on every graph the optimal value is right, and Algorithm 1 repairs any optimum",
    "none": "on some graph the QUBO's optimum is too high",
}


def guarantee(problem: Problem) -> Guarantee:
    """The promise for all graphs. With one colour, c2 plays no part."""
    lowest = problem.c1 if problem.k == 1 else min(problem.c1, problem.c2)
    return "exact" if lowest > 1 else "repair" if lowest == 1 else "none"


def witness_names(k: int) -> dict[str, str]:
    """For each penalty, the paper's graph that breaks when it is below 1.

    On K_{k+1} it pays to colour the last vertex despite one clash. With a pendant vertex added, it
    pays to give that vertex two colours.
    """
    return {"c1": f"complete:{k + 1}", "c2": f"pendant:{k + 1}"}


def breaking_graph(problem: Problem) -> Graph | None:
    """The paper's graph on which these penalties overshoot α_k, or None if there is no such graph."""
    if guarantee(problem) != "none":
        return None
    return graph_from_name(witness_names(problem.k)["c1" if problem.c1 < 1 else "c2"])
