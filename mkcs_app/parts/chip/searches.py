"""Asking the workers for embeddings. All pages ask in the same way, and so share the results."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from mkcs_app.shell.compute import JobState, background, compute
from mkcs_app.shell.settings.placement import PLACEMENT_SETTINGS
from mkcs_app.shell.view.view import View
from mkcs_core import limits
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.hardware.embedded import Embedding, Placement
from mkcs_core.hardware.embedding import embedding_seconds, evident_embedding, first_embedding, place
from mkcs_core.hardware.working_graph import working_graph
from mkcs_core.memory import remembered
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import form_named

EmbeddingRequest = tuple[Problem, Placement]

_PANELS = 2


def placement_of(view: View) -> Placement:
    return Placement(*(view[setting] for setting in PLACEMENT_SETTINGS))


def structure_of(problem: Problem) -> Problem:
    """The problem at fixed penalties, so that moving one asks for the same job."""
    return Problem(problem.graph, problem.k, problem.form, c1=limits.MIN_PENALTY)


def search_together(searches: Sequence[EmbeddingRequest]) -> list[JobState[Embedding]]:
    """Side by side, each in its own job. Shows their progress, and leaves any `offer` to the picture."""
    outcomes: list[JobState[Embedding]] = []
    for column, wanted in zip(st.columns(len(searches)) if searches else [], searches, strict=True):
        with column:
            outcomes.append(_search(*wanted))
    return outcomes


def _search(problem: Problem, placement: Placement) -> JobState[Embedding]:
    """What plainly cannot fit needs no job. A long search starts unasked once it has a first embedding."""
    if evident := _evident(problem, placement):
        return JobState(evident)
    label, seconds = _label(problem, placement), embedding_seconds(problem, placement)
    first = JobState[Embedding]()
    if placement.method == "best" and seconds > limits.QUICK_SECONDS:
        first = background(first_embedding, problem, placement, label=label, patience=0.1)
    found = first.value if first.value and first.value.found else None
    outcome = compute(
        place, problem, placement, label=label, seconds=seconds, unasked=bool(found), button_in_picture=True
    )
    if outcome.value:
        return outcome
    if first.running and outcome.offer:
        return JobState(running=True)
    return replace(outcome, partial=_best_so_far((problem, placement), outcome.partial, found))


def _label(problem: Problem, placement: Placement) -> str:
    return f"{form_named(problem.form).title} on {CHIPS[placement.topology].title}"


def _best_so_far(wanted: EmbeddingRequest, *early: Embedding | None) -> Embedding | None:
    """Kept for each panel, so that Cancel leaves the picture in place."""
    kept: dict[EmbeddingRequest, Embedding] = st.session_state.setdefault("embeddings_so_far", {})
    if known := list(filter(None, [*early, kept.pop(wanted, None)])):
        kept[wanted] = min(known, key=lambda embedding: embedding.qubits)
        if len(kept) > _PANELS:
            del kept[next(iter(kept))]
    return kept.get(wanted)


@remembered
def _evident(problem: Problem, placement: Placement) -> Embedding | None:
    chip = working_graph(placement.topology, placement.dead_share, placement.seed)
    return evident_embedding(problem, chip, placement.method)
