"""Success against the penalty c1 = c2 = c, for a problem that is scaled into a chip's ranges."""

from dataclasses import dataclass, replace
from fractions import Fraction

from mkcs_core import limits
from mkcs_core.annealing.anneal import DEFAULT_EPSILON, Anneal
from mkcs_core.annealing.heat.master_equation import Bath
from mkcs_core.annealing.heat.model import build_model, level_counts
from mkcs_core.annealing.schedules.curves import Schedule
from mkcs_core.annealing.schedules.points import AnnealSchedule
from mkcs_core.errors import TooLargeError
from mkcs_core.problem import Problem
from mkcs_core.progress import Progress, silent

# In the order of their computing: the two that make the point come first.
HEAT_PENALTIES = tuple(map(Fraction, ("2", "20", "5", "10", "3", "1.5")))
# Without a bath the state stays in its level, but for Landau–Zener jumps.
NO_BATH = Bath(limits.MIN_TEMPERATURE_MK, 0)


@dataclass(frozen=True)
class HeatPoint:
    """Success and its error, without heat and with it."""

    penalty: Fraction
    ideal: tuple[float, float]
    heated: tuple[float, float]


def heat_sweep(
    problem: Problem, schedule: Schedule, chip: str, anneal_us: float, bath: Bath, progress: Progress = silent
) -> tuple[HeatPoint, ...]:
    """A penalty at which the QUBO has too many optima is left out."""
    plain, points = AnnealSchedule.plain(anneal_us), list[HeatPoint]()
    for done, c in enumerate(HEAT_PENALTIES):
        progress(done / len(HEAT_PENALTIES), f"c = {float(c):g}", tuple(points))
        anneal = Anneal.of(replace(problem, c1=c, c2=c), schedule, DEFAULT_EPSILON, chip)
        try:
            model = build_model(anneal, level_counts(anneal, bath))
        except TooLargeError:
            continue
        points.append(HeatPoint(c, model.success(plain, NO_BATH), model.success(plain, bath)))
    return tuple(points)
