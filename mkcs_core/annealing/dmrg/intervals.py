"""The levels between two anchors.

Each anchor's own H has the crossings of its levels, but not their bends. So each is bent to meet the
other anchor, and the two are blended. For smooth levels that is cubic Hermite interpolation; unlike
that, it keeps a kink or a needle that lies between the anchors.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from mkcs_core.annealing.dmrg.anchors import Anchor
from mkcs_core.arrays import Floats

_SAMPLES = 13
# Beyond the outermost anchor, a level may stray by this share of the way that it has to go.
_UNSEEN_SHARE = 0.25
# Anchors lie in different valleys if less than this of one's ground state is among the other's levels.
_LEAST_SHARED = 0.05
# Around the bottom of a dip, as shares of the interval.
_BESIDE_DIP = np.array([0, 1e-4, 3e-4, 1e-3, 3e-3, 6e-3, 0.01, 0.02, 0.04])


@dataclass(frozen=True, eq=False)
class Interval:
    """Levels, in the form that anchors give them, at some `mixtures`.

    `errors` are those of the anchors. `doubts` come on top: how much the two anchors disagree there.
    All three are (mixture, level).
    """

    mixtures: Floats
    levels: Floats
    errors: Floats
    doubts: Floats


def between(low: Anchor, high: Anchor, watched: int) -> Interval:
    """The samples include the bottom of any dip in the level `watched`."""
    even = np.linspace(low.mixture, high.mixture, _SAMPLES)
    mixtures = np.union1d(even, np.concatenate([_dip(anchor, even, watched) for anchor in (low, high)]))
    share = ((mixtures - even[0]) / (even[-1] - even[0]))[:, None]
    from_low, from_high = low.levels(mixtures), high.levels(mixtures)
    from_low -= share**2 * (from_low[-1] - from_high[-1])
    from_high -= (1 - share) ** 2 * (from_high[0] - from_low[0])

    def blend(first: Floats, second: Floats) -> Floats:
        return (1 - share) * first + share * second

    levels = _corrected(blend(from_low, from_high), blend(low.corrections, high.corrections))
    doubts = 2 * share * (1 - share) * np.abs(from_low - from_high)
    if _in_different_valleys(low, high):
        doubts[1:-1, 1:] = np.maximum(doubts, levels)[1:-1, 1:]
    return Interval(mixtures, levels, blend(low.errors, high.errors), doubts)


def to_end(anchor: Anchor, end: float, end_levels: Floats) -> Interval:
    """From the outermost anchor to the mixture `end`, 0 or 1, where the levels are known exactly.

    There is no second anchor to disagree with, and levels cross on the way. So in the middle a level is in
    doubt by all that the anchor misses at the end, and by a share of how far it moves.
    """
    share = np.linspace(0, 1, _SAMPLES)[:, None]
    mixtures = anchor.mixture + share[:, 0] * (end - anchor.mixture)
    levels = anchor.levels(mixtures)
    miss = levels[-1] - end_levels
    doubt = np.abs(miss) + _UNSEEN_SHARE * np.append(0, np.abs(levels[0] - end_levels)[1:])
    levels = _corrected(levels - share**2 * miss, (1 - share) * anchor.corrections)
    parts = mixtures, levels, (1 - share) * anchor.errors, 4 * share * (1 - share) * doubt
    return Interval(*(part if end else part[::-1] for part in parts))


def _in_different_valleys(low: Anchor, high: Anchor) -> bool:
    """If so, the valleys cross in between, and neither anchor can tell how narrow the gap is there."""
    shared = low.start.overlaps(high.start) ** 2
    return bool(min(shared[0].sum(), shared[:, 0].sum()) < _LEAST_SHARED)


def _corrected(levels: Floats, corrections: Floats) -> Floats:
    heights = levels[:, 1:].clip(0) * (1 + corrections[:, 1:])
    return np.column_stack([levels[:, 0] + corrections[:, 0], np.sort(heights)])


def _dip(anchor: Anchor, even: Floats, watched: int) -> Floats:
    if not 0 < watched < len(anchor.state.energies):
        return even[:0]
    bottom = minimize_scalar(
        lambda mixture: anchor.levels(np.array([mixture]))[0, watched],
        bounds=(even[0], even[-1]),
        options={"xatol": 1e-5 * (even[-1] - even[0]), "maxiter": 30},
    )
    around = bottom.x + (even[-1] - even[0]) * np.append(-_BESIDE_DIP, _BESIDE_DIP)
    is_inside = bottom.fun < anchor.levels(even[[0, -1]])[:, watched].min()
    return around.clip(even[0], even[-1]) if is_inside else even[:0]
