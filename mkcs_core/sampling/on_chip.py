"""To a chip and back through dwave-system: add the chains, scale into range, resolve by majority vote.

The chain strength is Ocean's uniform torque compensation unless one is given, times the chain factor. All
coefficients are scaled until one reaches the end of its range, and chains may use the extended range. A tied
vote gives 1, as in Ocean.
"""

from dataclasses import dataclass
from itertools import chain as flatten

import dimod
import numpy as np
from dwave.embedding import EmbeddedStructure, broken_chains, majority_vote
from dwave.embedding.chain_strength import uniform_torque_compensation

from mkcs_core.arrays import Bits
from mkcs_core.hardware.chips import Chip, scale_factor
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.sampling.draw import ChipReads, Draw
from mkcs_core.sampling.samplers import Controls


@dataclass(frozen=True)
class Program:
    """The Ising model that the chip is set to. `qubits` lists its spins chain after chain."""

    embedding: Embedding
    qubits: list[int]
    ising: dimod.BinaryQuadraticModel
    chain_strength: float
    scale: float

    def resolve(self, qubit_bits: Bits, t_run_us: float, solver: str | None = None) -> Draw:
        reads, chains = (2 * qubit_bits - 1, self.qubits), self.embedding.chains
        spins, _ = majority_vote(reads, chains)
        broken = broken_chains(reads, chains)
        chip = ChipReads(self.embedding, qubit_bits, broken, self.chain_strength, self.scale, solver)
        return Draw(np.ascontiguousarray(spins > 0, dtype=np.int8), t_run_us, chip)


def largest_coefficient(model: dimod.BinaryQuadraticModel) -> float:
    """Of a QUBO, this is the chain strength that the paper's authors use."""
    return float(max(map(abs, flatten(model.linear.values(), model.quadratic.values())), default=0))


def program(
    ising: dimod.BinaryQuadraticModel, embedding: Embedding, controls: Controls, ranges: Chip
) -> Program:
    strength = controls.chain_strength
    if strength is None:
        strength = uniform_torque_compensation(ising)
    strength = float(strength * controls.chain_factor)
    qubits = list(flatten(*embedding.chains))
    couplers = embedding.chip.couplers_among(np.array(qubits)).tolist()
    structure = EmbeddedStructure(couplers, dict(enumerate(embedding.chains)))
    physical = structure.embed_bqm(ising, chain_strength=strength)
    h, (_, _, j), _ = physical.to_numpy_vectors()
    scale = scale_factor(h, j, ranges)
    physical.scale(scale)
    return Program(embedding, qubits, physical, strength, scale)
