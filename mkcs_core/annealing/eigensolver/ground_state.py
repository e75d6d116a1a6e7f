"""The exact ground state's probabilities, read off the symmetric sector."""

import numpy as np
from numpy.typing import NDArray

from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.components import Component
from mkcs_core.annealing.eigensolver.level_solver import LevelSolver
from mkcs_core.annealing.eigensolver.sector_solver import SectorSolver
from mkcs_core.annealing.eigensolver.subspace import Subspace
from mkcs_core.annealing.ground_state import RANKED, combined, kinds_of, randomly_mapped, shares_of, traits_of
from mkcs_core.annealing.results import LEVEL_TOLERANCE, GroundState
from mkcs_core.annealing.symmetry.sectors import first_of_orbits
from mkcs_core.arrays import Floats
from mkcs_core.simd.panels import PANEL_WIDTH

Places = NDArray[np.intp]


def ground_state(
    anneal: Anneal, symmetric: LevelSolver, s: Floats, rows: Places, measured: Places, draws: int
) -> GroundState:
    """Read it at `s[rows]` off a solver that has been solved at `s`, with `draws` at `rows[measured]`."""
    a, b = anneal.coefficients(s)
    rng, parts = np.random.default_rng(0), []
    for component, part in zip(anneal.components, symmetric.parts, strict=True):
        solver = part.solvers[0]
        coordinates = _follow_ground(solver, a, b)[:, rows]
        parts.append(_of_component(component, solver.space, coordinates, b[rows] == 0, measured, draws, rng))
    return combined(anneal, parts, len(rows), (len(measured), draws))


def _of_component(
    component: Component,
    space: Subspace,
    coordinates: Floats,
    uniform: NDArray[np.bool_],
    measured: Places,
    draws: int,
    rng: np.random.Generator,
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
    kinds = kinds_of(problem, states)
    traits = traits_of(states, kinds)

    shares, ranking, probabilities = [], [], []
    drawn = np.empty((len(measured), draws * len(component.copies)), np.intp)
    for start in range(0, len(uniform), PANEL_WIDTH):
        some = slice(start, start + PANEL_WIDTH)
        weights = np.square(space.expand(coordinates[:, some]).T, order="C")
        weights[uniform[some]] = sector.sizes / 2**component.qubits
        if bits < component.qubits:
            weights = np.array([np.bincount(row_class, row) for row in weights], dtype=np.float32)
        shares.append(weights @ traits)
        top = np.argpartition(weights, -min(RANKED, len(first)), axis=1)[:, -RANKED:]
        top = np.take_along_axis(top, np.argsort(-np.take_along_axis(weights, top, 1), axis=1), 1)
        ranking.append(top)
        probabilities.append(np.take_along_axis(weights, top, 1))
        for place in np.flatnonzero((start <= measured) & (measured < some.stop)):
            row = weights[measured[place] - start].astype(float)
            drawn[place] = rng.choice(len(row), drawn.shape[1], p=row / row.sum())
    ranked, numbers = np.unique(np.vstack(ranking), return_inverse=True)
    return GroundState(
        *shares_of(component, np.vstack(shares)),
        numbers.reshape(len(uniform), -1),
        np.vstack(probabilities).astype(float),
        states[ranked],
        sizes[ranked].astype(float),
        kinds[ranked],
        randomly_mapped(component, states[drawn], rng),
        kinds[drawn],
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
