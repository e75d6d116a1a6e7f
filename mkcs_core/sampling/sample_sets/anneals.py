"""How many anneals lie behind a sample set.

Ocean's `chain_break_method=discard` drops every read with a broken chain. Shares of the rows that are left
would flatter the run, so the dropped reads are counted, as failures.

The number comes from the QPU's timing, or from `num_reads` in `info` or in the JSON around the sample set.
Older solvers round their times, which can put it off by about one in a hundred.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import dimod

from mkcs_core.sampling.sample_sets.origin import positive, section
from mkcs_core.sampling.scored import Doubt

_CYCLE = ("qpu_anneal_time_per_sample", "qpu_readout_time_per_sample", "qpu_delay_time_per_sample")


@dataclass(frozen=True)
class Losses:
    """`missing` reads have no row. Unless a doubt says otherwise, they had a broken chain."""

    missing: int = 0
    doubts: tuple[Doubt, ...] = ()


def our_losses(facts: Mapping[str, Any]) -> Losses:
    """As `run_facts` wrote them."""
    missing = int(facts.get("missing_reads", 0))
    if missing < 0:
        raise ValueError("missing_reads is negative")
    return Losses(missing, tuple(doubt for doubt in Doubt if doubt in facts.get("warnings", ())))


def ocean_losses(samples: dimod.SampleSet, rows: int, requested: int | None = None) -> Losses:
    """`rows` counts with repeats. `requested` is the number of reads asked for, if the caller knows it."""
    timing, context = section(samples.info, "timing"), section(samples.info, "embedding_context")
    method, breaks = context.get("chain_break_method"), samples.data_vectors.get("chain_break_fraction")
    on_chip = bool(context) or breaks is not None or _CYCLE[0] in timing
    any_broken = breaks is not None and breaks.dtype.kind in "fiu" and bool(breaks.any())
    anneals = max(
        int(positive(requested or samples.info.get("num_reads")) or 0), _timed_anneals(timing, rows)
    )
    if anneals < rows:
        # Ocean names the method only with `return_embedding=True`.
        may_have_discarded = on_chip and method in (None, "discard") and not any_broken
        return Losses(doubts=(Doubt.ANNEALS_UNKNOWN,) * may_have_discarded)
    return Losses(anneals - rows, (Doubt.READS_MISSING,) * (anneals > rows and method != "discard"))


def _timed_anneals(timing: Mapping[str, Any], rows: int) -> int:
    """A QPU's sampling time is one cycle of anneal, readout and delay for each read. 0 if it is not told."""
    total, parts = positive(timing.get("qpu_sampling_time")), [positive(timing.get(name)) for name in _CYCLE]
    if not total or None in parts:
        return 0
    times = [part for part in parts if part]
    anneals = total / sum(times)
    if abs(anneals - round(anneals)) < 1e-6:
        return round(anneals)
    # Older solvers round the readout and the delay to whole microseconds, and newer ones to hundredths.
    rounding = 1 if all(time.is_integer() for time in times[1:]) else 0.01
    return rows if abs(total / max(rows, 1) - sum(times)) <= rounding else round(anneals)
