"""Spending a time limit on the anchors, where it narrows the gap's error bar most."""

import time
from collections.abc import Callable, Iterator
from copy import copy
from itertools import zip_longest

from mkcs_core import limits
from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.dmrg.anchors import ROUGH_SWEEPS
from mkcs_core.annealing.dmrg.curves import LevelCurves, Refinement
from mkcs_core.annealing.dmrg.totals import Totals
from mkcs_core.annealing.results import GAP_TOLERANCE
from mkcs_core.threads import parallel_map

Timer = Callable[[], float]

# The work ends early once the gap's error bar is this share of it.
_GOOD_ENOUGH = 0.004
# With smaller bonds the time goes to the interpreter, and threads only get in each other's way.
_LEAST_PARALLEL_BOND_SIZE = 32
# Each sweep holds a large tensor, so no more run at once.
_AT_ONCE = 2
# Anchors away from the minimum stay this many sweeps behind those at it, which costs a third more.
_LAG = 7


class Clock:
    """A time limit by `timer`. With `time.process_time`, other programs cannot hold the work back."""

    def __init__(self, anneal: Anneal, time_limit: float | None, timer: Timer) -> None:
        small = anneal.most_qubits <= limits.SMALL_ESTIMATE_QUBITS
        self.seconds = time_limit or (limits.SMALL_ESTIMATE_SECONDS if small else limits.ESTIMATE_SECONDS)
        self.ran_out = False
        self._timer, self._started, self._processor_started = timer, timer(), time.process_time()

    @property
    def elapsed(self) -> float:
        return self._timer() - self._started

    @property
    def starved(self) -> bool:
        """Whether the time ran out with less work done than one free core would have given."""
        return self.ran_out and self._cores < 0.8

    def allows(self, processor_seconds: float) -> bool:
        fits = self.elapsed + processor_seconds / min(self._cores, 1) < self.seconds
        self.ran_out |= not fits
        return fits

    def part(self, share: float) -> "Clock":
        """One that started with this, and runs out sooner."""
        sooner = copy(self)
        sooner.seconds *= share
        return sooner

    @property
    def _cores(self) -> float:
        """How many have been at work, on average. Processor time can tick as rarely as every 16 ms."""
        return (time.process_time() - self._processor_started + 0.02) / (self.elapsed + 0.02)


def cover(curves: list[LevelCurves]) -> Iterator[None]:
    """Run both passes of every component, pausing after each step. Halfway, every anchor has a state."""
    for steps in zip_longest(*(own.passes() for own in curves), fillvalue=[]):
        for step in steps:
            _run(step)
        yield


def sharpen_gap(
    anneal: Anneal, curves: list[LevelCurves], count: int, d: int, clock: Clock
) -> Iterator[Totals]:
    """Each round's result, until the gap is good enough or no useful work fits the time.

    The minimum comes first. Once that has some shape, the other anchors get the sweeps that they are due.
    """
    while True:
        totals = Totals(anneal, curves, count)
        yield totals
        sweeps = [each for own in curves for each in own.sweeps(own.anchors)]
        if d >= totals.bars.heights.shape[1]:
            work = [each for each in sweeps if each.sweeps < _LAG]
        else:
            value, _, error = totals.minimum(d)
            enough = max(_GOOD_ENOUGH * value, GAP_TOLERANCE)
            work = totals.sharpening(d, enough / 2) if error > enough else []
            leading = max((each.sweeps for each in work), default=_LAG)
            due = max(leading - _LAG, ROUGH_SWEEPS if leading > 2 * ROUGH_SWEEPS else 0)
            work = [each for each in sweeps if each.sweeps < due] + work
        if not _run_some(work, clock):
            return


def sharpen_ground(curves: list[LevelCurves], clock: Clock) -> Iterator[None]:
    """Sweep every anchor in turn, pausing after each round of them."""
    while work := [each for own in curves for each in own.sweeps(own.anchors)]:
        for start in range(0, len(work), _AT_ONCE):
            if not _run_some(work[start : start + _AT_ONCE], clock):
                return
        yield


def sweep_all(curves: list[LevelCurves], sweeps: int) -> None:
    """Until every anchor has had so many sweeps."""
    while work := [each for own in curves for each in own.sweeps(own.anchors) if each.sweeps < sweeps]:
        _run(work[:_AT_ONCE])


def _run_some(work: list[Refinement], clock: Clock) -> bool:
    """The first few distinct pieces that fit the time. False if there are none."""
    chosen: dict[tuple[LevelCurves, float], Refinement] = {}
    for each in work:
        if len(chosen) < _AT_ONCE and clock.allows(each.seconds):
            chosen.setdefault((each.curves, each.field), each)
    _run(list(chosen.values()))
    return bool(chosen)


def _run(work: list[Refinement]) -> None:
    if max((each.bond_size for each in work), default=0) < _LEAST_PARALLEL_BOND_SIZE:
        anchors = [each.run() for each in work]
    else:
        anchors = parallel_map(lambda each: each.run(), work)
    for each, anchor in zip(work, anchors, strict=True):
        each.curves.adopt(anchor)
