"""Rungs, followed from each point of the grid to the next.

Between two points, a *track* joins rungs whose states overlap most. Where two tracks meet, they form a
two-level system whose Bloch vector runs along a straight line. The gaps at both points and the angle
through which the states have turned fix that line, and so the crossing's width, however narrow it is:

        before ●──────┬──────────● after        |before|, |after|: the gaps at the two points
                ╲     │ gap    ╱                angle: twice the turn of the lower state
                  ╲   │     ╱                   the length of the line is the sweep
                    ╲ │  ╱
                      0

Near it the bath's coupling is a spike, strength / (the distance from 0)², which is integrated exactly.
A stage in which low levels cross is cut into pieces, so that the spike's flanks get their own thermal factor.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from mkcs_core.annealing.heat.blocks import Singles
from mkcs_core.annealing.heat.rungs import Rungs
from mkcs_core.arrays import Floats
from mkcs_core.qubo.forms import Integers

# Narrower crossings are rounding errors of true ones. At wider ones nobody jumps in a microsecond.
_NARROWEST_GHZ, _WIDEST_GHZ = 1e-7, 0.2
# Under this angle the grid follows the spike to within 2%.
_RESOLVED_ANGLE = 0.35
# A track that keeps less of its state has left the top of the ladder.
_FOLLOWED = 0.25
# Cuts at these distances, as shares of a stage, from a crossing of one of the lowest tracks that is so steep.
_CUTS, _LOW_TRACKS, _STEEP_GHZ = np.array([-0.65, -0.35, -0.15, -0.04, 0.04, 0.15, 0.35, 0.65]), 3, 0.01


class Crossing(NamedTuple):
    """Two tracks come within `gap` GHz at the share `at` of a stage, or just outside it.

    Their coupling is a spike, whose strength is given at both ends, and the share `rest` of the smooth one.
    They have either `swapped` places, as a fast anneal would have it, or kept their order.
    """

    first: int
    second: int
    at: float
    gap: float
    sweep: float
    first_strength: float
    last_strength: float
    rest: float
    swapped: bool


@dataclass(frozen=True, eq=False)
class Stage:
    """For each track between two points: its rung at the first, its rung at the second, and its levels."""

    sources: Integers
    targets: Integers
    sizes: Integers
    crossings: list[Crossing]

    @cached_property
    def cuts(self) -> list[float]:
        low = [own for own in self.crossings if own.first < _LOW_TRACKS and own.sweep > _STEEP_GHZ]
        return [cut for cut in (min(low).at + _CUTS).round(4).tolist() if 0 < cut < 1] if low else []


@dataclass(frozen=True, eq=False)
class Ladder:
    """The rungs at each `s`, and the stages between them."""

    s: Floats
    rungs: list[Rungs]
    stages: list[Stage]

    @property
    def levels(self) -> int:
        return int(self.rungs[0].sizes.sum())

    def energies(self, stage: int, share: float) -> Floats:
        """Those of the tracks, at this share of the way through a stage."""
        (before, after), tracks = self.rungs[stage : stage + 2], self.stages[stage]
        return (1 - share) * before.energies[tracks.sources] + share * after.energies[tracks.targets]


def build_ladder(s: Floats, rungs: list[Rungs], overlaps: list[Singles], qubits: int, levels: int) -> Ladder:
    """The ladder of the lowest `levels` levels. `overlaps` are of each point's rungs with the next's."""
    kept = [own.lowest(levels) for own in rungs]
    stages = []
    for point, overlap in enumerate(overlaps):
        before, after = kept[point : point + 2]
        shares = overlap / np.minimum.outer(rungs[point].sizes, rungs[point + 1].sizes)
        tracks = _tracks(before, after, shares)
        stages.append(Stage(*tracks, _crossings(before, after, shares, *tracks, qubits)))
    return Ladder(s, kept, stages)


def _tracks(before: Rungs, after: Rungs, shares: Floats) -> tuple[Integers, Integers, Integers]:
    sources, targets = (np.repeat(np.arange(len(own.sizes)), own.sizes) for own in (before, after))
    _, matched = linear_sum_assignment(shares[np.ix_(sources, targets)], maximize=True)
    pairs, sizes = np.unique(sources * len(after.sizes) + targets[matched], return_counts=True)
    return pairs // len(after.sizes), pairs % len(after.sizes), sizes


def _crossings(
    before: Rungs,
    after: Rungs,
    shares: Floats,
    sources: Integers,
    targets: Integers,
    sizes: Integers,
    qubits: int,
) -> list[Crossing]:
    shares = shares[np.ix_(sources, targets)]
    kept = np.diag(shares)
    i, j = np.nonzero(np.triu(np.minimum.outer(kept, kept) > _FOLLOWED, 1) & (shares > 1e-14))
    start = before.energies[sources[j]] - before.energies[sources[i]]
    end = after.energies[targets[j]] - after.energies[targets[i]]
    swapped, product = start * end < 0, np.abs(start * end) + 1e-300
    turn = 2 * np.arctan(np.sqrt((shares[i, j] + shares[j, i]) / (kept[i] + kept[j])))
    angle = np.where(swapped, np.pi - turn, turn)
    sweep = np.hypot(end * np.cos(turn) - start, end * np.sin(turn)) + 1e-150
    gap, at = product * np.sin(turn) / sweep, (start**2 - product * np.cos(angle)) / sweep**2
    near = ((at >= 0) & (at < 1) & (gap < _WIDEST_GHZ)) | (angle > _RESOLVED_ANGLE)

    first = before.couplings[sources[i], sources[j]] * start**2
    last = after.couplings[targets[i], targets[j]] * end**2
    strength = first ** (1 - at.clip(0, 1)) * last ** at.clip(0, 1) * np.maximum(sizes[i], sizes[j])
    # Not all of a coupling need belong to the spike, whose top cannot pass the number of qubits.
    share = np.minimum(qubits * gap**2 / (strength + 1e-300), 1)
    chosen = np.flatnonzero(near & (gap > _NARROWEST_GHZ))
    chosen = chosen[np.argsort(at[chosen])]
    columns = (
        column[chosen].tolist()
        for column in (i, j, at, gap, sweep, share * first, share * last, 1 - share, swapped)
    )
    return [Crossing(*row) for row in zip(*columns, strict=True)]
