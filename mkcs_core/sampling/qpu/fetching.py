"""An order that was cut off: fetching its answer, cancelling it, or giving it up. None spends quota."""

import json
from contextlib import suppress
from pathlib import Path

from mkcs_core.errors import InputError
from mkcs_core.progress import Progress, silent
from mkcs_core.qubo.penalties.verdict import judge
from mkcs_core.sampling.optimum import Optimum
from mkcs_core.sampling.qpu import jobs
from mkcs_core.sampling.qpu.errors import QpuError, quiet_log
from mkcs_core.sampling.qpu.keeping import keep_answer, kept_run
from mkcs_core.sampling.qpu.paid_files import READS, RECEIPT, paid_files, paid_folder
from mkcs_core.sampling.qpu.receipts import Receipt, attended, attending, close_order
from mkcs_core.sampling.run import Run
from mkcs_core.sampling.sample_sets.reading import read_sample_set
from mkcs_core.sampling.sample_sets.scoring import problem_of, run_from_sample_set
from mkcs_core.wording import counted

# Long enough for a process that was just killed to let go of its order.
_TAKE_OVER_SECONDS = 2.0


def open_orders() -> list[Receipt]:
    return [Receipt.read(path) for path in paid_files(RECEIPT)]


def unfetched() -> list[Receipt]:
    return [receipt for receipt in open_orders() if receipt.waiting]


def open_order_of(job_name: str) -> Path | None:
    """The receipt of the open order that a job belongs to, by the job's problem id or label."""
    for receipt in open_orders():
        if job_name in (receipt.problem_id, receipt.label):
            return receipt.path
    reads = _reads_file_of(job_name)
    return reads.with_suffix(RECEIPT) if reads and reads.with_suffix(RECEIPT).exists() else None


def fetch(job_name: str, *, progress: Progress = silent) -> Run:
    """All reads of the order that a job belongs to. The order stays open, for whoever repeats it."""
    if receipt := open_order_of(job_name):
        fetch_receipt(receipt, progress=progress)
    path = receipt.with_suffix(READS) if receipt else _reads_file_of(job_name)
    if path and path.exists():
        return _run_in(path, progress)
    raise InputError(f"No problem {job_name[:60]!r} was sent from here: {paid_folder()} has no record of it.")


def fetch_receipt(path: Path, *, progress: Progress = silent) -> None:
    """If another process is at the order, waits for that instead."""
    with quiet_log(), attended(path, progress):
        if path.exists() and (receipt := Receipt.read(path)).waiting:
            _settle(receipt, progress)


def cancel_receipt(path: Path) -> str:
    """For an order whose process was killed. Says what came of it, if a job was waiting."""
    with quiet_log(), attending(path, _TAKE_OVER_SECONDS) as ours:
        if not ours:
            return "The order goes on, as someone else is waiting for it."
        if path.exists() and (receipt := Receipt.read(path)).waiting:
            return jobs.cancel(None, receipt)
        return ""


def give_up(path: Path) -> str:
    """Stop waiting for the order's job, or if none is waiting, close the order. Reads are never deleted."""
    with quiet_log(), attending(path, _TAKE_OVER_SECONDS) as ours:
        if not ours:
            raise InputError("Another process is at work on this order. Stop that first.")
        if not path.exists():
            return "The order is already closed."
        receipt = Receipt.read(path)
        if not receipt.waiting:
            close_order(path)
            kept = counted(receipt.reads_kept, "read")
            return f"The order is closed with {kept} on disk. Repeating it starts anew."
        outcome = jobs.cancel(None, receipt)
        if receipt.waiting:
            with suppress(QpuError):
                _settle(receipt, silent, hurry=True)
                return f"Problem {receipt.job_name} had an answer after all, which is kept."
            receipt.end_job()
            outcome = f"Problem {receipt.job_name} is given up."
        return f"{outcome} Repeating the order sends its reads again."


def _settle(receipt: Receipt, progress: Progress, *, hurry: bool = False) -> None:
    answer = jobs.collect(None, receipt, progress, hurry=hurry)
    optimum = Optimum.of(judge(receipt.problem))
    keep_answer(receipt, kept_run(receipt, optimum), answer, optimum)


def _reads_file_of(problem_id: str) -> Path | None:
    ids = (path for path in paid_files(READS) if json.dumps(problem_id).encode() in path.read_bytes())
    return next((path for path in ids if problem_id in _problem_ids(path)), None)


def _problem_ids(path: Path) -> list[str]:
    chip = read_sample_set(path).info.get("mkcs", {}).get("chip") or {}
    return list(chip.get("problem_ids", ()))


def _run_in(path: Path, progress: Progress) -> Run:
    samples = read_sample_set(path)
    return run_from_sample_set(problem_of(samples), samples, progress=progress)
