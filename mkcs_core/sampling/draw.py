"""What passes between `sample` and a sampler."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import dimod
import numpy as np
from numpy.typing import NDArray

from mkcs_core.arrays import Bits
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.problem import Problem
from mkcs_core.progress import Progress
from mkcs_core.qubo.forms import Integers
from mkcs_core.sampling.optimum import Optimum
from mkcs_core.sampling.samplers import Controls


@dataclass(frozen=True)
class DrawRequest:
    """What `sample` asks of a sampler. `ising` is the energy on spins numbered in the model's order.

    `device` is an open QPU, and `topology` the one that was asked of it, if any.
    """

    problem: Problem
    optimum: Optimum
    ising: dimod.BinaryQuadraticModel
    reads: int
    sweeps: int
    seed: int
    controls: Controls
    embedding: Embedding | None
    device: Any
    progress: Progress
    topology: str | None = None

    def report(self, done: int) -> None:
        self.progress(done / self.reads, f"{done:,} of {self.reads:,} reads")

    def batches(self, size: int) -> Iterator[tuple[int, int]]:
        """The number of reads and a seed for each batch, reporting progress on the way."""
        seeds = np.random.default_rng(self.seed)
        for done in range(0, self.reads, size):
            self.report(done)
            yield min(size, self.reads - done), int(seeds.integers(2**31))


@dataclass(frozen=True, eq=False)
class ChipSummary:
    """As much as is known of a run's chip. `broken` counts the broken chains of each read."""

    broken: Integers | None = field(repr=False)
    topology: str | None = None
    solver: str | None = None
    qubits: int | None = None
    max_chain: int | None = None
    chain_strength: float | None = None
    scale: float | None = None
    problem_ids: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class ChipReads:
    """What the chip did. `qubit_bits` has a column for each qubit, chain after chain.

    `broken` marks, for each read, the chains whose qubits disagree. `chain_strength` is in the units of
    the Ising model, and `scale` is the multiplier that brought the embedded model into the chip's ranges.
    `problem_ids` are D-Wave's names for the jobs of a real run.
    """

    embedding: Embedding
    qubit_bits: Bits = field(repr=False)
    broken: NDArray[np.bool_] = field(repr=False)
    chain_strength: float
    scale: float
    solver: str | None = None
    problem_ids: tuple[str, ...] = ()

    def summary(self) -> ChipSummary:
        embedding = self.embedding
        return ChipSummary(
            self.broken.sum(axis=1),
            embedding.chip.topology,
            self.solver,
            embedding.qubits,
            embedding.max_chain,
            self.chain_strength,
            self.scale,
            self.problem_ids,
        )


@dataclass(frozen=True, eq=False)
class Draw:
    """A row of 0 and 1 for each read, and the time of one read."""

    bits: Bits
    t_run_us: float
    chip: ChipReads | None = None
    notes: tuple[str, ...] = ()


def bits_of(samples: dimod.SampleSet, variables: Any) -> Bits:
    """One row for each read, with the columns in the order of `variables`."""
    columns = [samples.variables.index(variable) for variable in variables]
    bits = (samples.record.sample[:, columns] > 0).astype(np.int8)
    # A QPU's raw answer has no counts, and Ocean makes them up as floats.
    return np.repeat(bits, samples.record.num_occurrences.astype(np.intp), axis=0)
