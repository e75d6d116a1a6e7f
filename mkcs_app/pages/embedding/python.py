"""The Embedding page as Python."""

from collections.abc import Sequence

from mkcs_app.parts.chip.searches import EmbeddingRequest
from mkcs_app.parts.python_lines import embed_call, literal, problem_lines
from mkcs_core.problem import Problem


def python_lines(problem: Problem, searches: Sequence[EmbeddingRequest]) -> list[str]:
    lines = problem_lines(problem)
    names = ["embedding"] if len(searches) == 1 else ["first", "second"]
    for name, (embedded, placement) in zip(names, searches, strict=True):
        subject = (
            "problem" if embedded.form == problem.form else f"replace(problem, form={literal(embedded.form)})"
        )
        lines += [f"{name} = {embed_call(subject, placement)}", f"print({name}, {name}.chain_lengths)"]
    return [*lines, f"show({names[0]})"]
