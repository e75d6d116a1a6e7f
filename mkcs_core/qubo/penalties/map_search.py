"""Finding a graph's penalty map.

The QUBO's optimum is convex in (c1, c2) and every known state is a plane below it. So where it
agrees with the known planes at the corners of a polygon, it agrees all over that polygon. The search
probes corners until none yields a better state, and then proves them, the safe region's first.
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
from mkcs_core.qubo.penalties.enumeration import undominated_states
from mkcs_core.qubo.penalties.envelope import Envelope, Plane, Weights, conditions_above
from mkcs_core.qubo.penalties.penalty_map import PenaltyMap, Piece
from mkcs_core.qubo.repair import repair
from mkcs_core.qubo.states import State, colors_held, h_terms, state_of

if TYPE_CHECKING:
    from mkcs_core.qubo.penalties.optimum import Optimizer

# Keeps every weighted sum exact, in 64-bit integers and in the doubles of CP-SAT's bound.
_MAX_REWARD = 10**9
# Of the time limit, what the search for α_k may take when more is to follow.
ALPHA_SHARE = 0.7
# Most graphs break as soon as the guarantee ends. A witness for each penalty there settles their border.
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
    form : {"nonlinear", "linear"}
        The N-QUBO, or the L-QUBO with its slack variables.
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
    """What the theorems alone say about a graph."""
    return MapSearch(graph, k, form, 0, silent).result()


class MapSearch:
    """The states found so far, and the points at which none can be better."""

    def __init__(self, graph: Graph, k: int, form: str, time_limit: float, progress: Progress) -> None:
        check_time_limit(time_limit, may_be_zero=True)
        self._graph, self._k, self._form = graph, k, form
        self._time_limit, self._deadline = time_limit, time.monotonic() + time_limit
        self._progress = progress
        self._feasible, self._bound = Plane(0, 0, 0), graph.n
        self._envelope = Envelope(self._feasible)
        self._states = {self._feasible: np.zeros((graph.n, k), dtype=np.int8)}
        self._probed: set[Weights] = set()
        self._proved: set[Weights] = set()
        self._enumerated = False
        self._optimizer: Optimizer

    def find_alpha(self, share: float) -> None:
        """The first step of any search, in at most this share of the time."""
        if is_enumerable(self._graph, self._k):
            for plane, state in undominated_states(self._graph, self._k, self._form).items():
                self._keep(plane, state)
            self._bound, self._enumerated = self._feasible.h0, True
            return
        from mkcs_core.exact.solve import solve  # small graphs do without its solvers

        self._report("Finding a maximum colouring")
        solution = solve(self._graph, self._k, time_limit=self._time_limit * share)
        self._deadline = max(self._deadline, time.monotonic() + self._time_limit * (1 - share))
        self._bound = solution.bound
        self._offer(state_of(self._graph, self._k, solution.coloring))

    def settle_all(self) -> None:
        """Prove the border of the safe region, then as much as is quick of the optimum beyond it."""
        if self._enumerated:
            return
        self._start_optimizer()
        if self._bound > self._feasible.h0:
            self._probe(self._corners, self._share_of_rest(0.7))
            return
        self._probe(lambda: _JUST_BELOW_ONE[: self._k], self._share_of_rest(0.15), thorough=True)
        self._probe(self._border, self._share_of_rest(0.3), thorough=True)
        self._probe(self._corners, min(self._share_of_rest(0.3), time.monotonic() + 1))
        self._report("Proving the border of the broken region", self.result())
        # The easy corners first, so that one hard corner cannot take their time.
        self._prove(self._border, self._deadline, quick=True, seconds_each=self._time_limit / 40)
        self._prove(self._border, self._deadline)
        self._report("Proving the optimum inside the broken region", self.result())
        interior_deadline = time.monotonic() + limits.PENALTY_INTERIOR_SECONDS
        self._prove(self._corners, min(interior_deadline, self._deadline), quick=True)

    def settle_point(self, c1: Fraction, c2: Fraction, share: float) -> None:
        """Prove the verdict and the optimum at one point, in at most this share of the time left."""
        point = Weights.of(c1, c2 if self._k > 1 else Fraction(0))
        # A reward raised by a hair lets an infeasible optimum win a tie, and changes no other order.
        scale = self._graph.n * self._k + 1
        nudged = Weights(point.reward * scale + 1, point.edge * scale, point.color * scale)

        def targets() -> Iterable[Weights]:
            reading = self.result().at(c1, c2)
            if reading.outcome != "unknown" and reading.value_proved:
                return []
            return [nudged] if nudged.reward <= _MAX_REWARD else reading.winner.corners

        if not targets():
            return
        self._start_optimizer()
        self._report("Searching at these penalties")
        self._probe(targets, self._share_of_rest(0.3 * share), thorough=True)
        self._prove(targets, self._share_of_rest(share))
        if nudged in self._proved:
            self._proved.add(Weights.of(c1, c2))

    def result(self) -> PenaltyMap:
        cells = self._envelope.cells
        pieces = tuple(
            Piece(
                plane,
                tuple(map(tuple, colors_held(self._states[plane]))),
                cells[plane],
                all(map(self._is_proved, cells[plane])),
            )
            for plane in sorted(cells, key=lambda plane: (plane != self._feasible, plane))
        )
        safe = [
            Weights(1, 1, int(self._k > 1)),  # the paper's theorems
            *(
                point
                for point in (*self._border(), *self._proved)
                if self._is_proved(point) and self._height(point) == self._feasible.height(point)
            ),
        ]
        conditions = conditions_above(safe)
        return PenaltyMap(
            self._graph, self._k, self._form, pieces, self._bound, conditions, frozenset(self._proved)
        )

    def _start_optimizer(self) -> None:
        """Off the clock, or the very first search would spend its time limit on compiling."""
        started = time.monotonic()
        from mkcs_core.qubo.penalties.optimum import (
            Optimizer,
            compile_kernels,
        )  # small graphs do without Numba

        compile_kernels()
        self._deadline += time.monotonic() - started
        self._optimizer = Optimizer(self._graph, self._k, self._form)

    def _border(self) -> Iterable[Weights]:
        return self._envelope.cells[self._feasible]

    def _corners(self) -> Iterable[Weights]:
        """Those nearest the safe region first, as the easiest to prove.

        While α_k is unproved the order is reversed, since only far corners can yield a witness.
        """
        corners = {corner for cell in self._envelope.cells.values() for corner in cell}
        heights = {corner: (self._height(corner) / corner.reward, corner) for corner in corners}
        return sorted(corners, key=heights.__getitem__, reverse=self._bound > self._feasible.h0)

    def _probe(
        self, targets: Callable[[], Iterable[Weights]], deadline: float, *, thorough: bool = False
    ) -> None:
        """A thorough probe walks further, and also starts from the best colouring."""
        room = min(limits.MAX_MAP_PIECES, limits.MAX_MAP_STATE_ENTRIES // max(self._graph.n, 1))
        while points := [p for p in targets() if p not in self._probed and not self._is_proved(p)]:
            for point in points:
                self._probed.add(point)
                for start in dict.fromkeys([self._envelope.highest(point), *[self._feasible] * thorough]):
                    self._offer(self._optimizer.improve(point, self._states[start], thorough=thorough))
                if time.monotonic() > deadline or len(self._envelope.cells) >= room:
                    return

    def _prove(
        self,
        targets: Callable[[], Iterable[Weights]],
        deadline: float,
        *,
        quick: bool = False,
        seconds_each: float = math.inf,
    ) -> None:
        if self._bound > self._feasible.h0:
            return  # α_k is the easiest case, and even that was too hard
        tried: set[Weights] = set()
        while points := [p for p in targets() if p not in tried and not self._is_proved(p)]:
            for point in points:
                if time.monotonic() > deadline:
                    return
                tried.add(point)
                start = self._states[self._envelope.highest(point)]
                until = min(deadline, time.monotonic() + seconds_each)
                state, proved = self._optimizer.prove(point, start, until, quick=quick)
                if proved:
                    self._proved.add(point)
                if self._offer(state):
                    break

    def _is_proved(self, point: Weights) -> bool:
        guaranteed = point.edge >= point.reward and (point.color >= point.reward or self._k == 1)
        return self._enumerated or point in self._proved or (guaranteed and self._bound == self._feasible.h0)

    def _height(self, point: Weights) -> int:
        return max(plane.height(point) for plane in self._envelope.cells)

    def _offer(self, state: State) -> bool:
        """Take in a state and its repair, which may be a better colouring than any yet."""
        repaired = repair(self._graph, state)
        self._keep(Plane(int(repaired.sum()), 0, 0), repaired)
        return self._keep(Plane(*map(int, h_terms(self._graph, self._form, state))), state)

    def _keep(self, plane: Plane, state: State) -> bool:
        if not self._envelope.add(plane):
            return False
        self._states[plane] = state
        if not plane.h1 and not plane.h2:
            self._feasible = plane
        return True

    def _share_of_rest(self, share: float) -> float:
        now = time.monotonic()
        return now + share * (self._deadline - now)

    def _report(self, message: str, partial: PenaltyMap | None = None) -> None:
        left = max(self._deadline - time.monotonic(), 0) / self._time_limit if self._time_limit else 0
        self._progress(1 - left, message, partial)
