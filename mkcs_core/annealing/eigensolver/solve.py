"""The exact engine from end to end: the levels, the three gaps and the ground state."""

import time
from dataclasses import replace
from math import log

import numpy as np

from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.assembly import bare_spectrum
from mkcs_core.annealing.eigensolver.cost import check_cost
from mkcs_core.annealing.eigensolver.decomposition import Decomposition, training_points
from mkcs_core.annealing.eigensolver.gap_search import search_gap
from mkcs_core.annealing.eigensolver.ground_state import ground_state
from mkcs_core.annealing.eigensolver.level_solver import Eigenvalues, LevelSolver, Listener
from mkcs_core.annealing.final_states import final_states
from mkcs_core.annealing.grid import LEVELS_ABOVE_BAND, MOST_DEFAULT_LEVELS, Resolution
from mkcs_core.annealing.results import GAP_TOLERANCE, LEVEL_TOLERANCE, Gap, Spectrum
from mkcs_core.arrays import Floats
from mkcs_core.progress import Progress
from mkcs_core.threads import single_threaded_blas

_SEARCH_POINTS = 101
# Following a symmetric level where it rises above all the others looks better, but is not worth a wait.
_MOST_STATES_FOR_WHOLE_CURVES = 1_100


def exact_spectrum(anneal: Anneal, resolution: Resolution, progress: Progress) -> Spectrum:
    started = time.perf_counter()
    d = anneal.ground_count
    shown = resolution.shown(d)
    count = min(max(d + LEVELS_ABOVE_BAND, shown), 2**anneal.problem.variable_count)
    check_cost(anneal, count)
    # The gaps are searched on a fine grid, however few points are asked for.
    asked = resolution.even_grid()
    s = np.union1d(asked, np.arange(_SEARCH_POINTS) / (_SEARCH_POINTS - 1))
    rows = np.searchsorted(s, asked)

    with single_threaded_blas():
        progress(0.0, "Splitting H by its symmetries")
        decomposition, few = Decomposition(anneal, count), training_points(anneal)
        listener = _listener(progress, anneal, few, shown, (0.05, 0.55))
        decomposition.full.solve(*anneal.coefficients(few), count, LEVEL_TOLERANCE, listener=listener)
        listener = _listener(progress, anneal, s, shown, (0.55, 0.75))
        found = decomposition.full.solve(*anneal.coefficients(s), count, LEVEL_TOLERANCE, listener=listener)
        early = _early_result(anneal, asked, Eigenvalues(found.levels[rows], found.errors[rows]), shown)
        progress(0.75, "Refining the minimum gap", early)
        gap = search_gap(anneal, decomposition.full, d, s, found.levels)
        textbook_gap = gap if d == 1 else search_gap(anneal, decomposition.full, 1, s, found.levels)
        gaps = found.levels[:, min(d, count - 1)] - found.levels[:, 0]
        if (dip := resolution.dip_points(gap, s, gaps)).size:
            decomposition.full.solve(*anneal.coefficients(dip), d + 1, GAP_TOLERANCE, ends_only=True)
            asked, s = np.union1d(asked, dip), np.union1d(s, dip)
            rows = np.searchsorted(s, asked)
            found = decomposition.full.solve(*anneal.coefficients(s), count, LEVEL_TOLERANCE)
            early = _early_result(anneal, asked, Eigenvalues(found.levels[rows], found.errors[rows]), shown)

        progress(0.8, "Finding the levels that the anneal can reach", replace(early, gap=gap))
        symmetric, reachable = _reachable(decomposition, anneal, s, found.levels[:, :shown])
        symmetric_gap = search_gap(anneal, symmetric, anneal.symmetric_ground_count, s, reachable.levels)
        progress(0.95, "Reading the ground state")
        measured, draws = resolution.measurements(anneal, asked)
        state = ground_state(anneal, symmetric, s, rows, measured, draws)

    finals = min(shown, MOST_DEFAULT_LEVELS)
    return replace(
        early,
        gap=gap,
        error=max(early.error, float(reachable.errors.max())),
        coarse=False,
        textbook_gap=textbook_gap,
        symmetric_gap=symmetric_gap,
        symmetric_levels=reachable.levels[rows]
        + anneal.coefficients(asked)[1][:, None] * anneal.lowest_energy,
        ground_state=state,
        final_states=final_states(anneal, [part.lowest(finals) for part in anneal.components], finals),
        measured_s=asked[measured],
        seconds=time.perf_counter() - started,
    )


def _reachable(
    decomposition: Decomposition, anneal: Anneal, s: Floats, shown: Floats
) -> tuple[LevelSolver, Eigenvalues]:
    """The symmetric levels: one past their own ground band, and as high as any level that is shown."""
    least = anneal.symmetric_ground_count + 1
    solver, count = decomposition.symmetric(least), max(least, shown.shape[1])
    for points in (training_points(anneal), s):
        heights = np.interp(points, s, shown[:, -1]) + LEVEL_TOLERANCE / 2
        found = solver.solve(*anneal.coefficients(points), count, LEVEL_TOLERANCE, reach=(least, heights))
    drawn = int(np.isfinite(found.levels).any(axis=0).sum())
    if all(part.states <= _MOST_STATES_FOR_WHOLE_CURVES for part in solver.parts):
        found = solver.solve(*anneal.coefficients(s), drawn, LEVEL_TOLERANCE)
    return solver, Eigenvalues(found.levels[:, :drawn], found.errors)


def _listener(
    progress: Progress, anneal: Anneal, s: Floats, shown: int, shares: tuple[float, float]
) -> Listener:
    """Reports progress by how far the residuals have come down, and the levels once they have a shape."""
    worst, done = 0.0, 0.0

    def listen(shortfall: float, found: Eigenvalues) -> None:
        nonlocal worst, done
        worst = max(worst, shortfall, 2.0)
        done = max(done + (1 - done) / 10, 1 - log(max(shortfall, 1.0)) / log(worst))
        shaped = done > 0.15 and found.levels.shape[1] > anneal.ground_count
        early = _early_result(anneal, s, found, shown) if shaped else None
        progress(shares[0] + done * (shares[1] - shares[0]), f"Solving at {len(s)} points", early)

    return listen


def _early_result(anneal: Anneal, s: Floats, found: Eigenvalues, shown: int) -> Spectrum:
    d, error = anneal.ground_count, float(found.errors.max())
    levels = found.levels + anneal.coefficients(s)[1][:, None] * anneal.lowest_energy
    gap = Gap(d)
    if d < levels.shape[1]:
        gaps = levels[:, d] - levels[:, 0]
        gap = Gap(d, float(gaps.min()), float(s[gaps.argmin()]), error)
    return bare_spectrum(anneal, s, levels, gap, d=d, shown=shown, optima=anneal.optimum_count, error=error)


def exact_gap(anneal: Anneal, progress: Progress) -> Gap:
    """The gap alone, which needs only two of the levels to be accurate."""
    d = anneal.ground_count
    if d >= 2**anneal.problem.variable_count:
        return Gap(d)
    check_cost(anneal, d + 1)
    with single_threaded_blas():
        solver = Decomposition(anneal, d + 1).full
        s = np.linspace(0, 1, 101)
        for share, grid in ((0.0, training_points(anneal)), (0.7, s)):
            progress(share, "Following the gap through the anneal")
            found = solver.solve(*anneal.coefficients(grid), d + 1, LEVEL_TOLERANCE, ends_only=True)
        progress(0.9, "Refining the minimum")
        return search_gap(anneal, solver, d, s, found.levels)
