"""Whether the estimates' error bars hold, from 14 to 128 qubits and over the whole penalty slider.

    python -m benchmarks.error_bars [gaps] [anneals] [--seed N] [--problems N]

The problems are seeded, with d ≤ 40, on all four schedules, and a quarter are scaled for a chip. The engine
was developed on other seeds. The small ones are random graphs in both forms with k ≤ 3. Larger ones have k =
1 and the N-QUBO: rings, solved by free fermions, and graphs of a few groups of like vertices, by collective
spins. The anneals leave out the largest penalties, whose truth takes too long.

The truth is the exact engine's up to 19 qubits, and the tests' oracles' above. Time limits count processor
time, so the machine need not be idle. It takes about half an hour, and exits with 1 if a target is missed.
"""

import argparse
import random
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, cycle, islice
from math import inf
from statistics import median
from typing import Any

import numpy as np

from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.dmrg.solve import estimated_gap
from mkcs_core.annealing.dynamics.estimate import estimated_anneals
from mkcs_core.annealing.dynamics.evolution import evolve_many
from mkcs_core.annealing.eigensolver.solve import exact_gap
from mkcs_core.annealing.results import GAP_TOLERANCE, Gap
from mkcs_core.annealing.schedules.curves import SCHEDULES
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.problem import Problem
from mkcs_core.progress import silent
from mkcs_core.qubo.forms import FORMS
from mkcs_core.threads import single_threaded_blas
from tests.core.annealing.oracles import Groups, Ring

# The engine was developed on problems from other seeds.
SEED = 3
# The fewest and the most connected qubits, and the processor seconds that an estimate gets.
SIZES = ((14, 19, 4), (23, 40, 10), (14, 19, 4), (41, 80, 20), (81, 128, 30))
MOST_GROUND_LEVELS = 40
# Anneals: a fifth as many problems, at these times. Their truth takes too long where H_f spans more.
ANNEAL_SIZES = ((12, 15, 12), (23, 40, 20), (41, 80, 20))
ANNEAL_NS, MOST_ANNEAL_SPAN = (0.5, 1.5, 4.0, 10.0), 400
LEAST_COVERED, MOST_BARS, MOST_WITHHELD = 0.98, 3, 0.1


@dataclass(frozen=True)
class Case:
    """A problem, and the oracle that knows its answers if it is too large for the exact engine."""

    size: tuple[int, int, int]
    anneal: Anneal
    chip: str | None
    oracle: Any = None

    def true_gap(self) -> float:
        if self.oracle:
            return float(self.oracle.gap(self.anneal.schedule, self.anneal.scale)[1])
        return exact_gap(self.anneal, silent).value or 0.0

    def true_successes(self) -> list[Any]:
        anneal = self.anneal
        if self.oracle:
            return [self.oracle.success(time_ns, anneal.schedule, anneal.scale) for time_ns in ANNEAL_NS]
        return [
            each.success for each in evolve_many(anneal.problem, ANNEAL_NS, anneal.schedule, chip=self.chip)
        ]

    def __str__(self) -> str:
        problem = self.anneal.problem
        what = self.oracle or f"{problem.graph.n} vertices, k = {problem.k}, {problem.form}"
        penalties = f"c = {float(problem.c1):g}, {float(problem.c2):g}"
        return f"{what}, {penalties}, {self.anneal.schedule.title} × {self.anneal.scale:.3g}"


def gaps(seed: int, problems: int) -> bool:
    """The last estimate of each problem, and every early one, against the true gap."""
    rows: dict[str, list[tuple[float | None, float]]] = defaultdict(list)
    early: list[float] = []
    for case in islice(_cases(seed, SIZES), problems):
        seen: list[Gap] = []

        def note(fraction: float | None, message: str, partial: Any = None, seen: list[Gap] = seen) -> None:
            seen.append(partial)

        gap = estimated_gap(case.anneal, case.size[2], note, timer=time.process_time)
        true = case.true_gap()
        own = [_bars(each, true) for each in seen if each.value is not None]
        early += own
        bars = None if gap.value is None else _bars(gap, true)
        rows["{} to {}".format(*case.size)].append((bars, gap.error))
        print(
            f"{case}: {true:.4f}; {gap}; {bars or 0:.2f} bars, early {max(own, default=0):.2f}",
            file=sys.stderr,
        )
    met = _table(rows, "GHz")
    print(f"early estimates: {sum(bars <= 1 for bars in early)} of {len(early)} covered", end=", ")
    print(f"the worst off by {max(early):.1f} bars")
    return met and _withheld(rows) <= MOST_WITHHELD


def anneals(seed: int, problems: int) -> bool:
    """Success at several anneal times. Most of those withheld are below 1%, so they have no target."""
    rows: dict[str, list[tuple[float | None, float]]] = defaultdict(list)
    affordable = (case for case in _cases(seed, ANNEAL_SIZES) if _span(case.anneal) <= MOST_ANNEAL_SPAN)
    for case in islice(affordable, problems // 5):
        anneal = case.anneal
        found = estimated_anneals(anneal, np.array(ANNEAL_NS), False, case.size[2], silent, time.process_time)
        print(case, file=sys.stderr)
        for each, success in zip(found, case.true_successes(), strict=True):
            bars = None if each.success is None else abs(each.success - success) / each.error
            rows["{} to {}".format(*case.size)].append((bars, each.error))
            print(f"  {success:.4f}; {each}; {bars or 0:.2f} bars", file=sys.stderr)
    return _table(rows, "share")


def _span(anneal: Anneal) -> float:
    """About the highest energy of H_f above its lowest: that of a clash on every coupler."""
    problem = anneal.problem
    return anneal.scale * float(max(problem.c1, problem.c2 * (problem.k > 1))) * problem.coupler_count


def _withheld(rows: dict[str, list[tuple[float | None, float]]]) -> float:
    return float(np.mean([bars is None for row in rows.values() for bars, _ in row]))


def _table(rows: dict[str, list[tuple[float | None, float]]], unit: str) -> bool:
    """Each entry is a miss in error bars, or None if withheld, and the bar. True if the targets are met."""
    print(f"| qubits | estimates | withheld | covered | largest miss, in bars | median bar ({unit}) |")
    everything = [entry for row in rows.values() for entry in row]
    for size, row in [*sorted(rows.items()), ("all", everything)]:
        shown = [(bars, error) for bars, error in row if bars is not None]
        missed, worst = sum(bars > 1 for bars, _ in shown), max((bars for bars, _ in shown), default=0)
        typical = median([error for _, error in shown] or [inf])
        print(
            f"| {size} | {len(row)} | {len(row) - len(shown)} | {len(shown) - missed} of {len(shown)}",
            end=" ",
        )
        print(f"| {worst:.2f} | {typical:.2g} |")
    return missed <= (1 - LEAST_COVERED) * len(shown) and worst <= MOST_BARS


def _bars(gap: Gap, true: float) -> float:
    """How many error bars an estimate is off. The exact engine has a tolerance of its own."""
    assert gap.value is not None
    return max(abs(gap.value - true) - GAP_TOLERANCE / 2, 0) / gap.error


def _cases(seed: int, sizes: tuple[tuple[int, int, int], ...]) -> Iterator[Case]:
    """Each size in turn. Half are on the default schedule, and a quarter are scaled for a chip."""
    rng = random.Random(seed)
    for size in cycle(sizes):
        while (case := _drawn(rng, size)) is None:
            pass
        yield case


def _drawn(rng: random.Random, size: tuple[int, int, int]) -> Case | None:
    schedule = rng.choice([*SCHEDULES, "2000q", "2000q"])
    chip = rng.choice(list(CHIPS)) if rng.random() < 0.25 else None
    fewest, most, _ = size
    if most > 19:
        oracle = _oracle(rng, rng.randint(fewest, most))
        anneal = Anneal.of(oracle.problem, schedule, 1, chip)
        d = oracle.ground_count(schedule, anneal.scale, MOST_GROUND_LEVELS + 1)
        return Case(size, anneal, chip, oracle) if d <= MOST_GROUND_LEVELS else None
    graph = f"gnp:{rng.randint(3, 19)}:{rng.choice([0.2, 0.3, 0.5, 0.7, 0.9])}:{rng.randrange(1000)}"
    problem = Problem(graph, rng.randint(1, 3), rng.choice(list(FORMS)), c1=_penalty(rng), c2=_penalty(rng))
    if problem.variable_count > 24:
        return None
    anneal = Anneal.of(problem, schedule, 1, chip)
    if (
        not fewest <= anneal.most_qubits <= most
        or (anneal.components[0].energies <= anneal.ground_window).sum() > MOST_GROUND_LEVELS
    ):
        return None
    return Case(size, anneal, chip) if anneal.ground_count <= MOST_GROUND_LEVELS else None


def _oracle(rng: random.Random, qubits: int) -> Any:
    """A ring, or one large group of vertices joined to up to two small ones."""
    if rng.random() < 0.15:
        return Ring(qubits)
    small = rng.choice([[], [rng.randint(1, 10)], [rng.randint(1, 4), rng.randint(1, 3)]])
    groups = range(1 + len(small))
    cliques = tuple(group for group in groups if rng.random() < 0.5) if small else (0,)
    pairs = list(combinations(groups, 2))
    joined = tuple(sorted(rng.sample(pairs, rng.randint(len(small), len(pairs)))))
    return Groups((qubits - sum(small), *small), cliques, joined, _penalty(rng))


def _penalty(rng: random.Random) -> float:
    """From anywhere along the slider, whose scale is in assets/widgets/penalty_controls/ruler.js."""
    place = rng.random()
    value = (
        np.interp(place, [0, 0.52, 0.74], [0.01, 1, 2]) if place < 0.74 else 2 * 50 ** ((place - 0.74) / 0.26)
    )
    return round(float(value), 2)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (gaps, anneals)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="|".join(parts))
    parser.add_argument("--seed", type=int, default=SEED)
    parser.add_argument("--problems", type=int, default=100)
    args = parser.parse_args()
    with single_threaded_blas():
        met = [parts[word](args.seed, args.problems) for word in args.parts or parts]
    sys.exit(not all(met))
