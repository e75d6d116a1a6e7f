"""Reads from any dimod sampler."""

import inspect
import time
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import dimod

from mkcs_core.annealing.schedules.initial_state import initial_bits
from mkcs_core.checks import check_type
from mkcs_core.errors import InputError
from mkcs_core.hardware.embedded import named_chains
from mkcs_core.problem import Problem
from mkcs_core.progress import Progress
from mkcs_core.qubo.model import build_qubo, variable_names
from mkcs_core.sampling.optimum import Optimum
from mkcs_core.sampling.run import Run
from mkcs_core.sampling.sample_sets.scoring import scored_run
from mkcs_core.sampling.samplers import Controls
from mkcs_core.wording import counted


def is_dimod_sampler(thing: object) -> bool:
    return (
        not isinstance(thing, type)
        and callable(getattr(thing, "sample", None))
        and hasattr(thing, "parameters")
    )


def anneal_parameters(
    problem: Problem, sampler: Any, schedule: Any, state: Any, others: Mapping[str, Any]
) -> tuple[Controls, dict[str, Any]]:
    """What the run records of a schedule and an initial state, and what the sampler gets of them.

    Whatever is already in Ocean's form is passed on untouched.
    """
    wanted = {"anneal_schedule": schedule, "initial_state": state}
    given = {key: value for key, value in wanted.items() if value is not None}
    if not given:
        return Controls(), given
    known = {*sampler.parameters, *inspect.signature(sampler.sample).parameters}
    if lacking := sorted(given.keys() - known):  # dimod's samplers would only warn
        raise InputError(f"{type(sampler).__name__} has no {lacking[0]}, so it cannot follow one.")
    if "anneal_schedule" not in known:  # it is no annealer, and its initial state is its own affair
        return Controls(), given
    if schedule is not None and others.get("annealing_time") is not None:
        raise InputError("An anneal schedule sets the time; leave out annealing_time.")
    bits = None if state is None else tuple(initial_bits(problem, state).tolist())
    controls, names = Controls(anneal_schedule=schedule, initial_state=bits), variable_names(problem)
    if not isinstance(schedule, list):
        given["anneal_schedule"] = [list(point) for point in controls.anneal_schedule or ()]
    if bits is not None and not (isinstance(state, Mapping) and set(state) == set(names)):
        given["initial_state"] = dict(zip(names, bits, strict=True))
    return controls, given


def run_dimod_sampler(
    problem: Problem,
    sampler: Any,
    optimum: Optimum,
    chains: Mapping[str, Any] | None,
    controls: Controls,
    *,
    reads: int,
    seed: int,
    sweeps: int | None,
    parameters: Mapping[str, Any],
    progress: Progress,
) -> Run:
    """`reads` and `seed` reach the sampler if it has such parameters. `parameters` always do, and win."""
    model, name = build_qubo(problem), type(sampler).__name__
    if not model.num_variables:
        raise InputError(f"The graph has no vertices, so there is nothing for {name} to sample.")
    sampler = _embedded(sampler, problem, model, chains)
    if sweeps is not None and "num_sweeps" not in sampler.parameters:
        raise InputError(f"{name} has no num_sweeps, so it cannot take sweeps={sweeps}.")
    offered = {"num_reads": reads, "num_sweeps": sweeps, "seed": seed, "return_embedding": True}
    given = {key: value for key, value in offered.items() if key in sampler.parameters and value is not None}
    given |= parameters
    progress(None, f"Waiting for {name}")
    started = time.perf_counter()
    samples = sampler.sample(model, **given)
    check_type(f"The answer of {name}", samples, dimod.SampleSet, "a dimod SampleSet")
    samples.resolve()
    elapsed_us = 1e6 * (time.perf_counter() - started)
    # Ocean's composite for spin reversals takes `num_reads` anew for each of them.
    requested = (given.get("num_reads") or 0) * (given.get("num_spin_reversal_transforms") or 1)
    run = scored_run(problem, samples, optimum, False, requested)
    notes = run.notes
    if "num_reads" not in given:
        notes += (f"{name} has no num_reads, and gave {counted(run.reads, 'read')}.",)
    t_run_us = run.t_run_us if run.timed else elapsed_us / run.reads
    return replace(
        run,
        seed=seed,
        sweeps=sweeps or 0,
        controls=controls if controls.anneal_schedule else run.controls,
        t_run_us=controls.anneal_us if controls.anneal_schedule and not run.simulated else t_run_us,
        notes=notes,
        sampler_class=name,
    )


def _embedded(
    sampler: Any, problem: Problem, model: dimod.BinaryQuadraticModel, chains: Mapping[str, Any] | None
) -> Any:
    """A sampler of qubits gets one of Ocean's embedding composites."""
    qubits = sampler.nodelist if isinstance(sampler, dimod.Structured) else None
    if not qubits or set(model.variables) <= set(qubits):
        if chains is not None:
            raise InputError(f"{type(sampler).__name__} takes variables and not qubits; leave embedding out.")
        return sampler
    from dwave.embedding import verify_embedding
    from dwave.embedding.exceptions import EmbeddingError
    from dwave.system import EmbeddingComposite, FixedEmbeddingComposite

    if chains is None:
        return EmbeddingComposite(sampler)
    faults = []
    for named in named_chains(problem, chains):
        try:
            verify_embedding(named, dimod.to_networkx_graph(model), sampler.to_networkx_graph())
        except EmbeddingError as error:
            faults.append(error)
        else:
            return FixedEmbeddingComposite(sampler, named)
    raise InputError(f"The embedding does not suit this problem and sampler: {faults[0]}.")
