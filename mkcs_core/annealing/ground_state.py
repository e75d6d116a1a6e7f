"""What measuring the ground state would give: the parts that both engines share. Slack bits are ignored."""

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.components import Component
from mkcs_core.annealing.results import GroundState
from mkcs_core.annealing.sums import lowest_choices
from mkcs_core.arrays import Floats
from mkcs_core.problem import Problem
from mkcs_core.qubo.states import State, is_feasible

RANKED = 6
# Random products of this many elements are as good as uniform in any group that a page can show.
_GROUP_ELEMENTS = 40


def kinds_of(problem: Problem, states: State, alpha: int = 0) -> NDArray[np.intp]:
    """Each state's place in `KINDS`. The best feasible one among them is optimal, unless `alpha` is more."""
    h0, feasible = states.sum(axis=(-2, -1)), is_feasible(problem.graph, states)
    return np.where(feasible, h0 < h0[feasible].max(initial=alpha), 2)


def traits_of(states: State, kinds: NDArray[np.intp]) -> NDArray[np.float32]:
    """For each state, what `shares_of` averages: its kind, its empty vertices and its overfull ones."""
    held = states.sum(axis=2, dtype=np.int8)
    return np.hstack([kinds[:, None] == np.arange(3), held == 0, held > 1]).astype(np.float32)


def shares_of(component: Component, mean_traits: Floats) -> tuple[Floats, Floats]:
    """The shares of the kinds and of the vertices. Vertices that a symmetry exchanges get the same."""
    n, k = component.problem.graph.n, component.problem.k
    orbits = nx.utils.UnionFind(range(n))
    for generator in component.generators:
        for vertex in range(n):
            orbits.union(vertex, generator[vertex * k] // k)
    roots = np.array([orbits[vertex] for vertex in range(n)])
    same = roots[:, None] == roots
    kind_shares, none, several = np.hsplit(mean_traits.astype(float), [3, 3 + n])
    vertex_shares = same / same.sum(axis=1) @ np.stack([none, 1 - none - several, several], axis=2)
    return kind_shares, vertex_shares.clip(0, 1)


def randomly_mapped(component: Component, states: State, rng: np.random.Generator) -> State:
    """Each state under a random symmetry, all of which leave the ground state as it is."""
    size = component.problem.graph.n * component.problem.k
    bits, generators = states.reshape(-1, size).copy(), [np.array(g[:size]) for g in component.generators]
    element = np.arange(size)
    for _ in range(_GROUP_ELEMENTS if generators else 0):
        for choice in rng.integers(
            len(generators), size=rng.integers(1, 8) * len(generators) + rng.integers(2)
        ):
            element = element[generators[choice]]
        chosen = rng.random(len(bits)) < 0.5
        bits[chosen] = bits[chosen][:, element]
    return bits.reshape(states.shape)


def combined(anneal: Anneal, parts: list[GroundState], points: int, draws: tuple[int, int]) -> GroundState:
    """The whole problem's ground state, from each component's. Those hold `draws` for each copy."""
    graph, k = anneal.problem.graph, anneal.problem.k
    pieces, drawn, drawn_kinds = [], np.zeros((*draws, graph.n, k), np.int8), np.zeros(draws, np.intp)
    for component, own in zip(anneal.components, parts, strict=True):
        for copy, vertices in enumerate(component.copies):
            pieces.append((own, list(vertices)))
            turns = slice(copy * draws[1], (copy + 1) * draws[1])
            drawn[:, :, list(vertices)] = own.draws[:, turns]
            drawn_kinds = np.maximum(drawn_kinds, own.draw_kinds[:, turns])
    surprises = [-np.log(own.probabilities + 1e-300) for own, _ in pieces]
    surprise, choices = lowest_choices(surprises, RANKED, points)
    probabilities = np.exp(-surprise)
    chosen = np.array(
        [np.take_along_axis(own.ranking, choice, 1) for (own, _), choice in zip(pieces, choices, strict=True)]
    )
    distinct, ranking = np.unique(
        chosen.reshape(len(pieces), probabilities.size), axis=1, return_inverse=True
    )

    states = np.zeros((distinct.shape[1], graph.n, k), dtype=np.int8)
    copies, kinds = np.ones(len(states)), np.zeros(len(states), dtype=np.intp)
    vertex_shares, at_least = np.zeros((points, graph.n, 3)), np.ones((points, 3))
    for (own, places), numbers in zip(pieces, distinct, strict=True):
        states[:, places], vertex_shares[:, places] = own.states[numbers], own.vertex_shares
        copies, kinds = copies * own.copies[numbers], np.maximum(kinds, own.kinds[numbers])
        at_least *= own.kind_shares.cumsum(axis=1)  # the whole is as good as its worst component
    kind_shares, ranking = np.diff(at_least, prepend=0), ranking.reshape(probabilities.shape)
    return GroundState(
        kind_shares, vertex_shares, ranking, probabilities, states, copies, kinds, drawn, drawn_kinds
    )
