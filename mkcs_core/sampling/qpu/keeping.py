"""Adding each job's answer to its order's file of reads."""

import json
from dataclasses import replace

import dimod
import numpy as np

from mkcs_core.data_folder import write_whole
from mkcs_core.errors import InputError, MkcsError
from mkcs_core.sampling.draw import bits_of
from mkcs_core.sampling.export import sample_set
from mkcs_core.sampling.on_chip import Program
from mkcs_core.sampling.optimum import Optimum
from mkcs_core.sampling.qpu import jobs
from mkcs_core.sampling.qpu.errors import NoAnswerError
from mkcs_core.sampling.qpu.receipts import Receipt, unwritable
from mkcs_core.sampling.run import Run
from mkcs_core.sampling.sample_sets.reading import read_sample_set
from mkcs_core.sampling.sample_sets.scoring import run_from_sample_set
from mkcs_core.sampling.scored import score_reads
from mkcs_core.wording import counted


def kept_run(receipt: Receipt, optimum: Optimum) -> Run | None:
    if not receipt.reads_path.exists():
        return None
    run = run_from_sample_set(receipt.problem, read_sample_set(receipt.reads_path), optimum=optimum)
    if not run.chip:  # adding to it would write over reads that cannot be carried along
        raise InputError(f"{receipt.reads_path} was changed while its order was unfinished. Move it away.")
    return run


def what_is_kept(receipt: Receipt) -> str:
    """A sentence to begin a message with, if any reads are kept."""
    if not (kept := receipt.reads_kept):
        return ""
    return (
        f"Kept {counted(kept, 'read')} in {receipt.reads_path}. Repeating the order pays only for the rest. "
    )


def keep_answer(receipt: Receipt, earlier: Run | None, answer: dimod.SampleSet, optimum: Optimum) -> Run:
    """The job ends only once its answer is on disk."""
    if earlier and earlier.chip and receipt.job_name in earlier.chip.problem_ids:
        receipt.end_job()  # a process died between its two writes
        return earlier
    qubits = [qubit for chain in receipt.embedding.chains for qubit in chain]
    qubit_bits, problem_ids = bits_of(answer, qubits), (receipt.job_name,)
    if not len(qubit_bits):
        receipt.end_job()
        raise NoAnswerError(f"Problem {receipt.job_name} came back without reads.")
    if earlier and earlier.chip:
        qubit_bits = np.concatenate([earlier.chip.qubit_bits, qubit_bits])
    known_ids = earlier.chip.problem_ids if earlier and earlier.chip else ()
    as_sent = Program(receipt.embedding, qubits, dimod.BQM("SPIN"), receipt.chain_strength, receipt.scale)
    draw = as_sent.resolve(qubit_bits, receipt.controls.anneal_us, receipt.solver)
    assert draw.chip
    chip = replace(draw.chip, problem_ids=known_ids + problem_ids)
    scores, optimum = score_reads(receipt.problem, draw, optimum)
    run = Run(
        receipt.problem,
        "qpu",
        receipt.seed,
        1,
        receipt.controls,
        optimum,
        draw.t_run_us,
        draw.bits,
        scores,
        chip,
    )
    samples = sample_set(run)
    samples.info["mkcs"]["reads_ordered"] = receipt.reads
    try:
        write_whole(receipt.reads_path, json.dumps(samples.to_serializable()).encode())
    except OSError as error:
        raise MkcsError(f"{unwritable(receipt.path, error)} {jobs.how_to_fetch(receipt)}") from None
    receipt.end_job()
    return run
