"""The minimum gap against the penalty c1 = c2 = c: the paper's question, on one graph."""

import time
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from mkcs_core import limits
from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.dmrg.estimate import Estimate
from mkcs_core.annealing.dmrg.refinement import Clock
from mkcs_core.annealing.dmrg.totals import USELESS_SHARE
from mkcs_core.annealing.eigensolver.solve import exact_gap
from mkcs_core.annealing.results import Gap
from mkcs_core.annealing.schedules.curves import Schedule
from mkcs_core.annealing.spectrum import runs_exactly
from mkcs_core.errors import TooLargeError
from mkcs_core.graphs.graph import Graph
from mkcs_core.problem import Problem
from mkcs_core.progress import Progress, silent
from mkcs_core.threads import single_threaded_blas

# In the order of computing: the paper's 2 and 5 first. The last have wide bands, and are slow.
PENALTIES = tuple(map(Fraction, ("2", "5", "3", "1.5", "1.25", "1.1", "1", "10")))
# Processor time to find a point, and again to sharpen it: up to `limits.SMALL_ESTIMATE_QUBITS`, and above.
_POINT_SECONDS = (6.0, 25.0)
_GOOD_ENOUGH = 0.04


@dataclass(frozen=True)
class SweepPoint:
    penalty: Fraction
    scaled: bool
    gap: Gap


def penalty_sweep(
    graph: Graph,
    k: int,
    form: str,
    schedule: Schedule,
    *,
    epsilon: float,
    chip: str,
    progress: Progress = silent,
) -> tuple[SweepPoint, ...]:
    """Each of `PENALTIES` as it is and scaled for `chip`. `progress` gets the points so far.

    Estimates are rough at first, so that the whole curve stands soon. Then each is sharpened.
    """
    gaps: dict[tuple[Fraction, bool], Gap] = {}
    rough: dict[tuple[Fraction, bool], tuple[Anneal, Estimate]] = {}

    def points() -> tuple[SweepPoint, ...]:
        return tuple(SweepPoint(*place, gap) for place, gap in gaps.items())

    with single_threaded_blas():
        for place in product(PENALTIES, (False, True)):
            penalty, scaled = place
            problem = Problem(graph, k, form, c1=penalty, c2=penalty)
            try:
                anneal = Anneal.of(problem, schedule, epsilon, chip if scaled else None)
                if runs_exactly(anneal, "auto", _seconds(anneal), above_band=1):
                    gaps[place] = exact_gap(anneal, silent)
                else:
                    estimate = Estimate(anneal, None, _clock(anneal))
                    if (penalty, False) in rough:
                        estimate.share_levels(rough[penalty, False][1])
                    gaps[place] = estimate.sharpen(USELESS_SHARE)
                    if estimate.has_levels:
                        rough[place] = anneal, estimate
            except TooLargeError:
                reason = f"its {problem.variable_count:,} qubits are too many even for an estimate"
                gaps[place] = Gap(None, reason=reason)
            progress(len(gaps) / (4 * len(PENALTIES)), "Trying each penalty", points())
        for place in list(rough):
            anneal, estimate = rough.pop(place)
            estimate.clock = _clock(anneal)
            gaps[place] = estimate.sharpen(_GOOD_ENOUGH)
            progress(1 - len(rough) / (4 * len(PENALTIES)), "Sharpening the estimates", points())
    return points()


def _seconds(anneal: Anneal) -> float:
    return _POINT_SECONDS[anneal.problem.variable_count > limits.SMALL_ESTIMATE_QUBITS]


def _clock(anneal: Anneal) -> Clock:
    return Clock(anneal, _seconds(anneal), time.process_time)
