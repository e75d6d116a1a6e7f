"""The whole problem's levels in GHz with their error bars, from the curves of its components."""

from dataclasses import dataclass

import numpy as np

from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.dmrg.curves import LevelCurves, Refinement
from mkcs_core.annealing.results import Gap
from mkcs_core.annealing.sums import lowest_sums, of_copies
from mkcs_core.arrays import Floats

_SEARCH_POINTS, _CLOSER_POINTS = 401, 30
_SUSPECT_RANKS = np.array([0, 2, 4, 8, 16, 32, 64, 128, 256])
# An estimate is withheld if its error bar is above both this share of it and this many GHz. Its curve
# and band are still drawn.
USELESS_SHARE, _USELESS_GHZ = 0.35, 0.02


@dataclass(frozen=True, eq=False)
class LevelBars:
    """With a row for each point: E_0 and its error, and each level's height above it with its two bounds."""

    ground: Floats
    ground_errors: Floats
    heights: Floats
    lower: Floats
    upper: Floats

    @property
    def errors(self) -> Floats:
        return np.maximum(self.heights - self.lower, self.upper - self.heights)


class Totals:
    """A snapshot: it does not change as the curves do."""

    def __init__(self, anneal: Anneal, curves: list[LevelCurves], count: int) -> None:
        self._anneal, self._curves, self._count, self._samples = anneal, curves, count, []
        for own in curves:
            intervals = own.intervals()
            mixtures = np.concatenate([interval.mixtures for interval in intervals])
            levels = np.vstack([interval.levels for interval in intervals])
            errors = np.vstack([interval.errors + interval.doubts for interval in intervals])
            self._samples.append((mixtures, levels, errors))
        sampled = _passing(anneal, np.unique(np.concatenate([mixtures for mixtures, _, _ in self._samples])))
        self.s = np.union1d(np.linspace(0, 1, _SEARCH_POINTS), sampled)
        self.bars = self.at(self.s)

    def at(self, s: Floats) -> LevelBars:
        unit = np.add(*self._anneal.coefficients(s))
        ground, ground_errors = np.zeros((2, len(s)))
        parts: list[list[Floats]] = [[], [], []]
        for component, (levels, errors) in zip(self._anneal.components, self._own(s), strict=True):
            copies = len(component.copies)
            ground, ground_errors = ground + copies * levels[:, 0], ground_errors + copies * errors[:, 0]
            for part, heights in zip(
                parts, (levels, (levels - errors).clip(0), levels + errors), strict=True
            ):
                above = np.column_stack([np.zeros(len(s)), np.sort(heights[:, 1:])])
                part.append(of_copies(above, copies, self._count))
        totals = (unit[:, None] * lowest_sums(part, self._count) for part in parts)
        return LevelBars(unit * ground, unit * ground_errors, *totals)

    def minimum(self, level: int) -> tuple[float, float, float]:
        """A level's least height, where that is, and its error."""
        # Where the levels of two components cross, the tip of the kink is at no point of either's curves.
        place = int(self.bars.heights[:, level].argmin())
        before, after = self.s[max(place - 1, 0)], self.s[min(place + 1, len(self.s) - 1)]
        s = np.append(np.linspace(before, after, _CLOSER_POINTS), self.s[place])
        closer = self.at(s)
        value, s_star = closer.heights[:, level].min(), s[closer.heights[:, level].argmin()]
        lower = min(bars.lower[:, level].min() for bars in (self.bars, closer))
        upper = min(bars.upper[:, level].min() for bars in (self.bars, closer))
        return float(value), float(s_star), float(max(value - lower, upper - value))

    def gap(self, level: int) -> Gap:
        if level >= self.bars.heights.shape[1]:
            return Gap(
                level, method="approximate", reason="every level ends as a ground state", out_of_reach=True
            )
        value, s_star, error = self.minimum(level)
        if error > max(USELESS_SHARE * value, _USELESS_GHZ):
            bound = (
                f", though it should be below {float(f'{1.5 * (value + error):.1g}'):g} GHz"
                if value < error
                else ""
            )
            return Gap(
                level, None, None, error, "approximate", f"the estimate is too uncertain to use{bound}"
            )
        return Gap(level, value, s_star, error, "approximate")

    def sharpening(self, level: int, slack: float) -> list[Refinement]:
        """Work for wherever the gap may lie more than `slack` below its minimum, the lowest first.

        The minimum itself comes last, since one near zero can only be too low.
        """
        lower, heights = self.bars.lower[:, level], self.bars.heights[:, level]
        suspects = np.argsort(lower)[: (lower < heights.min() - slack).sum()]
        # Neighbouring points call for the same work, so a few will do.
        suspects = np.append(suspects[_SUSPECT_RANKS[len(suspects) > _SUSPECT_RANKS]], heights.argmin())
        s = self.s[suspects]
        units, own, work = np.add(*self._anneal.coefficients(s)), self._own(s), []
        for point, (mixture, unit) in enumerate(zip(self._anneal.mixture(s).tolist(), units, strict=True)):
            # A level of the whole is made of the components' levels up to its own height.
            reach = heights[suspects[point]] / unit + 1e-9
            tops = [min(max((levels[point, 1:] <= reach).sum(), 1), level) for levels, _ in own]
            worst = int(
                np.argmax([e[point, 1 : top + 1].max() for (_, e), top in zip(own, tops, strict=True)])
            )
            work += self._curves[worst].sharpening(mixture, tops[worst], slack / unit)
        return work

    def _own(self, s: Floats) -> list[tuple[Floats, Floats]]:
        """Each component's levels and errors, in the form that anchors give them."""
        wanted = self._anneal.mixture(s)

        def columns(mixtures: Floats, values: Floats) -> Floats:
            return np.column_stack([np.interp(wanted, mixtures, column) for column in values.T])

        return [(columns(t, levels), columns(t, errors)) for t, levels, errors in self._samples]


def _passing(anneal: Anneal, mixtures: Floats) -> Floats:
    """Every s at which the anneal passes one of these sorted mixtures. A user's schedule may turn back."""
    s = np.linspace(0, 1, 20 * _SEARCH_POINTS)
    own = anneal.mixture(s)
    places = np.searchsorted(mixtures, own)
    counts = np.abs(np.diff(places))
    steps = np.repeat(np.arange(len(counts)), counts)
    within_step = np.arange(len(steps)) - np.repeat(counts.cumsum() - counts, counts)
    passed = mixtures[np.minimum(places[steps], places[steps + 1]) + within_step]
    return s[steps] + s[1] * (passed - own[steps]) / (own[steps + 1] - own[steps])
