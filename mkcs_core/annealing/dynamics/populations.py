"""How an evolving state is spread over the levels of the moment."""

import numpy as np

from mkcs_core.annealing.anneal import Hamiltonian
from mkcs_core.annealing.dynamics.propagation import Amplitudes
from mkcs_core.annealing.eigensolver.decomposition import Decomposition, training_points
from mkcs_core.annealing.eigensolver.sector_solver import SectorSolver
from mkcs_core.annealing.results import GAP_TOLERANCE
from mkcs_core.annealing.sums import lowest_sums, of_symmetric_copies
from mkcs_core.arrays import Floats

_LEVELS_NAMED = 3


class LevelMeter:
    """Projects one component's states on its low symmetric levels."""

    def __init__(self, solver: SectorSolver, a: Floats, b: Floats) -> None:
        # A trace of the transverse field tells apart levels that would otherwise end equal.
        self._space, self._ritz = solver.space, solver.ritz(np.maximum(a, 1e-3 * b), b)
        self._probabilities: dict[int, Floats] = {}

    def record(self, point: int, state: Amplitudes) -> None:
        space = self._space
        parts = (np.hstack([state.real, state.imag]) * space.sector.weights[:, None]).astype(space.dtype)
        real, imaginary = np.hsplit(self._ritz.vectors[point].T @ space.overlaps(parts), 2)
        self._probabilities[point] = real**2 + imaginary**2

    def levels(self, column: int) -> Amplitudes:
        """The recorded levels of one anneal time, in the complex form that `sums` takes."""
        probabilities = np.array(
            [self._probabilities[point][:, column] for point in sorted(self._probabilities)]
        )
        return self._ritz.levels - self._ritz.levels[:, :1] + 1j * np.log(probabilities + 1e-300)


class PopulationTable:
    """A meter for each component, and their readings put together."""

    def __init__(self, anneal: Hamiltonian, s: Floats) -> None:
        self._band, self._points = anneal.symmetric_ground_count, len(s)
        count = self._band + _LEVELS_NAMED
        solver = Decomposition(anneal, count).symmetric(count)
        for points in (training_points(anneal), s):
            solver.solve(*anneal.coefficients(points), count, GAP_TOLERANCE)
        self._copies = [part.copies for part in solver.parts]
        self.meters = [LevelMeter(part.solvers[0], *anneal.coefficients(s)) for part in solver.parts]

    def shares(self, times: int) -> list[Floats]:
        """For each anneal time last recorded: the ground band, the next levels, and all the rest."""
        return [self._shares(column) for column in range(times)]

    def _shares(self, column: int) -> Floats:
        count = self._band + _LEVELS_NAMED
        parts = [
            of_symmetric_copies(meter.levels(column), copies, count)
            for meter, copies in zip(self.meters, self._copies, strict=True)
        ]
        probabilities = np.exp(lowest_sums([np.zeros((self._points, 1), complex), *parts], count).imag)
        probabilities = np.pad(probabilities, ((0, 0), (0, count - probabilities.shape[1])))
        named = np.column_stack([probabilities[:, : self._band].sum(axis=1), probabilities[:, self._band :]])
        return np.column_stack([named, 1 - named.sum(axis=1)]).clip(0, 1)
