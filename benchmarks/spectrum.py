"""The spectrum engine against SciPy, in one run.

    python -m benchmarks.spectrum [small] [eigsh] [kernel] [large] [petersen]

Without words it runs all but `petersen`, in about three minutes. It exits with 1 if a target is missed.
"""

import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from operator import itemgetter
from typing import Any

import numpy as np
import psutil
from scipy import sparse
from scipy.sparse.linalg import eigsh

from mkcs_core.annealing.components import split_components
from mkcs_core.annealing.dense import dense_levels, hamiltonian_terms
from mkcs_core.annealing.eigensolver.kernels.stepper import Recurrence, Stepper
from mkcs_core.annealing.eigensolver.kernels.warm_up import warm_up
from mkcs_core.annealing.schedules.curves import SCHEDULES
from mkcs_core.annealing.spectrum import spectrum
from mkcs_core.annealing.symmetry.sectors import signed_sectors
from mkcs_core.problem import Problem
from mkcs_core.simd.panels import PANEL_WIDTH, new_panel
from mkcs_core.threads import single_threaded_blas

SIXTEEN_QUBITS = Problem("gnp:8:0.5:3", 2)
LEAST_SPEEDUP = 20
MOST_BYTES = 4 * 2**30
CLOCK = itemgetter(1)


def timed(work: Callable[[], Any]) -> tuple[Any, float, float]:
    """The result, the seconds on the clock, and the seconds of processor time."""
    clock, processor = time.perf_counter(), time.process_time()
    result = work()
    return result, time.perf_counter() - clock, time.process_time() - processor


def name(problem: Problem) -> str:
    return f"{problem.graph.name}, k = {problem.k}, {problem.form}, c = {problem.c1}"


def small() -> bool:
    """Up to 12 qubits, against one dense diagonalisation of 10 qubits."""
    _, dense, _ = min(
        (timed(partial(dense_levels, Problem("cycle:5"), np.array([0.5]))) for _ in range(3)), key=CLOCK
    )
    right = True
    for problem in (
        Problem("cycle:5", 2),
        Problem("cycle:4", 1, "linear"),
        Problem("gnp:6:0.5:1", 2),
        Problem("gnp:12:0.4:1", 1),
        Problem("complete:6", 2),
        Problem("complete:6", 2, c1=1, c2=1),
    ):
        result, clock, processor = min((timed(partial(spectrum, problem)) for _ in range(3)), key=CLOCK)
        right &= result.converged
        print(
            f"{name(problem)}: d = {result.gap.level}, {clock:.2f} s ({processor:.2f} s of processor), "
            f"{clock / dense:.1f} times the dense point"
        )
    return right


def papers_search(problem: Problem, d: int) -> float:
    """The paper's 44 solves: 10 evenly spaced, and the rest between the neighbours of the highest E_0."""
    flips, energies = hamiltonian_terms(problem)

    def solve(s: float) -> tuple[float, float]:
        a, b = SCHEDULES["2000q"](s)
        matrix = sparse.csr_array(sparse.diags_array(b / 2 * energies) - a / 2 * flips)
        # About 0.001 GHz, as the engine gives. At its default, full precision, it stalls near s = 1.
        levels = np.sort(eigsh(matrix, d + 1, which="SA", tol=2e-5, return_eigenvectors=False))
        return levels[0], levels[d] - levels[0]

    coarse = np.linspace(0, 1, 10)
    peak = int(np.argmax([solve(s)[0] for s in coarse]))
    return min(solve(s)[1] for s in np.linspace(coarse[peak - 1], coarse[peak + 1], 34))


def against_eigsh() -> bool:
    result, clock, processor = min((timed(partial(spectrum, SIXTEEN_QUBITS)) for _ in range(3)), key=CLOCK)
    with single_threaded_blas():  # ARPACK gains nothing from a second thread
        gap, slow_clock, slow_processor = timed(partial(papers_search, SIXTEEN_QUBITS, result.gap.level))
    print(
        f"{name(SIXTEEN_QUBITS)}: {clock:.2f} s ({processor:.2f} s of processor), "
        f"gap {result.gap.value:.4f}; eigsh {slow_clock:.0f} s ({slow_processor:.0f} s), gap {gap:.4f}; "
        f"{slow_clock / clock:.0f}× faster"
    )
    return result.converged and slow_clock / clock >= LEAST_SPEEDUP


def kernel() -> bool:
    (component,), (flips, _) = split_components(SIXTEEN_QUBITS), hamiltonian_terms(SIXTEEN_QUBITS)
    (sector,) = signed_sectors(component.energies, [])
    stepper, vector = Stepper(sector, np.float32, compiled=True), np.ones(sector.rows)
    stepper.use(Recurrence(hop=1.0))
    step = partial(stepper.step, new_panel(sector.rows, np.float32), new_panel(sector.rows, np.float32))
    ours = min(timed(step)[2] for _ in range(50)) / PANEL_WIDTH
    theirs = min(timed(lambda: flips @ vector)[2] for _ in range(50))
    print(f"kernel at 16 qubits: {ours * 1e6:.0f} µs a vector, {theirs / ours:.0f}× faster than CSR")
    return ours < theirs


def solve_large(problem: Problem) -> bool:
    warm_up()
    started, early, peak = time.perf_counter(), [], 0

    def progress(fraction: float | None, message: str, partial: object = None) -> None:
        nonlocal peak
        peak = max(peak, psutil.Process().memory_info().rss)
        if partial is not None:
            early.append(time.perf_counter() - started)

    result, clock, processor = timed(lambda: spectrum(problem, progress=progress))
    print(
        f"{name(problem)}: d = {result.gap.level}, gap {result.gap.value:.4f}, "
        f"{clock:.0f} s ({processor:.0f} s of processor), "
        f"first curve after {early[0]:.0f} s, {peak / 2**30:.1f} GB held between rounds",
        flush=True,
    )
    return result.converged and peak <= MOST_BYTES


def large(*problems: Problem) -> bool:
    """Each in a process of its own, for the memory figure."""
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        return all(list(pool.map(solve_large, problems)))


BENCHMARKS: dict[str, Callable[[], bool]] = {
    "small": small,
    "eigsh": against_eigsh,
    "kernel": kernel,
    "large": lambda: large(Problem("complete:5", 1, "linear"), Problem("gnp:10:0.5:1", 2)),
    "petersen": lambda: large(Problem("petersen", 2)),
}

if __name__ == "__main__":
    warm_up()
    met = [BENCHMARKS[word]() for word in sys.argv[1:] or list(BENCHMARKS)[:-1]]
    sys.exit(not all(met))
