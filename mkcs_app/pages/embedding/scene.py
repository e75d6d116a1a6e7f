"""What assets/widgets/embedding/scene.js shows."""

from collections.abc import Sequence
from typing import Any

from mkcs_app.pages.embedding.settings import COMPARE
from mkcs_app.parts.chip.choices import choice_data
from mkcs_app.parts.chip.data import lattice_data
from mkcs_app.parts.chip.searches import EmbeddingRequest
from mkcs_app.parts.graph import graph_data
from mkcs_app.reports.embedding import panel_data
from mkcs_app.shell.compute import JobState
from mkcs_app.shell.settings.placement import METHOD, TOPOLOGY
from mkcs_app.shell.view.view import View
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.hardware.working_graph import working_graph
from mkcs_core.qubo.forms import form_named
from mkcs_core.wording import counted


def scene_data(
    view: View, searches: Sequence[EmbeddingRequest], outcomes: Sequence[JobState[Embedding]]
) -> dict[str, Any]:
    chips = {working_graph(placement.topology) for _, placement in searches}
    return {
        "graph": graph_data(view.problem.graph),
        "k": view.problem.k,
        "topology": choice_data(view, TOPOLOGY),
        "compare": _comparisons(view),
        "method": choice_data(view, METHOD),
        "busy": any(outcome.running for outcome in outcomes),
        "lattices": {chip.title: lattice_data(chip) for chip in sorted(chips, key=lambda chip: chip.title)},
        "panels": [_panel(view, *pair) for pair in zip(searches, outcomes, strict=True)],
    }


def _comparisons(view: View) -> dict[str, Any]:
    data, options = choice_data(view, COMPARE), dict(COMPARE.options)
    if form_named(view.problem.form).is_custom:
        options["forms"] = "With N"
    else:
        del options["linear"]
        data["value"] = view[COMPARE] if view[COMPARE] in options else "forms"
    return data | {"options": list(options.items())}


def _panel(view: View, search: EmbeddingRequest, outcome: JobState[Embedding]) -> dict[str, Any]:
    (problem, placement), embedding = search, outcome.latest
    panel = panel_data(problem, working_graph(placement.topology), embedding) | {
        "offerPegasus": placement.topology == "chimera" and view[COMPARE] != "chips",
        "offer": outcome.offer,
    }
    if embedding is None:
        size = f"{counted(problem.variable_count, 'variable')} and {counted(problem.coupler_count, 'term')}"
        title = (
            "Searching" if outcome.running else "The search failed" if outcome.error else "Not embedded yet"
        )
        remark = outcome.offer["reason"] if outcome.offer else str(outcome.error or "")
        return panel | {"notice": [title, f"{size}.\n{remark}"]}
    return panel | {"standing": _standing(outcome)} if embedding.found else panel


def _standing(outcome: JobState[Embedding]) -> str:
    if outcome.value:
        return "verified"
    if outcome.running:
        return "verified, still improving"
    return "verified, but the search failed" if outcome.error else "verified, stopped early"
