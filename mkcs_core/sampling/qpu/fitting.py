"""Keeping a problem within the limits that a QPU reports: its ranges, its anneals, and a job's length.

h_range, extended_j_range                    the problem is scaled until it fills one
per_qubit_ or per_group_coupling_range       it is scaled down further if needed
num_reads_range, problem_run_duration_range  the reads are split, by the solver's estimate of their time
annealing_time_range                         bounds the anneal's length, and its slope by 1 / shortest
max_anneal_schedule_points                   bounds the points; a reverse anneal may have one more
"""

import math
from dataclasses import replace
from itertools import pairwise
from typing import Any

import dimod

from mkcs_core.annealing.schedules.points import AnnealSchedule, fault_at
from mkcs_core.errors import InputError
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.sampling.on_chip import Program, program
from mkcs_core.sampling.samplers import Controls

# Rounding must not carry a scaled coefficient past the end of its range.
_RANGE_MARGIN = 1 - 1e-9
# The service makes its own estimate of a job's length, which may differ a little from the solver's.
_DURATION_MARGIN = 0.98
# Without a solver's own timing: an Advantage's time to be programmed, and its longest readout and delay.
_PROGRAMMING_US = 15_000.0
_READOUT_US = 260.0
_JOB_US, _JOB_READS = 1e6, 10_000
_TIME_DECIMALS = 2  # the service rounds times in µs to these


def fitted_program(
    device: Any, ising: dimod.BinaryQuadraticModel, embedding: Embedding, controls: Controls
) -> Program:
    """Scaling is done here and not by the QPU, so that the run can report it."""
    properties = device.properties
    j_range = tuple(properties["j_range"])
    ranges = replace(
        CHIPS[embedding.chip.topology],
        h_range=tuple(properties["h_range"]),
        j_range=j_range,
        extended_j_range=tuple(properties.get("extended_j_range", j_range)),
    )
    wanted = program(ising, embedding, controls, ranges)
    room = _RANGE_MARGIN / max(1.0, _coupling_fill(wanted, properties))
    wanted.ising.scale(room)
    return replace(wanted, scale=wanted.scale * room)


def _coupling_fill(wanted: Program, properties: dict[str, Any]) -> float:
    """An Advantage bounds the sum of each qubit's couplers, and an Advantage2 that of each half of them."""
    from dwave.system.coupling_groups import coupling_groups

    couplers, fills = wanted.ising.adj, [0.0]
    if allowed := properties.get("per_qubit_coupling_range"):
        fills += [_fill(sum(couplers[qubit].values()), allowed) for qubit in wanted.qubits]
    if allowed := properties.get("per_group_coupling_range"):
        groups = coupling_groups(wanted.embedding.chip.to_networkx().subgraph(wanted.qubits))
        fills += [_fill(sum(couplers[p].get(q, 0.0) for p, q in group), allowed) for group in groups]
    return max(fills)


def _fill(total: float, allowed: tuple[float, float]) -> float:
    return max(total / allowed[0], total / allowed[1])


def fitted_anneal(device: Any, embedding: Embedding, controls: Controls) -> dict[str, Any]:
    """The solver's parameters for the course of each anneal. Refuses one that the solver would."""
    anneal_us = controls.anneal_us
    shortest, longest = device.properties.get("annealing_time_range", (0, math.inf))
    in_range = shortest <= anneal_us <= longest
    if controls.anneal_schedule is None:
        if not in_range:
            raise InputError(f"This QPU anneals for {shortest:g} to {longest:g} µs, not {anneal_us:g}.")
        return {"annealing_time": anneal_us}
    schedule = AnnealSchedule(controls.anneal_schedule)
    parameters: dict[str, Any] = {"anneal_schedule": schedule.to_list()}
    if controls.initial_state is not None:
        # Ocean marks all other qubits as unused.
        chains = zip(embedding.chains, controls.initial_state, strict=True)
        parameters["initial_state"] = {qubit: 2 * bit - 1 for chain, bit in chains for qubit in chain}
        parameters["reinitialize_state"] = True  # the default, but not that of Ocean's estimate of the time
    if lacking := sorted(parameters.keys() - device.parameters.keys()):
        raise InputError(f"This QPU has no {lacking[0]}, so it cannot follow the anneal schedule.")
    points = schedule.points
    most = device.properties.get("max_anneal_schedule_points", len(points)) + schedule.is_reverse
    if len(points) > most:
        raise fault_at(points, most, f"is past the {most} points that this QPU takes")
    if not in_range:
        raise fault_at(
            points, len(points) - 1, f"must end this QPU's anneal at {shortest:g} to {longest:g} µs"
        )
    for index, ((t_before, s_before), (t, s)) in enumerate(pairwise(points), 1):
        span = min(t - t_before, round(t, _TIME_DECIMALS) - round(t_before, _TIME_DECIMALS))
        needed = max(abs(s - s_before) * shortest, 10**-_TIME_DECIMALS)
        if span < needed * _RANGE_MARGIN:
            fault = (
                f"comes too soon: this QPU needs {needed:g} µs from the one before, and times in hundredths"
            )
            raise fault_at(points, index, fault)
    return parameters


def reads_per_job(device: Any, qubits: int, anneal_us: float, anneal: dict[str, Any]) -> int:
    """The most reads that the solver takes at once, by number and by running time."""
    properties = device.properties
    try:
        one, two = (float(device.solver.estimate_qpu_access_time(qubits, n, **anneal)) for n in (1, 2))
    except (AttributeError, KeyError, ValueError):  # no timing data, or a model that Ocean does not know
        one, two = (typical_access_us(n, anneal_us) for n in (1, 2))
    allowed = _DURATION_MARGIN * properties.get("problem_run_duration_range", (0, _JOB_US))[1]
    in_time = max(1, 1 + int((allowed - one) // (two - one)))
    return int(min(in_time, properties.get("num_reads_range", (1, in_time))[1]))


def typical_access_us(reads: int, anneal_us: float) -> float:
    """The quota that an order spends, for when no solver can be asked. Each job is programmed anew.

    It assumes a full Advantage. A small problem is read out faster, and another model may take longer to
    program.
    """
    each = anneal_us + _READOUT_US
    most = min(_JOB_READS, max(1, (_DURATION_MARGIN * _JOB_US - _PROGRAMMING_US) // each))
    return math.ceil(reads / most) * _PROGRAMMING_US + reads * each
