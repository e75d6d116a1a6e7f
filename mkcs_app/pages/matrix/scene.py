"""The data of the scene in assets/widgets/matrix."""

from collections.abc import Sequence
from typing import Any

from mkcs_app.pages.matrix.settings import SLACKS, STATE
from mkcs_app.parts.graph import graph_data
from mkcs_app.reports.matrix_data import matrix_data
from mkcs_app.shell.view.long_values import shorten
from mkcs_app.shell.view.view import View


def scene_data(view: View) -> dict[str, Any]:
    problem = view.problem
    # The widget reads the state from the address, which holds only a fingerprint of a long one.
    long_texts = {shorten(text): text for text in (view[STATE], view[SLACKS]) if shorten(text) != text}
    matrix = matrix_data(problem.graph, problem.k, problem.form)
    return {**matrix, "graph": graph_data(problem.graph), "longTexts": long_texts}


def state_text(colors: Sequence[Sequence[int]]) -> str:
    """Each vertex's colours, as the setting holds them."""
    return "-".join(".".join(map(str, (vertex, *held))) for vertex, held in enumerate(colors) if held)
