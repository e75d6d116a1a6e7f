"""The lowest states of a connected QUBO, without listing all 2^n: the levels at the end of the anneal.

The x variables are set one by one, in many partial states at a time. If every coupling between them is a
penalty, those still to be set can do no better than they would alone. That bound comes from
solving ever longer tails first, which is known as Russian doll search. Flips of the slacks are added
to the states that it finds. `Words` are (state, word), with a bit for each x variable.
"""

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from mkcs_core import limits
from mkcs_core.annealing.components import ClassicalLevels
from mkcs_core.annealing.dmrg.lineup import narrow_lineup
from mkcs_core.arrays import Floats
from mkcs_core.errors import TooLargeError
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import form_named
from mkcs_core.qubo.model import build_qubo
from mkcs_core.qubo.states import color_costs, with_best_slacks

Words = NDArray[np.uint64]

_ROUNDING = 1e-10
_BATCH = 4_096
# What a step costs beside its partial states, counted in states.
_STEP_OVERHEAD = 500


class ClassicalSearch:
    """Raises `TooLargeError` once it has tried more partial states than the limit allows."""

    def __init__(self, problem: Problem) -> None:
        graph, k = problem.graph, problem.k
        adjacency = nx.to_numpy_array(graph.to_networkx())
        self._problem, self._vertices = problem, narrow_lineup(adjacency)
        neighbors = adjacency[np.ix_(self._vertices, self._vertices)]
        self._clashing = _packed(np.kron(neighbors, np.eye(k)))
        self._siblings = _packed(np.kron(np.eye(graph.n), np.ones((k, k))))
        self._itself = _packed(np.eye(graph.n * k))
        form, degrees = form_named(problem.form), neighbors.sum(axis=1).repeat(k)
        c1, c2 = float(problem.c1 / form.unit), float(problem.c2 / form.unit)
        self._alone, self._clash = c1 * form.per_end * degrees - 1, c1 * form.per_clash
        self._next_color = c2 * np.diff(color_costs(problem.form, k))
        self._tried, self._tails = 0, np.zeros(graph.n * k + 1)
        if self._clash >= 0 and (np.diff(self._next_color) >= 0).all():
            self._solve_tails()
            self._optimum = self._tails[0]
        else:  # colours can help each other, so only the best case of each is a bound
            best_cases = self._alone + min(self._clash, 0) * degrees + self._next_color.min()
            self._tails[:-1] = np.minimum(best_cases, 0)[::-1].cumsum()[::-1]
            self._optimum = self._complete(0, 0.0, np.zeros_like(self._itself[:1]), 1, np.inf)[0][0]

    def _solve_tails(self) -> None:
        best = np.zeros_like(self._itself[:1])
        for first in reversed(range(len(self._itself))):
            self._tails[first], alone = self._tails[first + 1], self._alone[first] + self._next_color[0]
            if alone >= 0:
                continue
            if self._price(first, best)[0] == alone:  # it can never gain more
                self._tails[first], best = self._tails[first] + alone, best | self._itself[first]
                continue
            ceiling = self._tails[first] - 2 * _ROUNDING
            energies, states = self._complete(first + 1, alone, self._itself[[first]], 1, ceiling)
            if len(energies):
                self._tails[first], best = energies[0], states

    def lowest(self, count: int, window: float = np.inf) -> ClassicalLevels:
        """The lowest `count` states, of those within `window` of the best."""
        problem, optimum = self._problem, self._optimum
        n, k = problem.graph.n, problem.k
        energies, words = self._complete(0, 0.0, np.zeros_like(self._itself[:1]), count, optimum + window)
        x = np.empty((len(words), n, k), np.int8)
        unpacked = np.unpackbits(words.view(np.uint8), axis=1, count=n * k, bitorder="little")
        x[:, self._vertices] = unpacked.reshape(x.shape)
        energies = np.where(energies - optimum > _ROUNDING, energies - optimum, 0)
        return _with_wrong_slacks(
            problem, ClassicalLevels(energies, with_best_slacks(problem, x)), count, window
        )

    def _price(self, variable: int, states: Words) -> Floats:
        """What setting a variable adds to the energy of each state."""
        clashes = np.bitwise_count(states & self._clashing[variable]).sum(axis=1)
        held = np.bitwise_count(states & self._siblings[variable]).sum(axis=1)
        return self._clash * clashes + self._next_color[held] + self._alone[variable]

    def _complete(
        self, first: int, energy: float, state: Words, count: int, ceiling: float
    ) -> tuple[Floats, Words]:
        """The lowest `count` ways to set the variables from `first` on, with energies up to `ceiling`."""
        found_energies, found = np.empty(0), state[:0]
        stack = [(first, np.array([energy]), state)]
        while stack:
            variable, energies, states = stack.pop()
            self._tried += len(states) + _STEP_OVERHEAD
            if self._tried > limits.MAX_COUNTING_STEPS:
                raise TooLargeError("The lowest classical states of this problem take too long to count.")
            hopeful = np.flatnonzero(energies + self._tails[variable] <= ceiling + _ROUNDING)
            if len(hopeful) > _BATCH:
                hopeful = hopeful[np.argsort(energies[hopeful], kind="stable")]
                stack.append((variable, energies[hopeful[_BATCH:]], states[hopeful[_BATCH:]]))
            energies, states = energies[hopeful[:_BATCH]], states[hopeful[:_BATCH]]
            if variable == len(self._itself):
                found_energies, found = np.append(found_energies, energies), np.vstack([found, states])
                lowest = np.argsort(found_energies, kind="stable")[:count]
                found_energies, found = found_energies[lowest], found[lowest]
                if len(found) == count:
                    ceiling = found_energies[-1] - 2 * _ROUNDING
            elif len(states):
                both = np.append(energies + self._price(variable, states), energies)
                stack.append((variable + 1, both, np.vstack([states | self._itself[variable], states])))
        return found_energies, found


def _with_wrong_slacks(
    problem: Problem, levels: ClassicalLevels, count: int, window: float
) -> ClassicalLevels:
    """Each slack can leave its best value whatever the others do, as no two are coupled."""
    qubo = build_qubo(problem).to_numpy_vectors(sort_labels=False)
    linear, (rows, columns, weights) = qubo.linear_biases, qubo.quadratic
    first, second = np.minimum(rows, columns), np.maximum(rows, columns)
    energies, bits = levels.energies, levels.bits
    for slack in range(problem.graph.n * problem.k, problem.variable_count):
        own = second == slack
        # (state, neighbour of the slack) @ (neighbour)
        raised = energies + np.abs(linear[slack] + bits[:, first[own]] @ weights[own])
        raised[raised <= _ROUNDING] = 0  # a slack that costs nothing
        low = raised < energies[-1] if len(bits) == count else raised <= window + _ROUNDING
        if low.any():
            wrong = bits[low]
            wrong[:, slack] ^= 1
            energies = np.append(energies, raised[low])
            lowest = np.argsort(energies, kind="stable")[:count]
            energies, bits = energies[lowest], np.vstack([bits, wrong])[lowest]
    return ClassicalLevels(energies, bits)


def _packed(rows: NDArray[np.floating]) -> Words:
    padded = np.pad(rows != 0, ((0, 0), (0, -rows.shape[1] % 64)))
    return np.packbits(padded, axis=1, bitorder="little").view(np.uint64)
