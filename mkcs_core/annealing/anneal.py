"""A problem under a schedule: the coefficients of H(s), and how many levels end as ground states."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import Protocol, Self

import numpy as np
from numpy.typing import ArrayLike

from mkcs_core import limits
from mkcs_core.annealing.components import Component, split_components
from mkcs_core.annealing.schedules.curves import Schedule, as_schedule
from mkcs_core.annealing.sums import lowest_sums, of_copies, of_symmetric_copies
from mkcs_core.annealing.symmetry.group import Permutation
from mkcs_core.annealing.symmetry.sectors import Sector
from mkcs_core.arrays import Floats
from mkcs_core.checks import check_range
from mkcs_core.errors import TooLargeError
from mkcs_core.hardware.chips import chip_named, scale_factor
from mkcs_core.problem import Problem, check_problem
from mkcs_core.qubo.model import build_qubo

DEFAULT_EPSILON = 1.0
_ROUNDING_GHZ = 1e-9


class QubitGroup(Protocol):
    """What the exact engine and the dynamics read of a `Component`. A dimod model's parts have it too."""

    @property
    def qubits(self) -> int: ...
    @property
    def copies(self) -> Sequence[tuple[int, ...]]: ...
    @property
    def energies(self) -> Floats: ...
    @property
    def flip_cost(self) -> float: ...
    @property
    def generators(self) -> list[Permutation]: ...
    @property
    def symmetric_sector(self) -> Sector: ...


@dataclass(frozen=True, eq=False)
class Hamiltonian:
    """H(s) = −a·X + b·D, with X = Σσx and D the classical energy above its lowest."""

    components: Sequence[QubitGroup]
    schedule: Schedule
    epsilon: float
    scale: float

    @property
    def qubits(self) -> int:
        return sum(part.qubits * len(part.copies) for part in self.components)

    @property
    def most_qubits(self) -> int:
        return max((part.qubits for part in self.components), default=0)

    def coefficients(self, s: ArrayLike) -> tuple[Floats, Floats]:
        """a = A/2 and b = scale·B/2."""
        a, b = self.schedule(s)
        return a / 2, self.scale * b / 2

    def mixture(self, s: ArrayLike) -> Floats:
        """a / (a + b), which alone decides the eigenvectors."""
        a, b = self.coefficients(s)
        return a / np.maximum(a + b, 1e-300)

    def check_listable(self) -> None:
        """Refuse if a component has too many states to list, as the exact engine and the dynamics do."""
        self.check_qubits(limits.MAX_COMPONENT_QUBITS, "an exact simulation")

    def check_qubits(self, most: int, simulation: str, advice: str = "") -> None:
        if (qubits := self.most_qubits) > most:
            whose = "This" if qubits == self.qubits else "One connected component of this"
            limit = f"{simulation} is limited to {most} in each component"
            raise TooLargeError(f"{whose} QUBO has {qubits:,} qubits; {limit}. {advice}".rstrip())

    @property
    def optimum_count(self) -> int:
        return prod(int((part.energies == 0).sum()) ** len(part.copies) for part in self.components)

    @cached_property
    def ground_window(self) -> float:
        """The highest D that ends within ε of the lowest level."""
        return (self.epsilon + _ROUNDING_GHZ) / float(self.coefficients(1.0)[1])

    @cached_property
    def ground_count(self) -> int:
        """d: how many levels end within ε of the lowest."""
        self.check_listable()
        return self.count_ground([part.energies for part in self.components])

    def count_ground(self, energies: list[Floats]) -> int:
        """d, from each component's low classical energies."""
        most, total = limits.MAX_GROUND_LEVELS, np.zeros((1, 1))
        for part, own in zip(self.components, energies, strict=True):
            copies = of_copies(self._within_window(own), len(part.copies), most + 1)
            total = self._within_window(lowest_sums([total, copies], most + 1))
            if total.size > most:
                raise TooLargeError(
                    f"More than {most:,} levels end within ε = {self.epsilon:g} GHz of the lowest; "
                    "that is the limit, as the gap is measured above them all."
                )
        return total.size

    @cached_property
    def symmetric_ground_count(self) -> int:
        """The same among the levels that the anneal can reach."""
        count = self.ground_count
        parts = [
            of_symmetric_copies(self._within_window(part.symmetric_sector.energies), len(part.copies), count)
            for part in self.components
        ]
        return self._within_window(lowest_sums([np.zeros((1, 1)), *parts], count)).size

    def _within_window(self, energies: Floats) -> Floats:
        return np.sort(energies[energies <= self.ground_window])[None]


@dataclass(frozen=True, eq=False)
class Anneal(Hamiltonian):
    """That of a problem, whose levels lie b·`lowest_energy` higher."""

    components: list[Component]
    problem: Problem

    @classmethod
    def of(cls, problem: Problem, schedule: Schedule | str, epsilon: float, chip: str | None) -> Self:
        check_problem(problem)
        check_range("ε", epsilon, 0, limits.MAX_EPSILON_GHZ, " GHz")
        components = split_components(problem)
        return cls(components, as_schedule(schedule), float(epsilon), _hardware_scale(problem, chip), problem)

    @property
    def lowest_energy(self) -> float:
        return sum(part.lowest_energy * len(part.copies) for part in self.components)


def _hardware_scale(problem: Problem, chip: str | None) -> float:
    if chip is None:
        return 1.0
    h, j, _ = build_qubo(problem).to_ising()
    return scale_factor(list(h.values()), list(j.values()), chip_named(chip))
