"""States of the x variables, and what they score.

A state is a 0/1 array of shape (n, k). `h_terms` also takes stacks of them, of shape (..., n, k).
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mkcs_core.errors import InputError
from mkcs_core.graphs.graph import Graph
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import FORMS, Integers

State = NDArray[np.int8]


@dataclass(frozen=True)
class Score:
    """H = h0 − c1·h1 − c2·h2 of one state, at its best slacks."""

    h0: int
    h1: int
    h2: int
    value: Fraction

    @property
    def feasible(self) -> bool:
        return self.h1 == 0 and self.h2 == 0


def as_state(graph: Graph, x: ArrayLike) -> State:
    """A checked copy of one state."""
    state = np.asarray(x)
    if state.ndim != 2 or len(state) != graph.n or not np.isin(state, (0, 1)).all():
        raise InputError(f"A state must be a table of 0 and 1 with a row for each of the {graph.n} vertices.")
    return state.astype(np.int8)


def states_of(problem: Problem, bits: ArrayLike) -> State:
    """The x part of whole assignments, of shape (..., variables) in the model's order."""
    array, n, k = np.asarray(bits, dtype=np.int8), problem.graph.n, problem.k
    return array[..., : n * k].reshape(*array.shape[:-1], n, k)


def h_terms(graph: Graph, form: str, x: State) -> tuple[Integers, Integers, Integers]:
    """H0, H1 and H2 at the best slacks."""
    first, second = graph.edge_array.T
    held = x.sum(axis=-1, dtype=np.intp)
    clashes = (x[..., first, :] & x[..., second, :]).sum(axis=(-2, -1), dtype=np.intp)
    return held.sum(axis=-1), clashes, FORMS[form].color_penalty(held).sum(axis=-1)


def color_costs(form: str, k: int) -> list[int]:
    """H2 of one vertex with 0 to k colours, at the best slacks."""
    return [int(cost) for cost in FORMS[form].color_penalty(np.arange(k + 1))]


def score(problem: Problem, x: ArrayLike) -> Score:
    h0, h1, h2 = map(int, h_terms(problem.graph, problem.form, as_state(problem.graph, x)))
    return Score(h0, h1, h2, h0 - problem.c1 * h1 - problem.c2 * h2)


def with_best_slacks(problem: Problem, x: State) -> NDArray[np.int8]:
    """The whole assignment for one state, or for each of a stack, in the model's order."""
    parts: list[NDArray[Any]] = [x]
    if FORMS[problem.form].has_slacks:
        first, second = problem.graph.edge_array.T
        parts += [(x[..., first, :] | x[..., second, :]) == 0, x.sum(axis=-1, keepdims=True) == 0]
    rows = [part.reshape(*x.shape[:-2], part.shape[-2] * part.shape[-1]) for part in parts]
    return np.concatenate(rows, axis=-1).astype(np.int8)


def colors_held(x: State) -> list[list[int]]:
    """For each vertex its colours, from 1: the form in which the graph drawing takes a state."""
    return [[r + 1 for r, bit in enumerate(row) if bit] for row in x.tolist()]


def state_from_colors(colors: Sequence[Sequence[int]], k: int) -> State:
    """The inverse of `colors_held`."""
    bits = [[color in held for color in range(1, k + 1)] for held in colors]
    return np.array(bits, dtype=np.int8).reshape(len(colors), k)


def coloring_of(graph: Graph, x: State) -> dict[str, int]:
    """Label → colour from 1, for the coloured vertices of a feasible state."""
    return {label: held[0] for label, held in zip(graph.labels, colors_held(x), strict=True) if held}


def state_of(graph: Graph, k: int, coloring: Mapping[str, int]) -> State:
    """The inverse of `coloring_of`."""
    colors = np.array([coloring.get(label, 0) for label in graph.labels], dtype=np.intp)
    return (colors[:, None] == np.arange(1, k + 1)).astype(np.int8)
