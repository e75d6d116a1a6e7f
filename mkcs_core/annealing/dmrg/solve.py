"""The approximate engine from end to end: a first picture at once, and then ever better ones."""

import time
from dataclasses import replace

from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.dmrg.estimate import Estimate
from mkcs_core.annealing.dmrg.refinement import Clock, Timer
from mkcs_core.annealing.grid import Resolution
from mkcs_core.annealing.results import Gap, Spectrum
from mkcs_core.progress import Progress, silent
from mkcs_core.threads import single_threaded_blas

# Early results come at most this often, and take at most this share of the time, unless the bar has halved.
_REPORT_SECONDS, _REPORTING_SHARE = 0.7, 0.1
# Samples at each anchor. They give a share to about 2.5% in an early result, and to 1% in the last.
_EARLY_SAMPLES, _SAMPLES = 400, 2_500


def estimated_spectrum(
    anneal: Anneal,
    resolution: Resolution,
    time_limit: float | None,
    progress: Progress,
    timer: Timer = time.perf_counter,
    good_enough: float = 0.0,
) -> Spectrum:
    """The first picture is always finished, however short the time limit.

    It ends sooner once the gap's error bar is the share `good_enough` of it.
    """
    clock = Clock(anneal, time_limit, timer)
    with single_threaded_blas():
        estimate, due = Estimate(anneal, resolution.levels, clock), 0.0
        shown_error = 0.0
        clock.seconds -= min(0.1 * clock.seconds, 1.5)  # for the last result
        for _ in estimate.stages(ground_state=True):
            gap, before = estimate.gap(), clock.elapsed
            if good_enough and gap.is_within(good_enough):
                break
            if progress is not silent and (before >= due or 0 < gap.error < shown_error / 2):
                shown_error = gap.error
                early = estimate.spectrum(resolution, _EARLY_SAMPLES)
                progress(min(before / clock.seconds, 0.99), "Sharpening the estimate", early)
                due = clock.elapsed + max(_REPORT_SECONDS, (clock.elapsed - before) / _REPORTING_SHARE)
        return replace(estimate.spectrum(resolution, _SAMPLES), coarse=False, seconds=clock.elapsed)


def estimated_gap(
    anneal: Anneal, time_limit: float | None, progress: Progress, timer: Timer = time.perf_counter
) -> Gap:
    clock = Clock(anneal, time_limit, timer)
    with single_threaded_blas():
        estimate = Estimate(anneal, None, clock)
        for _ in estimate.stages(ground_state=False):
            share = min(clock.elapsed / clock.seconds, 0.99)
            progress(share, "Sharpening the estimate", estimate.gap())
        return estimate.gap()
