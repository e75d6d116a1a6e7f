"""Asking the workers for runs on this computer: the embeddings first, then the optimum, then the reads."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import streamlit as st

from mkcs_app.pages.sampling.results import take_runs
from mkcs_app.pages.sampling.status import RunStatus
from mkcs_app.parts.chip.searches import search_together, structure_of, waits_for_button
from mkcs_app.parts.verdict import analyze_penalties
from mkcs_app.reports.embedding import FAILURES
from mkcs_app.shell.compute import compute
from mkcs_core import limits
from mkcs_core.errors import TooLargeError
from mkcs_core.problem import Problem
from mkcs_core.qubo.penalties.verdict import verdict_from
from mkcs_core.sampling.optimum import Optimum
from mkcs_core.sampling.sample import check_size, sampling_seconds
from mkcs_core.sampling.samplers import SAMPLERS
from mkcs_core.sampling.series import Plan
from mkcs_core.wording import duration


def local_runs(plans: tuple[Plan, ...]) -> RunStatus:
    first, sampler = plans[0], SAMPLERS[plans[0].sampler]
    forms = dict.fromkeys(structure_of(plan.problem) for plan in plans) if sampler.on_chip else {}
    searches = [(problem, first.placement) for problem in forms]
    outcomes = search_together(searches)
    if any(
        outcome.running and waits_for_button(*wanted)
        for outcome, wanted in zip(outcomes, searches, strict=True)
    ):
        st.session_state.sampling_agreed = plans  # one Compute covers the embedding and the reads
    if any(outcome.value is None for outcome in outcomes):
        return RunStatus(
            notice=("The embedding comes first", "The reads follow as soon as it is final."), rows=1
        )
    embeddings = {
        problem.form: outcome.value for problem, outcome in zip(forms, outcomes, strict=True) if outcome.value
    }
    if failed := next((embedding for embedding in embeddings.values() if not embedding.found), None):
        return RunStatus(notice=(FAILURES[failed.status], failed.reason), too_large=True)

    qubits = {form: embedding.qubits for form, embedding in embeddings.items()}
    seconds = sum(
        sampling_seconds(
            plan.problem, plan.sampler, plan.reads, plan.sweeps, qubits.get(plan.problem.form, 0)
        )
        for plan in plans
    )
    if reason := _why_too_large(plans, qubits, seconds):
        return RunStatus(notice=("Too large", reason), too_large=True)
    optimum = None
    if len({plan.problem for plan in plans}) == 1 and not (optimum := known_optimum(first.problem)):
        return RunStatus(
            notice=("Looking for the true optimum", "Reads are measured against it, so it comes first.")
        )
    agreed = st.session_state.pop("sampling_agreed", None) == plans
    outcome = compute(
        take_runs,
        plans,
        tuple(embeddings.items()),
        optimum,
        label=sampler.title,
        seconds=seconds,
        start=agreed,
    )
    done = outcome.latest.done if outcome.latest else ()
    # A shared result may have been asked for with an equal graph under another name, by another viewer.
    results = [replace(result, plan=plan) for result, plan in zip(done, plans, strict=False)]
    if outcome.value:
        return RunStatus(results, ("Stopped early", outcome.value.stopped) if outcome.value.stopped else None)
    if outcome.error:
        too_large = isinstance(outcome.error, TooLargeError)
        return RunStatus(results, ("No reads", str(outcome.error)), rows=1, too_large=too_large)
    waiting = "Sampling" if outcome.running else "No reads yet"
    return RunStatus(results, (waiting, f"{sampler.title}: {sampler.summary}."), rows=1)


def known_optimum(problem: Problem) -> Optimum | None:
    """From the search behind the verdict, so that the two agree. None while it may still prove more."""
    known = analyze_penalties(problem, prove_value=True)
    optimum = Optimum.of(known.pinned or verdict_from(known.found, problem))
    return None if known.searching and not (optimum.proved and optimum.alpha_proved) else optimum


def _why_too_large(plans: Sequence[Plan], qubits: Mapping[str, int], seconds: float) -> str | None:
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
