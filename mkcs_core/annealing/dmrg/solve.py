"""The approximate engine from end to end: a first picture at once, and then ever better ones."""

import time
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
from mkcs_core.annealing.dmrg.refinement import Clock, Timer, cover, sharpen_gap, sharpen_ground
from mkcs_core.annealing.dmrg.totals import Totals
from mkcs_core.annealing.final_states import final_states
from mkcs_core.annealing.grid import MOST_DEFAULT_LEVELS, Resolution
from mkcs_core.annealing.ground_state import combined
from mkcs_core.annealing.results import Gap, Spectrum
from mkcs_core.errors import TooLargeError
from mkcs_core.progress import Progress, silent
from mkcs_core.threads import single_threaded_blas

# With more qubits times levels than this, the levels take seconds, so the ground state is shown first.
_QUICK_SIZE = 700
# Early results come at most this often, and take at most this share of the time.
_REPORT_SECONDS, _REPORTING_SHARE = 0.7, 0.1
# Samples at each anchor. They give a share to about 2.5% in an early result, and to 1% in the last.
_EARLY_SAMPLES, _SAMPLES = 400, 2_500
# Scoring a sample reads every term of the QUBO, so a dense one gets fewer.
_MOST_SAMPLED_TERMS = 3_000_000


def estimated_spectrum(
    anneal: Anneal, resolution: Resolution, time_limit: float | None, progress: Progress
) -> Spectrum:
    """The first picture is always finished, however short the time limit."""
    clock = Clock(anneal, time_limit, time.perf_counter)
    with single_threaded_blas():
        estimate, due = _Estimate(anneal, resolution.levels, clock), 0.0
        clock.seconds -= min(0.1 * clock.seconds, 1.5)  # for the last result
        for _ in estimate.stages(ground_state=True):
            if progress is not silent and (before := clock.elapsed) >= due:
                early = estimate.spectrum(resolution, _EARLY_SAMPLES)
                progress(min(before / clock.seconds, 0.99), "Sharpening the estimate", early)
                due = clock.elapsed + max(_REPORT_SECONDS, (clock.elapsed - before) / _REPORTING_SHARE)
        return replace(estimate.spectrum(resolution, _SAMPLES), coarse=False, seconds=clock.elapsed)


def estimated_gap(
    anneal: Anneal, time_limit: float | None, progress: Progress, timer: Timer = time.perf_counter
) -> Gap:
    clock = Clock(anneal, time_limit, timer)
    with single_threaded_blas():
        estimate = _Estimate(anneal, None, clock)
        for _ in estimate.stages(ground_state=False):
            share = min(clock.elapsed / clock.seconds, 0.99)
            progress(share, "Sharpening the estimate", estimate.gap())
        return estimate.gap()


class _Estimate:
    """The best that is known so far: the curves of each component, and their totals."""

    def __init__(self, anneal: Anneal, levels: int | None, clock: Clock) -> None:
        if (qubits := sum(part.qubits for part in anneal.components)) > limits.MAX_ESTIMATED_QUBITS:
            raise TooLargeError(
                f"The distinct components of this QUBO have {qubits:,} qubits; "
                f"even an estimate is limited to {limits.MAX_ESTIMATED_QUBITS}."
            )
        self._clock = clock
        self._anneal, self._band = anneal, count_band(anneal, levels)
        self._curves: list[LevelCurves] = []
        self._totals: Totals | None = None

    def stages(self, ground_state: bool) -> Iterator[None]:
        """Do the work, pausing whenever there is something new to show."""
        anneal, band, clock = self._anneal, self._band, self._clock
        is_quick = anneal.most_qubits * band.levels <= _QUICK_SIZE
        if ground_state and (band.obstacle or not is_quick):
            curves = self._new_curves(1)
            for _ in cover(curves):
                if all(own.covered for own in curves):
                    self._curves = curves
                    yield
                    if not band.obstacle or not clock.allows(0):
                        break
        if band.obstacle or band.d is None:
            clock.seconds = min(clock.seconds, limits.SMALL_ESTIMATE_SECONDS)
            yield from sharpen_ground(self._curves, clock)
            return
        curves = self._new_curves(band.levels)
        for _ in cover(curves):
            if all(own.covered for own in curves):
                self._curves, self._totals = curves, Totals(anneal, curves, band.levels)
                yield
            if (self._totals or not is_quick) and not clock.allows(0):
                return
        for self._totals in sharpen_gap(anneal, curves, band.levels, band.d, clock):
            yield

    def gap(self) -> Gap:
        band = self._band
        if self._totals and band.d is not None:
            gap = self._totals.gap(band.d)
        else:
            unfinished = "the time limit was too short to find it" if self._clock.ran_out else None
            gap = Gap(
                band.d,
                method="approximate",
                reason=band.obstacle or unfinished,
                out_of_reach=bool(band.obstacle),
            )
        return replace(gap, cut_short=self._clock.starved)

    def spectrum(self, resolution: Resolution, samples: int) -> Spectrum:
        anneal, band, gap = self._anneal, self._band, self.gap()
        totals = self._totals or Totals(anneal, self._curves, 1)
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
            for component, own, alpha in zip(anneal.components, self._curves, self._alphas, strict=True)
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

    def _textbook_gap(self, gap: Gap) -> Gap:
        if self._totals is None:
            return replace(gap, level=1)
        if (self._band.optima or 0) > 1:
            return Gap(1, 0.0, 1.0, method="approximate")
        return self._totals.gap(1)

    def _new_curves(self, count: int) -> list[LevelCurves]:
        band = self._band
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
