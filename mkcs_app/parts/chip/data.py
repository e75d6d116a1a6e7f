"""An embedding in the form that assets/widgets/chip draws."""

import base64
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from mkcs_core.hardware.embedded import Embedding
from mkcs_core.hardware.interactions import interactions_of
from mkcs_core.hardware.verify import couplers_in_use
from mkcs_core.hardware.working_graph import WorkingGraph
from mkcs_core.memory import remembered
from mkcs_core.problem import Problem
from mkcs_core.qubo.model import describe_variable

_GRID = 2**16 - 1


def packed(values: NDArray[Any], dtype: str) -> str:
    return base64.b64encode(values.astype(dtype).tobytes()).decode()


@remembered
def lattice_data(chip: WorkingGraph) -> dict[str, Any]:
    """An ideal chip. The lattice repeats, so a few patterns of index steps give all its couplers.

    `pattern` is 0 at an index without a qubit. `pitch` is the distance between the closest qubits.
    """
    positions = chip.positions
    steps: dict[int, list[int]] = {qubit: [] for qubit in chip.qubits.tolist()}
    for first, second in chip.couplers.tolist():
        steps[first].append(second - first)
    patterns: dict[tuple[int, ...], int] = {}
    pattern = np.zeros(len(positions))
    for qubit, onward in steps.items():
        pattern[qubit] = patterns.setdefault(tuple(onward), len(patterns) + 1)
    points = positions[chip.qubits]
    return {
        "title": chip.title,
        "positions": packed(np.nan_to_num(positions * _GRID).round(), "<u2"),
        "pitch": float(np.median(KDTree(points).query(points, k=2)[0][:, 1]) * _GRID),
        "pattern": packed(pattern, "<u2"),
        "patterns": [(), *patterns],
    }


@remembered
def chains_data(structure: Problem, embedding: Embedding) -> dict[str, Any]:
    """The couplers come from the embedded problem, so none is drawn that it leaves at zero."""
    inside, carrying = couplers_in_use(interactions_of(structure), embedding.chains, embedding.chip)
    variables = (describe_variable(structure, index) for index in range(structure.variable_count))
    return {
        "chip": embedding.chip.title,
        "deadQubits": embedding.chip.dead_qubits,
        "deadCouplers": embedding.chip.dead_couplers,
        "chains": embedding.chains,
        "variables": [(variable.kind, variable.vertices, variable.color) for variable in variables],
        "chainCouplers": inside.tolist(),
        "termCouplers": carrying.tolist(),
    }
