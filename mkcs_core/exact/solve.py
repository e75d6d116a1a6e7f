"""α_k and a best colouring, with a proof or else with bounds."""

import time
from collections import deque
from dataclasses import dataclass, field

import networkx as nx

from mkcs_core import limits
from mkcs_core.checks import check_time_limit
from mkcs_core.exact.backtrack import backtrack
from mkcs_core.exact.greedy import bound_by_cliques, color_greedily
from mkcs_core.exact.part import Part, SearchSteps
from mkcs_core.exact.reduce import Reduction, reduce_graph
from mkcs_core.exact.stable_sets import cover_with_stable_sets, largest_stable_set
from mkcs_core.exact.tabu import tabu_search
from mkcs_core.graphs.graph import Graph
from mkcs_core.problem import as_graph, check_color_count
from mkcs_core.progress import Progress
from mkcs_core.progress_bar import reporting

_TURNS_BEFORE_CP_SAT = 400  # about as long as OR-Tools takes to import
_REPORT_SECONDS = 0.25


@dataclass(frozen=True, repr=False)
class Solution:
    """What `solve` gives.

    Attributes
    ----------
    alpha, bound : int
        `alpha` vertices are coloured, and no colouring has more than `bound`: alpha ≤ α_k ≤ bound.
    proved : bool
        Whether the two meet.
    coloring : dict
        The label of each coloured vertex → its colour, from 1.
    colors : tuple of int
        The same by vertex number, with 0 for a vertex left out.
    method : str
        The arguments behind `bound`.
    """

    alpha: int
    bound: int
    proved: bool
    coloring: dict[str, int] = field(hash=False)
    colors: tuple[int, ...]
    method: str
    seconds: float = field(compare=False)

    @property
    def cut_short(self) -> bool:
        return not self.proved

    def __str__(self) -> str:
        return f"α = {self.alpha}, proved" if self.proved else f"{self.alpha} ≤ α ≤ {self.bound}, not proved"

    def __repr__(self) -> str:
        return f"<Solution: {self}>"


def solve(
    graph: Graph | nx.Graph | str,
    k: int,
    *,
    time_limit: float = limits.SOLVE_SECONDS,
    progress: Progress | bool = True,
) -> Solution:
    """Colour as many vertices as possible with k colours, no two neighbours alike.

    Parameters
    ----------
    graph : Graph, networkx.Graph or str
        The graph, or a name such as "petersen", "cycle:5" or "gnp:8:0.5:3".
    k : int
        The number of colours.
    time_limit : float
        After this many seconds, the best colouring and bound so far are given.
    progress : bool or Progress
        Whether a long call shows a bar, or a function to report to.

    Returns
    -------
    Solution
        `alpha` is α_k if it is `proved`, and a lower bound otherwise.

    Raises
    ------
    InputError
        If an argument is not valid.

    Examples
    --------
    >>> from mkcs_core import solve
    >>> solve("petersen", 2)
    <Solution: α = 7, proved>
    """
    check_time_limit(time_limit, may_be_zero=True)
    with reporting(progress, "Colouring") as report:
        return _search(as_graph(graph), check_color_count(k), time_limit, report)


def _search(graph: Graph, k: int, time_limit: float, progress: Progress) -> Solution:
    start = time.monotonic()
    reduction = reduce_graph(graph, k)
    for part in reduction.parts:
        color_greedily(part)
        bound_by_cliques(part)

    queue = deque((part, search) for part in reduction.parts for search in _searches(part))
    background, turns, reported = None, 0, 0.0
    try:
        while queue and (elapsed := time.monotonic() - start) < time_limit:
            part, search = queue.popleft()
            if not part.proved and next(search, "ended") is None:
                queue.append((part, search))
            turns += 1
            if background:
                background.collect()
            elif turns >= _TURNS_BEFORE_CP_SAT and time_limit - elapsed > 1 and not part.proved:
                from mkcs_core.exact.cp_sat import BackgroundSolver

                background = BackgroundSolver(
                    [p for p in reduction.parts if not p.proved], start + time_limit
                )
            if elapsed - reported > _REPORT_SECONDS:
                so_far, reported = _solution(reduction, start), elapsed
                progress(elapsed / time_limit, f"so far {so_far.alpha} ≤ α ≤ {so_far.bound}", so_far)
    finally:
        if background:
            background.stop()
    return _solution(reduction, start)


def _searches(part: Part) -> list[SearchSteps]:
    """No one method wins everywhere, so they take turns and share what they find."""
    searches = [backtrack(part)] if part.k > 1 else []
    is_dense = 2 * sum(map(len, part.neighbors)) > part.n**2
    if is_dense or part.n <= limits.MAX_BRANCHING_VERTICES:
        searches.append(largest_stable_set(part))
        if part.k > 1:
            searches.append(cover_with_stable_sets(part))
    return [*searches, tabu_search(part)]


def _solution(reduction: Reduction, start: float) -> Solution:
    found = reduction.colors()
    # Colours are numbered by first use, so that a small change of the graph seldom swaps them.
    renamed = {color: i for i, color in enumerate(dict.fromkeys([0, *found]))}
    colors = tuple(renamed[color] for color in found)
    coloring = {label: color for label, color in zip(reduction.graph.labels, colors, strict=True) if color}
    bound = len(reduction.peeled) + sum(part.bound for part in reduction.parts)
    if bound == reduction.graph.n:
        method = "the number of vertices"
    else:
        methods = dict.fromkeys(part.bound_method for part in reduction.parts if part.bound < part.n)
        method = " and ".join(methods) or "reduction rules"
    proved = len(coloring) == bound
    return Solution(len(coloring), bound, proved, coloring, colors, method, time.monotonic() - start)
