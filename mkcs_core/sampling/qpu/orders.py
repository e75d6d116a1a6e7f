"""An order of reads: as many jobs as it takes, one after another."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from mkcs_core.hardware.interactions import interactions_of
from mkcs_core.hardware.verify import embedding_fault
from mkcs_core.progress import Progress
from mkcs_core.sampling.draw import Draw, Order
from mkcs_core.sampling.qpu import jobs
from mkcs_core.sampling.qpu.device import solver_name
from mkcs_core.sampling.qpu.errors import NoAnswerError, QpuError, quiet_log
from mkcs_core.sampling.qpu.fitting import fitted_program, reads_per_job
from mkcs_core.sampling.qpu.keeping import keep_answer, kept_run, settle
from mkcs_core.sampling.qpu.paid_files import RECEIPT, new_name, order_key, paid_files, paid_folder
from mkcs_core.sampling.qpu.receipts import Receipt, attending
from mkcs_core.sampling.run import Run
from mkcs_core.wording import counted


def submit(order: Order) -> Draw:
    """Take the reads. An equal order that was cut off is carried on, so trying again never pays twice."""
    device = order.device
    with quiet_log(), _receipt_for(order) as receipt:
        wanted = fitted_program(device, order.ising, receipt.embedding, order.controls)
        most = reads_per_job(device, receipt.embedding.qubits, order.controls.anneal_us)
        receipt.chain_strength, receipt.scale = wanted.chain_strength, wanted.scale
        run = kept_run(receipt, order.optimum)
        try:
            if receipt.label:
                with suppress(NoAnswerError):
                    run = settle(device, receipt, run, order.optimum, order.progress)
            while run is None or run.reads < order.reads:
                done = run.reads if run else 0
                left = order.reads - done
                size = math.ceil(left / math.ceil(left / most))
                answer = jobs.send(device, receipt, wanted.ising, size, _from(done / order.reads, order))
                run = keep_answer(receipt, run, answer, order.optimum)
        except KeyboardInterrupt:
            outcome = jobs.cancel(device, receipt) if receipt.path.exists() else ""
            raise KeyboardInterrupt(f"{_what_is_kept(receipt, run)}{outcome}".strip()) from None
        except QpuError as error:
            raise QpuError(f"{_what_is_kept(receipt, run)}{error}") from None
    return Draw(run.bits, run.t_run_us, run.chip)


@contextmanager
def _receipt_for(order: Order) -> Iterator[Receipt]:
    assert order.embedding
    chip, solver = order.embedding.chip, solver_name(order.device)
    key = order_key(order.problem, order.reads, order.controls)
    for path in paid_files(RECEIPT, key, chip.topology):
        with attending(path) as ours:
            if ours and path.exists():
                earlier = Receipt.read(path)
                fault = embedding_fault(interactions_of(order.problem), earlier.embedding.chains, chip)
                if fault or earlier.solver != solver:
                    raise QpuError(
                        f"The QPU has changed since this order was cut off. {jobs.how_to_fetch(earlier)}"
                    )
                yield earlier
                return
    path = paid_folder() / f"{new_name(order.problem, key, chip.topology)}{RECEIPT}"
    with attending(path):
        yield Receipt(
            path, order.problem, order.controls, order.embedding, order.reads, order.seed, solver, 0.0, 0.0
        )


def _what_is_kept(receipt: Receipt, run: Run | None) -> str:
    return f"Kept {counted(run.reads, 'read')} in {receipt.reads_path}. " if run else ""


def _from(share: float, order: Order) -> Progress:
    return lambda fraction, message, partial=None: order.progress(share, message)
