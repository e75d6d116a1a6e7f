"""The reads of one run, scored exactly."""

import math
from dataclasses import dataclass, field, replace
from enum import IntEnum
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from mkcs_core.arrays import Bits
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import FORMS, Integers
from mkcs_core.qubo.repair import repair, repair_all
from mkcs_core.qubo.states import State, coloring_of, h_terms, states_of
from mkcs_core.sampling.draw import ChipReads, ChipSummary, Draw
from mkcs_core.sampling.optimum import Optimum
from mkcs_core.sampling.samplers import SAMPLERS, Controls, Sampler
from mkcs_core.sampling.statistics import Share, time_to_solution

# Stands for any sampler outside the table, whose reads come as a sample set.
OTHER_SAMPLER = "other"
_OTHER = Sampler("Another sampler", "its reads came as a dimod sample set", "", 0, 0)

_CHUNK_ENTRIES = 10_000_000


class Kind(IntEnum):
    """An infeasible read is INFEASIBLE even at the optimum of the QUBO, where weak penalties can put it."""

    OPTIMAL = 0
    FEASIBLE = 1
    INFEASIBLE = 2


@dataclass(frozen=True, eq=False)
class Scores:
    """An entry for each read. `feasible` judges x alone; energies, H1 and H2 count the slacks as read."""

    energies: NDArray[np.float64]
    h1: Integers
    h2: Integers
    at_ground: NDArray[np.bool_]
    feasible: NDArray[np.bool_]
    size_after_repair: Integers


@dataclass(frozen=True, eq=False)
class Run:
    """`bits` has a row for each read and a column for each variable, in the model's order.

    A sample set may tell less than a sampler does: `t_run_us` is then NaN, or there is `told_of_chip`
    but no `chip`. `notes` say what had to be assumed about it.
    """

    problem: Problem
    sampler: str
    seed: int
    sweeps: int
    controls: Controls
    optimum: Optimum
    t_run_us: float
    bits: Bits = field(repr=False)
    scores: Scores = field(repr=False)
    chip: ChipReads | None = field(repr=False)
    told_of_chip: ChipSummary | None = field(default=None, repr=False)
    notes: tuple[str, ...] = ()

    @property
    def reads(self) -> int:
        return len(self.bits)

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
        return _share(self.scores.at_ground)

    @property
    def feasible(self) -> Share:
        return _share(self.scores.feasible)

    @property
    def optimal_after_repair(self) -> Share:
        """The reads that Algorithm 1 turns into a maximum colouring."""
        return _share(self.scores.size_after_repair == self.optimum.alpha)

    @property
    def with_broken_chain(self) -> Share | None:
        broken = self.broken_chains
        return None if broken is None else _share(broken > 0)

    @property
    def chain_break_rate(self) -> float | None:
        """The share of chains that broke, over all reads: the mean of Ocean's `chain_break_fraction`."""
        broken = self.broken_chains
        return None if broken is None else float(broken.sum() / max(1, self.bits.size))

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
        sound = np.where(self.scores.at_ground, Kind.OPTIMAL, Kind.FEASIBLE)
        return np.where(self.scores.feasible, sound, Kind.INFEASIBLE)

    @property
    def best_coloring(self) -> dict[str, int]:
        """The largest colouring among the reads after Algorithm 1, as label → colour."""
        graph = self.problem.graph
        return coloring_of(graph, repair(graph, self.state(int(self.scores.size_after_repair.argmax()))))

    def state(self, read: int) -> State:
        return states_of(self.problem, self.bits[read])


def score_reads(problem: Problem, draw: Draw, optimum: Optimum) -> tuple[Scores, Optimum]:
    """Score in exact arithmetic. An unproved optimum that a read beats is raised, and stays unproved."""
    counts = count_reads(problem, draw.bits)
    triples, which = np.unique(counts[:, :3], axis=0, return_inverse=True)
    values = [h0 - problem.c1 * h1 - problem.c2 * h2 for h0, h1, h2 in triples.tolist()]
    violations, sizes = counts[:, 3], counts[:, 4]
    if (largest := int(sizes.max())) > optimum.alpha:
        optimum = replace(optimum, alpha=largest, alpha_proved=False)
    if (highest := max(*values, Fraction(largest))) > optimum.value:
        optimum = replace(optimum, value=highest, proved=False)
    which = which.ravel()
    energies = np.array([float(-value) for value in values])[which]
    at_ground = np.array([value == optimum.value for value in values])[which]
    return Scores(energies, counts[:, 1], counts[:, 2], at_ground, violations == 0, sizes), optimum


def count_reads(problem: Problem, bits: Bits) -> Integers:
    """For each read H0, H1 and H2 with its own slacks, its violations, and its size after repair."""
    step = max(1, _CHUNK_ENTRIES // max(1, problem.variable_count + problem.coupler_count))
    return np.concatenate([_counts(problem, bits[i : i + step]) for i in range(0, len(bits), step)])


def _counts(problem: Problem, bits: Bits) -> Integers:
    graph, k, x = problem.graph, problem.k, states_of(problem, bits)
    h0, h1, h2 = h_terms(graph, problem.form, x)
    violations = h1 + h2
    if FORMS[problem.form].has_slacks:
        first, second = graph.edge_array.T
        s, t = np.split(bits[:, graph.n * k :], [len(graph.edges) * k], axis=1)
        h1 = (((x[:, first] + x[:, second]).reshape(s.shape) + s - 1) ** 2).sum(axis=1)
        h2 = ((x.sum(axis=2) + t - 1) ** 2).sum(axis=1)
    return np.column_stack([h0, h1, h2, violations, repair_all(graph, x).sum(axis=(1, 2))])


def _share(hits: NDArray[np.bool_]) -> Share:
    return Share(int(hits.sum()), len(hits))
