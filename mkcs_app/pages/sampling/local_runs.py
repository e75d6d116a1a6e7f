"""Asking the workers for runs on this computer.

A run needs its embedding and the optimum first. Meanwhile a few early reads stand in for it.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from mkcs_app.pages.sampling.results import Result
from mkcs_app.pages.sampling.status import RunStatus
from mkcs_app.pages.sampling.work import Embeddings, seconds_for, take_first_reads, take_runs
from mkcs_app.parts.chip.searches import search_together, structure_of
from mkcs_app.parts.verdict import analyze_penalties
from mkcs_app.reports.embedding import FAILURES
from mkcs_app.shell.compute import JobState, background, compute
from mkcs_core import limits
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.problem import Problem
from mkcs_core.qubo.penalties.verdict import verdict_from
from mkcs_core.sampling.optimum import Optimum
from mkcs_core.sampling.sample import check_size
from mkcs_core.sampling.samplers import SAMPLERS
from mkcs_core.sampling.series import Plan
from mkcs_core.wording import duration


def local_runs(plans: tuple[Plan, ...]) -> RunStatus:
    first = plans[0]
    forms = dict.fromkeys(structure_of(plan.problem) for plan in plans)
    searches = [(problem, first.placement) for problem in forms] * SAMPLERS[first.sampler].on_chip
    has_first_embedding = first.placement.method == "best"
    if searches and has_first_embedding and st.session_state.get("sampling_embedded") != searches:
        _early_results(plans, ())  # now, or it would queue behind the searches
    outcomes = search_together(searches)
    embeddings = tuple(
        (problem.form, outcome.value)
        for (problem, _), outcome in zip(searches, outcomes, strict=True)
        if outcome.value
    )
    if len(embeddings) < len(searches):
        status = _unfinished(
            outcomes, ("The embedding comes first", "The reads follow as soon as there is one.")
        )
        return _filled(status, _early_results(plans, ()) if has_first_embedding else (), outcomes)
    st.session_state.sampling_embedded = searches
    if failed := next((embedding for _, embedding in embeddings if not embedding.found), None):
        return RunStatus(notice=(FAILURES[failed.status], failed.reason), too_large=True)
    return _embedded_runs(plans, embeddings)


def known_optimum(problem: Problem) -> tuple[Optimum, bool]:
    """From the search behind the verdict, so that the two agree, and whether it may still prove more."""
    known = analyze_penalties(problem, prove_value=True)
    optimum = Optimum.of(known.pinned or verdict_from(known.found, problem))
    return optimum, known.searching and not (optimum.proved and optimum.alpha_proved)


def _embedded_runs(plans: tuple[Plan, ...], embeddings: Embeddings) -> RunStatus:
    sampler, seconds = SAMPLERS[plans[0].sampler], seconds_for(plans, embeddings)
    if reason := _why_too_large(plans, embeddings, seconds):
        return RunStatus(notice=("Too large", reason), too_large=True)
    optimum, searching = None, False
    if len({plan.problem for plan in plans}) == 1:
        optimum, searching = known_optimum(plans[0].problem)
    if searching:
        notice = ("Looking for the true optimum", "Reads are measured against it, so it comes first.")
        return _filled(RunStatus(notice=notice), _early_results(plans, embeddings))
    outcome = compute(
        take_runs,
        plans,
        embeddings,
        optimum,
        label=sampler.title,
        seconds=seconds,
        unasked=seconds <= limits.MAX_UNASKED_SAMPLING_SECONDS,
        button_in_picture=True,
    )
    results = outcome.latest.done if outcome.latest else ()
    if outcome.value:
        return RunStatus(results, ("Stopped early", outcome.value.stopped) if outcome.value.stopped else None)
    waiting = ("Sampling" if outcome.running else "No reads yet", f"{sampler.title}: {sampler.summary}.")
    status = replace(_unfinished([outcome], waiting), results=results)
    return _filled(status, _early_results(plans, embeddings), [outcome]) if outcome.running else status


def _unfinished(outcomes: Sequence[JobState[Any]], notice: tuple[str, str]) -> RunStatus:
    """Jobs that are running, wait for Compute, or have failed."""
    offers = [outcome.offer for outcome in outcomes if outcome.offer]
    error = next((outcome.error for outcome in outcomes if outcome.error), None)
    return RunStatus(
        notice=("No reads", str(error)) if error else notice,
        remark="" if error else " ".join(offer["reason"] for offer in offers),
        buttons=[{"compute": offers}] if offers else [],
        rows=int(any(outcome.running or isinstance(outcome.error, InputError) for outcome in outcomes)),
        too_large=isinstance(error, TooLargeError),
    )


def _filled(status: RunStatus, early: Sequence[Result], outcomes: Sequence[JobState[Any]] = ()) -> RunStatus:
    """Early results in the place of those that are missing, unless that would hide a failure."""
    if not early or any(outcome.error for outcome in outcomes):
        return status
    return replace(status, results=[*status.results, *early[len(status.results) :]], notice=None)


def _early_results(plans: tuple[Plan, ...], embeddings: Embeddings) -> Sequence[Result]:
    """Once there are some they stay, so that the picture never empties on the way to the final run."""
    kept: Sequence[Result]
    kept_for, kept = st.session_state.get("sampling_early", ((), ()))
    if kept_for != plans or not kept:
        outcome = background(take_first_reads, plans, embeddings, label="The first reads", patience=0.05)
        kept = outcome.value.done if outcome.value else ()
        st.session_state.sampling_early = plans, kept
    return kept


def _why_too_large(plans: Sequence[Plan], embeddings: Embeddings, seconds: float) -> str | None:
    qubits = {form: embedding.qubits for form, embedding in embeddings}
    try:
        for plan in plans:
            check_size(plan.problem, plan.sampler, plan.reads, qubits.get(plan.problem.form, 0))
    except TooLargeError as error:
        return str(error)
    if seconds > limits.MAX_JOB_SECONDS:
        return (
            f"These reads would take about {duration(seconds)}, and the page allows "
            f"{duration(limits.MAX_JOB_SECONDS)}. Take fewer, or use mkcs sample."
        )
    return None
