"""A problem in words, for captions."""

from mkcs_core.graphs.names import graph_title
from mkcs_core.penalty import format_penalty
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import FORMS


def problem_text(problem: Problem, *, penalties: bool = True) -> str:
    """Such as "Petersen graph, k = 2, N-QUBO, c1 = 2, c2 = 2"."""
    text = f"{graph_title(problem.graph)}, k = {problem.k}, {FORMS[problem.form].title}"
    return (
        f"{text}, c1 = {format_penalty(problem.c1)}, c2 = {format_penalty(problem.c2)}" if penalties else text
    )
