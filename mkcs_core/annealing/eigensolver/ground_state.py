"""What measuring the ground state would give, at each point of the anneal. Slack bits are ignored."""

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.components import Component
from mkcs_core.annealing.eigensolver.kernels.panels import PANEL_WIDTH
from mkcs_core.annealing.eigensolver.level_solver import LevelSolver
from mkcs_core.annealing.eigensolver.sector_solver import SectorSolver
from mkcs_core.annealing.eigensolver.subspace import Subspace
from mkcs_core.annealing.results import LEVEL_TOLERANCE, GroundState
from mkcs_core.annealing.sums import lowest_choices
from mkcs_core.annealing.symmetry.sectors import first_of_orbits
from mkcs_core.arrays import Floats
from mkcs_core.qubo.states import h_terms

_RANKED = 6


def ground_state(anneal: Anneal, symmetric: LevelSolver, s: Floats, rows: NDArray[np.intp]) -> GroundState:
    """Read the ground state at `s[rows]` off a symmetric solver that has been solved at `s`."""
    a, b = anneal.coefficients(s)
    graph, k = anneal.problem.graph, anneal.problem.k
    pieces = []
    for component, part in zip(anneal.components, symmetric.parts, strict=True):
        solver = part.solvers[0]
        own = _of_component(component, solver.space, _follow_ground(solver, a, b)[:, rows], b[rows] == 0)
        pieces += [(own, list(vertices)) for vertices in component.copies]
    surprises = [-np.log(own.probabilities + 1e-300) for own, _ in pieces]
    surprise, choices = lowest_choices(surprises, _RANKED, len(rows))
    probabilities = np.exp(-surprise)
    chosen = np.array(
        [np.take_along_axis(own.ranking, choice, 1) for (own, _), choice in zip(pieces, choices, strict=True)]
    )
    distinct, ranking = np.unique(
        chosen.reshape(len(pieces), probabilities.size), axis=1, return_inverse=True
    )

    states = np.zeros((distinct.shape[1], graph.n, k), dtype=np.int8)
    copies, kinds = np.ones(len(states)), np.zeros(len(states), dtype=np.intp)
    vertex_shares, at_least = np.zeros((len(rows), graph.n, 3)), np.ones((len(rows), 3))
    for (own, vertices), numbers in zip(pieces, distinct, strict=True):
        states[:, vertices], vertex_shares[:, vertices] = own.states[numbers], own.vertex_shares
        copies, kinds = copies * own.copies[numbers], np.maximum(kinds, own.kinds[numbers])
        at_least *= own.kind_shares.cumsum(axis=1)  # the whole is as good as its worst component
    kind_shares = np.diff(at_least, prepend=0)
    return GroundState(
        kind_shares, vertex_shares, ranking.reshape(probabilities.shape), probabilities, states, copies, kinds
    )


def _of_component(
    component: Component, space: Subspace, coordinates: Floats, uniform: NDArray[np.bool_]
) -> GroundState:
    problem, sector = component.problem, space.sector
    n, bits = problem.graph.n, problem.graph.n * problem.k
    first, row_class = sector.states, np.arange(sector.rows)
    sizes = sector.sizes
    if bits < component.qubits:
        orbits = first_of_orbits(1 << bits, [generator[:bits] for generator in component.generators])
        first, row_class = np.unique(orbits[sector.states & (1 << bits) - 1], return_inverse=True)
        sizes = np.bincount(orbits)[first]
    packed = first.astype("<u4").view(np.uint8).reshape(-1, 4)
    states = (
        np.unpackbits(packed, axis=1, count=bits, bitorder="little").view(np.int8).reshape(-1, n, problem.k)
    )
    h0, h1, h2 = h_terms(problem.graph, problem.form, states)
    feasible = h1 + h2 == 0
    kinds = np.where(feasible, h0 < h0[feasible].max(), 2)
    held = states.sum(axis=2, dtype=np.int8)
    traits = np.hstack([kinds[:, None] == np.arange(3), held == 0, held > 1]).astype(np.float32)

    shares, ranking, probabilities = [], [], []
    for start in range(0, len(uniform), PANEL_WIDTH):
        some = slice(start, start + PANEL_WIDTH)
        weights = np.square(space.expand(coordinates[:, some]).T, order="C")
        weights[uniform[some]] = sector.sizes / 2**component.qubits
        if bits < component.qubits:
            weights = np.array([np.bincount(row_class, row) for row in weights], dtype=np.float32)
        shares.append(weights @ traits)
        top = np.argpartition(weights, -min(_RANKED, len(first)), axis=1)[:, -_RANKED:]
        top = np.take_along_axis(top, np.argsort(-np.take_along_axis(weights, top, 1), axis=1), 1)
        ranking.append(top)
        probabilities.append(np.take_along_axis(weights, top, 1))
    kind_shares, none, several = np.hsplit(np.vstack(shares).astype(float), [3, 3 + n])
    vertex_shares = _vertex_averager(component) @ np.stack([none, 1 - none - several, several], axis=2)
    ranked, numbers = np.unique(np.vstack(ranking), return_inverse=True)
    return GroundState(
        kind_shares,
        vertex_shares.clip(0, 1),
        numbers.reshape(len(uniform), -1),
        np.vstack(probabilities).astype(float),
        states[ranked],
        sizes[ranked].astype(float),
        kinds[ranked],
    )


def _follow_ground(solver: SectorSolver, a: Floats, b: Floats) -> Floats:
    """The ground state's coordinates at each point.

    Once several levels have merged, any mixture of them is a ground state. The one kept is the one
    that the anneal arrives with.
    """
    space, ritz = solver.space, solver.ritz(a, b)
    state = space.overlaps(space.sector.weights.astype(space.dtype)[:, None])[:, 0]
    states = []
    for levels, vectors in zip(ritz.levels, ritz.vectors, strict=True):
        merged = vectors[:, levels <= levels[0] + LEVEL_TOLERANCE]
        state = merged @ (merged.T @ state) + 1e-9 * vectors[:, 0]
        state /= np.linalg.norm(state)
        states.append(state)
    return np.array(states).T


def _vertex_averager(component: Component) -> Floats:
    """A row of the sector stands for a whole orbit, so equivalent vertices share what it says of each."""
    n, k = component.problem.graph.n, component.problem.k
    orbits = nx.utils.UnionFind(range(n))
    for generator in component.generators:
        for vertex in range(n):
            orbits.union(vertex, generator[vertex * k] // k)
    roots = np.array([orbits[vertex] for vertex in range(n)])
    same = roots[:, None] == roots
    return same / same.sum(axis=1, keepdims=True)
