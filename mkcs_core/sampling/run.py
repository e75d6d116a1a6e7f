"""The reads of one run, scored exactly."""

import math
from dataclasses import dataclass, replace
from enum import IntEnum, StrEnum
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING, Any

import dimod
import numpy as np
from numpy.typing import NDArray

from mkcs_core.arrays import Bits
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import Integers, form_named
from mkcs_core.qubo.model import variable_names
from mkcs_core.qubo.repair import repair, repair_all
from mkcs_core.qubo.states import State, colored_ends, coloring_of, h_terms, slack_waste, states_of
from mkcs_core.sampling.draw import ChipReads, ChipSummary, Draw
from mkcs_core.sampling.optimum import Optimum, coloring_value
from mkcs_core.sampling.samplers import SAMPLERS, Controls, Sampler
from mkcs_core.sampling.statistics import Share, time_to_solution
from mkcs_core.wording import counted, microseconds, percent

if TYPE_CHECKING:
    import pandas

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
class Run:
    """What `sample` gives: reads, scored exactly.

    Attributes
    ----------
    ground, feasible, optimal_after_repair : Share
        The reads at the QUBO's true optimum, those that break no rule, and those that Algorithm 1 turns
        into a maximum colouring.
    t_run_us : float
        The time of one read in µs, or NaN if a sample set does not tell.
    tts_us : float or None
        The time to solution in µs, or None without a success or a time.
    chain_break_rate : float or None
    best_coloring : dict
    simulated : bool
        False only for reads from a real QPU.
    optimum : Optimum
    embedding : Embedding or None
    bits : numpy.ndarray
        A row for each read that is not missing, and a column for each variable, in the model's order.
    reads, missing_reads : int
        All anneals, and those of them that a sample set has no row for, which count as failures.
    warnings : tuple of str
        In a few words each, why the figures of a sample set may mislead.
    notes : tuple of str
        The warnings in full, and what else had to be assumed.
    """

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

    def to_dataframe(self) -> "pandas.DataFrame":
        """The reads as a table.

        Returns
        -------
        pandas.DataFrame
            A row for each read, with its `energy`, its `kind` ("optimal", "feasible" or "infeasible"),
            further scores, and a column for each variable. A read without bits is "discarded" or "missing".
            A run with `warnings` has them in a last column.

        Examples
        --------
        >>> from mkcs_core import Problem, sample
        >>> float(sample(Problem("cycle:5", k=1), reads=20).to_dataframe().energy.min())
        -2.0
        """
        import pandas

        facts = pandas.DataFrame(self.columns()).astype(
            {"simulated": bool, "at_ground": bool, "broken_chains": "Int64"}
        )
        table = facts.join(pandas.DataFrame(self.bits, columns=variable_names(self.problem), copy=True))
        return table.assign(warnings="; ".join(self.warnings)) if self.warnings else table

    def to_sampleset(self) -> dimod.SampleSet:
        # By name, since the export describes a whole run and so imports this module.
        """The reads for Ocean. `run_from_sample_set` is the way back.

        Returns
        -------
        dimod.SampleSet
            A row for each read, with the variables and energies of `build_qubo`. `info["mkcs"]` describes
            the run.

        Examples
        --------
        >>> from mkcs_core import Problem, sample
        >>> float(sample(Problem("cycle:5", k=1), reads=20).to_sampleset().first.energy)
        -2.0
        """
        return import_module("mkcs_core.sampling.export").sample_set(self)

    def __repr__(self) -> str:
        source = self.sampler_class or self.method.title
        source += ", simulated" if self.simulated and self.method.on_chip else ""
        doubt = "" if self.optimum.proved else " (optimum unproved)"
        shares = f"success {percent(self.ground.p, 1)}{doubt}, feasible {percent(self.feasible.p, 1)}"
        tts = "" if self.tts_us is None else f", time to solution {microseconds(self.tts_us)}"
        reads = counted(self.reads, "read") + f" ({self.missing_reads:,} discarded)" * self.discarded
        warnings = f"; warning: {', '.join(self.warnings)}" if self.warnings else ""
        return f"<Run {source}: {reads}, {shares}{tts}{warnings}>"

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
