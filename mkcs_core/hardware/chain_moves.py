"""The compiled inner loop of the refinement: small random moves that keep an embedding valid."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mkcs_core.compiled import kernel

FREE = -1
NO_TERM = 10_000

_SHRINK_PERCENT = 12
_SWAP_PERCENT = 6
# A chain takes a qubit from another with this probability to the power of its lead, which evens out lengths.
_TAKE_PROBABILITY = 0.8
_UNIFORM_STEPS = 2**30

# Nothing here allocates, so Numba need not count references to the board's arrays at every call.
_compiled = kernel(_nrt=False)


class Board(NamedTuple):
    """An embedding in the form that the moves change in place.

    `contacts[u, v]` counts the couplers between two chains. It starts from NO_TERM for a pair without
    a term, so 0 always means a term that has lost its last coupler. `members[v, :length[v]]` is a
    chain, and `slot` is each qubit's place in that row.
    """

    neighbors: NDArray[np.int32]
    degree: NDArray[np.int32]
    owner: NDArray[np.int32]
    members: NDArray[np.int32]
    length: NDArray[np.int32]
    slot: NDArray[np.int32]
    contacts: NDArray[np.int16]
    random_state: NDArray[np.uint64]


@_compiled
def _below(state: NDArray[np.uint64], bound: int) -> int:
    """Xorshift, with its state in the open: Numba's own generator is shared and cannot be resumed."""
    x = state[0]
    x ^= x << np.uint64(13)
    x ^= x >> np.uint64(7)
    x ^= x << np.uint64(17)
    state[0] = x
    return (np.int64(x >> np.uint64(33)) * bound) >> 31  # type: ignore[return-value]


@_compiled
def _give(board: Board, qubit: int, new: int) -> int:
    """Hand a qubit to a chain, or free it. Gives the change in the number of terms without a coupler."""
    old, lost, contacts = board.owner[qubit], 0, board.contacts
    for i in range(board.degree[qubit]):
        other = board.owner[board.neighbors[qubit, i]]
        if other == FREE:
            continue
        if old != FREE and other != old:
            contacts[old, other] -= 1
            contacts[other, old] -= 1
            lost += contacts[old, other] == 0
        if new != FREE and other != new:
            lost -= contacts[new, other] == 0
            contacts[new, other] += 1
            contacts[other, new] += 1
    if old != FREE:
        board.length[old] -= 1
        last = board.members[old, board.length[old]]
        board.members[old, board.slot[qubit]] = last
        board.slot[last] = board.slot[qubit]
    if new != FREE:
        board.members[new, board.length[new]] = qubit
        board.slot[qubit] = board.length[new]
        board.length[new] += 1
    board.owner[qubit] = new
    return lost


@_compiled
def _stays_connected(board: Board, without: int, seen: NDArray[np.bool_], queue: NDArray[np.int32]) -> bool:
    chain, links = board.owner[without], 0
    for i in range(board.degree[without]):
        if board.owner[board.neighbors[without, i]] == chain:
            links += 1
            queue[0] = board.neighbors[without, i]
    if links <= 1:
        return links == 1
    seen[queue[0]] = True
    done, reached = 0, 1
    while done < reached:
        for i in range(board.degree[queue[done]]):
            qubit = board.neighbors[queue[done], i]
            if board.owner[qubit] == chain and qubit != without and not seen[qubit]:
                seen[qubit] = True
                queue[reached] = qubit
                reached += 1
        done += 1
    for i in range(reached):
        seen[queue[i]] = False
    return reached == board.length[chain] - 1


@_compiled
def _try_swap(board: Board, u: int, v: int) -> None:
    """Exchange the chains of two variables, if each then still meets all its neighbours."""
    contacts, members, length = board.contacts, board.members, board.length
    for w in range(len(length)):
        ours, theirs = contacts[u, w], contacts[v, w]
        if max(ours, theirs) == NO_TERM and min(ours, theirs) < NO_TERM and w != u and w != v:
            return
    for w in range(len(length)):
        if w != u and w != v:
            change = contacts[v, w] % NO_TERM - contacts[u, w] % NO_TERM
            contacts[u, w] = contacts[w, u] = contacts[u, w] + change
            contacts[v, w] = contacts[w, v] = contacts[v, w] - change
    for i in range(max(length[u], length[v])):
        members[u, i], members[v, i] = members[v, i], members[u, i]
    length[u], length[v] = length[v], length[u]
    for chain in (u, v):
        for i in range(length[chain]):
            board.owner[members[chain, i]] = chain


@_compiled
def wander(
    board: Board,
    moves: int,
    growth: float,
    best_owner: NDArray[np.int32],
    seen: NDArray[np.bool_],
    queue: NDArray[np.int32],
) -> None:
    """Try moves, and keep the smallest embedding met in `best_owner`. `seen` and `queue` are scratch.

    A chain drops a qubit, takes one from a neighbour, trades places with another, slides, or, with the
    probability `growth`, takes a free qubit. None outgrows the rows of `members`.
    """
    owner, length, state = board.owner, board.length, board.random_state
    longest, free = board.members.shape[1] - 1, np.int64(FREE)
    total = best = 0
    for i in range(len(owner)):
        total += owner[i] != FREE
        best += best_owner[i] != FREE
    for _ in range(moves):
        chain = _below(state, len(length))
        own = np.int64(board.members[chain, _below(state, length[chain])])
        move = _below(state, 100)
        if move >= 100 - _SWAP_PERCENT:
            _try_swap(board, chain, _below(state, len(length)))
            continue
        if move < _SHRINK_PERCENT:
            if not _stays_connected(board, own, seen, queue):
                continue
            if _give(board, own, free):
                _give(board, own, chain)
                continue
            total -= 1
            if total < best:
                best = total
                for i in range(len(owner)):
                    best_owner[i] = owner[i]
            continue
        if not board.degree[own]:
            continue
        near = np.int64(board.neighbors[own, _below(state, board.degree[own])])
        other = np.int64(owner[near])
        uniform = _below(state, _UNIFORM_STEPS) / _UNIFORM_STEPS
        if other == FREE:
            tail = np.int64(board.members[chain, _below(state, length[chain])])
            _give(board, near, chain)
            if uniform < growth and length[chain] <= longest:
                total += 1
            elif not _stays_connected(board, tail, seen, queue):
                _give(board, near, free)
            elif _give(board, tail, free):
                _give(board, tail, chain)
                _give(board, near, free)
        elif other == chain:
            continue
        elif length[other] == length[chain] == 1:
            if _give(board, near, chain) + _give(board, own, other):
                _give(board, own, chain)
                _give(board, near, other)
        elif (
            length[chain] < longest
            and uniform < _TAKE_PROBABILITY ** float(length[chain] - length[other] + 1)
            and _stays_connected(board, near, seen, queue)
            and _give(board, near, chain)
        ):
            _give(board, near, other)
