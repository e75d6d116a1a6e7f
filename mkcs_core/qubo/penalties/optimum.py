"""The best state at one pair of penalties: found by tabu search, proved by one of two exact methods."""

import math
import time
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from itertools import accumulate, chain

import numpy as np

from mkcs_core import limits
from mkcs_core.graphs.graph import Graph
from mkcs_core.qubo.forms import FORMS
from mkcs_core.qubo.penalties.envelope import Weights
from mkcs_core.qubo.penalties.search_kernels import Whole, branch_and_bound, tabu_search
from mkcs_core.qubo.states import State, color_costs

# The best state found, and whether it is proved to be an optimum.
Incumbent = tuple[State, bool]

_TABU_WORK = 4_000_000
_TABU_MOVES = 1_500
_THOROUGH_FACTOR = 10
# On large sparse graphs CP-SAT is the quicker of the two.
_FEW_VERTICES, _FEW_EDGES_PER_VERTEX = 60, 3


class Optimizer:
    """Maximises H for one graph, number of colours and form."""

    def __init__(self, graph: Graph, k: int, form: str) -> None:
        self._graph, self._k, self._form = graph, k, form
        classes = _search_order(graph)
        self._order = np.fromiter(chain(*classes), dtype=np.intp)
        self._twin = np.array([place > 0 for twins in classes for place in range(len(twins))], dtype=np.int64)
        self._place = np.argsort(self._order)
        rows = [graph.neighbors[i] for i in self._order]
        self._starts = np.array([0, *accumulate(map(len, rows))], dtype=np.int64)
        self._neighbors = self._place[np.fromiter(chain(*rows), dtype=np.intp)].astype(np.int64)
        self._methods: list[Callable[[Weights, State, float], Incumbent]] = []
        if graph.n * k <= limits.MAX_BRANCHING_VARIABLES:
            self._methods.append(self._branch)
        if FORMS["nonlinear"].coupler_count(graph, k) <= limits.MAX_PROOF_COUPLERS:
            self._methods.append(self._constraint_solver)
        if graph.n > _FEW_VERTICES and len(graph.edges) < _FEW_EDGES_PER_VERTEX * graph.n:
            self._methods.reverse()

    def improve(self, point: Weights, start: State, *, thorough: bool = False) -> State:
        """A state at least as good as `start`."""
        x = start[self._order].astype(np.int64).ravel()
        moves = min(_TABU_MOVES, _TABU_WORK // len(x)) * (_THOROUGH_FACTOR if thorough else 1)
        tabu_search(*self._arguments(point), x, moves)
        return self._state(x)

    def prove(self, point: Weights, start: State, deadline: float, *, quick: bool = False) -> Incumbent:
        """An optimum, if it can be proved by `deadline` (on the monotonic clock).

        `quick` leaves out every method but the one that worked last.
        """
        if point.edge == 0 or not self._graph.edges:
            count = np.count_nonzero(self._steps(point)[: self._k] < point.reward)
            return np.tile(np.arange(self._k) < count, (self._graph.n, 1)).astype(np.int8), True
        if point.color == 0 and self._k > 1:  # the colours do not interact
            single, proved = self._one_color.prove(point, start[:, :1], deadline, quick=quick)
            return np.repeat(single, self._k, axis=1), proved
        methods = self._methods[: 1 if quick else None]
        for tried, method in enumerate(methods):
            seconds = (deadline - time.monotonic()) / (len(methods) - tried) ** 2
            if seconds <= 0:
                break
            start, proved = method(point, start, seconds)
            if proved:
                self._methods.insert(0, self._methods.pop(tried))
                return start, True
        return start, False

    @cached_property
    def _one_color(self) -> "Optimizer":
        return Optimizer(self._graph, 1, self._form)

    def _branch(self, point: Weights, start: State, seconds: float) -> Incumbent:
        x = np.zeros(start.size, dtype=np.int64)
        proved = branch_and_bound(*self._arguments(point), x, self._twin, time.monotonic() + seconds)
        return (self._state(x), True) if proved else (start, False)

    def _constraint_solver(self, point: Weights, start: State, seconds: float) -> Incumbent:
        from mkcs_core.qubo.penalties.constraint_model import maximize  # OR-Tools is slow to import

        return maximize(self._graph, self._form, point, start, seconds)

    def _steps(self, point: Weights) -> Whole:
        return np.diff(color_costs(self._form, self._k + 2)).astype(np.int64) * point.color

    def _arguments(self, point: Weights) -> tuple[Whole, Whole, int, int, int, Whole]:
        return self._starts, self._neighbors, self._k, point.reward, point.edge, self._steps(point)

    def _state(self, x: Whole) -> State:
        return x.reshape(-1, self._k)[self._place].astype(np.int8)


def compile_kernels() -> None:
    """Takes seconds once on each machine; after that Numba loads them from its cache."""
    tiny = Optimizer(Graph(("a", "b"), ((0, 1),)), 1, "nonlinear")
    point, start = Weights(1, 1, 1), np.zeros((2, 1), np.int8)
    tiny.prove(point, tiny.improve(point, start), math.inf)


def _search_order(graph: Graph) -> list[list[int]]:
    """Classes of twins, each time the one most tied to those after it, so that every doll is dense."""
    alike: dict[frozenset[int], list[int]] = defaultdict(list)
    for vertex, neighbors in enumerate(graph.neighbors):
        alike[frozenset(neighbors)].append(vertex)
        alike[frozenset((*neighbors, vertex))].append(vertex)
    twins = {vertex: members for members in alike.values() if len(members) > 1 for vertex in members}
    ties = np.array([len(neighbors) / (graph.n + 1) for neighbors in graph.neighbors])
    classes = []
    while ties.max(initial=-1) >= 0:
        vertex = int(np.argmax(ties))
        classes.append(twins.get(vertex, [vertex]))
        for member in classes[-1]:
            ties[member] = -np.inf
            ties[list(graph.neighbors[member])] += 1
    return classes[::-1]
