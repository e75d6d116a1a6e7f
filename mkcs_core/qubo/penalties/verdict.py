"""The two verdicts on a pair of penalties: for all graphs, and on this one."""

from dataclasses import dataclass
from fractions import Fraction

from mkcs_core import limits
from mkcs_core.problem import Problem
from mkcs_core.progress import Progress, silent
from mkcs_core.qubo.penalties.envelope import Plane
from mkcs_core.qubo.penalties.guarantee import Guarantee, guarantee
from mkcs_core.qubo.penalties.map_search import ALPHA_SHARE, MapSearch
from mkcs_core.qubo.penalties.penalty_map import Outcome, PenaltyMap


@dataclass(frozen=True)
class Verdict:
    """`on_this_graph` says whether the best infeasible state scores below, at or above α_k.

    `qubo_value` is the maximum of H and `alpha` is α_k; each is a lower bound unless it is proved.
    `colors` gives each vertex's colours in a state that scores `qubo_value`, an infeasible one in a
    tie, and `terms` are that state's H0, H1 and H2.
    """

    guarantee: Guarantee
    on_this_graph: Outcome
    qubo_value: Fraction
    value_proved: bool
    alpha: int
    alpha_proved: bool
    alpha_bound: int
    colors: tuple[tuple[int, ...], ...]
    terms: Plane

    @property
    def cut_short(self) -> bool:
        return self.on_this_graph == "unknown" or not (self.value_proved and self.alpha_proved)


def judge(
    problem: Problem,
    *,
    time_limit: float = limits.PENALTY_SEARCH_SECONDS,
    progress: Progress = silent,
) -> Verdict:
    """Both verdicts. The one on this graph is "unknown" if time runs out without a proof or a witness."""
    search = MapSearch(problem.graph, problem.k, problem.form, time_limit, progress)
    search.find_alpha(1.0 if guarantee(problem) == "exact" else ALPHA_SHARE)
    if guarantee(problem) != "exact":
        search.settle_point(problem.c1, problem.c2, 1.0)
    return verdict_from(search.result(), problem)


def judge_with_map(
    problem: Problem,
    *,
    time_limit: float = limits.PENALTY_SEARCH_SECONDS,
    progress: Progress = silent,
) -> tuple[Verdict, PenaltyMap]:
    """`judge` and the graph's whole penalty map, from one search."""
    search = MapSearch(problem.graph, problem.k, problem.form, time_limit, progress)
    search.find_alpha(ALPHA_SHARE)
    search.settle_point(problem.c1, problem.c2, 0.6)
    search.settle_all()
    found = search.result()
    return verdict_from(found, problem), found


def verdict_from(found: PenaltyMap, problem: Problem) -> Verdict:
    """Read both verdicts off a map of the problem's graph."""
    reading = found.at(problem.c1, problem.c2)
    return Verdict(
        guarantee(problem),
        reading.outcome,
        reading.value,
        reading.value_proved,
        found.alpha,
        found.alpha_proved,
        found.alpha_bound,
        reading.winner.colors,
        reading.winner.plane,
    )
