"""Runs that differ in one thing: the form, the penalty or the chain strength."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial

from mkcs_core.errors import InputError
from mkcs_core.hardware.embedded import Embedding, Placement
from mkcs_core.penalty import format_penalty
from mkcs_core.problem import Problem
from mkcs_core.progress import Progress, silent
from mkcs_core.qubo.forms import forms_to_compare
from mkcs_core.qubo.penalties.guarantee import guarantee
from mkcs_core.qubo.states import states_of, with_best_slacks
from mkcs_core.sampling.optimum import Optimum
from mkcs_core.sampling.qpu.batches import open_batch
from mkcs_core.sampling.run import Run
from mkcs_core.sampling.sample import UnsuitableEmbeddingError, sample
from mkcs_core.sampling.samplers import DEFAULT_READS, Controls, sampler_named

PENALTIES = tuple(map(Fraction, ("0.5", "1", "1.5", "2", "3", "5", "10", "20")))
CHAIN_FACTORS = (0.1, 0.2, 0.35, 0.5, 0.7, 1.0, 2.0, 4.0)


@dataclass(frozen=True)
class Plan:
    """Everything that decides a run."""

    problem: Problem
    sampler: str = "sa"
    reads: int = DEFAULT_READS
    seed: int = 0
    sweeps: int | None = None
    controls: Controls = field(default_factory=Controls)
    placement: Placement = field(default_factory=Placement)


def _forms(plan: Plan) -> dict[str, Plan]:
    return {form.title: _in_form(plan, form.name) for form in forms_to_compare(plan.problem.form)}


def _in_form(plan: Plan, form: str) -> Plan:
    """A reverse anneal starts from the same colouring, with the other form's own slacks."""
    problem, controls = replace(plan.problem, form=form), plan.controls
    if controls.initial_state is not None and problem != plan.problem:
        bits = with_best_slacks(problem, states_of(plan.problem, controls.initial_state))
        controls = replace(controls, initial_state=tuple(bits.tolist()))
    return replace(plan, problem=problem, controls=controls)


def _penalties(plan: Plan) -> dict[str, Plan]:
    return {format_penalty(c): replace(plan, problem=replace(plan.problem, c1=c, c2=c)) for c in PENALTIES}


def _chain_factors(plan: Plan) -> dict[str, Plan]:
    if not sampler_named(plan.sampler).on_chip:
        raise InputError("Only the emulated annealer and a QPU have chains whose strength can be swept.")
    return {
        f"{factor:g}": replace(plan, controls=replace(plan.controls, chain_factor=factor))
        for factor in CHAIN_FACTORS
    }


@dataclass(frozen=True)
class Series:
    """`plans` gives the runs, each under its value of the `variable`."""

    variable: str
    plans: Callable[[Plan], dict[str, Plan]]


SERIES: dict[str, Series] = {
    "forms": Series("form", _forms),
    "penalty": Series("penalty c1 = c2", _penalties),
    "chain": Series("chain strength ÷ default", _chain_factors),
}


def run_plans(
    plans: Sequence[Plan],
    *,
    embeddings: Sequence[tuple[str, Embedding]] = (),
    optimum: Optimum | None = None,
    progress: Progress = silent,
) -> Iterator[Run]:
    """Run plans that share a graph, k and placement. Each form is embedded once, and α_k is sought once.

    `embeddings` pairs forms with chains that are already at hand. `optimum` is that of the first plan.
    On a QPU, the orders stay open until the last run has been taken and the next is asked for.
    """
    ready = dict(embeddings)
    with open_batch() as batch:
        for index, plan in enumerate(plans):

            def report(
                fraction: float | None, message: str, partial: object = None, done: int = index
            ) -> None:
                step = f"run {done + 1} of {len(plans)}: " if len(plans) > 1 else ""
                progress((done + (fraction or 0)) / len(plans), step + message)

            if optimum and index and plan.problem != plans[index - 1].problem:
                optimum = carried_over(optimum, plan.problem)
            with batch.joined():
                run = _run_of(plan, ready.get(plan.problem.form), optimum, report)
            optimum = run.optimum
            if run.chip:
                ready[plan.problem.form] = run.chip.embedding
            yield run


def _run_of(plan: Plan, chains: Embedding | None, optimum: Optimum | None, progress: Progress) -> Run:
    take = partial(
        sample,
        plan.problem,
        plan.sampler,
        reads=plan.reads,
        seed=plan.seed,
        sweeps=plan.sweeps,
        controls=plan.controls,
        optimum=optimum,
        progress=progress,
    )
    try:
        return take(embedding=chains or plan.placement)
    except UnsuitableEmbeddingError:
        if sampler_named(plan.sampler).simulated:
            raise
    return take(embedding=plan.placement)  # the QPU has lost qubits since the run before


def carried_over(known: Optimum, problem: Problem) -> Optimum | None:
    """The optimum of another form or other penalties, if α_k alone decides it."""
    if guarantee(problem) == "none":
        return None
    return Optimum.guaranteed(problem, known.alpha, known.alpha_proved)
