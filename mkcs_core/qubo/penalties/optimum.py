"""The best state at some prices: found by tabu search, proved by one of two exact methods."""

import math
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from itertools import accumulate, chain

import numpy as np

from mkcs_core import limits
from mkcs_core.graphs.graph import Graph
from mkcs_core.qubo.forms import FORMS
from mkcs_core.qubo.penalties.prices import Prices
from mkcs_core.qubo.penalties.search_kernels import Whole, branch_and_bound, tabu_search
from mkcs_core.qubo.states import State

# The best state found, and whether it is proved to be an optimum.
Incumbent = tuple[State, bool]

_TABU_WORK = 4_000_000
_TABU_MOVES = 1_500
_THOROUGH_FACTOR = 10
# On large sparse graphs CP-SAT is the quicker of the two.
_FEW_VERTICES, _FEW_EDGES_PER_VERTEX = 60, 3


class Optimizer:
    """For one graph and number of colours."""

    def __init__(self, graph: Graph, k: int) -> None:
        self._graph, self._k = graph, k
        classes = _search_classes(graph)
        self._vertices = np.fromiter(chain(*classes), dtype=np.intp)
        self._twin = np.array([place > 0 for twins in classes for place in range(len(twins))], dtype=np.int64)
        self._place = np.argsort(self._vertices)
        rows = [graph.neighbors[i] for i in self._vertices]
        self._starts = np.array([0, *accumulate(map(len, rows))], dtype=np.int64)
        self._neighbors = self._place[np.fromiter(chain(*rows), dtype=np.intp)].astype(np.int64)
        self._methods: list[Callable[[Prices, State, float], Incumbent]] = []
        if graph.n * k <= limits.MAX_BRANCHING_VARIABLES:
            self._methods.append(self._branch)
        if FORMS["nonlinear"].coupler_count(graph, k) <= limits.MAX_PROOF_COUPLERS:
            self._methods.append(self._constraint_solver)
        if graph.n > _FEW_VERTICES and len(graph.edges) < _FEW_EDGES_PER_VERTEX * graph.n:
            self._methods.reverse()

    def improve(self, prices: Prices, start: State, *, thorough: bool = False) -> State:
        """A state at least as good as `start`."""
        x = start[self._vertices].astype(np.int64).ravel()
        moves = min(_TABU_MOVES, _TABU_WORK // len(x)) * (_THOROUGH_FACTOR if thorough else 1)
        tabu_search(*self._arguments(prices), x, moves)
        return self._state(x)

    def prove(self, prices: Prices, start: State, deadline: float, *, quick: bool = False) -> Incumbent:
        """An optimum, if it can be proved by `deadline` (on the monotonic clock).

        `quick` leaves out every method but the one that worked last.
        """
        if not (prices.clash and self._graph.edges):  # the vertices do not interact
            gains = np.cumsum(prices.rewards[:, None] - prices.steps, axis=1)
            counts = np.pad(gains, ((0, 0), (1, 0))).argmax(axis=1)
            return (np.arange(self._k) < counts[:, None]).astype(np.int8), True
        if self._k > 1 and not prices.steps.any():  # the colours do not interact
            alone = replace(prices, steps=prices.steps[:1])
            single, proved = self._one_color.prove(alone, start[:, :1], deadline, quick=quick)
            return np.repeat(single, self._k, axis=1), proved
        usable = [method for method in self._methods if prices.repel or method != self._branch]
        methods = usable[: 1 if quick else None]
        for tried, method in enumerate(methods):
            seconds = (deadline - time.monotonic()) / (len(methods) - tried) ** 2
            if seconds <= 0:
                break
            start, proved = method(prices, start, seconds)
            if proved:
                self._methods.sort(key=method.__ne__)
                return start, True
        return start, False

    @cached_property
    def _one_color(self) -> "Optimizer":
        return Optimizer(self._graph, 1)

    def _branch(self, prices: Prices, start: State, seconds: float) -> Incumbent:
        x = np.zeros(start.size, dtype=np.int64)
        proved = branch_and_bound(*self._arguments(prices), x, self._twin, time.monotonic() + seconds)
        return (self._state(x), True) if proved else (start, False)

    def _constraint_solver(self, prices: Prices, start: State, seconds: float) -> Incumbent:
        from mkcs_core.qubo.penalties.constraint_model import maximize  # OR-Tools is slow to import

        return maximize(self._graph, prices, start, seconds)

    def _arguments(self, prices: Prices) -> tuple[Whole, Whole, int, Whole, int, Whole]:
        rewards, steps = prices.rewards[self._vertices], np.pad(prices.steps, (0, 2), "edge")
        return (
            self._starts,
            self._neighbors,
            self._k,
            rewards.astype(np.int64),
            prices.clash,
            steps.astype(np.int64),
        )

    def _state(self, x: Whole) -> State:
        return x.reshape(-1, self._k)[self._place].astype(np.int8)


def compile_kernels() -> None:
    """Takes seconds once on each machine; after that Numba loads them from its cache."""
    tiny = Optimizer(Graph(("a", "b"), ((0, 1),)), 1)
    prices, start = Prices(np.ones(2, np.intp), 1, np.zeros(1, np.intp)), np.zeros((2, 1), np.int8)
    tiny.prove(prices, tiny.improve(prices, start), math.inf)


def _search_classes(graph: Graph) -> list[list[int]]:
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
