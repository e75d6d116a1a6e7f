"""Integrating i·dψ/dt = 2π·H(t/T)·ψ in a symmetric sector, for up to eight anneal times at once.

Each step is two exponentials of fixed mixtures of H (a commutator-free Magnus method of order four: Blanes
and Moan, Appl. Numer. Math. 56, 1519, 2006). An exponential is a Chebyshev series (Tal-Ezer and Kosloff,
J. Chem. Phys. 81, 3967, 1984), or a diagonalisation where that is cheaper: its cost does not grow with
the anneal time or the penalties.
"""

from collections.abc import Callable, Iterator
from math import ceil, sqrt

import numpy as np
from numpy.typing import NDArray
from scipy.special import jv

from mkcs_core.annealing.anneal import Hamiltonian, QubitGroup
from mkcs_core.annealing.eigensolver.kernels.stepper import Recurrence, Stepper
from mkcs_core.annealing.symmetry.sectors import Sector
from mkcs_core.arrays import Floats
from mkcs_core.simd.panels import PANEL_WIDTH, new_panel

Amplitudes = NDArray[np.complexfloating]
Exponential = Callable[[int, Amplitudes], Amplitudes]

TIMES_PER_RUN = PANEL_WIDTH // 2
_NODES = np.array([0.5 - sqrt(3) / 6, 0.5 + sqrt(3) / 6])
_MIXTURES = 0.5 + np.array([[1, -1], [-1, 1]]) * sqrt(3) / 3
# The anneal is over once the transverse field still to come could move no more than this amplitude.
_FROZEN = 2e-5
_SPLITS = 50
# Up to this many seconds of work SciPy will do, so that nobody waits for the compiler.
_WORTH_COMPILING = 1.0


def first_steps(anneal: Hamiltonian, component: QubitGroup, times: Floats) -> int:
    """Steps must outpace the oscillations, or two wrong results could agree.

    Flips that cost far more than the transverse field barely happen, so their frequencies do not count.
    In a slow anneal each step disturbs less, so fewer do.
    """
    a, b = anneal.coefficients(np.linspace(0, 1, 201))
    frequency = np.minimum(b * component.flip_cost, 100 * a).max()
    turns = float(max(frequency, 5) * times.max())
    return ceil(20 + min(0.6 * turns, 18 * sqrt(turns)))


class Propagation:
    """One pass through the anneal in `steps` equal steps. Sizes alone give its cost, before any work."""

    def __init__(
        self, anneal: Hamiltonian, qubits: int, rows: int, highest: float, times: Floats, steps: int
    ) -> None:
        # With large penalties, H can change out of all recognition within the first step; so that is split.
        a, b = anneal.coefficients([0, 1 / steps])
        self._extra = _SPLITS if b[0] * highest < 100 * a[0] and (b[1] - b[0]) * highest > a[0] else 0
        edges = np.concatenate([[0], 1.2 ** np.arange(-self._extra, 0), np.arange(1, steps + 1)])
        lengths = np.diff(edges)[:, None]
        mixed = anneal.coefficients((edges[:-1, None] + lengths * _NODES) / steps)
        self._a, self._b = ((lengths * (values @ _MIXTURES)).ravel() for values in mixed)
        self._angles = np.pi * times / steps
        to_come = np.cumsum(np.abs(self._a)[::-1]) * qubits * self._angles.max()
        self._active = int((to_come > _FROZEN).sum())
        self._half_widths = np.abs(self._a) * qubits + np.abs(self._b) * highest / 2 + 1e-12
        self._middles = self._b * highest / 2
        turns = self._angles.max() * self._half_widths[: self._active]
        self._terms = (turns + 6 * np.cbrt(turns) + 3).astype(np.int64)

        terms, flips = float(self._terms.sum()), rows * qubits
        costs = {
            "dense": self._active * (4e-5 + 6e-8 * rows**2 + 8e-11 * rows**3),
            "scipy": terms * (1.4e-5 + 9e-9 * flips) + 1e-4 * self._active,
        }
        if min(costs.values()) > _WORTH_COMPILING:
            costs["compiled"] = terms * (1.2e-5 + 2.2e-9 * flips) + 1e-4 * self._active
        self._method = min(costs, key=costs.__getitem__)
        self.seconds = costs[self._method]

    def states(self, sector: Sector) -> Iterator[Amplitudes]:
        """The amplitudes of single states, a column for each time: at the start, and after every step."""
        start = np.full(sector.rows, 2 ** (-sector.qubits / 2), dtype=np.complex64)
        if self._method != "dense":
            return self._stepped(self._by_series(sector), start)
        weights = sector.weights[:, None]
        states = self.states_of(sector.energies, sector.dense_flips(), start * sector.weights)
        return (state / weights for state in states)

    def states_of(self, energies: Floats, flips: Floats, start: Floats | Amplitudes) -> Iterator[Amplitudes]:
        """The same for H = b·diag(`energies`) − a·`flips`, by diagonalising. It takes any number of times."""
        diagonal = np.diag(energies)

        def exponential(index: int, state: Amplitudes) -> Amplitudes:
            levels, vectors = np.linalg.eigh(self._b[index] * diagonal - self._a[index] * flips)
            return vectors @ (np.exp(-1j * np.outer(levels, self._angles)) * (vectors.T @ state))

        return self._stepped(exponential, start.astype(complex))

    def _stepped(self, exponential: Exponential, start: Amplitudes) -> Iterator[Amplitudes]:
        state = np.tile(start[:, None], len(self._angles))
        yield state
        for half_step in range(len(self._a)):
            if half_step < self._active:
                state = exponential(half_step, state)
            if half_step % 2 and half_step > 2 * self._extra:
                yield state

    def _by_series(self, sector: Sector) -> Exponential:
        # Rounding grows with the number of terms.
        single = self._terms.sum() < 50_000
        real, both = (np.float32, np.complex64) if single else (np.float64, np.complex128)
        stepper = Stepper(sector, real, self._method == "compiled")
        angles = np.resize(self._angles, TIMES_PER_RUN)
        panels = [new_panel(sector.rows, real) for _ in range(2)]
        columns = [panel.view(both) for panel in panels]

        def exponential(index: int, state: Amplitudes) -> Amplitudes:
            half_width, degrees = self._half_widths[index], np.arange(self._terms[index] + 1)[:, None]
            weights = (2 * (-1j) ** (degrees % 4) * jv(degrees, angles * half_width)).astype(both)
            scale = 2 / half_width
            stepper.use(
                Recurrence(-scale * self._a[index], scale * self._b[index], scale * self._middles[index])
            )
            columns[0][:, : state.shape[1]], columns[1][:] = state, 0
            total = columns[0] * (weights[0] / 2)
            for degree in range(1, len(weights)):
                stepper.step(panels[1 - degree % 2], panels[degree % 2])
                if degree == 1:
                    panels[1] *= 0.5
                total += columns[degree % 2] * weights[degree]
            return total[:, : state.shape[1]]

        return exponential
