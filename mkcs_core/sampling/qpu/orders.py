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
from mkcs_core.sampling.draw import Draw, Order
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


def submit(order: Order) -> Draw:
    """Take the reads. An equal order that is still open is carried on, so trying again never pays twice."""
    with quiet_log(), one_batch() as batch:
        receipt = _receipt_for(order, batch)
        try:
            run = _paid_before(order, receipt)
            before = run.reads if run else 0
            if run is None or before < order.reads:
                run = _send_the_rest(order, receipt, run)
        except KeyboardInterrupt:
            outcome = jobs.cancel(order.device, receipt) if receipt.waiting else ""
            raise KeyboardInterrupt(f"{what_is_kept(receipt)}{outcome}".strip()) from None
        except QpuError as error:
            raise QpuError(error.cause, error.advice, what_is_kept(receipt)) from None
        batch.filled.append(receipt.path)
    note = f"This order was cut off earlier, and keeps the {counted(before, 'read')} that it had paid for."
    return Draw(run.bits, run.t_run_us, run.chip, (note,) if before else ())


def _receipt_for(order: Order, batch: Batch) -> Receipt:
    """Equal orders within one batch each have their own, the oldest first."""
    assert order.embedding
    key = order_key(order.problem, order.reads, order.controls)
    for path in reversed(paid_files(RECEIPT, key, order.topology or ANY_TOPOLOGY)):
        if path not in batch.filled:
            batch.attend(path, order.progress)
            if path.exists():
                return Receipt.read(path)
    path = paid_folder() / f"{new_name(order.problem, key, order.embedding.chip.topology)}{RECEIPT}"
    batch.attend(path, order.progress)
    solver = solver_name(order.device)
    return Receipt(
        path, order.problem, order.controls, order.embedding, order.reads, order.seed, solver, 0, 0
    )


def _paid_before(order: Order, receipt: Receipt) -> Run | None:
    run = kept_run(receipt, order.optimum)
    if receipt.waiting:
        with suppress(NoAnswerError):
            run = keep_answer(
                receipt, run, jobs.collect(order.device, receipt, order.progress), order.optimum
            )
    return run


def _send_the_rest(order: Order, receipt: Receipt, run: Run | None) -> Run:
    """One order's reads all come from one solver and the same chains."""
    assert order.embedding
    device, chip = order.device, order.embedding.chip
    if run is None:
        receipt.embedding, receipt.solver = order.embedding, solver_name(device)
    chains = receipt.embedding.chains
    if receipt.solver != solver_name(device) or embedding_fault(interactions_of(order.problem), chains, chip):
        raise QpuError(
            f"The rest needs {receipt.solver} with the same qubits, but the QPU has changed.",
            f"Try again later, or close the order to start anew: mkcs fetch {receipt.job_name} --give-up",
        )
    receipt.embedding = replace(receipt.embedding, chip=chip)
    wanted = fitted_program(device, order.ising, receipt.embedding, order.controls)
    anneal = fitted_anneal(device, receipt.embedding, order.controls)
    most = reads_per_job(device, receipt.embedding.qubits, order.controls.anneal_us, anneal)
    receipt.chain_strength, receipt.scale = wanted.chain_strength, wanted.scale
    while run is None or run.reads < order.reads:
        done = run.reads if run else 0
        left = order.reads - done
        size = math.ceil(left / math.ceil(left / most))
        answer = jobs.send(device, receipt, wanted.ising, size, anneal, _from(done / order.reads, order))
        run = keep_answer(receipt, run, answer, order.optimum)
    return run


def _from(share: float, order: Order) -> Progress:
    return lambda fraction, message, partial=None: order.progress(share, message)
