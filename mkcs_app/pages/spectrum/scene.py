"""The data that assets/widgets/spectrum/scene.js draws."""

from functools import lru_cache
from typing import Any

import numpy as np

from mkcs_app.pages.spectrum import words
from mkcs_app.pages.spectrum.curves import SpectrumResults, smaller_example
from mkcs_app.pages.spectrum.settings import COMPARE, ENERGY_AXIS, GAP, PANEL, TIME_NS, Pin, S
from mkcs_app.parts.graph import graph_data
from mkcs_app.shell.settings.setting import Setting
from mkcs_app.shell.view.view import View
from mkcs_core.annealing.dynamics.evolution import Evolution
from mkcs_core.annealing.results import KINDS, GroundState, Spectrum
from mkcs_core.annealing.schedules.curves import Schedule
from mkcs_core.arrays import Floats
from mkcs_core.qubo.states import colors_held

_BROWSER_SETTINGS: tuple[Setting[Any], ...] = (PANEL, GAP, ENERGY_AXIS, S, TIME_NS)
# Past this many vertices, colourings and probabilities are sent for a few points of the anneal only.
_MOST_SMOOTH_VERTICES = 200


def scene_data(
    view: View, own: SpectrumResults, other: SpectrumResults | None, names: tuple[str, str]
) -> dict[str, Any]:
    problem, comparison = view.problem, view[COMPARE]
    return {
        "graph": graph_data(problem.graph),
        "k": problem.k,
        "schedule": _schedule(own.request.schedule),
        "own": _curves(own, names[0]),
        "other": _curves(other, names[1]) if other and not other.refusal else None,
        "refusal": _refusal(other),
        "waiting": own.waiting + bool(other and other.waiting),
        "pin": str(Pin(problem.form, problem.c1, problem.c2)),
        "compare": "pin" if isinstance(comparison, Pin) else comparison,
        "settings": {setting.name: view[setting] for setting in _BROWSER_SETTINGS},
    }


def _refusal(other: SpectrumResults | None) -> dict[str, Any] | None:
    """Why there is nothing to compare with, and the settings of a problem for which there is."""
    if other is None or other.refusal is None:
        return None
    example, settings = smaller_example(other.request)
    text = words.no_comparison(other.request.problem, other.refusal)
    return {"text": text, "offer": f"Compare on {example}", "settings": settings}


def _curves(curves: SpectrumResults, name: str) -> dict[str, Any]:
    return {
        "name": name,
        "form": curves.request.problem.form,
        "spectrum": _spectrum(curves.spectrum) if curves.spectrum else None,
        "anneals": [_anneal(anneal) for anneal in curves.anneals],
    }


@lru_cache(maxsize=8)
def _schedule(schedule: Schedule) -> dict[str, Any]:
    s = np.linspace(0, 1, 101)
    a, b = schedule(s)
    return {"title": schedule.title, "s": _rounded(s), "a": _rounded(a), "b": _rounded(b)}


@lru_cache(maxsize=16)
def _spectrum(result: Spectrum) -> dict[str, Any]:
    """Levels go as curves, measured from the ground level."""
    ground, d, curves = result.levels[:, 0], result.gap.level, result.gap_curves()
    gaps = {
        "ground": (result.gap, "gap"),
        "symmetric": (result.symmetric_gap, "symmetric_gap"),
        "textbook": (result.textbook_gap, "textbook_gap"),
    }
    finals = result.final_states
    return {
        "s": _rounded(result.s),
        "d": d,
        "ground": _rounded(ground),
        "band": _rounded(result.levels[:, :d].T - ground),
        "bandTop": _rounded(result.band_top - ground),
        "above": _rounded(result.above_band.T - ground),
        "reachable": None
        if result.symmetric_levels is None
        else _rounded(result.symmetric_levels.T - ground),
        "gaps": {
            kind: {
                "level": gap.level,
                "value": gap.value,
                "sStar": gap.s_star,
                "curve": _rounded(curves[name]),
            }
            for kind, (gap, name) in gaps.items()
            if gap and gap.value is not None
        },
        "coarse": result.coarse,
        "converged": result.converged,
        "state": _ground_state(result.ground_state) if result.ground_state else None,
        "finals": finals
        and [
            {"colors": colors_held(state), "wrongSlacks": bool(wrong)}
            for state, wrong in zip(finals.states, finals.wrong_slacks, strict=True)
        ],
    }


def _ground_state(state: GroundState) -> dict[str, Any]:
    every = 1 if state.vertex_shares.shape[1] <= _MOST_SMOOTH_VERTICES else 10
    ranking = state.ranking[::every]
    return {
        "s": _rounded(np.linspace(0, 1, len(ranking))),
        "kinds": _rounded(state.kind_shares[::every].T),
        "oneColor": _rounded(state.vertex_shares[::every, :, 1].T, 3),
        "ranking": ranking.tolist(),
        "probabilities": _rounded(state.probabilities[::every]),
        "colorings": {
            number: {
                "colors": colors_held(state.states[number]),
                "copies": min(state.copies[number], 1e300),
                "kind": KINDS[state.kinds[number]],
            }
            for number in np.unique(ranking).tolist()
        },
    }


@lru_cache(maxsize=256)
def _anneal(anneal: Evolution) -> dict[str, Any]:
    assert anneal.s is not None and anneal.populations is not None
    return {
        "time": anneal.time_ns,
        "success": round(anneal.success, 4),
        "s": _rounded(anneal.s),
        "populations": _rounded(anneal.populations.T),
    }


def _rounded(values: Floats, digits: int = 4) -> Any:
    """As lists, with None for NaN."""
    cells = values.round(digits).astype(object)
    cells[np.isnan(values)] = None
    return cells.tolist()
