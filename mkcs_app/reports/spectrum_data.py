"""Spectra and anneals as assets/widgets/spectrum takes them."""

import base64
from typing import Any

import numpy as np

from mkcs_app.reports.gaps import gap_text, place_text
from mkcs_app.reports.problem import problem_text
from mkcs_core.annealing.dynamics.result import Evolution
from mkcs_core.annealing.results import KINDS, Gap, GroundState, Spectrum
from mkcs_core.arrays import Floats
from mkcs_core.memory import remembered
from mkcs_core.problem import Problem
from mkcs_core.qubo.states import colors_held
from mkcs_core.wording import share_with_error

# Past this many vertices, colourings and probabilities are sent for a few points of the anneal only.
_MOST_SMOOTH_VERTICES = 200


def spectrum_caption(problem: Problem, result: Spectrum) -> str:
    how = "Simulated and estimated" if result.gap.estimated else "Simulated"
    scaled = "" if result.scale == 1 else f", scaled by {result.scale:.4g}"
    settings = f"the schedule {result.schedule} and ε = {result.epsilon:g} GHz"
    return f"{problem_text(problem)}. {how} with {settings}{scaled}."


def schedule_data(title: str, s: Floats, a: Floats, b: Floats) -> dict[str, Any]:
    return {"title": title, "s": _rounded(s), "a": _rounded(a), "b": _rounded(b)}


@remembered
def spectrum_data(result: Spectrum) -> dict[str, Any]:
    """Levels go as curves, measured from the ground level."""
    ground, d, curves = result.levels[:, 0], result.gap.level, result.gap_curves()
    gaps = {
        "ground": (result.gap, curves.get("gap"), result.gap_errors),
        "symmetric": (result.symmetric_gap, curves.get("symmetric_gap"), None),
        "textbook": (result.textbook_gap, curves.get("textbook_gap"), _first_errors(result)),
    }
    finals, reachable, digits = result.final_states, result.symmetric_levels, 3 if result.gap.estimated else 4
    return {
        "s": _rounded(result.s, 6),
        "d": d,
        "estimated": result.gap.estimated,
        "groundOnly": result.gap.estimated and result.levels.shape[1] == 1,
        "ground": _rounded(ground),
        "band": _rounded(result.levels[:, :d].T - ground, digits),
        "bandTop": _rounded(result.band_top - ground),
        "above": _rounded(result.above_band.T - ground),
        "reachable": None if reachable is None else _rounded(reachable.T - ground),
        "gaps": {
            kind: _gap(gap, curve, errors)
            for kind, (gap, curve, errors) in gaps.items()
            if gap and curve is not None
        },
        "coarse": result.coarse and not result.gap.estimated,
        "converged": result.converged,
        "state": _ground_state(result.s, result.ground_state) if result.ground_state else None,
        "measurements": _measurements(result),
        "finals": finals
        and [
            {"colors": colors_held(state), "wrongSlacks": bool(wrong)}
            for state, wrong in zip(finals.states, finals.wrong_slacks, strict=True)
        ],
    }


def _first_errors(result: Spectrum) -> Floats | None:
    errors = result.level_errors
    return errors[:, 1] if errors is not None and errors.shape[1] > 1 else None


def _gap(gap: Gap, curve: Floats, errors: Floats | None) -> dict[str, Any]:
    """An estimate that is withheld keeps its curve and its error band, but has no minimum."""
    return {
        "level": gap.level,
        "value": gap.value,
        "sStar": gap.s_star,
        "text": None if gap.value is None else f"{gap_text(gap)} at {place_text(gap)}",
        "curve": _rounded(curve, 5),
        "errors": None if errors is None else _rounded(errors),
    }


def _ground_state(s: Floats, state: GroundState) -> dict[str, Any]:
    every = 1 if state.vertex_shares.shape[1] <= _MOST_SMOOTH_VERTICES else 10
    rows = np.union1d(np.arange(0, len(s), every), len(s) - 1)
    ranking = state.ranking[rows]
    return {
        "s": _rounded(s[rows], 6),
        "kinds": _rounded(state.kind_shares[rows].T),
        "oneColor": _rounded(state.vertex_shares[rows, :, 1].T, 3),
        "ranking": ranking.tolist(),
        "probabilities": _rounded(state.probabilities[rows]),
        "colorings": {
            number: {
                "colors": colors_held(state.states[number]),
                "copies": None if np.isnan(state.copies[number]) else min(state.copies[number], 1e300),
                "kind": KINDS[state.kinds[number]],
            }
            for number in np.unique(ranking).tolist()
        },
    }


def _measurements(result: Spectrum) -> dict[str, Any] | None:
    """For assets/widgets/spectrum/measurements.js: each draw is its kind in two bits, then its state."""
    state = result.ground_state
    if state is None or result.measured_s is None or not state.draws.size:
        return None
    points, count = state.draw_kinds.shape
    bits = np.dstack([state.draw_kinds >> 1, state.draw_kinds & 1, state.draws.reshape(points, count, -1)])
    packed = base64.b64encode(np.packbits(bits.astype(bool)).tobytes()).decode()
    return {"s": _rounded(result.measured_s, 6), "count": count, "bits": packed}


@remembered
def anneal_data(anneal: Evolution) -> dict[str, Any]:
    assert anneal.success is not None and anneal.s is not None and anneal.populations is not None
    return {
        "time": anneal.time_ns,
        "success": anneal.success,
        "error": anneal.error if anneal.estimated else None,
        "text": share_with_error(anneal.success, anneal.error) if anneal.estimated else None,
        "s": _rounded(anneal.s),
        "populations": [None if np.isnan(curve[0]) else _rounded(curve) for curve in anneal.populations.T],
    }


def _rounded(values: Floats, digits: int = 4) -> Any:
    """As lists, with None for NaN."""
    cells = values.round(digits).astype(object)
    cells[np.isnan(values)] = None
    return cells.tolist()
