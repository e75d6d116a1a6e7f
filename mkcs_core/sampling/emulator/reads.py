"""A stand-in for an annealer: its chains, ranges, control errors and freeze-out, but no quantum dynamics.

1. The Ising model is spread over the chains and scaled into the chip's ranges (`on_chip`).
2. Each batch of reads gets new Gaussian errors on every field and on every coupler in use, times the noise
   setting. Reads that share their errors are not independent, so a run's intervals are a little too narrow.
3. Metropolis sweeps raise β evenly from 0 to its value at the freeze-out (`calibration`). A sweep also flips
   whole chains. That stands in for tunnelling, without which long chains stick far too early.
4. Each chain is read by majority vote.

It is classical, and models neither the gap nor crosstalk nor readout errors. The anneal time acts only on the
freeze-out and on the time to solution, not on the number of sweeps.
"""

import numpy as np

from mkcs_core.arrays import Bits
from mkcs_core.cores import core_count
from mkcs_core.hardware.chips import CHIPS, NOISE_H, NOISE_J
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.sampling.draw import Draw, DrawRequest
from mkcs_core.sampling.emulator.calibration import FREEZE_OUTS
from mkcs_core.sampling.emulator.metropolis import BATCH_READS, anneal_batch, wire
from mkcs_core.sampling.on_chip import program
from mkcs_core.sampling.samplers import Controls
from mkcs_core.threads import parallel_map

# A thread is handed about this many flips at a time: a few milliseconds, well above the cost of waking it.
_FLIPS_PER_TASK = 10_000_000
_TASKS_BETWEEN_REPORTS = 8


def typical_chain_length(embedding: Embedding) -> float:
    """The mean over qubits, not over chains, so that many lone slacks do not hide the long chains."""
    return sum(len(chain) ** 2 for chain in embedding.chains) / embedding.qubits


def freeze_out_beta(embedding: Embedding, controls: Controls) -> float:
    topology = embedding.chip.topology
    return FREEZE_OUTS[topology].beta(topology, typical_chain_length(embedding), controls)


def emulate(request: DrawRequest) -> Draw:
    assert request.embedding
    embedding, controls = request.embedding, request.controls
    wanted = program(request.ising, embedding, controls, CHIPS[embedding.chip.topology])
    h, (first, second, j), *_ = wanted.ising.to_numpy_vectors(wanted.qubits, sort_indices=True)
    lengths = [len(chain) for chain in embedding.chains]
    wiring, chain_of = wire(lengths, first, second), np.repeat(np.arange(len(lengths)), lengths)
    j[chain_of[first] == chain_of[second]] *= FREEZE_OUTS[embedding.chip.topology].chain_hold
    betas = freeze_out_beta(embedding, controls) * np.arange(1, request.sweeps + 1) / request.sweeps

    def read(batch: int) -> Bits:
        random = np.random.default_rng([request.seed, batch])  # so the number of cores changes nothing
        actual = random.normal(h, controls.noise * NOISE_H), random.normal(j, controls.noise * NOISE_J)
        return anneal_batch(wiring, *actual, betas, random)

    batches = range(-(-request.reads // BATCH_READS))
    tasks = _split(batches, 1 + _FLIPS_PER_TASK // (BATCH_READS * len(h) * request.sweeps))
    step, parts = _TASKS_BETWEEN_REPORTS * core_count(), []
    for start in range(0, len(tasks), step):
        request.report(tasks[start][0] * BATCH_READS)
        parts += parallel_map(lambda task: np.concatenate([*map(read, task)]), tasks[start : start + step])
    return wanted.resolve(np.concatenate(parts)[: request.reads], controls.anneal_us)


def _split(batches: range, size: int) -> list[range]:
    return [batches[start : start + size] for start in range(0, len(batches), size)]
