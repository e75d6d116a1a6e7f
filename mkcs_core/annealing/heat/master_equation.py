"""Moves populations along a ladder: dp_n/dt = Σ_m (W_nm·p_m − W_mn·p_n), with t in ns.

    W_nm = κ · Σ_q |⟨n|σz_q|m⟩|² · ω / (1 − exp(−ω/kT)),    ω = E_m − E_n in GHz

Along a track, energies are interpolated linearly and couplings geometrically. Rates span many orders of
magnitude, so steps are implicit: Alexander's L-stable method of order two (SIAM J. Numer. Anal. 14, 1977).

assets/widgets/heat/master_equation.js does the same in the browser, and a test holds the two together.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import atan2, exp, pi, sqrt
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dgetrf, dgetrs
from scipy.special import exprel

from mkcs_core import limits
from mkcs_core.annealing.heat.ladder import Crossing, Ladder, Stage
from mkcs_core.annealing.schedules.points import AnnealSchedule
from mkcs_core.arrays import Floats
from mkcs_core.checks import check_range

GHZ_PER_MK = 0.020836619  # Boltzmann's constant over Planck's
# scripts/fit_heat.py finds 0.02 for one chip. It trades against the temperature, so only the order is known.
DEFAULT_BATH_COUPLING = 0.1
_GAMMA = 1 - sqrt(0.5)
# So many steps follow a decay of any rate to within 0.004.
_STEPS = 4


@dataclass(frozen=True)
class Bath:
    temperature_mk: float
    coupling: float = DEFAULT_BATH_COUPLING

    def __post_init__(self) -> None:
        check_range(
            "The temperature",
            self.temperature_mk,
            limits.MIN_TEMPERATURE_MK,
            limits.MAX_TEMPERATURE_MK,
            " mK",
        )
        check_range("The bath coupling", self.coupling, 0, limits.MAX_BATH_COUPLING)

    @property
    def kt(self) -> float:
        return GHZ_PER_MK * self.temperature_mk


class Move(NamedTuple):
    """`ns` spent in one stage, from the share `start` of it to the share `end`. In a pause they are equal."""

    stage: int
    start: float
    end: float
    ns: float


def moves_of(s: Floats, schedule: AnnealSchedule) -> Iterator[Move]:
    """The schedule, cut at every point of the grid."""
    for (t0, s0), (t1, s1) in pairwise(schedule.points):
        inner = s[(s > min(s0, s1)) & (s < max(s0, s1))].tolist()
        for start, end in pairwise([s0, *(inner if s1 > s0 else inner[::-1]), s1]):
            stage = min(int(np.searchsorted(s, min(start, end), side="right")), len(s) - 1) - 1
            low, width = float(s[stage]), float(s[stage + 1] - s[stage])
            share = (end - start) / (s1 - s0) if s1 != s0 else 1.0
            yield Move(stage, (start - low) / width, (end - low) / width, 1000 * (t1 - t0) * share)


def populations(
    ladder: Ladder, schedule: AnnealSchedule, bath: Bath, start: Floats | None = None
) -> Iterator[tuple[Move, Floats]]:
    """The population of each track after each move. A reverse anneal needs the `start` of the last rungs."""
    at = len(ladder.stages) - 1 if schedule.is_reverse else 0
    stage, rungs = ladder.stages[at], ladder.rungs[-1 if schedule.is_reverse else 0]
    each = np.exp(-rungs.energies / bath.kt) if start is None else start[: len(rungs.sizes)] / rungs.sizes
    p = each[stage.targets if schedule.is_reverse else stage.sources] * stage.sizes
    p /= p.sum()
    for move in moves_of(ladder.s, schedule):
        while at != move.stage:
            step = 1 if move.stage > at else -1
            p = _handed_over(p, ladder.stages[at], ladder.stages[at + step], forward=step > 0)
            at += step
        for piece in _pieces(move, ladder.stages[at].cuts):
            p = _moved(p, ladder, piece, bath)
        yield move, p


def success_of(ladder: Ladder, schedule: AnnealSchedule, bath: Bath, start: Floats | None = None) -> float:
    """The final probability of the optima."""
    *_, (_, p) = populations(ladder, schedule, bath, start)
    return float(np.clip(p @ ladder.rungs[-1].optimal[ladder.stages[-1].targets], 0, 1))


def _pieces(move: Move, cuts: list[float]) -> list[Move]:
    stage, start, end, ns = move
    inner = sorted((cut for cut in cuts if min(start, end) < cut < max(start, end)), reverse=end < start)
    ends = pairwise([start, *inner, end])
    return [Move(stage, a, b, ns * (b - a) / (end - start)) for a, b in ends] if inner else [move]


def _handed_over(p: Floats, old: Stage, new: Stage, forward: bool) -> Floats:
    leaving, entering = (old.targets, new.sources) if forward else (old.sources, new.targets)
    return (np.bincount(leaving, p) / np.bincount(leaving, old.sizes))[entering] * new.sizes


def _moved(p: Floats, ladder: Ladder, move: Move, bath: Bath) -> Floats:
    stage = ladder.stages[move.stage]
    matrix = -_GAMMA * move.ns / _STEPS * _rates(ladder, move, bath)
    np.fill_diagonal(matrix, 1 - matrix.sum(axis=0))
    factors, pivots, _ = dgetrf(matrix)
    for step in range(_STEPS):
        if step == _STEPS // 2:
            _cross(p, stage, move)
        inner = dgetrs(factors, pivots, p)[0]
        p = dgetrs(factors, pivots, p + (inner - p) * (1 - _GAMMA) / _GAMMA)[0]
    return p / p.sum()


def _rates(ladder: Ladder, move: Move, bath: Bath) -> Floats:
    """From each column's track to each row's, per ns, in the middle of the move."""
    stage, x = ladder.stages[move.stage], (move.start + move.end) / 2
    before, after = ladder.rungs[move.stage : move.stage + 2]
    energies = ladder.energies(move.stage, x)
    first = before.couplings[stage.sources][:, stage.sources].astype(float)
    last = after.couplings[stage.targets][:, stage.targets].astype(float)
    couplings = first ** (1 - x) * last**x
    for own in stage.crossings:
        coupling = own.rest * couplings[own.first, own.second] + _spike(own, move)
        couplings[own.first, own.second] = couplings[own.second, own.first] = coupling
    np.fill_diagonal(couplings, 0)
    thermal = bath.kt / exprel((energies[:, None] - energies) / bath.kt)
    return bath.coupling * stage.sizes[:, None] * couplings * thermal


def _spike(crossing: Crossing, move: Move) -> float:
    """The mean of strength / distance² over the move."""
    (low, high), gap = sorted((move.start, move.end)), crossing.gap
    x = crossing.at if low < crossing.at < high else (low + high) / 2
    strength = crossing.first_strength ** (1 - x) * crossing.last_strength**x
    near, far = (crossing.sweep * (end - crossing.at) for end in (low, high))
    if far - near < 1e-6 * gap:
        return float(strength / (gap**2 + near**2))
    return float(strength * atan2(gap * (far - near), gap**2 + near * far) / (gap * (far - near)))


def _cross(p: Floats, stage: Stage, move: Move) -> None:
    """Landau and Zener's exchange, at the crossings that the move passes."""
    low, high = sorted((move.start, move.end))
    for own in stage.crossings if move.end > move.start else stage.crossings[::-1]:
        if low <= own.at < high:
            keeps_state = exp(-((pi * own.gap) ** 2) * move.ns / (high - low) / own.sweep)
            first, second = stage.sizes[own.first], stage.sizes[own.second]
            flow = min(first, second) * (p[own.first] / first - p[own.second] / second)
            flow *= 1 - keeps_state if own.swapped else keeps_state
            p[own.first] -= flow
            p[own.second] += flow
