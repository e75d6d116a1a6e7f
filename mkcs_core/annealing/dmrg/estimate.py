"""The best that is known of a problem's levels, and the stages that better it.

On a large problem the first picture has the ground state alone, and a short time limit may end before there
is a gap. Where the gap is out of reach (see `band`), only the ground level and the ground state are followed.
No symmetry is used, so there are no symmetric levels.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from mkcs_core import limits
from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.assembly import bare_spectrum
from mkcs_core.annealing.dmrg.band import count_band, most_colored
from mkcs_core.annealing.dmrg.chain import Chain
from mkcs_core.annealing.dmrg.curves import LevelCurves, level_weights
from mkcs_core.annealing.dmrg.readout import sampled_ground_state
from mkcs_core.annealing.dmrg.refinement import Clock, cover, sharpen_gap, sharpen_ground
from mkcs_core.annealing.dmrg.totals import Totals
from mkcs_core.annealing.final_states import final_states
from mkcs_core.annealing.grid import MOST_DEFAULT_LEVELS, Resolution
from mkcs_core.annealing.ground_state import combined
from mkcs_core.annealing.results import Gap, Spectrum
from mkcs_core.errors import TooLargeError

# With more qubits times levels than this, the levels take seconds, so the ground state is shown first.
_QUICK_SIZE = 450
# Scoring a sample reads every term of the QUBO, so a dense one gets fewer.
_MOST_SAMPLED_TERMS = 3_000_000


class Estimate:
    """The curves of each component, and their totals. A new `clock` lets the work go on."""

    def __init__(self, anneal: Anneal, levels: int | None, clock: Clock) -> None:
        if (qubits := sum(part.qubits for part in anneal.components)) > limits.MAX_ESTIMATED_QUBITS:
            raise TooLargeError(
                f"The distinct components of this QUBO have {qubits:,} qubits; "
                f"even an estimate is limited to {limits.MAX_ESTIMATED_QUBITS}."
            )
        self._anneal, self.band, self.clock = anneal, count_band(anneal, levels), clock
        self.curves: list[LevelCurves] = []
        self._totals: Totals | None = None

    @property
    def has_levels(self) -> bool:
        return self._totals is not None

    def stages(self, ground_state: bool) -> Iterator[None]:
        """Do the work, pausing whenever there is something new to show."""
        band, clock = self.band, self.clock
        if ground_state and (band.obstacle or not self._is_quick):
            curves = self._new_curves(1)
            for _ in cover(curves):
                if all(own.covered for own in curves):
                    self.curves = curves
                    yield
                    if not band.obstacle or not clock.allows(0):
                        break
        if band.obstacle or band.d is None:
            clock.seconds = min(clock.seconds, limits.SMALL_ESTIMATE_SECONDS)
            yield from sharpen_ground(self.curves, clock)
            return
        if not self.has_levels:
            self.find_levels(whatever_the_time=self._is_quick)
        if self.has_levels:
            for totals in sharpen_gap(self._anneal, self.curves, band.levels, band.d, clock):
                self._totals = totals
                yield

    def find_levels(self, whatever_the_time: bool) -> None:
        """There are none until both passes have ended, as either alone can miss a whole valley."""
        curves = self._new_curves(self.band.levels)
        if all(whatever_the_time or self.clock.allows(0) for _ in cover(curves)):
            self.curves, self._totals = curves, Totals(self._anneal, curves, self.band.levels)

    def share_levels(self, other: "Estimate") -> None:
        """Take the curves of the same problem at another scale, which only moves them along s."""
        if other.has_levels and other.band.d == self.band.d:
            self.curves, self._totals = other.curves, Totals(self._anneal, other.curves, self.band.levels)

    def sharpen(self, share: float) -> Gap:
        """Until the gap's error bar is this share of it, or the time is up."""
        for _ in self.stages(ground_state=False):
            if self.gap().is_within(share):
                break
        return self.gap()

    def gap(self) -> Gap:
        band = self.band
        if self._totals and band.d is not None:
            gap = self._totals.gap(band.d)
        else:
            unfinished = "the time limit was too short to find it" if self.clock.ran_out else None
            gap = Gap(
                band.d,
                method="approximate",
                reason=band.obstacle or unfinished,
                out_of_reach=bool(band.obstacle),
            )
        return replace(gap, cut_short=self.clock.starved)

    def spectrum(self, resolution: Resolution, samples: int) -> Spectrum:
        anneal, band, gap = self._anneal, self.band, self.gap()
        totals = self._totals or Totals(anneal, self.curves, 1)
        d = band.d if self._totals and band.d else 1
        gaps = totals.bars.heights[:, min(d, totals.bars.heights.shape[1] - 1)]
        dip = resolution.dip_points(gap, totals.s, gaps)
        s = np.union1d(resolution.even_grid(), dip)
        bars, shown = totals.at(s), resolution.shown(d)
        levels, errors = bars.ground[:, None] + bars.heights, bars.errors
        measured, draws = resolution.measurements(anneal, s)
        terms = sum(part.qubits + part.problem.coupler_count for part in anneal.components)
        samples = max(draws, min(samples, _MOST_SAMPLED_TERMS // terms), 100)
        states = [
            sampled_ground_state(
                component,
                own.anchors,
                anneal.mixture(dip[::3]),
                alpha,
                mixtures=anneal.mixture(s),
                measured=measured,
                draws=draws,
                samples=samples,
            )
            for component, own, alpha in zip(anneal.components, self.curves, self._alphas, strict=True)
        ]
        error = float((bars.ground_errors[:, None] + errors[:, :shown]).max())
        return replace(
            bare_spectrum(anneal, s, levels, gap, d=d, shown=shown, optima=band.optima, error=error),
            textbook_gap=self._textbook_gap(gap),
            ground_state=combined(anneal, states, len(s), (len(measured), draws)),
            final_states=final_states(anneal, band.lowest, min(shown, MOST_DEFAULT_LEVELS))
            if self._totals
            else None,
            measured_s=s[measured],
            gap_errors=errors[:, d].copy() if d < errors.shape[1] else None,
            level_errors=errors[:, :shown].copy(),
        )

    @property
    def _is_quick(self) -> bool:
        return self._anneal.most_qubits * self.band.levels <= _QUICK_SIZE

    def _textbook_gap(self, gap: Gap) -> Gap:
        if self._totals is None:
            return replace(gap, level=1)
        if (self.band.optima or 0) > 1:
            return Gap(1, 0.0, 1.0, method="approximate")
        return self._totals.gap(1)

    def _new_curves(self, count: int) -> list[LevelCurves]:
        band = self.band
        return [
            LevelCurves(
                chain, seeds, in_band, level_weights(min(count, len(seeds.energies)), in_band, band.d or 1)
            )
            for chain, seeds, in_band in zip(self._chains, band.lowest, band.end_in_band, strict=True)
        ]

    @cached_property
    def _chains(self) -> list[Chain]:
        return [Chain.of(component.problem) for component in self._anneal.components]

    @cached_property
    def _alphas(self) -> list[int]:
        return [most_colored(component) for component in self._anneal.components]
