"""What pages and `mkcs embed` say about an embedding."""

from typing import Any

from mkcs_app.parts.chip.data import chains_data
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.hardware.embedded import Attempt, Embedding
from mkcs_core.hardware.working_graph import WorkingGraph
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import form_named
from mkcs_core.wording import counted

FAILURES = {"cannot_fit": "Cannot fit", "timed_out": "None found in the time", "gave_up": "None found"}

_METHODS = {
    "clique": "a ready-made pattern (clique)",
    "draft": "a quick search (draft)",
    "minorminer": "D-Wave's full search (minorminer)",
}


def race_summary(embedding: Embedding) -> str:
    """One short line for a newcomer: how the embedding was found."""
    if not embedding.repeatable:
        return "The best found in the time. Another search may differ."
    if len(embedding.attempts) < 2:
        return "".join(f"Found by {_METHODS[attempt.name]}." for attempt in embedding.attempts)
    return f"The smallest that {len(embedding.attempts)} methods found."


def race_lines(embedding: Embedding) -> list[str]:
    """What each method needed."""
    return [_outcome(attempt) for attempt in embedding.attempts]


def panel_data(problem: Problem, chip: WorkingGraph, embedding: Embedding | None) -> dict[str, Any]:
    """What assets/widgets/embedding/panel.js takes."""
    panel = {
        "title": f"{form_named(problem.form).title} on {chip.title}",
        "machine": CHIPS[chip.topology].machine,
        "form": form_named(problem.form).kind,
        "formTitle": form_named(problem.form).title,
        "chip": chip.title,
        "variables": problem.variable_count,
    }
    if embedding is None:
        return panel
    if not embedding.found:
        return panel | {"notice": [FAILURES[embedding.status], embedding.reason], "failed": True}
    return panel | {
        "embedded": chains_data(problem, embedding),
        "qubits": embedding.qubits,
        "working": len(embedding.chip.qubits),
        "longest": embedding.max_chain,
        "lengths": list(embedding.chain_lengths.items()),
        "race": race_summary(embedding),
        "raceDetails": "\n".join(race_lines(embedding)),
    }


def _outcome(attempt: Attempt) -> str:
    method = _METHODS[attempt.name][0].upper() + _METHODS[attempt.name][1:]
    if attempt.qubits is None:
        return f"{method} found none."
    shortened = attempt.refined and attempt.refined != attempt.qubits
    rest = f", or {attempt.refined:,} with its chains shortened" if shortened else ""
    return f"{method} needed {counted(attempt.qubits, 'qubit')}{rest}."
