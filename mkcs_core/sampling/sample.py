"""Run a sampler on a problem."""

from contextlib import ExitStack
from dataclasses import replace
from importlib import import_module
from typing import Any

import numpy as np

from mkcs_core import limits
from mkcs_core.errors import InputError, MkcsError, TooLargeError
from mkcs_core.hardware.embedded import Embedding, Placement
from mkcs_core.hardware.embedding import check_seed, place
from mkcs_core.hardware.interactions import interactions_of
from mkcs_core.hardware.verify import embedding_fault
from mkcs_core.hardware.working_graph import WorkingGraph
from mkcs_core.problem import Problem
from mkcs_core.progress import Progress, silent
from mkcs_core.qubo.model import build_qubo
from mkcs_core.qubo.penalties.verdict import judge
from mkcs_core.sampling.draw import Draw, Order
from mkcs_core.sampling.optimum import Optimum
from mkcs_core.sampling.qpu.device import open_qpu, working_graph_of
from mkcs_core.sampling.run import Run, score_reads
from mkcs_core.sampling.samplers import DEFAULT_READS, Controls, check_count, sampler_named


def sample(
    problem: Problem,
    sampler: str = "sa",
    *,
    reads: int = DEFAULT_READS,
    seed: int = 0,
    sweeps: int | None = None,
    topology: str | None = None,
    controls: Controls | None = None,
    embedding: Embedding | Placement | None = None,
    optimum: Optimum | None = None,
    device: Any = None,
    progress: Progress = silent,
) -> Run:
    """Take reads, and score them against the true optimum of the QUBO. Local reads repeat from the seed.

    The optimum is searched for unless it is given. A sampler on a chip takes a ready `embedding`, which
    serves all penalties, or a `Placement` that says how to find one; with neither it embeds on `topology`,
    by default Pegasus. "qpu" spends quota, on the open Ocean sampler `device` or else on the one that is
    configured. If a topology is named in any of these ways, only a QPU of that topology will do.
    """
    entry, seed, controls = sampler_named(sampler), check_seed(seed), controls or Controls()
    reads = check_count("reads", reads, limits.MAX_READS)
    sweeps = check_count("sweeps", entry.sweeps if sweeps is None else sweeps, limits.MAX_SWEEPS)
    check_size(problem, sampler, reads)
    with ExitStack() as stack:
        qpu_chip = None
        if not entry.simulated:
            wanted = _topology_of(embedding) or topology
            device = stack.enter_context(open_qpu(wanted)) if device is None else device
            qpu_chip = working_graph_of(device, wanted)
        chains = None
        if entry.on_chip:
            given = embedding or Placement(topology or Placement.topology, seed=seed)
            chains = _checked_embedding(problem, given, qpu_chip, progress)
            check_size(problem, sampler, reads, chains.qubits)
        optimum = optimum or Optimum.of(judge(problem, progress=quietly(progress)))
        ising = build_qubo(problem).relabel_variables_as_integers()[0].change_vartype("SPIN")
        order = Order(problem, optimum, ising, reads, sweeps, seed, controls, chains, device, progress)
        draw = _take(entry.draw, order)
    scores, optimum = score_reads(problem, draw, optimum)
    return Run(problem, sampler, seed, sweeps, controls, optimum, draw.t_run_us, draw.bits, scores, draw.chip)


def sampling_seconds(
    problem: Problem, sampler: str, reads: int, sweeps: int | None, qubits: int = 0
) -> float:
    """A rough forecast for one core, without the embedding. `qubits` counts for a sampler on a chip."""
    entry = sampler_named(sampler)
    spins = max(qubits, problem.variable_count) + problem.coupler_count / 30
    return 1e-9 * reads * (sweeps or entry.sweeps) * spins * entry.step_ns + 2e-6 * problem.coupler_count


def check_size(problem: Problem, sampler: str, reads: int, qubits: int = 0) -> None:
    entry, variables = sampler_named(sampler), problem.variable_count
    if variables > entry.max_variables:
        raise TooLargeError(
            f"This QUBO has {variables:,} variables; {entry.title.lower()} takes {entry.max_variables:,}."
        )
    width, unit = (qubits, "qubits") if qubits else (variables, "variables")
    if reads * width > limits.MAX_SAMPLE_BITS:
        raise TooLargeError(
            f"{reads:,} reads of {width:,} {unit} are {reads * width:,} bits; "
            f"the limit is {limits.MAX_SAMPLE_BITS:,}."
        )


def quietly(progress: Progress) -> Progress:
    """For a preparatory step: its messages, without its share done or its partial results."""
    return lambda fraction, message, partial=None: progress(None, message)


def _topology_of(given: Embedding | Placement | None) -> str | None:
    if isinstance(given, Embedding):
        return given.chip.topology
    return given.topology if given else None


def _checked_embedding(
    problem: Problem, given: Embedding | Placement, qpu_chip: WorkingGraph | None, progress: Progress
) -> Embedding:
    if isinstance(given, Placement):
        given = place(problem, given, qpu_chip, progress=quietly(progress))
    if not given.found:
        raise (TooLargeError if given.status == "cannot_fit" else MkcsError)(given.reason)
    embedding = replace(given, chip=qpu_chip or given.chip)
    if fault := embedding_fault(interactions_of(problem), embedding.chains, embedding.chip):
        raise InputError(f"The embedding does not suit this problem and chip: {fault}.")
    return embedding


def _take(function: str, order: Order) -> Draw:
    if not len(order.ising):  # Ocean's samplers give no reads of an empty model, or fail
        t_run_us = order.controls.anneal_us if order.embedding else 0.0
        return Draw(np.zeros((order.reads, 0), dtype=np.int8), t_run_us)
    module, name = function.rsplit(".", 1)
    return getattr(import_module(f"mkcs_core.sampling.{module}"), name)(order)
