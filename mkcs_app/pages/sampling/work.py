"""The work that the Sampling page gives to workers."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from mkcs_app.pages.sampling.results import Result, Results, result_of
from mkcs_app.site import qpu_allowed
from mkcs_core import limits
from mkcs_core.errors import InputError, MkcsError
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.hardware.embedding import first_embedding
from mkcs_core.progress import Progress, silent
from mkcs_core.qubo.penalties.verdict import judge
from mkcs_core.sampling.optimum import Optimum
from mkcs_core.sampling.qpu.fetching import cancel_receipt, fetch_receipt, give_up
from mkcs_core.sampling.qpu.paid_files import RECEIPT, order_key, paid_files
from mkcs_core.sampling.qpu.receipts import Receipt, close_order
from mkcs_core.sampling.sample import sampling_seconds
from mkcs_core.sampling.sample_sets.reading import read_sample_set
from mkcs_core.sampling.sample_sets.scoring import run_from_sample_set
from mkcs_core.sampling.samplers import SAMPLERS
from mkcs_core.sampling.series import Plan, carried_over, run_plans

Embeddings = Sequence[tuple[str, Embedding]]


def take_runs(
    plans: Sequence[Plan], embeddings: Embeddings, optimum: Optimum | None, *, progress: Progress = silent
) -> Results:
    done: list[Result] = []
    runs = run_plans(_allowed(plans), embeddings=embeddings, optimum=optimum, progress=progress)
    try:
        for plan, run in zip(plans, runs, strict=True):
            done.append(result_of(plan, run))
            if len(done) < len(plans):
                progress(
                    len(done) / len(plans), f"{len(done)} of {len(plans)} runs done", Results(tuple(done))
                )
    except MkcsError as error:
        if not done:
            raise
        return Results(tuple(done), str(error))
    return Results(tuple(done))


def take_first_reads(plans: Sequence[Plan], embeddings: Embeddings) -> Results:
    """As many reads as a moment allows, on a first embedding unless one is given. There may be none."""
    chains = dict(embeddings)
    for plan in plans if SAMPLERS[plans[0].sampler].on_chip else ():
        if plan.problem.form not in chains:
            chains[plan.problem.form] = first_embedding(plan.problem, plan.placement)
    if not all(embedding.found for embedding in chains.values()):
        return Results(())
    wanted = plans[0].reads
    affordable = int(wanted * limits.FIRST_READS_SECONDS / seconds_for(plans, tuple(chains.items())))
    few = [replace(plan, reads=min(wanted, max(affordable, limits.MIN_FIRST_READS))) for plan in plans]
    if seconds_for(few, tuple(chains.items())) > limits.QUICK_SECONDS:
        return Results(())
    optimum = Optimum.of(judge(plans[0].problem, time_limit=limits.FIRST_READS_SECONDS))
    runs = run_plans(few, embeddings=tuple(chains.items()), optimum=optimum)
    return Results(tuple(result_of(plan, run, early=True) for plan, run in zip(plans, runs, strict=True)))


def seconds_for(plans: Iterable[Plan], embeddings: Embeddings) -> float:
    qubits = {form: embedding.qubits for form, embedding in embeddings}
    return sum(
        sampling_seconds(
            plan.problem, plan.sampler, plan.reads, plan.sweeps, qubits.get(plan.problem.form, 0)
        )
        for plan in plans
    )


def open_runs(files: Sequence[tuple[Plan, Path]], optimum: Optimum | None) -> Results:
    """`optimum` is that of the first plan."""
    done: list[Result] = []
    for plan, path in files:
        if done and plan.problem != done[-1].plan.problem:
            optimum = carried_over(done[-1].run.optimum, plan.problem)
        run = run_from_sample_set(plan.problem, read_sample_set(path), optimum=optimum)
        done.append(result_of(plan, run, file=path.stem))
    return Results(tuple(done))


def send_orders(plans: Sequence[Plan], *, progress: Progress = silent) -> bool:
    """The reads go to disk, and the page takes them from there."""
    if not any(map(reads_to_send, _allowed(plans))):  # the page has shown them all, and new ones are wanted
        for receipt in receipts_of(plans):
            close_order(receipt.path)
    for done, _ in enumerate(run_plans(plans, progress=progress), 1):
        progress(
            done / len(plans), f"{done} of {len(plans)} runs done", done
        )  # a new partial redraws the page
    return True


def fetch_orders(plans: Sequence[Plan], *, progress: Progress = silent) -> bool:
    for receipt in receipts_of(_allowed(plans)):
        fetch_receipt(receipt.path, progress=progress)
    return True


def cancel_orders(plans: Sequence[Plan]) -> str:
    outcomes = (cancel_receipt(receipt.path) for receipt in receipts_of(_allowed(plans)))
    return " ".join(filter(None, outcomes)) or "No problem was waiting at D-Wave."


def give_up_orders(plans: Sequence[Plan]) -> str:
    """While a job is waiting, only that job is given up."""
    receipts = receipts_of(_allowed(plans))
    if waiting := [receipt for receipt in receipts if receipt.waiting]:
        return " ".join(give_up(receipt.path) for receipt in waiting)
    for receipt in receipts:
        give_up(receipt.path)
    return "The order is closed. Its reads stay on disk."


def files_of(plan: Plan, suffix: str) -> list[Path]:
    """The files of the QPU orders that equal this plan, the newest first."""
    return paid_files(suffix, order_key(plan.problem, plan.reads, plan.controls), plan.placement.topology)


def receipts_of(plans: Iterable[Plan]) -> list[Receipt]:
    return [Receipt.read(path) for plan in plans for path in files_of(plan, RECEIPT)]


def reads_to_send(plan: Plan) -> int:
    """An open order keeps what it has."""
    receipts = receipts_of([plan])
    return plan.reads - (receipts[-1].reads_kept if receipts else 0)


def _allowed(plans: Sequence[Plan]) -> Sequence[Plan]:
    if not qpu_allowed() and not all(SAMPLERS[plan.sampler].simulated for plan in plans):
        raise InputError("The QPU is off: the server was started without --allow-qpu.")
    return plans
