"""The lowest levels of independent parts taken together.

Each array has a row for each point of the anneal, with levels in order above the part's lowest, so
that it starts with 0. Complex levels carry the logarithm of a probability as their imaginary part:
NumPy sorts them by energy, and adding them multiplies the probabilities.
"""

from collections.abc import Iterable
from functools import reduce
from math import comb, log
from typing import Any

import numpy as np
from numpy.typing import NDArray

Levels = NDArray[Any]


def lowest_sums(parts: Iterable[Levels], count: int) -> Levels:
    """The lowest `count` sums of one level from each part."""
    return reduce(lambda first, second: _add(first, second, count), parts)[:, :count]


def lowest_choices(parts: list[Levels], count: int, points: int) -> tuple[Levels, list[NDArray[np.intp]]]:
    """`lowest_sums` for a small `count` and parts in any order, with the column that each part gives."""
    best, steps = np.zeros((points, 1)), []
    for part in parts:
        sums = (best[:, :, None] + part[:, None]).reshape(points, -1)
        ranking = np.argsort(sums, axis=1, kind="stable")[:, :count]
        best = np.take_along_axis(sums, ranking, 1)
        steps.append(np.divmod(ranking, part.shape[1]))
    place, choices = np.tile(np.arange(best.shape[1]), (points, 1)), []
    for earlier, column in reversed(steps):
        choices.append(np.take_along_axis(column, place, 1))
        place = np.take_along_axis(earlier, place, 1)
    return best, choices[::-1]


def of_copies(levels: Levels, copies: int, count: int) -> Levels:
    """The lowest `count` levels of several copies of one part."""
    if copies == 1:
        return levels[:, :count]
    half = of_copies(levels, copies // 2, count)
    return lowest_sums([half, half, levels][: 2 + copies % 2], count)


def of_symmetric_copies(levels: Levels, copies: int, count: int) -> Levels:
    """The same among states that exchanging copies leaves unchanged: one for each multiset of levels."""
    if copies == 1:
        return levels[:, :count]
    # With k copies in the levels seen so far. A multiset with k excited copies has k others below it.
    by_excited = [np.zeros_like(levels[:, :1])] + [levels[:, :0]] * min(copies, count - 1)
    for level in levels[:, 1:count].T:
        by_excited = [
            _merge(
                (
                    _with_copies(by_excited[excited - more], level, more, comb(excited, more))
                    for more in range(excited + 1)
                ),
                count - excited,
            )
            for excited in range(len(by_excited))
        ]
    return _merge(
        (
            _with_copies(sums, levels[:, 0], copies - excited, comb(copies, excited))
            for excited, sums in enumerate(by_excited)
        ),
        count,
    )


def _with_copies(sums: Levels, level: Levels, copies: int, ways: int) -> Levels:
    return sums + copies * level[:, None] + (1j * log(ways) if np.iscomplexobj(sums) else 0)


def _merge(lists: Iterable[Levels], count: int) -> Levels:
    return np.sort(np.hstack(list(lists)), axis=1)[:, :count]


def _add(first: Levels, second: Levels, count: int) -> Levels:
    if first.shape[1] < second.shape[1]:
        first, second = second, first
    # The sum of the i-th and the j-th level has i·j − 1 others below it.
    return _merge(
        (first[:, : count // (j + 1)] + second[:, [j]] for j in range(min(count, second.shape[1]))), count
    )
