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
from mkcs_core.qubo.forms import Form, form_named, forms_to_compare
from mkcs_core.qubo.penalties.cliques import papers_witnesses, smallest_witness
from mkcs_core.qubo.penalties.envelope import NOWHERE, QUADRANT, Condition, Polygon, clipped, region_text
from mkcs_core.qubo.penalties.guarantee import guaranteed_polygon, guaranteed_region
from mkcs_core.qubo.penalties.penalty_map import PenaltyMap
from mkcs_core.qubo.states import color_costs

ENTRY = "penalties/scene"
QUESTION = "How small can the penalties be?"
DEFAULT_NOISE_CHIP = "pegasus"

_MAX_LISTED_CONDITIONS = 4
# The map ends at 100, as the sliders do.
_DRAWN = (Condition(-1, 0, -100), Condition(0, -1, -100))


def everywhere_text(guaranteed: tuple[Condition, ...]) -> str:
    if guaranteed == (NOWHERE,):
        return "No penalties make this form exact on every graph."
    return f"This form is exact on every graph if {region_text(guaranteed)}."


def map_answer(found: PenaltyMap, *, searching: bool = False, mishap: str = "") -> Markup:
    """It does not depend on c1 or c2, so it never goes stale during a drag."""
    region, everywhere = found.describe_safe_region(), guaranteed_region(found.form, found.k)
    custom = form_named(found.form).is_custom
    if found.complete and len(found.safe) > _MAX_LISTED_CONDITIONS:
        walls = [str(condition) for condition in found.safe if not (condition.a and condition.b)]
        border = f"{'within' if custom else 'above'} the slanted border"
        region = f"safe only {' and '.join([*(f'from {wall}' for wall in walls), border])}"
    if searching and not found.complete:
        rest = "The search for its own thresholds goes on."
    elif mishap and not found.complete:
        rest = f"The search for its own thresholds {mishap}."
    elif not found.complete:
        rest = "The search ended before its own thresholds were proved."
    elif custom:
        rest = everywhere_text(everywhere)
    elif found.safe == everywhere:
        rest = "That is just what the paper guarantees for any graph: here the QUBO has no room to spare."
    else:
        paper = region_text(everywhere)
        rest = f"The paper guarantees the QUBO on every graph from {paper}; this one forgives more."
    return Markup("This graph is <b>{}</b>. {}").format(region, rest)


def scene_data(problem: Problem, known: PenaltyAnalysis) -> dict[str, Any]:
    graph, found, form = problem.graph, known.found, form_named(problem.form)
    coloring, *rivals = found.pieces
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
        "charges": charge_data(form, problem.k),
        "safePolygon": _points(clipped(QUADRANT, *found.safe)),
        "tiedPolygon": _points(coloring.corners * any(each.plane == coloring.plane for each in rivals)),
        "guaranteedPolygon": _points(guaranteed_polygon(problem.form, problem.k)),
        "complete": found.complete,
        "witnesses": _witnesses(problem),
        "noise": _noise_data(graph, problem.k, problem.form),
    }


def charge_data(form: Form, k: int) -> dict[str, Any]:
    """What the form charges at the best slacks, in whole units: see `Form`."""
    edge = {"perEdge": int(form.edge.at_best(0)), "perEnd": form.per_end, "perClash": form.per_clash}
    return edge | {"colorCosts": color_costs(form.name, k), "unit": form.unit}


def _witnesses(problem: Problem) -> dict[str, str | None]:
    """What to load if c1 is below 1, and otherwise. A custom form's is that of its own penalties."""
    if not form_named(problem.form).is_custom:
        return {**papers_witnesses(problem.k)}
    witness = smallest_witness(problem)
    return dict.fromkeys(("c1", "c2"), witness.name if witness and witness.can_be_built else None)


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
def _noise_data(graph: Graph, k: int, chosen: str) -> dict[str, Any]:
    return {
        "form": form_named(chosen).kind,
        "level": NOISE_H,
        "defaultChip": DEFAULT_NOISE_CHIP,
        "chips": {
            name: {"title": chip.machine, "h": chip.h_range, "j": chip.extended_j_range}
            for name, chip in CHIPS.items()
        },
        "forms": [
            {
                "name": form.kind,
                "title": form.title,
                **asdict(coefficient_kinds(graph, k, form.name, "ising")),
            }
            for form in forms_to_compare(chosen)
        ],
    }


def _as_bits(colors: Sequence[Sequence[int]]) -> list[int]:
    return [sum(1 << color - 1 for color in held) for held in colors]


def _points(polygon: Polygon) -> list[list[float]]:
    return [
        [round(float(penalty), 5) for penalty in corner.penalties] for corner in clipped(polygon, *_DRAWN)
    ]
