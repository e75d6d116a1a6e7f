"""One job at D-Wave: sending it, waiting for it, finding it again, and cancelling it.

If the connection is lost, D-Wave is asked again for a while, and then the problem's id is named. If it is
lost before the id arrives, the job is sought by its label, in the region to which it was sent. While it is
not listed, nobody knows whether it was charged, so no more of its order is sent until it turns up or is given
up. A queued job can be cancelled; one that has started is charged, and can be fetched.
"""

import time
from contextlib import suppress
from http import HTTPStatus
from typing import Any

import dimod

from mkcs_core import limits
from mkcs_core.progress import Progress
from mkcs_core.sampling.qpu import service
from mkcs_core.sampling.qpu.errors import NoAnswerError, QpuError, explain, is_unanswered
from mkcs_core.sampling.qpu.receipts import Receipt

_TICK_SECONDS = 0.05
_RECONNECT_PAUSE_SECONDS = 0.5


def send(
    device: Any,
    receipt: Receipt,
    ising: dimod.BinaryQuadraticModel,
    reads: int,
    anneal: dict[str, Any],
    progress: Progress,
) -> dimod.SampleSet:
    """The only place that spends quota. Whatever goes wrong afterwards, the job is not sent again."""
    receipt.begin_job(service.region_of(device))
    samples = None
    try:
        if solver := getattr(device, "solver", None):
            solver.return_matrix = True  # as lists, the reads of a whole chip take half a gigabyte
        samples = device.sample(
            ising,
            num_reads=reads,
            auto_scale=False,
            answer_mode="raw",
            label=receipt.label,
            **anneal,
        )
        return _wait(samples, receipt, progress)
    except Exception as error:
        # A sampler without a client has no service that could still hold the answer.
        if (
            samples is None
            or not hasattr(device, "client")
            or (not receipt.problem_id and _is_refusal(error))
        ):
            receipt.end_job()
            raise NoAnswerError(explain(error)) from None
    return collect(device, receipt, progress)


def collect(device: Any, receipt: Receipt, progress: Progress, *, hurry: bool = False) -> dimod.SampleSet:
    """The answer to a job that was sent before. Only D-Wave's word that the job is over ends it."""
    patience = 0.0 if hurry else limits.QPU_RECONNECT_SECONDS
    heard_at = time.monotonic()
    while True:
        try:
            with service.open_problems(device, receipt.region, hurry=hurry) as problems:
                receipt.note_id(receipt.problem_id or service.id_by_label(problems, receipt.label))
                if receipt.problem_id:
                    problem = service.problem_with_answer(problems, receipt.problem_id)
                    if "answer" in problem:
                        return service.samples_in(problem)
                    if problem["status"] in ("FAILED", "CANCELLED"):
                        break
                    heard_at, doing = time.monotonic(), "Waiting for problem"
                else:
                    doing = "Looking for problem"
        except Exception as error:
            if not is_unanswered(error) or time.monotonic() >= heard_at + patience:
                raise _left_to_fetch(error, receipt) from None
            doing = "Connection lost; asking again for problem"
        if not receipt.problem_id and time.monotonic() >= heard_at + patience:
            raise QpuError(
                f"We do not know whether problem {receipt.label} reached D-Wave and was charged: it is not "
                "listed there, or not yet.",
                _how_to_go_on(receipt),
            )
        progress(None, f"{doing} {receipt.job_name}")
        time.sleep(_RECONNECT_PAUSE_SECONDS)
    receipt.end_job()
    raise NoAnswerError(explain(_failure_of(problem)))


def cancel(device: Any, receipt: Receipt) -> str:
    """Ask D-Wave to drop the job, and say what came of it. The job keeps waiting unless D-Wave agrees."""
    with suppress(Exception), service.open_problems(device, receipt.region, hurry=True) as problems:
        receipt.note_id(receipt.problem_id or service.id_by_label(problems, receipt.label))
        if receipt.problem_id and problems.cancel_problems([receipt.problem_id])[0].status == "CANCELLED":
            receipt.end_job()
            return f"Problem {receipt.problem_id} was cancelled before it ran."
    return f"D-Wave did not confirm the cancellation. {how_to_fetch(receipt)}"


def how_to_fetch(receipt: Receipt) -> str:
    state = "was sent" if receipt.problem_id else "may have arrived"
    return (
        f"Problem {receipt.job_name} {state}, and its answer can be fetched without paying again: "
        f"mkcs fetch {receipt.job_name}"
    )


def _how_to_go_on(receipt: Receipt) -> str:
    return (
        "Try again later, with the account from which it was sent. To go on without its reads, and perhaps "
        f"pay for them twice: mkcs fetch {receipt.job_name} --give-up"
    )


def _wait(samples: dimod.SampleSet, receipt: Receipt, progress: Progress) -> dimod.SampleSet:
    try:
        while not samples.done():
            _note_id(samples, receipt, 0)
            progress(None, f"Waiting for problem {receipt.problem_id}" if receipt.problem_id else "Sending")
            time.sleep(_TICK_SECONDS)
    finally:
        _note_id(samples, receipt, service.HURRY_SECONDS)
    samples.resolve()
    receipt.note_id(samples.info.get("problem_id"))
    return samples


def _note_id(samples: dimod.SampleSet, receipt: Receipt, patience: float) -> None:
    with suppress(TimeoutError):
        receipt.note_id(samples.wait_id(patience))


def _is_refusal(error: Exception) -> bool:
    """D-Wave turns away the whole request, or one problem in it."""
    from dwave.cloud.exceptions import SolverFailureError

    return isinstance(error, SolverFailureError) or 400 <= (getattr(error, "error_code", 0) or 0) < 500


def _failure_of(problem: dict[str, Any]) -> Exception:
    from dwave.cloud import exceptions as cloud

    if problem["status"] == "CANCELLED":
        return cloud.CanceledFutureError()
    return cloud.SolverFailureError(problem.get("error_message") or "the problem failed")


def _left_to_fetch(error: Exception, receipt: Receipt) -> QpuError:
    if getattr(error, "error_code", None) in (HTTPStatus.NOT_FOUND, HTTPStatus.GONE):
        return QpuError(
            f"D-Wave does not know problem {receipt.job_name}, or no longer has it.", _how_to_go_on(receipt)
        )
    return QpuError(f"{explain(error).rstrip('.')}.", how_to_fetch(receipt))
