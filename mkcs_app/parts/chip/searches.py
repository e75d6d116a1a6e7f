"""Asking the workers for embeddings. All pages ask in the same way, and so share the results."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import streamlit as st

from mkcs_app.shell.compute import JobState, compute
from mkcs_app.shell.settings.placement import PLACEMENT_SETTINGS
from mkcs_app.shell.view.view import View
from mkcs_core import limits
from mkcs_core.hardware.bounds import why_too_large
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.hardware.embedded import Embedding, Placement
from mkcs_core.hardware.embedding import embedding_seconds, place
from mkcs_core.hardware.working_graph import working_graph
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import FORMS

EmbeddingRequest = tuple[Problem, Placement]

_PANELS = 2


def placement_of(view: View) -> Placement:
    return Placement(*(view[setting] for setting in PLACEMENT_SETTINGS))


def structure_of(problem: Problem) -> Problem:
    """The problem at fixed penalties, so that moving one asks for the same job."""
    return Problem(problem.graph, problem.k, problem.form, c1=limits.MIN_PENALTY)


def search(problem: Problem, placement: Placement, *, start: bool = False) -> JobState[Embedding]:
    """What plainly cannot fit is answered here, with no job and no button."""
    if refused := _refusal(problem, placement):
        return JobState(refused)
    label = f"{FORMS[problem.form].title} on {CHIPS[placement.topology].title}"
    seconds = embedding_seconds(problem, placement)
    outcome = compute(place, problem, placement, label=label, seconds=seconds, start=start)
    return (
        outcome
        if outcome.value
        else replace(outcome, partial=_best_so_far((problem, placement), outcome.partial))
    )


def search_together(searches: Sequence[EmbeddingRequest]) -> list[JobState[Embedding]]:
    """Side by side, each in its own job. One Compute button starts all that wait for one."""
    outcomes: list[JobState[Embedding]] = []
    columns = st.columns(len(searches)) if searches else []
    earlier_long: JobState[Embedding] | None = None
    for column, wanted in zip(columns, searches, strict=True):
        long = waits_for_button(*wanted)
        if long and earlier_long and not (earlier_long.running or earlier_long.value):
            st.session_state.pop("embedding_followed", None)
            outcomes.append(JobState(partial=_best_so_far(wanted, None)))
            continue
        # Only once, or a cancelled job would start again.
        follow = (
            bool(earlier_long and earlier_long.running)
            and st.session_state.get("embedding_followed") != wanted
        )
        if follow:
            st.session_state.embedding_followed = wanted
        with column:
            outcomes.append(search(*wanted, start=follow))
        earlier_long = outcomes[-1] if long else earlier_long
    return outcomes


def waits_for_button(problem: Problem, placement: Placement) -> bool:
    return embedding_seconds(problem, placement) > limits.QUICK_SECONDS and not _refusal(problem, placement)


def _best_so_far(wanted: EmbeddingRequest, partial: Embedding | None) -> Embedding | None:
    """Kept for each panel, so that Cancel leaves the picture in place."""
    kept: dict[EmbeddingRequest, Embedding] = st.session_state.setdefault("embeddings_so_far", {})
    if partial:
        kept.pop(wanted, None)
        kept[wanted] = partial
        if len(kept) > _PANELS:
            del kept[next(iter(kept))]
    return kept.get(wanted)


@lru_cache(maxsize=64)
def _refusal(problem: Problem, placement: Placement) -> Embedding | None:
    chip = working_graph(placement.topology, placement.dead_share, placement.seed)
    reason = why_too_large(problem, chip)
    return Embedding(chip, placement.method, "cannot_fit", reason=reason) if reason else None
