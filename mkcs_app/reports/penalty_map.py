"""The penalty map in words and as the data of assets/widgets/penalties, for the page and for an HTML file."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from markupsafe import Markup

from mkcs_app.parts.graph import graph_data
from mkcs_app.parts.verdict_data import PenaltyAnalysis, point_data, verdict_data
from mkcs_app.parts.widgets.standalone import standalone_html
from mkcs_app.reports.problem import problem_text
from mkcs_core.graphs.graph import Graph
from mkcs_core.hardware.chips import CHIPS, NOISE_H
from mkcs_core.memory import remembered
from mkcs_core.problem import Problem
from mkcs_core.qubo.coefficients import coefficient_kinds
from mkcs_core.qubo.forms import FORMS
from mkcs_core.qubo.penalties.envelope import Polygon
from mkcs_core.qubo.penalties.guarantee import witness_names
from mkcs_core.qubo.penalties.penalty_map import PenaltyMap
from mkcs_core.qubo.states import color_costs

ENTRY = "penalties/scene"
QUESTION = "How small can the penalties be?"
DEFAULT_NOISE_CHIP = "pegasus"

_MAX_LISTED_CONDITIONS = 4


def map_answer(found: PenaltyMap, *, searching: bool = False, mishap: str = "") -> Markup:
    """It does not depend on c1 or c2, so it never goes stale during a drag."""
    paper = "c1 > 1" if found.k == 1 else "c1 > 1 and c2 > 1"
    region = found.describe_safe_region()
    if found.complete and len(found.safe) > _MAX_LISTED_CONDITIONS:
        walls = [str(condition) for condition in found.safe if not (condition.a and condition.b)]
        region = (
            f"safe only {' and '.join([*(f'from {wall}' for wall in walls), 'above the slanted border'])}"
        )
    if searching and not found.complete:
        rest = "The search for its own thresholds goes on."
    elif mishap and not found.complete:
        rest = f"The search for its own thresholds {mishap}."
    elif not found.complete:
        rest = "The search ended before its own thresholds were proved."
    elif region == f"safe from {paper}":
        rest = "That is just what the paper guarantees for any graph: here the QUBO has no room to spare."
    else:
        rest = f"The paper guarantees the QUBO on every graph from {paper}; this one forgives more."
    return Markup("This graph is <b>{}</b>. {}").format(region, rest)


def scene_data(problem: Problem, known: PenaltyAnalysis) -> dict[str, Any]:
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


def standalone_map(problem: Problem, found: PenaltyMap, *, mishap: str = "") -> str:
    """The map, its sliders and the winning state as one HTML page that works offline."""
    data = scene_data(problem, PenaltyAnalysis(found, mishap=mishap)) | point_data(problem)
    caption = f"{problem_text(problem, penalties=False)}. {map_answer(found, mishap=mishap).striptags()}"
    return standalone_html(ENTRY, data, title=QUESTION, caption=caption)


@remembered
def _shapes(found: PenaltyMap) -> list[dict[str, Any]]:
    return [
        {"colors": _as_bits(piece.colors), "polygon": _points(found.broken_polygon(piece))}
        for piece in found.pieces
    ]


@remembered
def _noise_data(graph: Graph, k: int) -> dict[str, Any]:
    return {
        "level": NOISE_H,
        "defaultChip": DEFAULT_NOISE_CHIP,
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
