"""What vertex bits mean for each problem: the best ones, and the constraints that others break."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mkcs_core.arrays import Bits
from mkcs_core.exact.solve import solve
from mkcs_core.formulations.max_cut import best_cut
from mkcs_core.formulations.models import adjacency, complement
from mkcs_core.graphs.graph import Graph
from mkcs_core.qubo.states import state_of


@dataclass(frozen=True)
class Instance:
    """A problem as a colouring task: `k` colours, and no edge of `conflicts` within one colour.

    A clique is one colour on the complement. A cut has no constraints, so no conflicts.
    """

    graph: Graph
    problem: str
    k: int
    conflicts: Graph | None

    @property
    def bit_count(self) -> int:
        return self.graph.n * self.k

    def best(self, time_limit: float) -> tuple[Bits, bool]:
        """The best vertex bits found in the time, and whether they are proved best."""
        if self.conflicts is None:
            return best_cut(self.graph, time_limit)
        solution = solve(self.conflicts, self.k, time_limit=time_limit)
        return state_of(self.graph, self.k, solution.coloring).ravel(), solution.proved

    def clashes(self, chosen: Bits) -> NDArray[np.float64]:
        """For each vertex bit, the number of set bits that it conflicts with. Takes stacks of states too."""
        if self.conflicts is None:
            return np.zeros(chosen.shape)
        x = chosen.reshape(*chosen.shape[:-1], self.graph.n, self.k)
        return (adjacency(self.conflicts) @ x + x.sum(axis=-1, keepdims=True) - x).reshape(chosen.shape)

    def allows(self, chosen: Bits) -> NDArray[np.bool_]:
        return np.asarray(~(self.clashes(chosen) * chosen).any(axis=-1))

    def with_one_clash(self, chosen: Bits) -> Bits | None:
        """One more bit and one broken constraint, which is a tie at penalty 1. None if no bit does that."""
        candidates = np.flatnonzero((self.clashes(chosen) == 1) & (chosen == 0))
        if not len(candidates):
            return None
        larger = chosen.copy()
        larger[candidates[0]] = 1
        return larger


def instance_of(graph: Graph, problem: str, k: int) -> Instance:
    conflicts = None if problem == "max-cut" else complement(graph) if problem == "clique" else graph
    return Instance(graph, problem, k if problem == "colorable-subgraph" else 1, conflicts)
