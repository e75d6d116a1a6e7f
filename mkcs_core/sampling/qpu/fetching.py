"""Coming back to an order that was cut off, to fetch its answer or to cancel it. Neither spends quota."""

import json
from pathlib import Path

from mkcs_core.errors import InputError
from mkcs_core.progress import Progress, silent
from mkcs_core.qubo.penalties.verdict import judge
from mkcs_core.sampling.optimum import Optimum
from mkcs_core.sampling.qpu import jobs
from mkcs_core.sampling.qpu.device import open_qpu
from mkcs_core.sampling.qpu.keeping import kept_run, settle
from mkcs_core.sampling.qpu.paid_files import READS, RECEIPT, paid_files, paid_folder
from mkcs_core.sampling.qpu.receipts import Receipt, attending
from mkcs_core.sampling.run import Run
from mkcs_core.sampling.sample_sets.reading import read_sample_set
from mkcs_core.sampling.sample_sets.scoring import problem_of, run_from_sample_set

# Long enough for a process that was just killed to let go of its order.
_TAKE_OVER_SECONDS = 2.0


def unfetched() -> list[Receipt]:
    return [Receipt.read(path) for path in paid_files(RECEIPT)]


def fetch(job_name: str, *, progress: Progress = silent) -> Run:
    """All reads of the order that a job belongs to, by the job's problem id or label. Sends nothing."""
    for receipt in unfetched():
        if job_name in (receipt.problem_id, receipt.label):
            return _run_in(fetch_receipt(receipt.path, progress=progress), progress)
    if path := _reads_file_of(job_name):
        return _run_in(path, progress)
    raise InputError(f"No problem {job_name[:60]!r} was sent from here: {paid_folder()} has no record of it.")


def fetch_receipt(path: Path, *, progress: Progress = silent) -> Path:
    """Gives the file of the order's reads. If another process is at it, waits for that instead."""
    while True:
        with attending(path, _TAKE_OVER_SECONDS) as ours:
            if ours and path.exists():
                receipt = Receipt.read(path)
                optimum = Optimum.of(judge(receipt.problem))
                with open_qpu() as device:
                    settle(device, receipt, kept_run(receipt, optimum), optimum, progress)
            if ours:
                return path.with_suffix(READS)
        progress(None, "Another process is waiting for the same answer")


def cancel_receipt(path: Path) -> str:
    """For an order whose process was killed. Says what came of it."""
    with attending(path, _TAKE_OVER_SECONDS) as ours:
        if not ours:
            return "The order goes on, as someone else is waiting for it."
        if not path.exists():
            return "No problem was waiting at D-Wave."
        with open_qpu() as device:
            return jobs.cancel(device, Receipt.read(path))


def _reads_file_of(problem_id: str) -> Path | None:
    ids = (path for path in paid_files(READS) if json.dumps(problem_id).encode() in path.read_bytes())
    return next((path for path in ids if problem_id in _problem_ids(path)), None)


def _problem_ids(path: Path) -> list[str]:
    chip = read_sample_set(path).info.get("mkcs", {}).get("chip") or {}
    return list(chip.get("problem_ids", ()))


def _run_in(path: Path, progress: Progress) -> Run:
    samples = read_sample_set(path)
    return run_from_sample_set(problem_of(samples), samples, progress=progress)
