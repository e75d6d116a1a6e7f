"""A model with heat, as assets/widgets/heat/simulation.js takes it."""

import base64
from typing import Any

import numpy as np

from mkcs_core.annealing.heat.ladder import Ladder
from mkcs_core.annealing.heat.model import GRID_ERROR, LEAST_ERROR_FACTOR, HeatModel, Starts
from mkcs_core.annealing.heat.rungs import Rungs


def model_data(model: HeatModel) -> dict[str, Any]:
    parts = [
        {
            "qubits": part.qubits,
            "levels": part.ladder.levels,
            "rungs": [_rungs(rungs) for rungs in part.ladder.rungs],
            "tail": part.tail.tolist(),
            "stages": _stages(part.ladder),
            "shorter": part.shorter and _stages(part.shorter),
        }
        for part in model.parts
    ]
    return {
        "s": model.s.tolist(),
        "parts": parts,
        "leastErrorFactor": LEAST_ERROR_FACTOR,
        "gridError": GRID_ERROR,
    }


def runs_data(model: HeatModel, starts: Starts | None) -> list[dict[str, Any]]:
    return [
        {
            "part": model.parts.index(part),
            "start": None if state is None else part.endings[state].round(6).tolist(),
            "copies": copies,
        }
        for part, state, copies in model.runs(starts)
    ]


def _rungs(rungs: Rungs) -> dict[str, Any]:
    """A coupling is sent in two bytes, as how many thousandths its logarithm lies under 4."""
    logs = np.log(rungs.couplings[np.tril_indices(len(rungs.sizes), -1)].astype(float) + 1e-300)
    codes = (1000 * (4 - logs)).round().clip(0, 2**16 - 1).astype("<u2")
    return {
        "energies": rungs.energies.round(4).tolist(),
        "optimal": rungs.optimal.round(4).tolist(),
        "couplings": base64.b64encode(codes.tobytes()).decode(),
    }


def _stages(ladder: Ladder) -> list[dict[str, Any]]:
    return [
        {
            **{name: getattr(stage, name).tolist() for name in ("sources", "targets", "sizes")},
            "cuts": stage.cuts,
            "crossings": [[float(f"{value:.6g}") for value in crossing] for crossing in stage.crossings],
        }
        for stage in ladder.stages
    ]
