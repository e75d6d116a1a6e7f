"""What both engines make of their levels."""

from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.grid import LEVELS_ABOVE_BAND
from mkcs_core.annealing.results import Gap, Spectrum
from mkcs_core.arrays import Floats


def bare_spectrum(
    anneal: Anneal,
    s: Floats,
    levels: Floats,
    gap: Gap,
    *,
    d: int,
    shown: int,
    optima: int | None,
    error: float,
) -> Spectrum:
    """The levels and their gap, with no states yet. `d` levels form the ground band."""
    return Spectrum(
        anneal.problem.variable_count,
        optima,
        anneal.schedule.title,
        anneal.epsilon,
        anneal.scale,
        s,
        *anneal.schedule(s),
        levels=levels[:, :shown].copy(),
        band_top=levels[:, d - 1].copy(),
        above_band=levels[:, d : d + LEVELS_ABOVE_BAND].copy(),
        gap=gap,
        error=error,
    )
