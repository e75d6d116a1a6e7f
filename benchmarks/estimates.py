"""The approximate spectrum engine: how soon it answers, whether its error bars hold, and against TeNPy.

    python -m benchmarks.estimates [examples] [targets] [coverage] [library]

Without words it runs all four, in about twenty minutes. `library` needs the extra `benchmarks`.
It exits with 1 if a target is missed.
"""

import logging
import random
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from statistics import median
from typing import Any

import numpy as np
import psutil

from benchmarks.spectrum import name, timed
from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.dmrg.chain import Chain
from mkcs_core.annealing.dmrg.solve import estimated_gap
from mkcs_core.annealing.eigensolver.kernels.warm_up import warm_up
from mkcs_core.annealing.results import GAP_TOLERANCE, Gap, Spectrum
from mkcs_core.annealing.spectrum import animated_spectrum, minimum_gap
from mkcs_core.graphs.presets import PRESETS
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import FORMS
from mkcs_core.threads import single_threaded_blas
from mkcs_core.wording import with_error

PENTAGON = Problem("cycle:5", 2, "linear")
# Lanczos on all 2^25 states gives 1.162 GHz under D-Wave's table, and our fit to that lies 0.001 lower.
PENTAGON_GAP, PENTAGON_S = 1.161, 0.425
FIRST_PICTURE_SECONDS, LEAST_COVERED, LEAST_SPEEDUP = 3.5, 0.95, 10
# The engine was developed on problems from other seeds.
COVERAGE_SEED, COVERAGE_PROBLEMS, COVERAGE_SECONDS = 2, 100, 3.0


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


def coverage() -> bool:
    """Estimates cut off after three seconds of processor time, and every early one, against the exact gap."""
    rows: dict[tuple[str, int], list[tuple[bool, float, float]]] = defaultdict(list)
    early_covered = []
    for anneal in _seeded_problems():
        exact = minimum_gap(anneal.problem).value
        early: list[Gap] = []
        assert exact is not None

        def note(fraction: float | None, message: str, partial: Any = None, early: list[Gap] = early) -> None:
            early.append(partial)

        gap = estimated_gap(anneal, COVERAGE_SECONDS, note, timer=time.process_time)
        early_covered += [_covers(each, exact) for each in early if each.value is not None]
        miss = np.inf if gap.value is None else abs(gap.value / exact - 1)
        rows[anneal.problem.form, anneal.problem.k].append((_covers(gap, exact), miss, gap.error / exact))
        print(f"{name(anneal.problem)}: {exact:.3f}, estimated {_text(gap)}", file=sys.stderr, flush=True)
    everything = [entry for row in rows.values() for entry in row]
    print("| form | k | covered | median error | largest error | median error bar |")
    for (form, k), row in [*sorted(rows.items()), (("all", ""), everything)]:
        covered, misses, bars = zip(*row, strict=True)
        print(f"| {form} | {k} | {sum(covered)} of {len(row)} | {median(misses):.2%}", end=" | ")
        print(f"{max(misses):.1%} | {median(bars):.1%} |")
    print(f"early estimates: {sum(early_covered)} of {len(early_covered)} covered")
    return sum(covered for covered, _, _ in everything) >= LEAST_COVERED * len(everything)


def library() -> bool:
    """Processor time to the pentagon's gap within 1%. TeNPy is given s* and our order of the qubits."""
    history = _watched(PENTAGON, time.process_time)[0]
    ours = _settled(history, PENTAGON_GAP)
    print(f"ours, the whole anneal: {ours:.1f} s")
    for bond_size in (32, 48, 64):  # 16 and 24 miss by 6% and 2%, and are no quicker
        gap, _, theirs = timed(lambda bond_size=bond_size: _tenpy_gap(PENTAGON, 10, bond_size))  # type: ignore[misc]
        print(
            f"TeNPy, s* alone, bond size {bond_size}: {gap:.3f} GHz in {theirs:.0f} s, {theirs / ours:.0f}×"
        )
        if abs(gap / PENTAGON_GAP - 1) <= 0.01:
            break
    return theirs >= LEAST_SPEEDUP * ours


def _tenpy_gap(problem: Problem, d: int, bond_size: int) -> float:
    """Two-site DMRG for each level in turn, orthogonal to those before it: TeNPy's way to excited states."""
    from tenpy import MPS, CouplingModel, MPOModel, SpinHalfSite, TwoSiteDMRGEngine
    from tenpy.models.lattice import Chain as Lattice

    logging.getLogger("tenpy").setLevel(logging.ERROR)
    chain, (a, b) = Chain.of(problem), Anneal.of(problem, "2000q", 1, None).coefficients(PENTAGON_S)
    order = np.append(chain.halves[0].variables, chain.halves[1].variables[::-1])
    lattice = Lattice(len(order), SpinHalfSite(conserve=None))
    terms = CouplingModel(lattice)
    for place, qubit in enumerate(order):
        terms.add_onsite_term(-float(a), place, "Sigmax")
        terms.add_onsite_term(float(b * chain.h[qubit]), place, "Sigmaz")
        for later in place + 1 + np.flatnonzero(chain.j[qubit, order[place + 1 :]]):
            terms.add_coupling_term(float(b * chain.j[qubit, order[later]]), place, later, "Sigmaz", "Sigmaz")
    model, rng = MPOModel(lattice, terms.calc_H_MPO()), np.random.default_rng(0)
    states: list[Any] = []
    energies = []
    with single_threaded_blas():
        for _ in range(d + 1):
            spins = rng.normal(size=(len(order), 2))
            spins /= np.linalg.norm(spins, axis=1, keepdims=True)
            state = MPS.from_product_state(lattice.mps_sites(), spins, unit_cell_width=len(order))
            options = {
                "trunc_params": {"chi_max": bond_size},
                "max_E_err": 1e-5,
                "max_S_err": 1,
                "max_sweeps": 30,
            }
            options |= {"max_trunc_err": 1, "mixer": False, "lanczos_params": {"N_max": 6}}
            energies.append(TwoSiteDMRGEngine(state, model, options, orthogonal_to=list(states)).run()[0])
            states.append(state)
    return float(max(energies) - min(energies))


def _seeded_problems() -> Iterator[Anneal]:
    """Random graphs with 14 to 19 connected qubits, in turn of each form and k. Smaller ones are too easy."""
    rng, count = random.Random(COVERAGE_SEED), 0
    while count < COVERAGE_PROBLEMS:
        graph = f"gnp:{rng.randint(3, 19)}:{rng.choice([0.2, 0.3, 0.5, 0.7, 0.9])}:{rng.randrange(1000)}"
        c1, c2 = (rng.choice([1, 1.5, 2, 3, 5]) for _ in range(2))
        problem = Problem(graph, 1 + count // 2 % 3, list(FORMS)[count % 2], c1=c1, c2=c2)
        if problem.variable_count <= 24:
            anneal = Anneal.of(problem, "2000q", 1, None)
            if 14 <= anneal.most_qubits <= 19 and anneal.ground_count <= 40:
                count += 1
                yield anneal


def _watched(problem: Problem, timer: Any = time.perf_counter) -> tuple[list[tuple[float, Gap]], int]:
    """The gap of each result with its time, and the most memory seen."""
    started, history, peak = timer(), [], 0

    def note(fraction: float | None, message: str, partial: Any = None) -> None:
        nonlocal peak
        assert isinstance(partial, Spectrum)
        history.append((timer() - started, partial.gap))
        peak = max(peak, psutil.Process().memory_info().rss)

    note(1, "", animated_spectrum(problem, method="approximate", progress=note))
    return history, peak


def _settled(history: list[tuple[float, Gap]], true: float) -> float:
    """From when on every estimate is within 1%."""
    wrong = [gap.value is None or abs(gap.value / true - 1) > 0.01 for _, gap in history]
    return next((at for place, (at, _) in enumerate(history) if not any(wrong[place:])), np.inf)


def _covers(gap: Gap, exact: float) -> bool:
    """A withheld estimate counts as a miss. The exact value has a tolerance of its own."""
    return gap.value is not None and abs(gap.value - exact) <= gap.error + GAP_TOLERANCE / 2


def _text(gap: Gap) -> str:
    return "withheld" if gap.value is None else f"{with_error(gap.value, gap.error)} GHz"


if __name__ == "__main__":
    parts = {part.__name__: part for part in (examples, targets, coverage, library)}
    met = [parts[word]() for word in sys.argv[1:] or parts]
    sys.exit(not all(met))
