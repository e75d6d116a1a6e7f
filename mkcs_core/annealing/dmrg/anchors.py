"""A point of the anneal that is solved, and what its sweeps say about the levels' errors.

Points are named by their *mixture* t = a / (a + b), which falls from 1 to 0 whatever the schedule.
Levels are those of (1 − t)·H_f − t·X: first the ground level, then each other one's height above it.

Truncation makes gaps too wide. So each level's gain over the last run of sweeps is continued as a geometric
series, and half of that remainder is taken off. The error bar is the whole remainder, plus terms for the
ground level's own drift and the root of the discarded weight; `intervals` adds how far neighbouring anchors
disagree. It is a calibrated estimate, not a bound: a level that no sweep has found yet makes the gap look
wide.
"""

import time
from dataclasses import dataclass, replace
from functools import cached_property
from math import sqrt
from typing import Self

import numpy as np

from mkcs_core.annealing.dmrg.block_state import BlockState
from mkcs_core.annealing.dmrg.sweep import softening
from mkcs_core.arrays import Floats

# Each sweep has this many times the bond size of the one before. Its time grows by up to the cube of that.
_GROWTH = 1.2
# Joining two states takes eight times the work of either.
_MOST_START_BOND_SIZE = 64
# Sweeps are compared in runs of this many, as one alone is too noisy.
_RUN = 3
# The following were chosen on trial problems. `benchmarks.estimates` checks them on others.
# A run gains between these shares of what the run before it gained.
_LEAST_GAIN_RATIO, _MOST_GAIN_RATIO = 0.3, 0.7
# The share of what is still to come that is taken in advance, and the most that this may move a level.
_ANTICIPATED, _MOST_CORRECTION = 0.5, 0.2
# The error bar is these times what is to come, the ground level's last gain, and √(discarded weight).
_PER_TO_COME, _PER_GROUND_GAIN, _PER_ROOT_DISCARDED = 1.0, 0.3, 2.5
# Before this many sweeps, an anchor's levels are taken to be wrong by this share.
ROUGH_SWEEPS, _ROUGH = 2, 0.25
_ROUNDING = 5e-4


@dataclass(frozen=True, eq=False)
class Anchor:
    """`history` has the energies before and after each sweep, and `seconds` the last one's processor time.

    `start` is the latest state that is small enough for a new anchor to start from.
    """

    state: BlockState
    start: BlockState
    bond_size: int
    history: tuple[Floats, ...]
    seconds: float = 0.0
    sweeps_at_limit: int = 0

    @classmethod
    def starting(cls, state: BlockState, bond_size: int) -> Self:
        return cls(state, state, bond_size, (state.energies,))

    @property
    def mixture(self) -> float:
        return self.state.field / (1 + self.state.field)

    @property
    def sweeps(self) -> int:
        return len(self.history) - 1

    @property
    def next_seconds(self) -> float:
        return self.seconds * _GROWTH**3

    @property
    def spent(self) -> bool:
        """One more sweep at the largest bond would only make the error look smaller than it is."""
        return self.sweeps_at_limit > 0 and self.sweeps >= _RUN

    def refined(self, weights: Floats, most_bond_size: int) -> Self:
        started = time.thread_time()
        bond_size = min(round(_GROWTH * self.bond_size), most_bond_size)
        state = self.state.swept(bond_size, weights, np.random.default_rng(self.sweeps))
        return replace(
            self,
            state=state,
            start=state if bond_size <= _MOST_START_BOND_SIZE else self.start,
            bond_size=bond_size,
            history=(*self.history, state.energies),
            seconds=time.thread_time() - started,
            sweeps_at_limit=self.sweeps_at_limit + (bond_size == most_bond_size),
        )

    def hamiltonians(self, mixtures: Floats) -> Floats:
        """H at other mixtures, as (mixture, level, level). It has the levels' crossings, not their bends."""
        t = mixtures[:, None, None]
        return (1 - t) * np.diag(self.state.energies) + ((1 - t) * self.state.field - t) * self._flips

    def levels(self, mixtures: Floats) -> Floats:
        return _from_ground(np.asarray(np.linalg.eigvalsh(self.hamiltonians(mixtures)), float))

    @cached_property
    def corrections(self) -> Floats:
        """Towards an unlimited bond: what to add to the ground level, and what share to each height."""
        shifts, heights = -_ANTICIPATED * self._to_come, _from_ground(self.state.energies)[1:]
        shares = np.clip(shifts[1:] / np.maximum(heights, 1e-12), -_MOST_CORRECTION, _MOST_CORRECTION)
        return np.append((1 - self.mixture) * shifts[0], shares)

    @cached_property
    def errors(self) -> Floats:
        state = self.state
        flip_cost = softening(state.field)
        if self.sweeps < ROUGH_SWEEPS:
            errors = _ROUGH * np.append(3 * flip_cost, _from_ground(state.energies)[1:] + 0.1 * flip_cost)
        else:
            errors = _PER_TO_COME * np.abs(self._to_come) + _PER_GROUND_GAIN * abs(self._last_gain[0])
            errors += flip_cost * (_PER_ROOT_DISCARDED * sqrt(state.discarded) + _ROUNDING)
        return (1 - self.mixture) * errors

    @cached_property
    def _last_gain(self) -> Floats:
        """What each energy has fallen by over the last run."""
        run = min(_RUN, self.sweeps)
        return (self.history[-1 - run] - self.history[-1]) * _RUN / max(run, 1)

    @cached_property
    def _to_come(self) -> Floats:
        """How far each level has yet to fall, if the gains go on shrinking geometrically."""
        if self.sweeps < ROUGH_SWEEPS:
            return np.zeros_like(self.state.energies)
        run = min(_RUN, self.sweeps // 2)
        first, middle, last = self.history[-1 - 2 * run :: run]
        ratios = np.clip((middle - last) / np.maximum(first - middle, 1e-12), 0, 1) ** (_RUN / run)
        ratios = ratios.clip(_LEAST_GAIN_RATIO, _MOST_GAIN_RATIO)
        return _from_ground(self._last_gain) * ratios / (1 - ratios)

    @cached_property
    def _flips(self) -> Floats:
        return self.state.flips()


def _from_ground(energies: Floats) -> Floats:
    levels = energies - energies[..., :1]
    levels[..., 0] = energies[..., 0]
    return levels
