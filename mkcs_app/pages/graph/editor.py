"""The data of the editor widget (assets/widgets/editor)."""

from functools import cache
from typing import Any

import streamlit as st

from mkcs_app.pages.graph.settings import GRAPH_TAB
from mkcs_app.pages.graph.upload import receive_answers, receive_file
from mkcs_app.parts.graph import graph_data
from mkcs_app.parts.widgets.widget import widget
from mkcs_app.shell.view.view import View
from mkcs_core import limits
from mkcs_core.exact.solve import Solution
from mkcs_core.graphs.files.read import FORMATS
from mkcs_core.graphs.graph import Graph
from mkcs_core.graphs.names import graph_from_name, graph_title
from mkcs_core.graphs.presets import PRESETS

_LIMITS = {
    "vertices": limits.MAX_EDITED_VERTICES,
    "edges": limits.MAX_DRAWN_EDGES,
    "label": limits.MAX_LABEL_LENGTH,
    "degree": limits.MAX_REGULAR_DEGREE,
    "seed": limits.MAX_GRAPH_SEED,
    "fileBytes": limits.MAX_FILE_BYTES,
    "fileVertices": limits.MAX_VERTICES,
    "fileEdges": limits.MAX_EDGES,
}


def show_editor(
    view: View, solution: Solution | None, upload: dict[str, Any] | None, *, failed: bool
) -> None:
    graph = view.problem.graph
    title = graph_title(graph) if graph.title or graph.name else None
    data = {
        # What the address bar may hold for this graph: the editor ignores answers about any other.
        "links": [st.query_params.get("graph"), view.query()["graph"]],
        "graph": graph_data(graph) | {"title": title},
        "name": graph.name,
        "k": view.problem.k,
        "solution": solution and _solution_data(solution),
        "failed": failed,
        "example": _preset_names().get(graph) if title else None,
        "examples": _examples(),
        "tab": view[GRAPH_TAB],
        "tabs": GRAPH_TAB.options,
        "upload": upload,
        "formats": {name: kind.title for name, kind in FORMATS.items()},
        "limits": _LIMITS,
    }
    widget("editor/editor", data, key="editor", on={"file": receive_file, "answers": receive_answers})


def _solution_data(solution: Solution) -> dict[str, Any]:
    return {"alpha": solution.alpha, "bound": solution.bound, "colors": solution.colors}


@cache
def _preset_names() -> dict[Graph, str]:
    return {graph_from_name(name): name for name in PRESETS}


@cache
def _examples() -> list[dict[str, Any]]:
    return [
        {
            "name": name,
            "title": preset.title,
            "lesson": preset.lesson,
            "graph": graph_data(graph_from_name(name)),
            "settings": {"graph": name, "k": preset.k, "c1": preset.c1, "c2": preset.c2},
        }
        for name, preset in PRESETS.items()
    ]
