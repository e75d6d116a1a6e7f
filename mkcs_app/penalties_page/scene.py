"""The data of the scene in assets/widgets/penalties, on the page and as a file of its own."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import lru_cache
from typing import Any

from mkcs_app.penalties_page.words import QUESTION, map_answer
from mkcs_app.settings.penalties import NOISE_CHIP
from mkcs_app.verdict import Knowledge, point_data, verdict_data
from mkcs_app.widgets.graph import graph_data
from mkcs_app.widgets.widget import standalone_html
from mkcs_core.graphs.graph import Graph
from mkcs_core.graphs.names import graph_title
from mkcs_core.hardware.chips import CHIPS, NOISE_H
from mkcs_core.problem import Problem
from mkcs_core.qubo.coefficients import coefficient_kinds
from mkcs_core.qubo.envelope import Polygon
from mkcs_core.qubo.forms import FORMS
from mkcs_core.qubo.guarantee import witness_names
from mkcs_core.qubo.penalty_map import PenaltyMap
from mkcs_core.qubo.states import color_costs

ENTRY = "penalties/scene"


def scene_data(problem: Problem, known: Knowledge) -> dict[str, Any]:
    graph, found = problem.graph, known.found
    data = verdict_data(problem, known)
    for piece, shape in zip(data["pieces"], _shapes(found), strict=True):
        piece.update(shape)
    if known.pinned:
        data["pinned"]["colors"] = _as_bits(known.pinned.colors)
    drawn = graph_data(graph)
    return data | {
        "graph": drawn,
        # Algorithm 1 needs the edges that a large drawing leaves out.
        "edges": graph.edges if len(drawn["edges"]) < len(graph.edges) else None,
        "colorCosts": color_costs(problem.form, problem.k),
        "safePolygon": _points(found.safe_polygon()),
        "complete": found.complete,
        "witnesses": witness_names(problem.k),
        "noise": _noise_data(graph, problem.k) | {"form": problem.form},
    }


def standalone_map(problem: Problem, found: PenaltyMap) -> str:
    """The map, its sliders and the winning state as one HTML page that works offline."""
    graph, data = problem.graph, scene_data(problem, Knowledge(found)) | point_data(problem)
    subject = f"{graph_title(graph)}, k = {problem.k}, {FORMS[problem.form].title}."
    return standalone_html(ENTRY, data, title=QUESTION, caption=f"{subject} {map_answer(found).striptags()}")


@lru_cache(maxsize=16)
def _shapes(found: PenaltyMap) -> list[dict[str, Any]]:
    return [
        {"colors": _as_bits(piece.colors), "polygon": _points(found.broken_polygon(piece))}
        for piece in found.pieces
    ]


@lru_cache(maxsize=16)
def _noise_data(graph: Graph, k: int) -> dict[str, Any]:
    return {
        "level": NOISE_H,
        "defaultChip": NOISE_CHIP.default,
        "chips": {
            name: {"title": chip.machine, "h": chip.h_range, "j": chip.extended_j_range}
            for name, chip in CHIPS.items()
        },
        "forms": [
            {"name": name, "title": form.title, **asdict(coefficient_kinds(graph, k, name, "ising"))}
            for name, form in FORMS.items()
        ],
    }


def _as_bits(colors: Sequence[Sequence[int]]) -> list[int]:
    return [sum(1 << color - 1 for color in held) for held in colors]


def _points(polygon: Polygon) -> list[list[float]]:
    return [
        [round(corner.edge / corner.reward, 5), round(corner.color / corner.reward, 5)] for corner in polygon
    ]
