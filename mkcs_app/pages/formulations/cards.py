"""Solved formulations, cut down in the worker to what their cards draw."""

from dataclasses import dataclass
from typing import Any

import dimod
import numpy as np

from mkcs_core import limits
from mkcs_core.formulations.compare import Colors, coefficients, compare_formulations
from mkcs_core.formulations.table import FORMULATIONS
from mkcs_core.graphs.graph import Graph
from mkcs_core.problem import Problem
from mkcs_core.progress import Progress, silent
from mkcs_core.qubo.model import describe_variable


@dataclass(frozen=True)
class Card:
    """A `Comparison` without its model. `matrix` is what assets/widgets/formulations/matrix.js takes."""

    name: str
    problem: str
    variables: int
    coefficient_range: tuple[float, float]
    value: int
    proved: bool
    solution: Colors
    false_optimum: Colors | None
    matrix: dict[str, Any]

    @property
    def cut_short(self) -> bool:
        return not self.proved

    @property
    def largest(self) -> float:
        return max(map(abs, self.coefficient_range))


def family_cards(graph: Graph, k: int, names: tuple[str, ...], *, progress: Progress = silent) -> list[Card]:
    seconds = limits.FORMULATION_PAGE_SECONDS
    return [
        Card(
            found.name,
            found.problem,
            found.model.num_variables,
            found.coefficient_range,
            found.value,
            found.proved,
            found.solution,
            found.false_optimum,
            _matrix(found.model, found.name, graph, k),
        )
        for found in compare_formulations(graph, k, names=names, time_limit=seconds, progress=progress)
    ]


def _matrix(model: dimod.BinaryQuadraticModel, name: str, graph: Graph, k: int) -> dict[str, Any]:
    """A large matrix is shrunk to blocks, each showing its largest coefficient."""
    count = model.num_variables
    block = max(1, -(-count // limits.MAX_FORMULATION_MATRIX_CELLS))
    size = -(-count // block)
    rows, columns, values = coefficients(model)
    places = (rows // block) * size + columns // block
    largest_first = np.argsort(-np.abs(values), kind="stable")
    places, first = np.unique(places[largest_first], return_index=True)
    has_colors = FORMULATIONS[name].problem == "colorable-subgraph"
    matrix = {
        "size": size,
        "block": block,
        "cells": np.column_stack([*np.divmod(places, max(size, 1)), values[largest_first][first]])
        .astype(int)
        .tolist(),
        "vertexBits": graph.n * (k if has_colors else 1) / block,
        "extras": "slacks" if has_colors else "counter",
    }
    if block > 1:
        return matrix
    if has_colors:
        problem = Problem(graph, k, "linear")
        vertices = [describe_variable(problem, index).vertices for index in range(count)]
    else:
        vertices = [(index,) if index < graph.n else () for index in range(count)]
    return matrix | {"names": list(model.variables), "vertices": vertices}
