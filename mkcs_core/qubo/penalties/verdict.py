"""The two verdicts on a pair of penalties: for all graphs, and on this one."""

from dataclasses import dataclass
from fractions import Fraction

from mkcs_core import limits
from mkcs_core.penalty import format_penalty
from mkcs_core.problem import Problem, check_problem
from mkcs_core.progress import Progress, silent
from mkcs_core.progress_bar import reporting
from mkcs_core.qubo.penalties.cliques import breaking_graph
from mkcs_core.qubo.penalties.envelope import Plane
from mkcs_core.qubo.penalties.guarantee import Guarantee, guarantee
from mkcs_core.qubo.penalties.map_search import ALPHA_SHARE, MapSearch
from mkcs_core.qubo.penalties.penalty_map import Outcome, PenaltyMap


@dataclass(frozen=True, repr=False)
class Verdict:
    """What `judge` gives.

    Attributes
    ----------
    guarantee : {"exact", "repair", "none"}
        What holds for all graphs at these penalties.
    breaking_graph : str or None
        Without a guarantee, the name of a graph that shows why. For a form of your own it is the smallest
        complete graph that is broken, or tied if none is.
    on_this_graph : {"exact", "tied", "broken", "unknown"}
        Whether all, some or none of the QUBO's optima are maximum colourings.
    qubo_value : fractions.Fraction
        The maximum of H, or a lower bound unless `value_proved`.
    alpha : int
        α_k, or a lower bound unless `alpha_proved`.
    coloring_value : fractions.Fraction
        H of the best such colouring found. In the paper's forms it equals `alpha`.
    colors : tuple
        Each vertex's colours in a state that scores `qubo_value`. In a tie it is no maximum colouring.
    terms : tuple
        That state's H0, H1 and H2.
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
    coloring_value: Fraction
    breaking_graph: str | None

    @property
    def cut_short(self) -> bool:
        return self.on_this_graph == "unknown" or not (self.value_proved and self.alpha_proved)

    def __repr__(self) -> str:
        value = f"max H {'=' if self.value_proved else '≥'} {format_penalty(self.qubo_value)}"
        alpha = f"α {'=' if self.alpha_proved else '≥'} {self.alpha}"
        return (
            f"<Verdict: {self.on_this_graph} on this graph ({value}, {alpha}); guarantee: {self.guarantee}>"
        )


def judge(
    problem: Problem,
    *,
    time_limit: float = limits.PENALTY_SEARCH_SECONDS,
    progress: Progress | bool = True,
) -> Verdict:
    """Say whether the QUBO's optima are maximum colourings: for all graphs, and on this one.

    Parameters
    ----------
    problem : Problem
        The graph, the number of colours, the form and the penalties.
    time_limit : float
        In seconds. If it passes without a proof or a witness, the verdict on this graph is "unknown".
    progress : bool or Progress
        Whether a long call shows a bar, or a function to report to.

    Returns
    -------
    Verdict
        Both verdicts, with the optimum of the QUBO and α_k.

    Raises
    ------
    InputError
        If an argument is not valid.

    Examples
    --------
    >>> from mkcs_core import Problem, judge
    >>> judge(Problem("cycle:5", k=1, c1=0.5))
    <Verdict: broken on this graph (max H = 2.5, α = 2); guarantee: none>
    >>> judge(Problem("cycle:5", k=2, form="x*y; (m-1)^2")).breaking_graph
    'complete:3'
    """
    check_problem(problem)
    with reporting(progress, "Verdict") as report:
        search = MapSearch(problem.graph, problem.k, problem.form, time_limit, report)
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
        found.pieces[0].plane.value(problem.c1, problem.c2),
        breaking_graph(problem),
    )
