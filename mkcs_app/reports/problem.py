"""A problem in words, for captions, and its terms as JSON."""

from mkcs_core.graphs.names import graph_title
from mkcs_core.penalty import format_penalty
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import Exact, form_named


def problem_text(problem: Problem, *, penalties: bool = True) -> str:
    """Such as "Petersen graph, k = 2, N-QUBO, c1 = 2, c2 = 2"."""
    text = f"{graph_title(problem.graph)}, k = {problem.k}, {form_named(problem.form).full_title}"
    return (
        f"{text}, c1 = {format_penalty(problem.c1)}, c2 = {format_penalty(problem.c2)}" if penalties else text
    )


def terms_data(h0: int, h1: Exact, h2: Exact) -> dict[str, float]:
    terms = {"h0": h0, "h1": h1, "h2": h2}
    return {name: term if isinstance(term, int) else float(term) for name, term in terms.items()}
