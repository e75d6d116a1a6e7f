"""Lining the qubits up so that few couplers cross any cut, since those carry the entanglement."""

import numpy as np
from numpy.typing import NDArray

from mkcs_core.arrays import Floats

Lineup = NDArray[np.intp]

# The widest cuts decide the accuracy, so they count for far more than narrow ones.
_CUT_POWER = 3
_STARTS, _IMPROVED_STARTS, _MOST_PASSES = 6, 3, 5


def narrow_lineup(couplings: Floats) -> Lineup:
    """The best of some spectral and greedy lineups, after moving single qubits while that helps."""
    size = len(couplings)
    if size < 4 or not couplings.any():
        return np.arange(size)
    weights = np.abs(couplings) / np.abs(couplings).max()
    # The Laplacian's slowest modes, as (qubit, mode), put qubits that are coupled near each other.
    modes = np.linalg.eigh(np.diag(weights.sum(axis=1)) - weights).eigenvectors
    angles = np.linspace(0, np.pi, _STARTS, endpoint=False)
    starts = [np.argsort(np.cos(angle) * modes[:, 1] + np.sin(angle) * modes[:, 2]) for angle in angles]
    starts += [_greedy(weights, first) for first in range(0, size, max(1, size // _STARTS))]

    def cost(lineup: Lineup) -> float:
        return float((cut_weights(weights, lineup) ** _CUT_POWER).sum())

    return min(
        (_improved(weights, lineup) for lineup in sorted(starts, key=cost)[:_IMPROVED_STARTS]), key=cost
    )


def cut_weights(weights: Floats, lineup: Lineup) -> Floats:
    """The weight that crosses each cut, with 0 for the cuts before the first and after the last qubit."""
    lined_up = weights[np.ix_(lineup, lineup)]
    return np.append(0, np.cumsum(np.triu(lined_up).sum(axis=1) - np.tril(lined_up).sum(axis=1))).clip(0)


def _greedy(weights: Floats, first: int) -> Lineup:
    """Always add the neighbour that widens the cut least."""
    degrees, pull = weights.sum(axis=1), np.zeros(len(weights))
    lineup = [first]
    while len(lineup) < len(weights):
        pull += weights[lineup[-1]]
        widening = np.where(pull > 0, degrees - 2.001 * pull, degrees + degrees.max())
        widening[lineup] = np.inf
        lineup.append(int(widening.argmin()))
    return np.array(lineup)


def _improved(weights: Floats, lineup: Lineup) -> Lineup:
    cuts, degrees = cut_weights(weights, lineup), weights.sum(axis=1)
    for _ in range(_MOST_PASSES):
        before_pass = lineup
        for qubit in before_pass:
            place = int(np.flatnonzero(lineup == qubit)[0])
            others = np.delete(lineup, place)
            to_left = np.append(0, np.cumsum(weights[qubit, others]))
            to_right = degrees[qubit] - to_left
            without = np.append((cuts[:-1] - to_left)[: place + 1], (cuts[1:] - to_right)[place + 1 :])
            # Each cut among the others, if the qubit stands to its right or to its left.
            ahead, behind = without + to_left, without + to_right
            costs = np.cumsum(ahead**_CUT_POWER) + np.cumsum(behind[::-1] ** _CUT_POWER)[::-1]
            best = int(costs.argmin())
            if costs[best] < costs[place] * (1 - 1e-9):
                lineup, cuts = np.insert(others, best, qubit), np.append(ahead[: best + 1], behind[best:])
        if lineup is before_pass:
            break
    return lineup
