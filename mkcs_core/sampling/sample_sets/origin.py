"""What a sample set tells of how its reads were taken. MkCS, Ocean's samplers and its composites each
write their own part of `info`.

Another program's reads count as a QPU's if `info["timing"]` has an anneal time. Otherwise they count as
simulated, and their time is unknown unless neal's timing is there. `chain_break_fraction` gives the broken
chains, and `return_embedding=True` the number of qubits. Only our own files hold each qubit's reading, so
only they can be drawn on the chip.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import dimod
import numpy as np

from mkcs_core import limits
from mkcs_core.arrays import Bits
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.hardware.interactions import interactions_of
from mkcs_core.hardware.verify import embedding_fault
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import Integers
from mkcs_core.sampling.draw import ChipReads, ChipSummary
from mkcs_core.sampling.sample_sets.description import (
    anneal_from_json,
    controls_from_json,
    embedding_from_json,
    qubit_reads_from_json,
)
from mkcs_core.sampling.sample_sets.table import TABLE_FACTS
from mkcs_core.sampling.samplers import SAMPLERS, Controls
from mkcs_core.sampling.scored import OTHER_SAMPLER


@dataclass(frozen=True)
class Origin:
    """`t_run_us` is NaN if it is not told. `chip` has every qubit's reads, and `summary` less than that."""

    sampler: str
    t_run_us: float
    summary: ChipSummary | None
    chip: ChipReads | None = None
    seed: int = 0
    sweeps: int = 0
    controls: Controls = field(default_factory=Controls)


def our_origin(samples: dimod.SampleSet, problem: Problem, bits: Bits) -> Origin:
    """From `info["mkcs"]`. Early files have no embedding, controls or problem ids."""
    facts = samples.info["mkcs"]
    told, summary, chip = facts["chip"] or {}, None, None
    if told:
        summary = ChipSummary(
            _broken_chains(samples),
            topology=told["topology"] if told["topology"] in CHIPS else None,
            solver=told["solver"] and _short(told["solver"]),
            qubits=told["qubits"] and int(told["qubits"]),
            max_chain=told["max_chain"] and int(told["max_chain"]),
            chain_strength=positive(told["chain_strength"]),
            scale=positive(told["scale"]),
            problem_ids=tuple(map(_short, told.get("problem_ids", ()))),
        )
        chip = _chip_reads(facts, problem, bits, summary)
    controls = facts.get("controls") or {**told, "chain_strength": None}
    return Origin(
        facts["sampler"] if facts["sampler"] in SAMPLERS else OTHER_SAMPLER,
        positive(facts["t_run_us"]) or math.nan,
        summary,
        chip,
        int(facts["seed"]),
        int(facts["sweeps"] or 0),
        controls_from_json(controls | anneal_from_json(facts, problem)),
    )


def ocean_origin(samples: dimod.SampleSet, reads: int) -> Origin:
    """Only a QPU reports an anneal time. Other programs may use the same keys for anything."""
    timing, context = section(samples.info, "timing"), section(samples.info, "embedding_context")
    anneal_us = positive(timing.get("qpu_anneal_time_per_sample"))
    sampling_ns = positive(timing.get("sampling_ns")) or math.nan
    lengths = [len(chain) for chain in section(context, "embedding").values() if hasattr(chain, "__len__")]
    broken, problem_id, summary = _broken_chains(samples), samples.info.get("problem_id"), None
    if anneal_us or lengths or broken is not None:
        summary = ChipSummary(
            broken,
            qubits=sum(lengths) or None,
            max_chain=max(lengths, default=None),
            chain_strength=positive(context.get("chain_strength")),
            problem_ids=(_short(problem_id),) if problem_id else (),
        )
    named = section(samples.info, TABLE_FACTS).get("sampler")
    sampler = "qpu" if anneal_us else named if named in list(SAMPLERS) else OTHER_SAMPLER
    return Origin(sampler, anneal_us or sampling_ns / 1e3 / reads, summary)


def _chip_reads(
    facts: Mapping[str, Any], problem: Problem, bits: Bits, summary: ChipSummary
) -> ChipReads | None:
    if "embedding" not in facts:
        return None
    embedding = embedding_from_json(facts["embedding"])
    # The chains are in the order of the variables, so they fit no graph whose vertices were reordered.
    if tuple(facts["graph"]["labels"]) != problem.graph.labels:
        return None
    if fault := embedding_fault(interactions_of(problem), embedding.chains, embedding.chip):
        raise ValueError(fault)
    if len(bits) * embedding.qubits > limits.MAX_SAMPLE_BITS:
        return None
    qubit_bits = qubit_reads_from_json(facts["qubit_reads"], bits, embedding)
    if qubit_bits is None:
        return None
    starts = np.cumsum([0, *map(len, embedding.chains)])[:-1]
    broken = np.minimum.reduceat(qubit_bits, starts, 1) != np.maximum.reduceat(qubit_bits, starts, 1)
    strength, scale = summary.chain_strength or 0.0, summary.scale or 1.0
    return ChipReads(embedding, qubit_bits, broken, strength, scale, summary.solver, summary.problem_ids)


def _broken_chains(samples: dimod.SampleSet) -> Integers | None:
    shares = samples.data_vectors.get("chain_break_fraction")
    if shares is None or shares.ndim != 1 or shares.dtype.kind not in "fiu":
        return None
    if not ((shares >= 0) & (shares <= 1)).all():
        return None
    counts = np.rint(shares * len(samples.variables)).astype(np.intp)
    return np.repeat(counts, samples.record.num_occurrences.astype(np.intp))


def section(info: Mapping[str, Any], name: str) -> Mapping[str, Any]:
    section = info.get(name)
    return section if isinstance(section, Mapping) else {}


def positive(value: object) -> float | None:
    return float(value) if isinstance(value, Real) and 0 < float(value) < 1e15 else None


def _short(value: object) -> str:
    return str(value)[: limits.MAX_LABEL_LENGTH]
