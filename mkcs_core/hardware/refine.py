"""Shrink a valid embedding by simulated annealing on its number of qubits."""

import time
from collections.abc import Callable

import numpy as np

from mkcs_core.hardware.chain_moves import FREE, NO_TERM, Board, wander
from mkcs_core.hardware.interactions import Interactions
from mkcs_core.hardware.verify import qubit_owners
from mkcs_core.hardware.working_graph import Chains, WorkingGraph

# The probability of growing by a qubit plays the part of the temperature.
_GROWTH = np.geomspace(0.2, 0.008, 40)


def refine(
    source: Interactions,
    chains: Chains,
    chip: WorkingGraph,
    *,
    moves: int,
    seed: int,
    deadline: float,
    tick: Callable[[], None],
) -> tuple[Chains, bool]:
    """Chains with no more qubits and no longer a longest one, and whether the clock cut the work short.

    `deadline` is on `time.monotonic`. The result depends on the seed alone unless the deadline strikes.
    """
    board = _board(source, chains, chip, seed)
    best = board.owner.copy()
    scratch = np.zeros(len(best), dtype=np.bool_), np.zeros(len(best), dtype=np.int32)
    hurried = False
    for growth in _GROWTH:
        hurried = time.monotonic() > deadline
        # Out of time, a last cold stage still drops whatever is loose.
        wander(board, moves // len(_GROWTH), 0.0 if hurried else growth, best, *scratch)
        tick()
        if hurried:
            break
    used = np.flatnonzero(best != FREE)
    refined: list[list[int]] = [[] for _ in chains]
    for qubit, variable in zip(used.tolist(), best[used].tolist(), strict=True):
        refined[variable].append(qubit)
    return tuple(map(tuple, refined)), hurried


def _board(source: Interactions, chains: Chains, chip: WorkingGraph, seed: int) -> Board:
    owner = qubit_owners(chains, chip)
    arcs = np.concatenate([chip.couplers, chip.couplers[:, ::-1]])
    arcs = arcs[np.argsort(arcs[:, 0], kind="stable")]
    degree = np.bincount(arcs[:, 0], minlength=len(owner)).astype(np.int32)
    neighbors = np.zeros((len(owner), degree.max()), dtype=np.int32)
    neighbors[np.arange(degree.max()) < degree[:, None]] = arcs[:, 1]

    length = np.array([len(chain) for chain in chains], dtype=np.int32)
    members = np.zeros((len(chains), length.max() + 1), dtype=np.int32)
    slot = np.zeros(len(owner), dtype=np.int32)
    for variable, chain in enumerate(chains):
        members[variable, : len(chain)] = chain
        slot[list(chain)] = range(len(chain))

    contacts = np.full((len(chains), len(chains)), NO_TERM, dtype=np.int16)
    first, second = source.pairs.T
    contacts[first, second] = contacts[second, first] = 0
    ends = owner[arcs]
    np.add.at(contacts, tuple(ends[(ends.min(axis=1) != FREE) & (ends[:, 0] != ends[:, 1])].T), 1)
    state = np.random.SeedSequence(seed).generate_state(1, np.uint64) | np.uint64(1)
    return Board(neighbors, degree, owner, members, length, slot, contacts, state)
