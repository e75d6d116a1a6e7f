"""The reads of one run, scored exactly."""

import math
from dataclasses import dataclass, replace
from enum import IntEnum, StrEnum
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mkcs_core.arrays import Bits
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import Integers, form_named
from mkcs_core.qubo.repair import repair, repair_all
from mkcs_core.qubo.states import State, colored_ends, coloring_of, h_terms, slack_waste, states_of
from mkcs_core.sampling.draw import ChipReads, ChipSummary, Draw
from mkcs_core.sampling.optimum import Optimum, coloring_value
from mkcs_core.sampling.samplers import SAMPLERS, Controls, Sampler
from mkcs_core.sampling.statistics import Share, time_to_solution

# Stands for any sampler outside the table, whose reads come as a sample set.
OTHER_SAMPLER = "other"
_OTHER = Sampler("Another sampler", "its reads came as a dimod sample set", "", 0, 0)

_CHUNK_ENTRIES = 10_000_000


class Kind(IntEnum):
    """OPTIMAL is a maximum colouring at the optimum of the QUBO. A broken QUBO has other states there."""

    OPTIMAL = 0
    FEASIBLE = 1
    INFEASIBLE = 2


# The `kind` of a read that has no bits, where the cause is unknown and where a chain broke.
LOST_KINDS = ("missing", "discarded")


class Doubt(StrEnum):
    """Why the figures of a sample set may mislead, in few enough words to stand beside them."""

    ENERGIES_DISAGREE = "energies disagree"
    ANNEALS_UNKNOWN = "number of anneals unknown"
    READS_MISSING = "missing reads count as failures"
    ROWS_PICKED = "only some of a run's reads"


@dataclass(frozen=True, eq=False)
class Scores:
    """An entry for each read. `feasible` judges x alone; energies, H1 and H2 count the slacks as read."""

    energies: NDArray[np.float64]
    h1: NDArray[np.number]
    h2: NDArray[np.number]
    at_ground: NDArray[np.bool_]
    feasible: NDArray[np.bool_]
    size_after_repair: Integers


@dataclass(frozen=True, eq=False, repr=False)
class ScoredReads:
    """All that is known of a run's reads. `Run` describes the attributes, and adds the exports."""

    problem: Problem
    sampler: str
    seed: int
    sweeps: int
    controls: Controls
    optimum: Optimum
    t_run_us: float
    bits: Bits
    scores: Scores
    chip: ChipReads | None
    told_of_chip: ChipSummary | None = None
    notes: tuple[str, ...] = ()
    sampler_class: str = ""
    missing_reads: int = 0
    warnings: tuple[str, ...] = ()

    @property
    def reads(self) -> int:
        return len(self.bits) + self.missing_reads

    @property
    def discarded(self) -> bool:
        """Whether reads are missing, and known to have been dropped for a broken chain."""
        return bool(self.missing_reads) and Doubt.READS_MISSING not in self.warnings

    @property
    def method(self) -> Sampler:
        return SAMPLERS.get(self.sampler, _OTHER)

    @property
    def timed(self) -> bool:
        return not math.isnan(self.t_run_us)

    @cached_property
    def chip_summary(self) -> ChipSummary | None:
        return self.chip.summary() if self.chip else self.told_of_chip

    @property
    def embedding(self) -> Embedding | None:
        """The chains of a run on a chip, if they are known."""
        return replace(self.chip.embedding, problem=self.problem) if self.chip else None

    @property
    def broken_chains(self) -> Integers | None:
        """How many chains broke in each read."""
        if self.chip:
            return self.chip.broken.sum(axis=1)
        return self.told_of_chip.broken if self.told_of_chip else None

    @property
    def simulated(self) -> bool:
        """False only for reads from a real QPU."""
        return self.method.simulated

    @property
    def ground(self) -> Share:
        """The reads at the true optimum of the QUBO."""
        return self._share(self.scores.at_ground)

    @property
    def feasible(self) -> Share:
        return self._share(self.scores.feasible)

    @property
    def optimal_after_repair(self) -> Share:
        """The reads that Algorithm 1 turns into a maximum colouring."""
        return self._share(self.scores.size_after_repair == self.optimum.alpha)

    @property
    def with_broken_chain(self) -> Share | None:
        if self.missing_reads:
            return Share(self.missing_reads, self.reads) if self.discarded else None
        broken = self.broken_chains
        return None if broken is None else self._share(broken > 0)

    @property
    def chain_break_rate(self) -> float | None:
        """The share of chains that broke, over all reads: the mean of Ocean's `chain_break_fraction`."""
        broken = self.broken_chains
        if broken is None or self.missing_reads:  # nothing tells how many broke in a missing read
            return None
        return float(broken.sum() / max(1, self.bits.size))

    @property
    def tts_us(self) -> float | None:
        """None if no read reached the optimum; the first of `tts_interval_us` is then a lower bound."""
        return time_to_solution(self.ground.p, self.t_run_us) if self.timed else None

    @property
    def tts_interval_us(self) -> tuple[float, float | None]:
        soonest = time_to_solution(self.ground.high, self.t_run_us)
        assert soonest is not None
        return soonest, time_to_solution(self.ground.low, self.t_run_us)

    @cached_property
    def kinds(self) -> Integers:
        sound = np.where(
            self.scores.at_ground & (self.scores.size_after_repair == self.optimum.alpha),
            Kind.OPTIMAL,
            Kind.FEASIBLE,
        )
        return np.where(self.scores.feasible, sound, Kind.INFEASIBLE)

    @property
    def best_coloring(self) -> dict[str, int]:
        """The largest colouring among the reads after Algorithm 1, as label → colour."""
        graph = self.problem.graph
        return coloring_of(graph, repair(graph, self.state(int(self.scores.size_after_repair.argmax()))))

    def state(self, read: int) -> State:
        return states_of(self.problem, self.bits[read])

    def columns(self) -> dict[str, Any]:
        """What is known of each read, in the order in which they were taken. Missing ones come last."""
        scores, reads, broken = self.scores, self.reads, self.broken_chains
        missing, blanks = self.missing_reads, [None] * self.missing_reads
        return {
            "read": range(1, reads + 1),
            "sampler": [self.sampler_class or self.sampler] * reads,
            "simulated": [int(self.simulated)] * reads,
            "energy": scores.energies.tolist() + blanks,
            "kind": [Kind(kind).name.lower() for kind in self.kinds.tolist()]
            + [LOST_KINDS[self.discarded]] * missing,
            "at_ground": scores.at_ground.astype(int).tolist() + [0] * missing,
            "size_after_repair": scores.size_after_repair.tolist() + blanks,
            "broken_chains": [None] * reads if broken is None else broken.tolist() + blanks,
            "h1": scores.h1.tolist() + blanks,
            "h2": scores.h2.tolist() + blanks,
        }

    def _share(self, hits: NDArray[np.bool_]) -> Share:
        return Share(int(hits.sum()), self.reads)


def score_reads(problem: Problem, draw: Draw, optimum: Optimum) -> tuple[Scores, Optimum]:
    """Score in exact arithmetic. An unproved optimum that a read beats is raised, and stays unproved."""
    counts = count_reads(problem, draw.bits)
    triples, which = np.unique(counts[:, :3], axis=0, return_inverse=True)
    unit, (feasible, sizes, ends) = form_named(problem.form).unit, counts[:, 3:].T
    values = [h0 - (problem.c1 * h1 + problem.c2 * h2) / unit for h0, h1, h2 in triples.tolist()]
    largest = int(sizes.max())
    repaired = max(coloring_value(problem, largest, each) for each in set(ends[sizes == largest].tolist()))
    if (largest, repaired) > (optimum.alpha, optimum.coloring_value):
        proved = optimum.alpha_proved and largest == optimum.alpha
        optimum = replace(optimum, alpha=largest, alpha_proved=proved, coloring_charge=largest - repaired)
    if (highest := max(*values, repaired)) > optimum.value:
        optimum = replace(optimum, value=highest, proved=False)
    which = which.ravel()
    energies = np.array([float(-value) for value in values])[which]
    at_ground = np.array([value == optimum.value for value in values])[which]
    h1, h2 = counts[:, 1:3].T if unit == 1 else counts[:, 1:3].T / unit
    return Scores(energies, h1, h2, at_ground, feasible == 1, sizes), optimum


def count_reads(problem: Problem, bits: Bits) -> Integers:
    """For each read H0, then H1 and H2 with its own slacks in whole `Form.unit`ths, whether it is feasible,
    and after repair its size and `colored_ends`."""
    step = max(1, _CHUNK_ENTRIES // max(1, problem.variable_count + problem.coupler_count))
    return np.concatenate([_counts(problem, bits[i : i + step]) for i in range(0, len(bits), step)])


def _counts(problem: Problem, bits: Bits) -> Integers:
    graph, x = problem.graph, states_of(problem, bits)
    h0, h1, h2 = h_terms(graph, problem.form, x)
    (on_edges, on_vertices), repaired = slack_waste(problem, bits), repair_all(graph, x)
    terms = h0, h1 + on_edges.sum(axis=1), h2 + on_vertices.sum(axis=1)
    sizes = repaired.sum(axis=(1, 2))
    return np.column_stack([*terms, sizes == h0, sizes, colored_ends(graph, repaired)])
