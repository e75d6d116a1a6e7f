"""Positions in the unit square for graphs with an obvious shape."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from mkcs_core.graphs.graph import Point

CENTER = (0.5, 0.5)


def ring(count: int, radius: float = 0.5, turn: float = 0.0) -> list[Point]:
    """Clockwise around the centre, from the top or from `turn` steps further on."""
    angles = (2 * math.pi * (i + turn) / count for i in range(count))
    return [(0.5 + radius * math.sin(angle), 0.5 - radius * math.cos(angle)) for angle in angles]


def column(count: int, x: float) -> list[Point]:
    return [(x, i / (count - 1) if count > 1 else 0.5) for i in range(count)]


def lattice(count: int, width: int) -> list[Point]:
    """Row by row."""
    return fit([(i % width, i // width) for i in range(count)])


def snake(count: int) -> list[Point]:
    """One row, or for a longer path rows that run back and forth."""
    width = max(count, 1) if count <= 6 else math.ceil(math.sqrt(1.3 * count))
    cells = (divmod(i, width) for i in range(count))
    return fit([(width - 1 - step if row % 2 else step, row) for row, step in cells])


def fit(points: ArrayLike) -> list[Point]:
    """Scale and centre into the unit square, keeping the shape."""
    array = np.asarray(points, dtype=float).reshape(-1, 2)
    if not len(array):
        return []
    low, high = array.min(axis=0), array.max(axis=0)
    return rounded((array - (low + high) / 2) / ((high - low).max() or 1.0) + 0.5)


def rounded(points: Iterable[Iterable[float]]) -> list[Point]:
    """To four decimals, which is finer than a pixel and keeps pages and files small."""
    return [(round(float(x), 4) + 0.0, round(float(y), 4) + 0.0) for x, y in points]
