"""What assets/widgets/embedding/scene.js shows."""

from collections.abc import Sequence
from typing import Any

from mkcs_app.compute import Outcome
from mkcs_app.embedding_page import words
from mkcs_app.embedding_page.chip_data import chains_data, lattice_data
from mkcs_app.embedding_page.choices import choice_data
from mkcs_app.embedding_page.searches import Search
from mkcs_app.settings.embedding import COMPARE, METHOD, TOPOLOGY
from mkcs_app.text import counted
from mkcs_app.view.view import View
from mkcs_app.widgets.graph import graph_data
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.hardware.working_graph import working_graph
from mkcs_core.qubo.forms import FORMS


def scene_data(
    view: View, searches: Sequence[Search], outcomes: Sequence[Outcome[Embedding]]
) -> dict[str, Any]:
    chips = {working_graph(placement.topology) for _, placement in searches}
    return {
        "graph": graph_data(view.problem.graph),
        "k": view.problem.k,
        "topology": choice_data(view, TOPOLOGY),
        "compare": choice_data(view, COMPARE),
        "method": choice_data(view, METHOD),
        "busy": any(outcome.value is None for outcome in outcomes),
        "lattices": {chip.title: lattice_data(chip) for chip in sorted(chips, key=lambda chip: chip.title)},
        "panels": [_panel(view, *pair) for pair in zip(searches, outcomes, strict=True)],
    }


def _panel(view: View, search: Search, outcome: Outcome[Embedding]) -> dict[str, Any]:
    (problem, placement), embedding = search, outcome.latest
    chip = working_graph(placement.topology)
    panel = {
        "title": f"{FORMS[problem.form].title} on {chip.title}",
        "machine": CHIPS[placement.topology].machine,
        "form": problem.form,
        "chip": chip.title,
        "variables": problem.variable_count,
        "offerPegasus": placement.topology == "chimera" and view[COMPARE] != "chips",
    }
    if embedding is None:
        size = f"{counted(problem.variable_count, 'variable')} and {counted(problem.coupler_count, 'term')}"
        return panel | {"notice": ["Searching" if outcome.running else "Not embedded yet", f"{size}."]}
    if not embedding.found:
        return panel | {"notice": [words.FAILURES[embedding.status], embedding.reason], "failed": True}
    return panel | {
        "embedded": chains_data(problem, embedding),
        "qubits": embedding.qubits,
        "working": len(embedding.chip.qubits),
        "longest": embedding.max_chain,
        "lengths": list(embedding.chain_lengths.items()),
        "race": words.race_line(embedding),
        "standing": "verified"
        + ("" if outcome.value else ", still improving" if outcome.running else ", stopped early"),
    }
