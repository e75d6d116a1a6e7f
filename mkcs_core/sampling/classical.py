"""The samplers that work on the QUBO itself. The only module that imports neal and dwave-samplers.

sa     neal, with its default temperatures
tabu   Ocean's tabu search without restarts. It stops after considering sweeps × variables flips, because its
       default stop by the clock cannot repeat.
sqa    Ocean's path-integral sampler on s·H_f − (1 − s)·Σσx at β = 8, with H_f in units of its largest coupler
       (at least ½). Ocean's default has no transverse field.
"""

import time
import warnings
from typing import Any

import numpy as np
from dwave.samplers import PathIntegralAnnealingSampler, TabuSampler
from neal import SimulatedAnnealingSampler

from mkcs_core.sampling.draw import Draw, DrawRequest, bits_of

_BATCH_STEPS = 20_000_000
_RELIABLE_SECONDS = 0.05
# Simulated quantum annealing, in units of the largest coupler: inverse temperature and initial field.
_SQA_BETA = 8.0
_SQA_FIELD = 1.0


def anneal(request: DrawRequest) -> Draw:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "All bqm biases are zero")
        return _timed(request, SimulatedAnnealingSampler(), num_sweeps=request.sweeps)


def tabu(request: DrawRequest) -> Draw:
    # Ocean's default stops by the clock, which no seed can repeat. Count the flips considered instead.
    return _timed(
        request,
        TabuSampler(),
        timeout=None,
        num_restarts=0,
        coefficient_z_first=request.sweeps,
        lower_bound_z=1,
    )


def path_integral(request: DrawRequest) -> Draw:
    """H(s) = s·H_f − (1 − s)·Γ·Σσx at a fixed temperature.

    Ocean's default has no transverse field at all, and would be simulated annealing again.
    """
    unit = max(0.5, max(map(abs, request.ising.quadratic.values()), default=0.0))
    s = np.arange(1, request.sweeps + 1) / request.sweeps
    return _timed(
        request,
        PathIntegralAnnealingSampler(),
        beta_schedule_type="custom",
        Hp_field=_SQA_BETA * s / unit,
        Hd_field=_SQA_BETA * _SQA_FIELD * (1 - s),
    )


def _timed(request: DrawRequest, sampler: Any, **options: Any) -> Draw:
    size = int(np.clip(_BATCH_STEPS // (len(request.ising) * request.sweeps), 10, 250))
    wall, processor, parts = 0.0, 0.0, []
    for reads, seed in request.batches(size):
        started = time.perf_counter(), time.thread_time()
        samples = sampler.sample(request.ising, num_reads=reads, seed=seed, **options)
        wall += time.perf_counter() - started[0]
        processor += time.thread_time() - started[1]
        parts.append(bits_of(samples, request.ising.variables))
    # Processor time does not grow when a class shares the computer, but Windows counts it in coarse ticks.
    seconds = processor if processor >= _RELIABLE_SECONDS else wall
    return Draw(np.concatenate(parts), 1e6 * seconds / request.reads)
