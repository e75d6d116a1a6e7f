"""One job at D-Wave: sending it, waiting for it, finding it again, and cancelling it."""

import time
from contextlib import suppress
from http import HTTPStatus
from typing import Any

import dimod

from mkcs_core import limits
from mkcs_core.progress import Progress
from mkcs_core.sampling.qpu.errors import NoAnswerError, QpuError, explain, is_unanswered
from mkcs_core.sampling.qpu.receipts import Receipt

_TICK_SECONDS = 0.05
_RECONNECT_PAUSE_SECONDS = 0.5
# Someone who has pressed Ctrl+C waits at most this long for the problem's id, and again for the cancel.
_HURRY_SECONDS = 2.0


def send(
    device: Any, receipt: Receipt, ising: dimod.BinaryQuadraticModel, reads: int, progress: Progress
) -> dimod.SampleSet:
    """The only place that spends quota. Whatever goes wrong afterwards, the job is not sent again."""
    receipt.begin_job()
    samples = None
    try:
        if solver := getattr(device, "solver", None):
            solver.return_matrix = True  # as lists, the reads of a whole chip take half a gigabyte
        samples = device.sample(
            ising,
            num_reads=reads,
            annealing_time=receipt.controls.anneal_us,
            auto_scale=False,
            answer_mode="raw",
            label=receipt.label,
        )
        return _wait(samples, receipt, progress)
    except Exception as error:
        turned_away = not receipt.problem_id and 400 <= (getattr(error, "error_code", 0) or 0) < 500
        # A sampler without a client has no service that could still hold the answer.
        if samples is None or turned_away or _is_over(error) or not hasattr(device, "client"):
            receipt.end_job()
            raise NoAnswerError(explain(error)) from None
    time.sleep(_RECONNECT_PAUSE_SECONDS)
    return collect(device, receipt, progress)


def collect(device: Any, receipt: Receipt, progress: Progress) -> dimod.SampleSet:
    """The answer to a job that was sent before. This costs nothing."""
    give_up_at = None
    while True:
        try:
            if not receipt.problem_id:
                receipt.note_id(_id_by_label(device, receipt.label))
            if receipt.problem_id:
                future = device.client.retrieve_answer(receipt.problem_id)
                future.solver = device.solver  # any can decode it; its own may be offline or recalibrated
                return _wait(future.sampleset, receipt, progress)
            failure = "The connection was lost before the problem reached D-Wave, so nothing was charged."
        except Exception as error:
            if not _is_over(error):
                give_up_at = give_up_at or time.monotonic() + limits.QPU_RECONNECT_SECONDS
                if not is_unanswered(error) or time.monotonic() >= give_up_at:
                    raise _left_to_fetch(error, receipt) from None
                progress(None, f"Connection lost; asking again for problem {receipt.job_name}")
                time.sleep(_RECONNECT_PAUSE_SECONDS)
                continue
            failure = explain(error)
        receipt.end_job()
        raise NoAnswerError(failure)


def cancel(device: Any, receipt: Receipt) -> str:
    """Ask D-Wave to drop the job, and say what came of it. The receipt stays unless D-Wave agrees."""
    with suppress(Exception):
        receipt.note_id(receipt.problem_id or _id_by_label(device, receipt.label, hurry=True))
        if receipt.problem_id:
            with _problems(device, hurry=True) as problems:
                (reply,) = problems.cancel_problems([receipt.problem_id])
            if reply.status == "CANCELLED":
                receipt.end_job()
                return f"Problem {receipt.problem_id} was cancelled before it ran."
    return f"D-Wave did not confirm the cancellation. {how_to_fetch(receipt)}"


def how_to_fetch(receipt: Receipt) -> str:
    state = "was sent" if receipt.problem_id else "may have arrived"
    return (
        f"Problem {receipt.job_name} {state}, and its answer can be fetched without paying again: "
        f"mkcs fetch {receipt.job_name}"
    )


def _wait(samples: dimod.SampleSet, receipt: Receipt, progress: Progress) -> dimod.SampleSet:
    try:
        while not samples.done():
            _note_id(samples, receipt, 0)
            progress(None, f"Waiting for problem {receipt.problem_id}" if receipt.problem_id else "Sending")
            time.sleep(_TICK_SECONDS)
    finally:
        _note_id(samples, receipt, _HURRY_SECONDS)
    samples.resolve()
    receipt.note_id(samples.info.get("problem_id"))
    return samples


def _note_id(samples: dimod.SampleSet, receipt: Receipt, patience: float) -> None:
    with suppress(TimeoutError):
        receipt.note_id(samples.wait_id(patience))


def _is_over(error: Exception) -> bool:
    from dwave.cloud import exceptions as cloud

    return isinstance(error, cloud.SolverFailureError | cloud.SolverOfflineError | cloud.CanceledFutureError)


def _id_by_label(device: Any, label: str, *, hurry: bool = False) -> str | None:
    with _problems(device, hurry=hurry) as problems:
        return next((found.id for found in problems.list_problems(label=label) if found.label == label), None)


def _problems(device: Any, *, hurry: bool) -> Any:
    """Ocean's blocking interface to the same service, which unlike a future tells how a request ended."""
    from dwave.cloud.api import Problems
    from dwave.cloud.config.models import RequestRetryConfig

    at_once = {"request_timeout": _HURRY_SECONDS, "request_retry": RequestRetryConfig(total=0)}
    return Problems.from_config(device.client.config.model_copy(update=at_once if hurry else {}))


def _left_to_fetch(error: Exception, receipt: Receipt) -> QpuError:
    if getattr(error, "error_code", None) == HTTPStatus.NOT_FOUND and receipt.problem_id:
        return QpuError(
            f"D-Wave does not know problem {receipt.problem_id}. Use the account and region from which it "
            f"was sent, or give it up by deleting {receipt.path}"
        )
    return QpuError(f"{explain(error).rstrip('.')}. {how_to_fetch(receipt)}")
