"""The approximate spectrum engine: how soon it answers, and against TeNPy.

    python -m benchmarks.estimates [examples] [targets] [panels] [library]

Without words it runs all four, in about a quarter of an hour. `library` needs the extra `benchmarks`.
It exits with 1 if a target is missed. `benchmarks.error_bars` checks that the answers are right.

`library` stops both solvers by one rule, and counts processor time. TeNPy finds the levels one after another
by two-site DMRG, at s* alone, and is given d, s* and our line of qubits; we search the whole anneal. Its
options are fixed, and not tuned.
"""

import logging
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from functools import partial
from statistics import median
from typing import Any

import numpy as np
import psutil

from benchmarks.spectrum import name, timed
from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.dmrg.chain import Chain
from mkcs_core.annealing.dmrg.estimate import Estimate
from mkcs_core.annealing.dmrg.refinement import Clock
from mkcs_core.annealing.dynamics.evolution import evolve_many
from mkcs_core.annealing.eigensolver.kernels.warm_up import warm_up
from mkcs_core.annealing.penalty_sweep import penalty_sweep
from mkcs_core.annealing.results import Gap, Spectrum
from mkcs_core.annealing.schedules.curves import SCHEDULES
from mkcs_core.annealing.spectrum import animated_spectrum, minimum_gap
from mkcs_core.graphs.presets import PRESETS
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import FORMS
from mkcs_core.threads import single_threaded_blas
from mkcs_core.wording import with_error
from tests.core.annealing.oracles import Groups, Ring

PENTAGON = Problem("cycle:5", 2, "linear")
# Lanczos on all 2^25 states gives 1.162 GHz under D-Wave's table, and our fit to that lies 0.001 lower.
PENTAGON_GAP, PENTAGON_S = 1.161, 0.425
FIRST_PICTURE_SECONDS, ROUGH_CURVE_SECONDS, LEAST_SPEEDUP = 3.5, 10, 1
TENPY_BOND_SIZES = (32, 48, 72, 108)  # on the pentagon, smaller ones settle so slowly that they take longer
# Those of its options that are not its defaults. They loosen its stopping, and silence its checks.
TENPY_OPTIONS = {
    "max_E_err": 1e-5,
    "max_S_err": 1,
    "max_trunc_err": 1,
    "max_sweeps": 30,
    "mixer": False,
    "lanczos_params": {"N_max": 6},
}


class _Enough(Exception):
    pass


def examples() -> bool:
    """The first picture of each example, in both forms, against the exact spectrum of the default problem."""
    baseline = min(timed(lambda: animated_spectrum(Problem("cycle:5")))[1] for _ in range(2))
    offered = [(graph, preset.k, preset.c1, preset.c2) for graph, preset in PRESETS.items()]
    offered += [(graph, 2, "2", "2") for graph in ("gnp:8:0.5:1", "regular:10:3:1", "disk:16:0.35:1")]

    def stop(fraction: float | None, message: str, partial: object = None) -> None:
        raise _Enough

    times = []
    for problem in (Problem(g, k, form, c1=c1, c2=c2) for g, k, c1, c2 in offered for form in FORMS):
        started = time.perf_counter()
        with suppress(_Enough):
            animated_spectrum(problem, method="approximate", progress=stop)
        times.append(time.perf_counter() - started)
        print(f"{name(problem)}: {problem.variable_count} qubits, {times[-1]:.2f} s")
    print(f"first pictures: median {median(times):.2f} s, slowest {max(times):.2f} s", end=", ")
    print(f"or {median(times) / baseline:.1f} and {max(times) / baseline:.1f} times the default problem")
    return max(times) <= FIRST_PICTURE_SECONDS


def targets() -> bool:
    """Whole estimates at their default time limits, and one against the exact engine."""
    right = True
    for problem, most_error in (
        (PENTAGON, 0.01),
        (Problem("petersen", 1, "linear"), 0.05),
        (Problem("complete:5", 2, "linear"), 0.05),
        (Problem("gnp:20:0.5:2", 2), 0.05),
        (Problem("petersen", 2, "linear"), 0.35),
        (Problem("disk:16:0.35:1", 2, "linear"), 0.35),
    ):
        history, peak = _watched(problem)
        seconds, gap = history[-1]
        first = next((at for at, early in history if early.value), np.inf)
        print(f"{name(problem)}: {problem.variable_count} qubits, d = {gap.level}", end="; ")
        print(f"first gap at {first:.1f} s; {_text(gap)} at {seconds:.0f} s; {peak / 2**30:.1f} GB")
        right &= gap.value is not None and gap.error <= max(most_error * gap.value, 0.02)
        if problem == PENTAGON:
            print(f"  within 1% of {PENTAGON_GAP} from {_settled(history, PENTAGON_GAP):.1f} s on")
    warm_up()
    problem = Problem("gnp:10:0.5:1", 2)
    exact, seconds, _ = timed(lambda: minimum_gap(problem))
    assert exact.value
    settled = _settled(_watched(problem)[0], exact.value)
    print(
        f"{name(problem)}: exact in {seconds:.1f} s, within 1% from {settled:.1f} s: {seconds / settled:.1f}×"
    )
    return right


def panels() -> bool:
    """The Spectrum page's other two panels on the pentagon's L-QUBO, against its exact N-QUBO."""
    schedule, times = SCHEDULES["2000q"], np.geomspace(0.1, 32, 16).tolist()

    def sweep(form: str, **options: Any) -> object:
        return penalty_sweep(PENTAGON.graph, 2, form, schedule, epsilon=1, chip="chimera", **options)

    def anneals(form: str, **options: Any) -> object:
        return evolve_many(replace(PENTAGON, form=form), times, populations=True, **options)

    rough = {}
    for work in (sweep, anneals):
        started = time.perf_counter()
        whole: list[float] = []

        def note(fraction: Any, message: str, points: Any = (), whole: list[float] = whole) -> None:
            if len(points) == 16:
                whole.append(time.perf_counter())

        work("linear", progress=note)
        last, rough[work] = time.perf_counter() - started, min(whole, default=time.perf_counter()) - started
        baseline = timed(partial(work, "nonlinear"))[1]
        print(
            f"{work.__name__}: a whole rough curve at {rough[work]:.1f} s, and the last at {last:.0f} s",
            end="; ",
        )
        print(f"{rough[work] / baseline:.1f} and {last / baseline:.0f} times the N-QUBO's")
    return max(rough.values()) <= ROUGH_CURVE_SECONDS


def library() -> bool:
    """Processor time until `_stopped` ends each. TeNPy is given d, s* and our order of the qubits."""
    ring, bipartite = Ring(40), Groups((15, 14), joined=((0, 1),))
    problems = {"pentagon": (PENTAGON, 10, PENTAGON_GAP, PENTAGON_S)}
    problems |= {"ring of 40": (ring.problem, *ring.gap()), "K(14,15)": (bipartite.problem, *bipartite.gap())}
    ratios = []
    for title, (problem, d, true, s_star) in problems.items():
        history = _our_gaps(problem)
        ours, our_gap = _stopped((at, bond_size, gap.value) for at, bond_size, gap in history if gap.value)
        theirs, their_gap = _stopped(_tenpy_gaps(problem, d, s_star))
        sure = next((at for at, _, gap in history if gap.is_within(0.01)), np.inf)
        ratios.append(theirs / ours)
        print(f"{title}: ours {ours:.1f} s, off by {our_gap / true - 1:+.1%}", end="; ")
        print(f"TeNPy {theirs:.0f} s, off by {their_gap / true - 1:+.1%}: {ratios[-1]:.1f}×", end="; ")
        print(f"our own bar reaches 1% at {sure:.1f} s: {theirs / sure:.1f}×", flush=True)
    return min(ratios) >= LEAST_SPEEDUP


def _stopped(results: Iterable[tuple[float, int, float]]) -> tuple[float, float]:
    """The seconds and the gap at which a bond size 1.5 times as large has changed it by at most 1%.

    If the results end before that, it is the last.
    """
    earlier: list[tuple[int, float]] = []
    for seconds, bond_size, gap in results:
        smaller = [value for size, value in earlier if 1.5 * size <= bond_size]
        if smaller and abs(gap / smaller[-1] - 1) <= 0.01:
            return seconds, gap
        earlier.append((bond_size, gap))
    return seconds, gap


def _our_gaps(problem: Problem) -> list[tuple[float, int, Gap]]:
    """Each result's processor time, the largest bond size behind it, and its gap."""
    anneal = Anneal.of(problem, "2000q", 1, None)
    estimate = Estimate(anneal, None, clock := Clock(anneal, None, time.process_time))
    with single_threaded_blas():
        return [
            (clock.elapsed, max(anchor.bond_size for anchor in estimate.curves[0].anchors), estimate.gap())
            for _ in estimate.stages(ground_state=False)
        ]


def _tenpy_gaps(problem: Problem, d: int, s: float) -> Iterator[tuple[float, int, float]]:
    """Two-site DMRG for each level in turn, orthogonal to those before it: TeNPy's way to excited states.

    Each bond size starts from the states of the last.
    """
    from tenpy import MPS, CouplingModel, MPOModel, SpinHalfSite, TwoSiteDMRGEngine
    from tenpy.models.lattice import Chain as Lattice

    logging.getLogger("tenpy").setLevel(logging.ERROR)
    chain, (a, b) = Chain.of(problem), Anneal.of(problem, "2000q", 1, None).coefficients(s)
    lineup = np.append(chain.halves[0].variables, chain.halves[1].variables[::-1])
    lattice = Lattice(len(lineup), SpinHalfSite(conserve=None))
    terms = CouplingModel(lattice)
    for place, qubit in enumerate(lineup):
        terms.add_onsite_term(-float(a), place, "Sigmax")
        terms.add_onsite_term(float(b * chain.h[qubit]), place, "Sigmaz")
        for later in place + 1 + np.flatnonzero(chain.j[qubit, lineup[place + 1 :]]):
            terms.add_coupling_term(
                float(b * chain.j[qubit, lineup[later]]), place, later, "Sigmaz", "Sigmaz"
            )
    model, started = MPOModel(lattice, terms.calc_H_MPO()), time.process_time()
    spins = np.random.default_rng(0).normal(size=(d + 1, len(lineup), 2))
    spins /= np.linalg.norm(spins, axis=2, keepdims=True)
    states = [MPS.from_product_state(lattice.mps_sites(), own, unit_cell_width=len(lineup)) for own in spins]
    for bond_size in TENPY_BOND_SIZES:
        energies = []
        with single_threaded_blas():
            for level, state in enumerate(states):
                options = deepcopy(TENPY_OPTIONS) | {"trunc_params": {"chi_max": bond_size}}
                energies.append(
                    TwoSiteDMRGEngine(state, model, options, orthogonal_to=states[:level]).run()[0]
                )
        yield time.process_time() - started, bond_size, float(max(energies) - min(energies))


def _watched(problem: Problem) -> tuple[list[tuple[float, Gap]], int]:
    """The gap of each result with its time, and the most memory seen."""
    started, history, peak = time.perf_counter(), [], 0

    def note(fraction: float | None, message: str, partial: Any = None) -> None:
        nonlocal peak
        assert isinstance(partial, Spectrum)
        history.append((time.perf_counter() - started, partial.gap))
        peak = max(peak, psutil.Process().memory_info().rss)

    note(1, "", animated_spectrum(problem, method="approximate", progress=note))
    return history, peak


def _settled(history: list[tuple[float, Gap]], true: float) -> float:
    """From when on every estimate is within 1%."""
    wrong = [gap.value is None or abs(gap.value / true - 1) > 0.01 for _, gap in history]
    return next((at for place, (at, _) in enumerate(history) if not any(wrong[place:])), np.inf)


def _text(gap: Gap) -> str:
    return "withheld" if gap.value is None else f"{with_error(gap.value, gap.error)} GHz"


if __name__ == "__main__":
    parts = {part.__name__: part for part in (examples, targets, panels, library)}
    met = [parts[word]() for word in sys.argv[1:] or parts]
    sys.exit(not all(met))
