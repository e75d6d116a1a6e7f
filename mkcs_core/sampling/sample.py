"""Run a sampler on a problem."""

from contextlib import ExitStack
from importlib import import_module
from typing import Any

import numpy as np

from mkcs_core import limits_hardware
from mkcs_core.errors import InputError, MkcsError, TooLargeError
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.hardware.embedding import check_seed, embed
from mkcs_core.hardware.interactions import interactions_of
from mkcs_core.hardware.verify import embedding_fault
from mkcs_core.hardware.working_graph import WorkingGraph
from mkcs_core.problem import Problem
from mkcs_core.progress import Progress, silent
from mkcs_core.qubo.model import build_qubo
from mkcs_core.qubo.verdict import judge
from mkcs_core.sampling.draw import Draw, Order
from mkcs_core.sampling.optimum import Optimum
from mkcs_core.sampling.run import Run, score_reads
from mkcs_core.sampling.samplers import ANNEAL_US, DEFAULT_READS, Controls, check_count, sampler_named


def sample(
    problem: Problem,
    sampler: str = "sa",
    *,
    reads: int = DEFAULT_READS,
    seed: int = 0,
    sweeps: int | None = None,
    topology: str = "pegasus",
    controls: Controls | None = None,
    embedding: Embedding | None = None,
    optimum: Optimum | None = None,
    device: Any = None,
    progress: Progress = silent,
) -> Run:
    """Take reads, and score them against the true optimum of the QUBO. Local reads repeat from the seed.

    The optimum and, for a sampler on a chip, the embedding are searched for unless they are given. One
    embedding serves all penalties. `topology` is the emulated annealer's chip if no embedding is given.
    "qpu" spends quota, on the open Ocean sampler `device` or else on the one that is configured.
    """
    entry, seed, controls = sampler_named(sampler), check_seed(seed), controls or Controls()
    reads = check_count("reads", reads, limits_hardware.MAX_READS)
    sweeps = check_count("sweeps", entry.sweeps if sweeps is None else sweeps, limits_hardware.MAX_SWEEPS)
    check_sample_size(reads, problem.variable_count, "variables")
    with ExitStack() as stack:
        target: str | WorkingGraph = topology
        if not entry.simulated:
            from mkcs_core.sampling import qpu

            device = stack.enter_context(qpu.open_qpu()) if device is None else device
            qpu.check_reads(device, reads)
            target = qpu.working_graph_of(device)
        if entry.on_chip:
            embedding = embedding or embed(problem, target, seed=seed, progress=quietly(progress))
            _check_embedding(problem, embedding, target)
            check_sample_size(reads, embedding.qubits, "qubits")
        optimum = optimum or Optimum.of(judge(problem, progress=quietly(progress)))
        ising = build_qubo(problem).relabel_variables_as_integers()[0].change_vartype("SPIN")
        draw = _take(entry.draw, Order(ising, reads, sweeps, seed, controls, embedding, device, progress))
    scores, optimum = score_reads(problem, draw, optimum)
    return Run(problem, sampler, seed, sweeps, controls, optimum, draw.t_run_us, draw.bits, scores, draw.chip)


def check_sample_size(reads: int, width: int, unit: str) -> None:
    if reads * width > limits_hardware.MAX_SAMPLE_BITS:
        raise TooLargeError(
            f"{reads:,} reads of {width:,} {unit} are {reads * width:,} bits; "
            f"the limit is {limits_hardware.MAX_SAMPLE_BITS:,}."
        )


def quietly(progress: Progress) -> Progress:
    """For a preparatory step: its messages, without its share done or its partial results."""
    return lambda fraction, message, partial=None: progress(None, message)


def _check_embedding(problem: Problem, embedding: Embedding, target: str | WorkingGraph) -> None:
    if not embedding.found:
        raise (TooLargeError if embedding.status == "cannot_fit" else MkcsError)(embedding.reason)
    chip = target if isinstance(target, WorkingGraph) else embedding.chip
    if fault := embedding_fault(interactions_of(problem), embedding.chains, chip):
        raise InputError(f"The embedding does not suit this problem and chip: {fault}.")


def _take(function: str, order: Order) -> Draw:
    if not len(order.ising):  # Ocean's samplers give no reads of an empty model, or fail
        return Draw(np.zeros((order.reads, 0), dtype=np.int8), ANNEAL_US if order.embedding else 0.0)
    module, name = function.split(".")
    return getattr(import_module(f"mkcs_core.sampling.{module}"), name)(order)
