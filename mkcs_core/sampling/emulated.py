"""A stand-in for an annealer: its chains, ranges, control errors and temperature, but no quantum dynamics."""

import dimod
import numpy as np
from scipy import constants

from mkcs_core.hardware.chips import CHIPS, NOISE_H, NOISE_J, Chip
from mkcs_core.sampling.classical import metropolis
from mkcs_core.sampling.draw import Draw, Order, bits_of
from mkcs_core.sampling.on_chip import program

READS_PER_NOISE_DRAW = 20
# Hot enough that a qubit held by the strongest chain couplers still flips freely.
_START_BETA = 0.1
_GHZ_PER_MK = constants.k / constants.h * 1e-12


def final_beta(chip: Chip, temperature_mk: float) -> float:
    """The inverse temperature in the chip's units: the anneal ends with B(1)/2 · H_f."""
    return chip.final_b_ghz / 2 / (_GHZ_PER_MK * temperature_mk)


def emulate(order: Order) -> Draw:
    assert order.embedding
    chip, noise = CHIPS[order.embedding.chip.topology], order.controls.noise
    wanted = program(order.ising, order.embedding, order.controls, chip)
    h, (rows, columns, j), *_ = wanted.ising.to_numpy_vectors(wanted.qubits, sort_indices=True)
    beta = final_beta(chip, order.controls.temperature_mk)
    parts = []
    for reads, seed in order.batches(READS_PER_NOISE_DRAW):
        errors = np.random.default_rng([seed, 1])
        actual = dimod.BinaryQuadraticModel.from_numpy_vectors(
            errors.normal(h, noise * NOISE_H),
            (rows, columns, errors.normal(j, noise * NOISE_J)),
            0,
            dimod.SPIN,
        )
        samples = metropolis().sample(
            actual,
            num_reads=reads,
            num_sweeps=order.sweeps,
            beta_range=(min(_START_BETA, beta), beta),
            seed=seed,
        )
        parts.append(bits_of(samples, range(len(h))))
    return wanted.resolve(np.concatenate(parts), order.controls.anneal_us)
