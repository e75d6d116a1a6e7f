"""An anneal with heat: its speed, its accuracy, and QuTiP's Bloch–Redfield solver beside it.

    python -m benchmarks.heat [speed] [accuracy] [levels] [qutip]

Without words it runs all. It exits with 1 if a target is missed.
"""

import random
import resource
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

from mkcs_core import Problem, build_qubo, evolve
from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.dynamics.result import HEAT_TOLERANCE
from mkcs_core.annealing.heat.compact import compact_model
from mkcs_core.annealing.heat.master_equation import Bath
from mkcs_core.annealing.schedules.curves import SCHEDULES
from scripts.fit_heat import SIXTEEN
from tests.core.annealing.heat_oracle import AllLevels, bloch_redfield

LEAST_SPEEDUP = 100
MOST_BYTES = 2 * 2**30
heated: Callable[..., Any] = partial(evolve, temperature_mk=15.4, progress=False)


def timed(work: Callable[..., Any], *args: Any, **kwargs: Any) -> tuple[Any, float, float]:
    """The result, the seconds on the clock, and the seconds of processor time."""
    clock, processor = time.perf_counter(), time.process_time()
    return work(*args, **kwargs), time.perf_counter() - clock, time.process_time() - processor


def speed() -> bool:
    """The first call, and as a ratio to it a second with a pause."""
    started, sketched = time.perf_counter(), []

    def note(fraction: float | None, message: str, partial: object = None) -> None:
        sketched.extend([time.perf_counter() - started] if partial else [])

    _, clock, _ = timed(compact_model, Problem("cycle:5"), SCHEDULES["2000q"], None, Bath(20), (10,), note)
    print(f"the pentagon's first picture: {sketched[0]:.1f} s (target 2 s), and settled in {clock:.1f} s")
    met = sketched[0] <= 2
    for name, source, schedule, target in (
        ("the decoy", Problem("decoy", 1), "2000q", 10),
        ("16 qubits", SIXTEEN, "advantage", 60),
    ):
        first, clock, processor = timed(heated, source, 20_000, schedule)
        pause = [[0, 0], [10, 0.5], [110, 0.5], [120, 1]]
        again = timed(heated, source, schedule=schedule, anneal_schedule=pause)[1]
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
        print(
            f"{name}: {first.success:.3f} ± {first.error:.3f} in {clock:.1f} s ({processor:.1f} s processor; "
            f"target {target} s), {peak / 2**30:.2f} GB; another schedule {clock / again:.0f}× as fast"
        )
        met &= clock <= target and peak <= MOST_BYTES
    return met


def _schedules(rng: random.Random) -> Iterator[list[list[float]]]:
    """A plain anneal, a pause, a quench and a reverse anneal."""
    t, s, wait = rng.choice([1, 20, 500]), rng.randrange(61, 141, 2) / 200, rng.choice([10, 100, 1000])
    yield [[0, 0], [t, 1]]
    yield [[0, 0], [t * s, s], [t * s + wait, s], [t + wait, 1]]
    yield [[0, 0], [t * s, s], [t * s + 1 - s, 1]]
    yield [[0, 1], [t * (1 - s), s], [t * (1 - s) + wait, s], [2 * t * (1 - s) + wait, 1]]


def _random_problem(rng: random.Random, least: int, most: int) -> Problem:
    while True:
        graph = nx.gnp_random_graph(rng.randint(2, most), rng.choice([0.3, 0.5, 0.8, 1]), rng.randrange(999))
        c = rng.choice([0.5, 1, 1.1, 2, 5, 20])
        problem = Problem(
            graph, rng.randint(1, 3), rng.choice(["nonlinear", "nonlinear", "linear"]), c1=c, c2=c
        )
        if least <= problem.variable_count <= most:
            return problem


def _judged(pairs: list[tuple[float, float]]) -> bool:
    true, shown = np.array(pairs).T
    covered = int((true <= shown).sum())
    print(
        f"{len(true)} anneals: median error {np.median(true):.4f}, worst {true.max():.4f}; {covered} covered"
    )
    return bool(true.max() <= HEAT_TOLERANCE)


def accuracy(problems: int = 30, seed: int = 0) -> bool:
    """Up to 8 qubits, against the plain equation on all levels and 1,000 steps."""
    rng, pairs = random.Random(seed), []
    for _ in range(problems):
        problem, schedule = _random_problem(rng, 3, 8), rng.choice(list(SCHEDULES))
        chip, mk, model = rng.choice([None, "chimera"]), rng.choice([5, 15.4, 15.4, 40]), build_qubo(problem)
        oracle = AllLevels(
            model, SCHEDULES[schedule], Anneal.of(problem, schedule, 1, chip).scale, steps=1_000
        )
        for points in _schedules(rng):
            state = rng.randrange(2**problem.variable_count) if points[0][1] else None
            sample = None if state is None else {v: state >> q & 1 for q, v in enumerate(model.variables)}
            options = {"chip": chip, "anneal_schedule": points, "temperature_mk": mk, "initial_state": sample}
            ours, theirs = (
                heated(problem, schedule=schedule, **options),
                oracle.success(points, mk, start=state),
            )
            pairs.append((abs(ours.success - theirs), ours.error))
            if pairs[-1][0] > ours.error:
                print(
                    f"  {problem!r} {problem.graph.edges} {schedule} {options}: {ours!r}, not {theirs:.3f}",
                    flush=True,
                )
    return _judged(pairs)


def levels(problems: int = 5, seed: int = 0) -> bool:
    """At 9 and 10 qubits, against the same engine with no level left out."""
    rng, pairs = random.Random(seed), []
    for _ in range(problems):
        while Anneal.of(problem := _random_problem(rng, 9, 10), "2000q", 1, None).most_qubits < 9:
            pass
        options = {"chip": rng.choice([None, "chimera"]), "temperature_mk": rng.choice([15.4, 40, 100])}
        for points in list(_schedules(rng))[:2]:
            ours, whole = (
                heated(problem, anneal_schedule=points, method=m, **options) for m in ("auto", "exact")
            )
            pairs.append((abs(ours.success - whole.success), ours.error))
            print(f"  {problem!r} {options}: {ours!r}, on all levels {whole.success:.3f}", flush=True)
    _judged(pairs)
    return all(true <= shown for true, shown in pairs)


def qutip() -> bool:
    """QuTiP gets the loosest tolerance at which it is as near its own settled result as we are."""
    met, coupling = True, 0.01
    heated(Problem("path:1", 1), 100)  # so that no import is timed
    # QuTiP's time grows with the anneal's, and ours does not. At 20 µs it would need hours.
    for name, ns in (("path:2", 1_000), ("path:3", 100), ("path:4", 30)):
        problem = Problem(name, 1, c1=20)
        ours, _, seconds = timed(
            heated, problem, ns, chip="chimera", bath_coupling=coupling, temperature_mk=40
        )
        scale = Anneal.of(problem, "2000q", 1, "chimera").scale
        solve = partial(bloch_redfield, build_qubo(problem), SCHEDULES["2000q"], scale, ns, coupling, 40)
        settled = solve(1e-5)
        for tolerance in (1e-1, 1e-2, 1e-3):
            theirs, _, their_seconds = timed(solve, tolerance)
            if abs(theirs - settled) <= max(abs(ours.success - settled), 0.001):
                break
        print(
            f"{name}, {ns} ns: {ours.success:.4f} in {seconds:.3f} s; QuTiP {settled:.4f}, "
            f"and {theirs:.4f} at tolerance {tolerance:g} in {their_seconds:.1f} s: "
            f"{their_seconds / seconds:.0f}×",
            flush=True,
        )
        met &= abs(ours.success - settled) <= HEAT_TOLERANCE and their_seconds >= LEAST_SPEEDUP * seconds
    return met


if __name__ == "__main__":
    parts: dict[str, Callable[[], bool]] = {part.__name__: part for part in (speed, accuracy, levels, qutip)}
    results = [parts[word]() for word in sys.argv[1:] or parts]
    sys.exit(not all(results))
