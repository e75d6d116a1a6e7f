"""Finding a graph's penalty map.

The QUBO's optimum is convex in (c1, c2) and every known state is a plane below it. So where it
agrees with the known planes at the corners of a polygon, it agrees all over that polygon. The search
probes corners until none yields a better state, and then proves them, the safe region's first.

Small problems need none of this, as every state is tried (`enumeration`). For the others, α_k is found first,
tabu search probes, and a Russian-doll branch and bound or CP-SAT proves. "Broken" needs a state that beats
the upper bound on the best colouring; "exact" and "tied" need a proof, and all else is unknown. Inside the
broken region proofs get little time, so the optimum there is often a lower bound. Dense, highly symmetric
graphs with a low threshold are the hard case: the Kneser graph K(8,2) can keep an unknown region at k = 2.
"""

import math
import time
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import TYPE_CHECKING

import networkx as nx
import numpy as np

from mkcs_core import limits
from mkcs_core.checks import check_time_limit
from mkcs_core.graphs.graph import Graph
from mkcs_core.problem import Problem
from mkcs_core.progress import Progress, silent
from mkcs_core.progress_bar import reporting
from mkcs_core.qubo.forms import Exact, form_named
from mkcs_core.qubo.penalties.enumeration import best_coloring, undominated_states
from mkcs_core.qubo.penalties.envelope import (
    Envelope,
    Plane,
    Polygon,
    Weights,
    conditions_around,
    inner_point,
)
from mkcs_core.qubo.penalties.guarantee import guaranteed_polygon
from mkcs_core.qubo.penalties.penalty_map import PenaltyMap, Piece
from mkcs_core.qubo.penalties.prices import Prices
from mkcs_core.qubo.repair import repair
from mkcs_core.qubo.states import State, coloring_terms, colors_held, exact_terms, is_feasible, state_of

if TYPE_CHECKING:
    from mkcs_core.qubo.penalties.optimum import Optimizer

# Of the time limit, what the search for α_k may take when more is to follow.
ALPHA_SHARE = 0.7
# Most graphs break as soon as the paper's guarantee ends. A witness there settles their border.
_JUST_BELOW_ONE = (Weights(16, 15, 32), Weights(16, 32, 15))


def is_enumerable(graph: Graph, k: int) -> bool:
    """Whether the whole map comes at once, from trying every state."""
    return graph.n * k <= limits.MAX_ENUMERATED_VARIABLES


def penalty_map(
    graph: Graph | nx.Graph | str,
    k: int = 2,
    form: str = "nonlinear",
    *,
    time_limit: float = limits.PENALTY_SEARCH_SECONDS,
    progress: Progress | bool = True,
) -> PenaltyMap:
    """Find the verdict and the QUBO's optimum for all penalties at once.

    Parameters
    ----------
    graph : Graph, networkx.Graph or str
        The graph, or a name such as "petersen", "cycle:5" or "gnp:8:0.5:3".
    k : int
        The number of colours.
    form : str
        "nonlinear", "linear" or two formulas, as `Problem` takes it.
    time_limit : float
        In seconds. What is not proved by then stays unknown.
    progress : bool or Progress
        Whether a long call shows a bar, or a function to report to.

    Returns
    -------
    PenaltyMap
        Read it with `at` and `describe_safe_region`.

    Raises
    ------
    InputError
        If an argument is not valid.

    Examples
    --------
    >>> from mkcs_core import penalty_map
    >>> penalty_map("petersen", k=1)
    <PenaltyMap k = 1, nonlinear: safe from c1 > 2/3>
    """
    checked = Problem(graph, k, form)
    with reporting(progress, "Penalty map") as report:
        search = MapSearch(checked.graph, checked.k, form, time_limit, report)
        search.find_alpha(ALPHA_SHARE)
        search.settle_all()
    return search.result()


def unsearched_map(graph: Graph, k: int, form: str) -> PenaltyMap:
    """What the guarantee alone says about a graph."""
    return MapSearch(graph, k, form, 0, silent).result()


class MapSearch:
    """The states found so far, and the points at which none can be better.

    One colouring is the `_champion`: the largest, and of those the one that pays least. The rest are rivals.
    """

    def __init__(self, graph: Graph, k: int, form: str, time_limit: float, progress: Progress) -> None:
        check_time_limit(time_limit, may_be_zero=True)
        self._graph, self._k, self._form = graph, k, form_named(form)
        self._time_limit, self._deadline = time_limit, time.monotonic() + time_limit
        self._progress = progress
        self._coloring = np.zeros((graph.n, k), dtype=np.int8)
        self._champion = self._plane(self._coloring)
        self._ceiling = self._ceiling_for(0, graph.n)
        self._envelope = Envelope(self._champion)
        self._rivals: dict[Plane, State] = {}
        self._guaranteed = guaranteed_polygon(form, k)
        self._guaranteed_sides = conditions_around(self._guaranteed)
        self._probed: set[Weights] = set()
        self._proved: set[Weights] = set()
        self._settled: set[Weights] = set()
        self._enumerated = False
        self._optimizer: Optimizer

    def find_alpha(self, share: float) -> None:
        """The first step of any search, in at most this share of the time."""
        graph, k, form = self._graph, self._k, self._form
        if is_enumerable(graph, k):
            if not self._guaranteed:  # or else it wins somewhere, and so is among the states below
                self._keep(best_coloring(graph, k, form.name))
            for plane, state in undominated_states(graph, k, form.name).items():
                self._keep(state, plane)
            self._ceiling, self._enumerated = self._champion, True
            return
        from mkcs_core.exact.solve import solve  # small graphs do without its solvers

        self._report("Finding a maximum colouring")
        solution = solve(graph, k, time_limit=self._time_limit * share)
        self._deadline = max(self._deadline, time.monotonic() + self._time_limit * (1 - share))
        self._offer(state_of(graph, k, solution.coloring))
        self._ceiling = self._ceiling_for(self._champion.h0, solution.bound)
        if self._champion.h0 == solution.bound and not self._has_champion:
            self._start_optimizer()
            prices = Prices.of_colorings(graph, k, form)
            start = self._optimizer.improve(prices, self._coloring, thorough=True)
            state, proved = self._optimizer.prove(prices, start, self._share_of_rest(0.4))
            self._offer(state)
            if proved:
                self._ceiling = self._champion

    def settle_all(self) -> None:
        """Prove the border of the safe region, then as much as is quick of the optimum beyond it."""
        if self._enumerated:
            return
        self._start_optimizer()
        if not self._has_champion:
            self._probe(self._corners, self._share_of_rest(0.7))
            return
        self._probe(lambda: _JUST_BELOW_ONE[: self._k], self._share_of_rest(0.15), thorough=True)
        self._probe(self._border, self._share_of_rest(0.3), thorough=True)
        self._probe(self._corners, min(self._share_of_rest(0.3), time.monotonic() + 1))
        self._report("Proving the border of the broken region", self.result())
        # The easy corners first, so that one hard corner cannot take their time.
        self._prove(self._border, self._deadline, quick=True, seconds_each=self._time_limit / 40)
        self._prove(self._border, self._deadline)
        if self._border() and not self._twin_is_decided:
            self._settle(inner_point(self._border()), self._deadline)
        self._report("Proving the optimum inside the broken region", self.result())
        interior_deadline = time.monotonic() + limits.PENALTY_INTERIOR_SECONDS
        self._prove(self._corners, min(interior_deadline, self._deadline), quick=True)

    def settle_point(self, c1: Fraction, c2: Fraction, share: float) -> None:
        """Prove the verdict and the optimum at one point, in at most this share of the time left."""

        def is_open() -> bool:
            reading = self.result().at(c1, c2)
            return reading.outcome == "unknown" or not reading.value_proved

        def open_corners() -> Iterable[Weights]:
            return self.result().at(c1, c2).winner.corners if is_open() else []

        if not is_open():
            return
        self._start_optimizer()
        self._report("Searching at these penalties")
        if not self._settle(Weights.of(c1, c2), self._share_of_rest(share)):
            self._probe(open_corners, self._share_of_rest(0.3 * share), thorough=True)
            self._prove(open_corners, self._share_of_rest(share))

    def result(self) -> PenaltyMap:
        cells, champion = self._envelope.cells, self._champion
        rivals = [(plane, self._rivals[plane]) for plane in sorted(cells) if plane in self._rivals]
        pieces = tuple(
            Piece(
                plane,
                tuple(map(tuple, colors_held(state))),
                cells.get(plane, ()),
                plane in cells and all(map(self._is_proved, cells[plane])),
            )
            for plane, state in [(champion, self._coloring), *rivals]
        )
        safe = list(self._guaranteed)
        if self._twin_is_decided and champion not in self._rivals:
            known = filter(self._is_proved, (*self._border(), *self._proved))
            safe += [point for point in known if self._height(point) == champion.height(point)]
        complete = self._has_champion and (not self._border() or (pieces[0].proved and self._twin_is_decided))
        regions = self._ceiling, conditions_around(safe), complete, frozenset(self._settled)
        return PenaltyMap(self._graph, self._k, self._form.name, pieces, *regions)

    @property
    def _has_champion(self) -> bool:
        return self._champion == self._ceiling

    @property
    def _twin_is_decided(self) -> bool:
        """Whether it is known if an infeasible state has the champion's very plane, and so always ties."""
        champion, others = self._champion, self._envelope.cells.keys() - {self._champion}
        won = any(all(champion.height(p) > other.height(p) for other in others) for p in self._settled)
        return won or self._enumerated or bool(self._guaranteed) or champion in self._rivals

    def _start_optimizer(self) -> None:
        """Off the clock, or the very first search would spend its time limit on compiling."""
        started = time.monotonic()
        # Small graphs do without Numba.
        from mkcs_core.qubo.penalties.optimum import Optimizer, compile_kernels

        compile_kernels()
        self._deadline += time.monotonic() - started
        self._optimizer = Optimizer(self._graph, self._k)

    def _ceiling_for(self, fewest: int, most: int) -> Plane:
        """A plane that no colouring of `fewest` to `most` vertices rises above."""
        degrees = sorted(map(len, self._graph.neighbors), reverse=self._form.per_end < 0)
        small, large = (
            Plane(*coloring_terms(self._graph, self._k, self._form.name, size, sum(degrees[:size])))
            for size in (fewest, most)
        )
        return Plane(most, min(small.h1, large.h1), min(small.h2, large.h2))

    def _border(self) -> Polygon:
        return self._envelope.cells.get(self._champion, ())

    def _corners(self) -> Iterable[Weights]:
        """Those nearest the safe region first, as the easiest to prove.

        Without a champion the order is reversed, since only far corners can yield a witness.
        """
        corners = {corner for cell in self._envelope.cells.values() for corner in cell}
        leads = {c: ((self._height(c) - self._champion.height(c)) / max(c.reward, 1), c) for c in corners}
        return sorted(corners, key=leads.__getitem__, reverse=not self._has_champion)

    def _settle(self, point: Weights, deadline: float) -> bool:
        """One search in which rivals win ties gives the verdict. False if its numbers would be too large."""
        if not (prices := Prices.at(self._graph, self._k, self._form, point, rivals_win=True)):
            return False
        self._improve(point, prices, thorough=True)
        if self._has_champion:
            state, proved = self._optimizer.prove(prices, self._best_at(point), deadline)
            self._offer(state)
            if proved:
                self._proved.add(point)
                self._settled.add(point)
        return True

    def _probe(
        self, targets: Callable[[], Iterable[Weights]], deadline: float, *, thorough: bool = False
    ) -> None:
        room = min(limits.MAX_MAP_PIECES, limits.MAX_MAP_STATE_ENTRIES // max(self._graph.n, 1))
        while points := [p for p in targets() if p not in self._probed and not self._is_proved(p)]:
            for point in points:
                self._probed.add(point)
                if prices := Prices.at(self._graph, self._k, self._form, point):
                    self._improve(point, prices, thorough=thorough)
                if time.monotonic() > deadline or len(self._envelope.cells) >= room:
                    return

    def _improve(self, point: Weights, prices: Prices, *, thorough: bool) -> None:
        """A thorough probe walks further, and also starts from the best colouring."""
        best, coloring = self._best_at(point), self._coloring
        for start in [best, coloring] if thorough and best is not coloring else [best]:
            self._offer(self._optimizer.improve(prices, start, thorough=thorough))

    def _prove(
        self,
        targets: Callable[[], Iterable[Weights]],
        deadline: float,
        *,
        quick: bool = False,
        seconds_each: float = math.inf,
    ) -> None:
        if not self._has_champion:
            return  # α_k is the easiest case, and even that was too hard
        tried: set[Weights] = set()
        while points := [p for p in targets() if p not in tried and not self._is_proved(p)]:
            for point in points:
                if time.monotonic() > deadline:
                    return
                tried.add(point)
                if not (prices := Prices.at(self._graph, self._k, self._form, point)):
                    continue
                until = min(deadline, time.monotonic() + seconds_each)
                state, proved = self._optimizer.prove(prices, self._best_at(point), until, quick=quick)
                if proved:
                    self._proved.add(point)
                if self._offer(state):
                    break

    def _is_proved(self, point: Weights) -> bool:
        if self._enumerated or point in self._proved:
            return True
        return self._has_champion and bool(self._guaranteed) and self._is_guaranteed(point)

    def _is_guaranteed(self, point: Weights) -> bool:
        return all(side.margin(point) >= 0 for side in self._guaranteed_sides)

    def _height(self, point: Weights) -> Exact:
        return max(plane.height(point) for plane in self._envelope.cells)

    def _best_at(self, point: Weights) -> State:
        return self._rivals.get(self._envelope.highest(point), self._coloring)

    def _plane(self, state: State) -> Plane:
        return Plane(*exact_terms(self._graph, self._form.name, state))

    def _offer(self, state: State) -> bool:
        """Take in a state and its repair, which may be a better colouring than any yet."""
        self._keep(repair(self._graph, state))
        return self._keep(state)

    def _keep(self, state: State, plane: Plane | None = None) -> bool:
        """True if it raises the envelope."""
        plane, champion = plane or self._plane(state), self._champion
        rises = self._envelope.add(plane)
        if plane.h0 < champion.h0 or not is_feasible(self._graph, state):
            if rises or plane == champion:
                self._rivals[plane] = state
        elif plane.h0 > champion.h0 or plane.h1 < champion.h1:
            if plane.h0 > champion.h0:
                self._rivals.setdefault(champion, self._coloring)
            self._champion, self._coloring = plane, state
        return rises

    def _share_of_rest(self, share: float) -> float:
        now = time.monotonic()
        return now + share * (self._deadline - now)

    def _report(self, message: str, partial: PenaltyMap | None = None) -> None:
        left = max(self._deadline - time.monotonic(), 0) / self._time_limit if self._time_limit else 0
        self._progress(1 - left, message, partial)
