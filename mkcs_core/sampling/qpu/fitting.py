"""Keeping a problem within the limits that a QPU reports: its ranges, and the length of one job."""

import math
from dataclasses import replace
from typing import Any

import dimod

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


def reads_per_job(device: Any, qubits: int, anneal_us: float) -> int:
    """The most reads that the solver takes at once, by number and by running time."""
    properties = device.properties
    shortest, longest = properties.get("annealing_time_range", (anneal_us, anneal_us))
    if not shortest <= anneal_us <= longest:
        raise InputError(f"This QPU anneals for {shortest:g} to {longest:g} µs, not {anneal_us:g}.")
    one, two = (_access_us(device, qubits, reads, anneal_us) for reads in (1, 2))
    allowed = _DURATION_MARGIN * properties.get("problem_run_duration_range", (0, _JOB_US))[1]
    in_time = max(1, 1 + int((allowed - one) // (two - one)))
    return int(min(in_time, properties.get("num_reads_range", (1, in_time))[1]))


def typical_access_us(reads: int, anneal_us: float) -> float:
    """The quota that an order spends, for when no solver can be asked. Each job is programmed anew."""
    each = anneal_us + _READOUT_US
    most = min(_JOB_READS, max(1, (_DURATION_MARGIN * _JOB_US - _PROGRAMMING_US) // each))
    return math.ceil(reads / most) * _PROGRAMMING_US + reads * each


def _access_us(device: Any, qubits: int, reads: int, anneal_us: float) -> float:
    try:
        return float(device.solver.estimate_qpu_access_time(qubits, reads, annealing_time=anneal_us))
    except (AttributeError, KeyError, ValueError):  # no timing data, or a model that Ocean does not know
        return typical_access_us(reads, anneal_us)
