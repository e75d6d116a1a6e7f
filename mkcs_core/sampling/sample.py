"""Run a sampler on a problem."""

from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from dataclasses import replace
from importlib import import_module
from typing import Any

import dimod
import numpy as np

from mkcs_core import limits
from mkcs_core.annealing.schedules.initial_state import initial_bits
from mkcs_core.annealing.schedules.points import as_anneal_schedule
from mkcs_core.checks import check_seed, check_type, check_whole, shown
from mkcs_core.errors import CallError, InputError, MkcsError, TooLargeError
from mkcs_core.hardware.chips import chip_named
from mkcs_core.hardware.embedded import Embedding, Placement
from mkcs_core.hardware.embedding import place
from mkcs_core.hardware.interactions import interactions_of
from mkcs_core.hardware.verify import embedding_fault
from mkcs_core.hardware.working_graph import WorkingGraph
from mkcs_core.problem import Problem, check_problem
from mkcs_core.progress import Progress
from mkcs_core.progress_bar import reporting
from mkcs_core.qubo.model import build_qubo
from mkcs_core.qubo.penalties.verdict import judge
from mkcs_core.sampling.dimod_samplers import anneal_parameters, is_dimod_sampler, run_dimod_sampler
from mkcs_core.sampling.draw import Draw, DrawRequest
from mkcs_core.sampling.optimum import Optimum
from mkcs_core.sampling.qpu.batches import one_batch
from mkcs_core.sampling.qpu.device import open_qpu, working_graph_of
from mkcs_core.sampling.run import Run
from mkcs_core.sampling.samplers import (
    DEFAULT_READS,
    SAMPLERS,
    Controls,
    check_follows_schedules,
    sampler_named,
)
from mkcs_core.sampling.scored import score_reads
from mkcs_core.wording import counted


class UnsuitableEmbeddingError(InputError):
    """Ready chains do not fit the problem or the chip."""


def sample(
    problem: Problem,
    sampler: str | dimod.Sampler = "sa",
    *,
    reads: int = DEFAULT_READS,
    seed: int = 0,
    sweeps: int | None = None,
    topology: str | None = None,
    controls: Controls | None = None,
    embedding: Embedding | Mapping[str, Iterable[int]] | Placement | None = None,
    optimum: Optimum | None = None,
    device: Any = None,
    anneal_schedule: Iterable[Iterable[float]] | None = None,
    initial_state: Any = None,
    progress: Progress | bool = True,
    **parameters: Any,
) -> Run:
    """Take reads, and score them against the true optimum of the QUBO.

    Parameters
    ----------
    problem : Problem
        The graph, the number of colours, the form and the penalties.
    sampler : str or dimod.Sampler
        "sa" (simulated annealing), "tabu", "sqa" (simulated quantum annealing), "emulated" (a simulated
        annealer with chains and noise), "qpu" (a real one, which spends quota), or any dimod sampler.
    reads : int
        How many. A dimod sampler gets this as `num_reads`, if it has that parameter.
    seed : int
        Local reads repeat from it. A dimod sampler gets it if it has a `seed`.
    sweeps : int, optional
        The effort of one read. A dimod sampler gets it as `num_sweeps`.
    topology : {"chimera", "pegasus", "zephyr"}, optional
        The chip of "emulated", by default Pegasus. If this or `embedding` names one, only a QPU of that
        topology will do for "qpu".
    controls : Controls, optional
        The settings of "emulated" and "qpu".
    embedding : Embedding, mapping or Placement, optional
        For a sampler on a chip: ready chains, which serve all penalties, or how to find them. Without it
        they are searched for. A structured dimod sampler takes ready chains too.
    optimum : Optimum, optional
        The `optimum` of an earlier run of this very problem, which spares the search for it.
    device : dwave.system.DWaveSampler, optional
        An open QPU for "qpu", in place of the one that Ocean is configured for.
    anneal_schedule : list of (float, float), optional
        Ocean's points (time in µs, s), for a pause, a quench or a reverse anneal. Only "qpu" and a dimod
        sampler with such a parameter can follow one.
    initial_state : mapping or array_like, optional
        Where each read of a reverse anneal starts: a colouring (label → colour), a state as for `score`,
        or a dimod sample. Slacks that are not given take their best values.
    progress : bool or Progress
        Whether a long call shows a bar, or a function to report to.
    **parameters
        Passed on to a dimod sampler, such as `chain_strength`.

    Returns
    -------
    Run
        `ground.p` is the share of reads at the true optimum, never at the best energy that was seen.

    Raises
    ------
    InputError
        If an argument is not valid, or the sampler cannot follow the anneal schedule.
    TooLargeError
        If the reads or the embedding cannot fit.
    MkcsError
        If no embedding is found, or the QPU fails.

    Examples
    --------
    >>> import dimod
    >>> from mkcs_core import Problem, sample
    >>> problem = Problem("cycle:5", k=1)
    >>> len(sample(problem, "sa", reads=20).best_coloring)
    2
    >>> sample(problem, dimod.ExactSolver()).ground.hits
    5
    """
    check_problem(problem)
    check_type("The controls", controls, Controls | None, "a Controls")
    check_type(
        "The embedding", embedding, Embedding | Mapping | Placement | None, "an Embedding or a mapping"
    )
    check_type("The optimum", optimum, Optimum | None, "the `optimum` of an earlier run")
    reads, seed = check_whole("The number of reads", reads, 1, limits.MAX_READS), check_seed(seed)
    if sweeps is not None:
        sweeps = check_whole("The number of sweeps", sweeps, 1, limits.MAX_SWEEPS)
    if not isinstance(sampler, str):
        _check_dimod_call(sampler, topology=topology, controls=controls, device=device)
        mapping = _as_mapping(problem, embedding)
        controls, anneal = anneal_parameters(problem, sampler, anneal_schedule, initial_state, parameters)
        with reporting(progress, "Sampling") as report:
            optimum = optimum or Optimum.of(judge(problem, progress=quietly(report)))
            return run_dimod_sampler(
                problem,
                sampler,
                optimum,
                mapping,
                controls,
                reads=reads,
                seed=seed,
                sweeps=sweeps,
                parameters=parameters | anneal,
                progress=report,
            )
    entry, controls = sampler_named(sampler), controls or Controls()
    if parameters:
        raise CallError(
            f"sample() has no argument {min(parameters)!r}; only a dimod sampler takes further ones."
        )
    controls = _with_anneal(problem, sampler, controls, anneal_schedule, initial_state)
    if topology is not None and entry.simulated:
        chip_named(topology)
    sweeps = sweeps or entry.sweeps
    check_size(problem, sampler, reads)
    with one_batch(), ExitStack() as stack:
        report = stack.enter_context(reporting(progress, "Sampling"))
        qpu_chip, wanted = None, _topology_of(embedding) or topology
        if not entry.simulated:
            device = stack.enter_context(open_qpu(wanted)) if device is None else device
            qpu_chip = working_graph_of(device, wanted)
        chains = None
        if entry.on_chip:
            if isinstance(embedding, Mapping):
                embedding = Embedding.from_dict(
                    problem, embedding, qpu_chip or topology or Placement.topology
                )
            given = embedding or Placement(topology or Placement.topology, seed=seed)
            chains = _checked_embedding(problem, given, qpu_chip, report)
            check_size(problem, sampler, reads, chains.qubits)
        optimum = optimum or Optimum.of(judge(problem, progress=quietly(report)))
        ising = build_qubo(problem).relabel_variables_as_integers()[0].change_vartype("SPIN")
        request = DrawRequest(
            problem, optimum, ising, reads, sweeps, seed, controls, chains, device, report, wanted
        )
        draw = _take(entry.draw, request)
        scores, optimum = score_reads(problem, draw, optimum)
    taken = draw.t_run_us, draw.bits, scores, draw.chip
    return Run(problem, sampler, seed, sweeps, controls, optimum, *taken, notes=draw.notes)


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


def _with_anneal(problem: Problem, sampler: str, controls: Controls, schedule: Any, state: Any) -> Controls:
    changes: dict[str, Any] = {}
    if schedule is not None:
        changes["anneal_schedule"] = as_anneal_schedule(schedule).points
    if state is not None:
        changes["initial_state"] = tuple(initial_bits(problem, state).tolist())
    if changes or controls.anneal_schedule:
        check_follows_schedules(sampler)
    controls = replace(controls, **changes)
    if controls.initial_state is not None and len(controls.initial_state) != problem.variable_count:
        raise InputError(
            f"The initial state has {counted(len(controls.initial_state), 'bit')}, "
            f"and this QUBO {counted(problem.variable_count, 'variable')}."
        )
    return controls


def _check_dimod_call(sampler: object, **only_for_ours: object) -> None:
    if not is_dimod_sampler(sampler):
        raise InputError(
            f"The sampler must be one of {', '.join(SAMPLERS)}, or an instance of a dimod sampler, "
            f"not {shown(sampler)}."
        )
    for name, value in only_for_ours.items():
        if value is not None:
            raise InputError(
                f"{name}={shown(value)} is for the named samplers. A dimod sampler takes its own parameters."
            )


def _as_mapping(problem: Problem, given: Any) -> Mapping[str, Any] | None:
    if isinstance(given, Placement):
        raise InputError("A dimod sampler takes a ready embedding or none, not a Placement.")
    if not isinstance(given, Embedding):
        return given
    return (given if given.problem else replace(given, problem=problem)).to_dict()


def _topology_of(given: object) -> str | None:
    if isinstance(given, Embedding):
        return given.chip.topology
    return given.topology if isinstance(given, Placement) else None


def _checked_embedding(
    problem: Problem, given: Embedding | Placement, qpu_chip: WorkingGraph | None, progress: Progress
) -> Embedding:
    if isinstance(given, Placement):
        given = place(problem, given, qpu_chip, progress=quietly(progress))
    if not given.found:
        raise (TooLargeError if given.status == "cannot_fit" else MkcsError)(given.reason)
    embedding = replace(given, chip=qpu_chip or given.chip)
    if fault := embedding_fault(interactions_of(problem), embedding.chains, embedding.chip):
        raise UnsuitableEmbeddingError(f"The embedding does not suit this problem and chip: {fault}.")
    return embedding


def _take(function: str, request: DrawRequest) -> Draw:
    if not len(request.ising):  # Ocean's samplers give no reads of an empty model, or fail
        t_run_us = request.controls.anneal_us if request.embedding else 0.0
        return Draw(np.zeros((request.reads, 0), dtype=np.int8), t_run_us)
    module, name = function.rsplit(".", 1)
    return getattr(import_module(f"mkcs_core.sampling.{module}"), name)(request)
