"""The state in which a reverse anneal starts."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mkcs_core.checks import shown
from mkcs_core.errors import InputError
from mkcs_core.problem import Problem
from mkcs_core.qubo.model import variable_names
from mkcs_core.qubo.naming import OUR_X
from mkcs_core.qubo.states import State, as_state, with_best_slacks


def initial_bits(problem: Problem, given: Any) -> NDArray[np.int8]:
    """The QUBO's bits in the model's order, from a colouring, a state table or a dimod sample.

    Slacks that are not given take their best values.
    """
    if isinstance(given, tuple):
        given = getattr(given, "sample", given)  # a row of a sample set, such as its `first`
    if not isinstance(given, Mapping):
        return with_best_slacks(problem, as_state(problem.graph, given, problem.k))
    labels = set(problem.graph.labels)
    if not any(OUR_X.fullmatch(name) and name not in labels for name in map(str, given)):
        return with_best_slacks(problem, state_of_coloring(problem, given))
    bits = with_best_slacks(problem, as_state(problem.graph, given, problem.k))
    places = {name: place for place, name in enumerate(variable_names(problem))}
    for name, value in given.items():
        if name not in places:
            raise InputError(f"The initial state has the variable {shown(name)}, which this QUBO lacks.")
        if value not in (-1, 0, 1):
            raise InputError(f"A sample holds either bits or spins, but its {name} is {shown(value)}.")
        bits[places[name]] = value > 0
    return bits


def state_of_coloring(problem: Problem, coloring: Mapping[Any, Any]) -> State:
    """From label → a colour from 1, or a list of them. Vertices that it does not name have none."""
    state = np.zeros((problem.graph.n, problem.k), dtype=np.int8)
    rows = {label: row for row, label in enumerate(problem.graph.labels)}
    columns = {str(color + 1): color for color in range(problem.k)}
    for vertex, colors in coloring.items():
        if (label := str(vertex)) not in rows:
            raise InputError(f"The graph has no vertex {shown(label)}.")
        for color in colors if isinstance(colors, list | tuple | set) else [colors]:
            if (column := columns.get(str(color).strip().removesuffix(".0"))) is None:
                raise InputError(
                    f"Colours run from 1 to {problem.k}; vertex {label!r} was given {shown(color)}."
                )
            state[rows[label], column] = 1
    return state
