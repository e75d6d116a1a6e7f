"""Compiled searches for the state that does best at some `Prices`.

Variable i·k + r is x[i,r]. The graph comes as `starts` and `neighbors` (compressed rows).
`rewards`, `edge` (the price of a clash) and `steps` are the prices, with the last step repeated twice.
"""

import time

import numpy as np
from numba import objmode
from numpy.typing import NDArray

from mkcs_core.compiled import kernel

Whole = NDArray[np.int64]

_WORK_BETWEEN_CLOCK_READS = 1_000_000


@kernel()
def tabu_search(
    starts: Whole, neighbors: Whole, k: int, rewards: Whole, edge: int, steps: Whole, x: Whole, moves: int
) -> None:
    """Replace `x` with the best state met on a walk of single flips that may not be undone at once."""
    size = len(x)
    clashes, held = np.zeros(size, np.int64), np.zeros(size // k, np.int64)
    current, free_from = np.zeros(size, np.int64), np.zeros(size, np.int64)
    for u in range(size):
        if x[u]:
            _flip(starts, neighbors, k, u, current, clashes, held)
    for u in range(size):  # first take all that pays: a walk is too short for that on a large graph
        if not x[u] and rewards[u // k] > edge * clashes[u] + steps[held[u // k]]:
            _flip(starts, neighbors, k, u, current, clashes, held)
            x[u] = 1
    lead, random = 0, 12345
    for move in range(moves):
        chosen, chosen_gain = -1, 0
        random = random * 48271 % 2147483647
        i = random % len(held)  # a random start breaks ties
        for _ in range(len(held)):
            i = i + 1 if i + 1 < len(held) else 0
            for u in range(i * k, i * k + k):
                gain = (rewards[i] - edge * clashes[u] - steps[held[i] - current[u]]) * (1 - 2 * current[u])
                if (chosen < 0 or gain > chosen_gain) and (free_from[u] <= move or lead + gain > 0):
                    chosen, chosen_gain = u, gain
        if chosen >= 0:
            _flip(starts, neighbors, k, chosen, current, clashes, held)
            free_from[chosen] = move + 3 + random // 1024 % (4 + min(size // 4, 20))
            lead += chosen_gain
            if lead > 0:
                lead = 0
                for u in range(size):
                    x[u] = current[u]


@kernel()
def branch_and_bound(
    starts: Whole,
    neighbors: Whole,
    k: int,
    rewards: Whole,
    edge: int,
    steps: Whole,
    x: Whole,
    twin: Whole,
    deadline: float,
) -> bool:
    """Russian-doll search: solve the last vertex, the last two, and so on, each bounding the next.

    The prices must `repel`. Colours then only cost each other, so a set of them adds at most what it scores
    alone, and a colour that adds nothing now never will. `twin[i]` is 1 if vertex i can swap places with
    vertex i − 1. Writes an optimum to `x`; False if time ran out.
    """
    size = len(x)
    n = size // k
    clashes, held = np.zeros(size, np.int64), np.zeros(n, np.int64)
    current, doll = np.zeros(size, np.int64), np.zeros(n + 1, np.int64)
    # For each depth: the candidates, last variable first, and a bound on what each prefix of them adds.
    candidates, reach = np.empty((size + 2, size), np.int64), np.empty((size + 2, size), np.int64)
    left, taken = np.zeros(size + 2, np.int64), np.zeros(size + 2, np.int64)
    value, colors_used = np.zeros(size + 2, np.int64), np.zeros(size + 2, np.int64)
    best, work = 0, 0
    for first in range(n - 1, -1, -1):
        doll[first] = best + max(rewards[first], 0) * k
        left[0] = size - first * k
        for place in range(left[0]):
            candidates[0, place], reach[0, place] = size - 1 - place, doll[first]
        depth = 0
        while depth >= 0:
            left[depth] -= 1
            place = left[depth]
            if depth == 0 and place < size - first * k - 1:
                break  # an improvement colours the new vertex, and by symmetry with the first colour
            if place < 0 or value[depth] + reach[depth, place] <= best:
                depth -= 1
                _flip(starts, neighbors, k, taken[depth], current, clashes, held)
                continue
            u = candidates[depth, place]
            if u % k > colors_used[depth]:
                continue  # unused colours are alike
            if twin[u // k] and u // k > first and _outranks_twin(current, u, k):
                continue
            value[depth + 1] = value[depth] + rewards[u // k] - edge * clashes[u] - steps[held[u // k]]
            colors_used[depth + 1] = max(colors_used[depth], u % k + 1)
            taken[depth] = u
            _flip(starts, neighbors, k, u, current, clashes, held)
            depth += 1
            if value[depth] > best:
                best = value[depth]
                for v in range(size):
                    x[v] = current[v]
            left[depth] = 0
            if _all_pay(taken, depth, k, rewards, edge, steps, clashes, held):
                left[depth] = _narrow(
                    candidates, reach, depth, place, k, rewards, edge, steps, clashes, held, doll
                )
            work += place + 20
            if work > _WORK_BETWEEN_CLOCK_READS:
                work = 0
                if _now() > deadline:
                    return False
        doll[first] = best
    return True


@kernel(inline="always")
def _narrow(
    candidates: Whole,
    reach: Whole,
    depth: int,
    count: int,
    k: int,
    rewards: Whole,
    edge: int,
    steps: Whole,
    clashes: Whole,
    held: Whole,
    doll: Whole,
) -> int:
    """Keep the parent's candidates that still gain, and bound them vertex by vertex."""
    kept, i, before, top, rest = 0, len(held), 0, 0, 0
    for place in range(count):
        u = candidates[depth - 1, place]
        while u < i * k:
            i, top, rest = i - 1, 0, 0
            before = reach[depth, kept - 1] if kept else 0
        gain = rewards[i] - edge * clashes[u] - steps[held[i]]
        if gain > 0:
            # All but the vertex's best colour pay at least the next step.
            rest += max(0, min(gain, top) - steps[held[i] + 1] + steps[held[i]])
            top = max(top, gain)
            candidates[depth, kept], reach[depth, kept] = u, min(before + top + rest, doll[i])
            kept += 1
    return kept


@kernel(inline="always")
def _all_pay(
    taken: Whole, depth: int, k: int, rewards: Whole, edge: int, steps: Whole, clashes: Whole, held: Whole
) -> bool:
    """Some optimum has no colour that could be dropped for free."""
    for place in range(depth):
        u = taken[place]
        if clashes[u] * edge + steps[held[u // k] - 1] >= rewards[u // k]:
            return False
    return True


@kernel(inline="always")
def _outranks_twin(x: Whole, u: int, k: int) -> bool:
    """Twins keep their rows of colours in falling order, which the order of the colours allows too."""
    v = u - u % k
    while v < u and x[v] == x[v - k]:
        v += 1
    return v == u and x[u - k] == 0


@kernel(inline="always")
def _flip(starts: Whole, neighbors: Whole, k: int, u: int, x: Whole, clashes: Whole, held: Whole) -> None:
    i, r = u // k, u % k
    change = 1 - 2 * x[u]
    x[u] += change
    held[i] += change
    for place in range(starts[i], starts[i + 1]):
        clashes[neighbors[place] * k + r] += change


@kernel()
def _now() -> float:
    with objmode(now="float64"):
        now = time.monotonic()
    return now
