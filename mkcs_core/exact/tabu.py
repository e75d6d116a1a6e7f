"""Local search over partial colourings. It finds good ones and proves nothing."""

import random

import numpy as np

from mkcs_core.exact.part import Part, SearchSteps

_MOVES_PER_TURN = 30
_FORBIDDEN = 1 << 20


def tabu_search(part: Part) -> SearchSteps:
    """Colour a left-out vertex where that evicts the fewest, and bar those from returning for a while."""
    rng = random.Random(0)
    neighbors = [np.array(around, dtype=np.intp) for around in part.neighbors]
    color_of = np.full(part.n, -1)
    evictions = np.zeros((part.k, part.n), dtype=np.int64)
    barred_until = np.zeros((part.k, part.n), dtype=np.int64)
    classes = [0] * part.k

    def toggle(v: int, color: int, change: int) -> None:
        color_of[v] = color if change > 0 else -1
        classes[color] ^= 1 << v
        evictions[color][neighbors[v]] += change

    for color, vertex_set in enumerate(part.classes):
        for v in range(part.n):
            if vertex_set >> v & 1:
                toggle(v, color, 1)

    move = 0
    while True:
        move += 1
        left_out = np.flatnonzero(color_of < 0)
        if part.n - len(left_out) > part.size:
            part.offer(classes)
        if part.proved:
            return
        cost = (evictions[:, left_out] + _FORBIDDEN * (barred_until[:, left_out] > move)).ravel()
        cheapest = np.flatnonzero(cost == cost.min())
        # A rare random move breaks the cycles that short bars leave.
        choice = rng.randrange(len(cost)) if rng.random() < 0.004 else cheapest[rng.randrange(len(cheapest))]
        color, position = divmod(int(choice), len(left_out))
        v = int(left_out[position])
        tenure = int(0.6 * min(len(left_out), 20)) + rng.randrange(1, 10)
        for u in neighbors[v][color_of[neighbors[v]] == color].tolist():
            toggle(u, color, -1)
            barred_until[color, u] = move + tenure
        toggle(v, color, 1)
        if move % _MOVES_PER_TURN == 0:
            yield
