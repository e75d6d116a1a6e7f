"""A small dimod model, in the shape that the dynamics take."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

import networkx as nx
import numpy as np

from mkcs_core import limits
from mkcs_core.annealing.anneal import Hamiltonian
from mkcs_core.annealing.schedules.curves import Schedule, as_schedule
from mkcs_core.annealing.symmetry.group import Permutation
from mkcs_core.annealing.symmetry.sectors import Sector, symmetric_sector
from mkcs_core.arrays import Bits, Floats
from mkcs_core.checks import check_range, shown
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.hardware.chips import chip_named, scale_factor

# Energies that differ by less than this share of the largest are equal, but for rounding.
_ROUNDING = 1e-12


@dataclass(frozen=True)
class SpinComponent:
    """Connected spins: fields on the diagonal of `weights`, and couplers off it. A set bit is spin +1."""

    weights: tuple[tuple[float, ...], ...]
    copies: tuple[tuple[int, ...], ...]

    @property
    def qubits(self) -> int:
        return len(self.weights)

    @property
    def flip_cost(self) -> float:
        return max(1.0, 4 * float(np.abs(self.weights).max()))

    @cached_property
    def energies(self) -> Floats:
        """Each state's energy above the lowest: exactly 0 for the optima."""
        energies = np.zeros(1)
        for qubit, row in enumerate(self.weights):
            felt = np.array([row[qubit]])
            for coupler in row[:qubit]:
                felt = np.concatenate([felt - coupler, felt + coupler])
            energies = np.concatenate([energies - felt, energies + felt])
        energies -= energies.min()
        return np.where(energies > _ROUNDING * energies.max(), energies, 0.0)

    @cached_property
    def generators(self) -> list[Permutation]:
        """For each spin from the last, where it can go while all before it stay."""
        weights, orbits, found = np.array(self.weights), nx.utils.UnionFind(range(self.qubits)), []
        alike = (np.sort(weights)[:, None] == np.sort(weights)).all(axis=2)
        alike &= np.diag(weights)[:, None] == np.diag(weights)

        def extended(images: list[int], choices: range) -> Permutation | None:
            if (spin := len(images)) == self.qubits:
                return tuple(images)
            for image in choices:
                fits = image not in images and alike[spin, image]
                fits = fits and np.array_equal(weights[spin, :spin], weights[image, images])
                if fits and (whole := extended([*images, image], range(self.qubits))):
                    return whole
            return None

        for spin in reversed(range(self.qubits)):
            for image in range(spin + 1, self.qubits):
                if orbits[image] != orbits[spin] and (
                    symmetry := extended(list(range(spin)), range(image, image + 1))
                ):
                    found.append(symmetry)
                    for pair in enumerate(symmetry):
                        orbits.union(*pair)
        return found

    @cached_property
    def symmetric_sector(self) -> Sector:
        return symmetric_sector(self.energies, self.generators)


@dataclass(frozen=True)
class SpinModel:
    """The Ising form of a `dimod.BinaryQuadraticModel`, without its offset."""

    components: tuple[SpinComponent, ...]
    labels: tuple[Hashable, ...] = field(compare=False)

    @classmethod
    def of(cls, model: Any) -> Self:
        labels = tuple(model.variables)
        if len(labels) > limits.MAX_VERTICES:
            raise TooLargeError(
                f"This model has {len(labels):,} variables; the limit is {limits.MAX_VERTICES:,}."
            )
        fields, (rows, columns, couplers), _ = model.change_vartype("SPIN", inplace=False).to_numpy_vectors(
            labels
        )
        weights = np.diag(np.asarray(fields, dtype=float))
        weights[rows, columns] = weights[columns, rows] = couplers
        if not (np.abs(weights) <= float(limits.MAX_PENALTY)).all():
            raise InputError(
                f"The model's biases must be numbers no larger than {int(limits.MAX_PENALTY):,}."
            )
        copies: dict[tuple[tuple[float, ...], ...], list[tuple[int, ...]]] = {}
        for spins in map(sorted, nx.connected_components(nx.from_numpy_array(weights))):
            own = tuple(map(tuple, weights[np.ix_(spins, spins)].tolist()))
            copies.setdefault(own, []).append(tuple(spins))
        return cls(tuple(SpinComponent(own, tuple(places)) for own, places in copies.items()), labels)

    def hamiltonian(self, schedule: Schedule | str, epsilon: float, chip: str | None) -> Hamiltonian:
        check_range("ε", epsilon, 0, limits.MAX_EPSILON_GHZ, " GHz")
        rows = [(qubit, row) for part in self.components for qubit, row in enumerate(part.weights)]
        fields, couplers = [row[q] for q, row in rows], [value for q, row in rows for value in row[:q]]
        scale = 1.0 if chip is None else scale_factor(fields, couplers, chip_named(chip))
        return Hamiltonian(self.components, as_schedule(schedule), float(epsilon), scale)

    def bits_of(self, sample: Any) -> Bits:
        """From a mapping of every variable to its bit or spin, or a row of a sample set."""
        sample = getattr(sample, "sample", sample) if isinstance(sample, tuple) else sample
        if not isinstance(sample, Mapping):
            raise InputError(f"A model's initial state maps each variable to its value, not {shown(sample)}.")
        for label in [*self.labels, *sample]:
            if label not in sample or label not in self.labels:
                lacking = "model" if label in sample else "initial state"
                raise InputError(f"The {lacking} lacks the variable {shown(label)}.")
            if sample[label] not in (-1, 0, 1):
                raise InputError(
                    f"A sample holds bits or spins, but {shown(label)} is {shown(sample[label])}."
                )
        return np.array([sample[label] > 0 for label in self.labels], dtype=np.int8)
