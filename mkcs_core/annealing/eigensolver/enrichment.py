"""How a subspace grows: from seeds at both ends of the anneal, then by filtering its worst vectors.

Adding Chebyshev-filtered Ritz vectors is the Chebyshev–Davidson method (Zhou and Saad, SIAM J. Matrix
Anal. Appl. 29, 954, 2007). Pivoted Cholesky picks which vectors to filter.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.lapack import dpstrf

from mkcs_core.annealing.eigensolver.kernels.stepper import Recurrence
from mkcs_core.annealing.eigensolver.subspace import Ritz, Subspace
from mkcs_core.arrays import Floats
from mkcs_core.simd.panels import PANEL_WIDTH, Panel

# Natural logarithms of how much a filter favours its own level over the bulk, and at most the lowest
# level over its own. Past the second, rounding errors in the lowest level would swamp the rest.
_GAIN = 6.0
_MOST_GROWTH = 12.0
# The same for the seeds, which are filtered twice.
_SEED_GROWTH = 7.0
# At the higher degree, even the worst guess of the lowest level cannot overflow single precision.
_DEGREES = (8, 36)


def seed(space: Subspace, count: int) -> None:
    """Add `count` vectors from the low levels of each end of the anneal.

    They are random, so that they reach every copy of a degenerate level.
    """
    sector = space.sector
    count = min(count, sector.rows)
    low = np.flatnonzero(sector.energies <= sector.final_levels[count - 1])
    final = np.zeros((sector.rows, count), space.dtype)
    below = sector.energies[low] < sector.final_levels[count - 1]
    final[low[below], np.arange(below.sum())] = 1
    final[low[~below], below.sum() :] = space.rng.standard_normal(((~below).sum(), count - below.sum()))

    lowest, edge = sector.initial_levels[0], min(sector.initial_levels[count - 1] + 2, sector.qubits - 1)
    half_width, middle = (sector.qubits - edge) / 2, (sector.qubits + edge) / 2
    degree = int(_SEED_GROWTH / np.arccosh(1 + (edge - lowest) / half_width))
    # A Chebyshev filter for −X, whose levels are known.
    rule = Recurrence(hop=-2 / half_width, offset=-2 * middle / half_width)
    noise = space.rng.random((sector.rows, count), dtype=space.dtype) - 0.5
    for _ in range(2):
        for start in range(0, count, PANEL_WIDTH):
            lanes = slice(start, start + PANEL_WIDTH)
            noise[:, lanes] = _filtered(space, noise[:, lanes], rule, degree)
        gram = (noise.T @ noise).astype(float)
        squares, directions = np.linalg.eigh(gram)
        noise = noise @ (directions / np.sqrt(np.maximum(squares, 1e-7 * squares[-1]))).astype(space.dtype)
    space.add(np.hstack([final, noise]))


def improve(space: Subspace, a: Floats, b: Floats, ritz: Ritz, allowed: Floats, most: int) -> None:
    """Filter up to `most` of the vectors whose residual is longer than `allowed`, and add them."""
    points, numbers = _most_telling(ritz, allowed, most)
    needed = np.isfinite(allowed).sum(axis=1)
    # While the subspace is poor, the lowest level lies well below its approximation.
    doubt = np.linalg.norm(ritz.residuals[points, :, 0], axis=1) / 2
    lowest, level = ritz.levels[points, 0] - doubt, ritz.levels[points, numbers]
    span = ritz.levels[points, needed[points] - 1] - lowest
    vectors = space.expand(ritz.vectors[points, :, numbers].T)
    for start in range(0, len(points), PANEL_WIDTH):
        lanes = np.minimum(np.arange(start, start + PANEL_WIDTH), len(points) - 1)
        rule, degree = _filter(
            space, a[points[lanes]], b[points[lanes]], level[lanes], lowest[lanes], span[lanes]
        )
        some = vectors[:, start : start + PANEL_WIDTH]
        some[:] = _filtered(space, some, rule, degree)
    space.add(vectors)


def _most_telling(ritz: Ritz, allowed: Floats, most: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Neighbouring points have nearly the same residuals; pivoting picks those that differ most."""
    excess = np.linalg.norm(ritz.residuals, axis=1) / allowed
    points, numbers = np.nonzero(excess > 0.7)
    worst = np.argsort(-excess[points, numbers])[: 12 * most]
    points, numbers = points[worst], numbers[worst]
    # Tempered, or the longest residuals would crowd out whole stretches of the anneal.
    units = allowed[points, numbers] * excess[points, numbers] ** 0.25
    residuals = ritz.residuals[points, :, numbers] / units[:, None]
    gram = residuals @ residuals.T
    # The sketch has few rows; without this its rank would limit the choice.
    gram[np.diag_indices_from(gram)] *= 1.001
    _, order, rank, _ = dpstrf(gram, tol=0.02)
    chosen = np.sort(order[: max(1, min(rank, most))] - 1)
    return points[chosen], numbers[chosen]


def _filter(
    space: Subspace, a: Floats, b: Floats, level: Floats, lowest: Floats, span: Floats
) -> tuple[Recurrence, int]:
    """A Chebyshev filter for each lane, and their common degree.

    A filter's degree grows with the root of the spectrum's width, which the penalties set. So it is
    run on damping·(H − level) + level, where the damping shrinks the rows of high energy. That has
    the same eigenvector at `level`, and a width that does not depend on the penalties.
    """
    reach, highest = a * space.sector.qubits, b * space.sector.final_levels[-1]
    above = np.maximum(level, 0)
    ceiling = reach + above + span + 1e-9
    width = np.minimum(ceiling + above, highest) + reach - level
    degree = int(np.clip(np.median(_MOST_GROWTH / 2 * np.sqrt(width / (span + 1e-9))), *_DEGREES))
    safe_width = np.maximum((level - lowest) * (2 * degree / _MOST_GROWTH) ** 2, level + reach)
    spare = np.maximum(safe_width - width, 0)
    ceiling, width = ceiling + spare, 1.01 * (width + spare) + 1e-9
    passed = width * np.tanh(_GAIN / (2 * degree)) ** 2
    half_width = (width - passed) / 2
    rule = Recurrence(
        hop=-2 * a / half_width,
        slope=2 * b / half_width,
        shift=2 * level / half_width,
        offset=-(width + passed) / half_width,
        ceiling=ceiling / np.maximum(b, 1e-12),
    )
    return rule, degree


def _filtered(space: Subspace, vectors: Panel, rule: Recurrence, degree: int) -> Panel:
    space.stepper.use(rule)
    return space.from_panel(space.stepper.chebyshev(space.to_panel(vectors), degree), vectors.shape[1])
