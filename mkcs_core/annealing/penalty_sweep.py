"""The minimum gap against the penalty c1 = c2 = c: the paper's question, on one graph."""

from dataclasses import dataclass
from fractions import Fraction

from mkcs_core import limits
from mkcs_core.annealing.results import Gap
from mkcs_core.annealing.schedules.curves import Schedule
from mkcs_core.annealing.spectrum import minimum_gap
from mkcs_core.errors import TooLargeError
from mkcs_core.graphs.graph import Graph
from mkcs_core.problem import Problem
from mkcs_core.progress import Progress, silent

# In the order of computing: the paper's 2 and 5 first. Those at and near 1 have a wide band, and are slow.
PENALTIES = tuple(map(Fraction, ("2", "5", "3", "1.5", "10", "1.25", "1.1", "1")))
# For each point, up to `limits.SMALL_ESTIMATE_QUBITS` and above.
_POINT_SECONDS = (4.0, 20.0)


@dataclass(frozen=True)
class SweepPoint:
    penalty: Fraction
    scaled: bool
    gap: Gap

    @property
    def cut_short(self) -> bool:
        return self.gap.cut_short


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
    """Each of `PENALTIES` as it is and scaled for `chip`. `progress` gets the points so far."""
    points: tuple[SweepPoint, ...] = ()
    for penalty in PENALTIES:
        problem = Problem(graph, k, form, c1=penalty, c2=penalty)
        seconds = _POINT_SECONDS[problem.variable_count > limits.SMALL_ESTIMATE_QUBITS]
        for scaling in (None, chip):
            try:
                gap = minimum_gap(problem, schedule, epsilon=epsilon, chip=scaling, time_limit=seconds)
            except TooLargeError:
                gap = Gap(
                    None, reason=f"its {problem.variable_count:,} qubits are too many even for an estimate"
                )
            points += (SweepPoint(penalty, scaling is not None, gap),)
            progress(len(points) / (2 * len(PENALTIES)), "Trying each penalty", points)
    return points
