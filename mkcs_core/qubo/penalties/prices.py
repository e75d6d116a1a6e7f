"""What the searches maximise: H at one point, in whole numbers and without its constant."""

from dataclasses import dataclass
from math import gcd
from typing import Self

import numpy as np

from mkcs_core.graphs.graph import Graph
from mkcs_core.qubo.forms import Form, Integers
from mkcs_core.qubo.penalties.envelope import Weights

# Keeps every sum exact, in 64-bit integers and in the doubles of CP-SAT's bound.
_MOST_TOTAL = 2**53


@dataclass(frozen=True, eq=False)
class Prices:
    """Each colour of vertex i earns `rewards[i]`, and each clash costs `clash`.

    A vertex with m colours pays `steps[m]` for one more, and `steps[0]` is 0.
    """

    rewards: Integers
    clash: int
    steps: Integers

    @classmethod
    def at(cls, graph: Graph, k: int, form: Form, point: Weights, *, rivals_win: bool = False) -> Self | None:
        """None if the numbers are too large. With `rivals_win`, a maximum colouring loses any tie."""
        first, *later = (point.color * int(step) for step in np.diff(form.vertex.at_best(np.arange(k + 1))))
        base, per_neighbor = point.reward * form.unit - first, point.edge * form.per_end
        rewards = [base - per_neighbor * len(around) for around in graph.neighbors]
        clash, steps = point.edge * form.per_clash, [step - first for step in later]
        terms = k * (2 * graph.n + len(graph.edges))
        divisor = gcd(*rewards, clash, *steps) or 1
        # The nudge adds 2·(broken rules) − (colours given), which is least for a maximum colouring, since
        # repair drops one colour at most for each broken rule. The scale keeps every other order.
        scale, nudge = (2 * terms + 1, 1) if rivals_win else (1, 0)
        rewards = [reward // divisor * scale - nudge for reward in rewards]
        clash, *steps = (cost // divisor * scale - 2 * nudge for cost in (clash, *steps))
        if max(map(abs, (*rewards, clash, *steps))) * terms >= _MOST_TOTAL:
            return None
        return cls(np.array(rewards, np.intp), clash, np.array([0, *steps], np.intp))

    @classmethod
    def of_colorings(cls, graph: Graph, k: int, form: Form) -> Self:
        """Prices whose optimum is the maximum colouring that pays least on its edges."""
        degrees = np.array([len(around) for around in graph.neighbors], np.intp)
        reward = 2 * int(degrees.sum()) + 1
        return cls(reward - np.sign(form.per_end) * degrees, 2 * reward, 2 * reward * np.sign(np.arange(k)))

    @property
    def repel(self) -> bool:
        """Whether no colour ever makes another one cheaper, as in the paper's forms."""
        return self.clash >= 0 and bool((np.diff(self.steps) >= 0).all())
