"""An order of reads: as many jobs as it takes, one after another.

The reads are split into the fewest equal jobs that fit. Two orders are equal if their `order_key` and
topology are. If the QPU or the order's qubits have gone, the reads so far stay, and the order waits until it
is given up.
"""

import math
from contextlib import suppress
from dataclasses import replace

from mkcs_core.hardware.interactions import interactions_of
from mkcs_core.hardware.verify import embedding_fault
from mkcs_core.progress import Progress
from mkcs_core.sampling.draw import Draw, DrawRequest
from mkcs_core.sampling.qpu import jobs
from mkcs_core.sampling.qpu.batches import Batch, one_batch
from mkcs_core.sampling.qpu.device import ANY_TOPOLOGY, solver_name
from mkcs_core.sampling.qpu.errors import NoAnswerError, QpuError, quiet_log
from mkcs_core.sampling.qpu.fitting import fitted_anneal, fitted_program, reads_per_job
from mkcs_core.sampling.qpu.keeping import keep_answer, kept_run, what_is_kept
from mkcs_core.sampling.qpu.paid_files import RECEIPT, new_name, order_key, paid_files, paid_folder
from mkcs_core.sampling.qpu.receipts import Receipt
from mkcs_core.sampling.run import Run
from mkcs_core.wording import counted


def submit(request: DrawRequest) -> Draw:
    """Take the reads. An equal order that is still open is carried on, so trying again never pays twice."""
    with quiet_log(), one_batch() as batch:
        receipt = _receipt_for(request, batch)
        try:
            run = _paid_before(request, receipt)
            before = run.reads if run else 0
            if run is None or before < request.reads:
                run = _send_the_rest(request, receipt, run)
        except KeyboardInterrupt:
            outcome = jobs.cancel(request.device, receipt) if receipt.waiting else ""
            raise KeyboardInterrupt(f"{what_is_kept(receipt)}{outcome}".strip()) from None
        except QpuError as error:
            raise QpuError(error.cause, error.advice, what_is_kept(receipt)) from None
        batch.filled.append(receipt.path)
    note = f"This order was cut off earlier, and keeps the {counted(before, 'read')} that it had paid for."
    return Draw(run.bits, run.t_run_us, run.chip, (note,) if before else ())


def _receipt_for(request: DrawRequest, batch: Batch) -> Receipt:
    """Equal orders within one batch each have their own, the oldest first."""
    assert request.embedding
    key = order_key(request.problem, request.reads, request.controls)
    for path in reversed(paid_files(RECEIPT, key, request.topology or ANY_TOPOLOGY)):
        if path not in batch.filled:
            batch.attend(path, request.progress)
            if path.exists():
                return Receipt.read(path)
    path = paid_folder() / f"{new_name(request.problem, key, request.embedding.chip.topology)}{RECEIPT}"
    batch.attend(path, request.progress)
    solver = solver_name(request.device)
    return Receipt(
        path, request.problem, request.controls, request.embedding, request.reads, request.seed, solver, 0, 0
    )


def _paid_before(request: DrawRequest, receipt: Receipt) -> Run | None:
    run = kept_run(receipt, request.optimum)
    if receipt.waiting:
        with suppress(NoAnswerError):
            run = keep_answer(
                receipt, run, jobs.collect(request.device, receipt, request.progress), request.optimum
            )
    return run


def _send_the_rest(request: DrawRequest, receipt: Receipt, run: Run | None) -> Run:
    """One order's reads all come from one solver and the same chains."""
    assert request.embedding
    device, chip = request.device, request.embedding.chip
    if run is None:
        receipt.embedding, receipt.solver = request.embedding, solver_name(device)
    chains = receipt.embedding.chains
    if receipt.solver != solver_name(device) or embedding_fault(
        interactions_of(request.problem), chains, chip
    ):
        raise QpuError(
            f"The rest needs {receipt.solver} with the same qubits, but the QPU has changed.",
            f"Try again later, or close the order to start anew: mkcs fetch {receipt.job_name} --give-up",
        )
    receipt.embedding = replace(receipt.embedding, chip=chip)
    wanted = fitted_program(device, request.ising, receipt.embedding, request.controls)
    anneal = fitted_anneal(device, receipt.embedding, request.controls)
    most = reads_per_job(device, receipt.embedding.qubits, request.controls.anneal_us, anneal)
    receipt.chain_strength, receipt.scale = wanted.chain_strength, wanted.scale
    while run is None or run.reads < request.reads:
        done = run.reads if run else 0
        left = request.reads - done
        size = math.ceil(left / math.ceil(left / most))
        answer = jobs.send(device, receipt, wanted.ising, size, anneal, _from(done / request.reads, request))
        run = keep_answer(receipt, run, answer, request.optimum)
    return run


def _from(share: float, request: DrawRequest) -> Progress:
    return lambda fraction, message, partial=None: request.progress(share, message)
