"""Proofs that a problem cannot fit a chip. Each takes far less time than a search.

A problem cannot fit if it has more variables than the chip has qubits, if the chains that its degrees demand
need more qubits or couplers than there are, or if a lower bound on its treewidth exceeds the chip's. Many
problems that pass these tests still do not fit.
"""

import heapq

import numpy as np

from mkcs_core.hardware.chips import CHIPS
from mkcs_core.hardware.interactions import Interactions, interactions_of
from mkcs_core.hardware.working_graph import WorkingGraph
from mkcs_core.problem import Problem


def fewest_qubits(source: Interactions, chip: WorkingGraph) -> int:
    """A lower bound: a chain of L qubits with D couplers each has at most L·(D − 2) + 2 to spare."""
    spare = CHIPS[chip.topology].degree - 2
    return int(np.maximum(1, -((2 - source.degrees) // spare)).sum())


def why_too_large(problem: Problem, chip: WorkingGraph) -> str | None:
    """The reason why no embedding exists, or None if none of the bounds rules one out."""
    qubits, couplers = len(chip.qubits), len(chip.couplers)
    if problem.variable_count > qubits:
        return f"The QUBO has {problem.variable_count:,} variables and {chip.title} has {qubits:,} qubits."
    if problem.coupler_count > couplers:
        return (
            f"The QUBO has {problem.coupler_count:,} quadratic terms "
            f"and {chip.title} has {couplers:,} couplers."
        )
    source = interactions_of(problem)
    needed = fewest_qubits(source, chip)
    if needed > qubits:
        return (
            f"Chains long enough to meet all their neighbours take at least {needed:,} qubits, "
            f"and {chip.title} has {qubits:,}."
        )
    if (links := problem.coupler_count + needed - source.variables) > couplers:
        return f"Terms and chains take at least {links:,} couplers, and {chip.title} has {couplers:,}."
    room = treewidth_at_most(chip)
    if problem.coupler_count > room * room // 2 and (width := treewidth_at_least(source)) > room:
        return (
            f"The QUBO is too densely connected: its treewidth is at least {width}, "
            f"and that of {chip.title} is at most {room}."
        )
    return None


def treewidth_at_most(chip: WorkingGraph) -> int:
    per_size, constant = CHIPS[chip.topology].treewidth
    return per_size * chip.size + constant


def treewidth_at_least(source: Interactions) -> int:
    """The largest minimum degree among the minors that greedy contraction passes through."""
    neighbors: list[set[int]] = [set() for _ in range(source.variables)]
    for u, v in source.pairs.tolist():
        neighbors[u].add(v)
        neighbors[v].add(u)
    queue = sorted((len(around), v) for v, around in enumerate(neighbors))
    width = 0
    while queue:
        degree, v = heapq.heappop(queue)
        around = neighbors[v]
        if not around or degree != len(around):
            continue
        width = max(width, degree)
        keeper = min(around, key=lambda u: (len(neighbors[u] & around), u))
        neighbors[v] = set()
        neighbors[keeper] |= around - {keeper}
        for u in around:
            neighbors[u].remove(v)
            if u != keeper:
                neighbors[u].add(keeper)
            heapq.heappush(queue, (len(neighbors[u]), u))
    return width
