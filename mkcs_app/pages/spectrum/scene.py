"""The data that assets/widgets/spectrum/scene.js draws."""

from typing import Any

import numpy as np

from mkcs_app.pages.spectrum import words
from mkcs_app.pages.spectrum.curves import SpectrumResults, smaller_example
from mkcs_app.pages.spectrum.settings import COMPARE, ENERGY_AXIS, GAP, LOG_GAP, PANEL, TIME_NS, ZOOM, Pin, S
from mkcs_app.parts.graph import graph_data
from mkcs_app.reports.gaps import missing_gap
from mkcs_app.reports.spectrum_data import anneal_data, schedule_data, spectrum_data
from mkcs_app.shell.settings.setting import Setting
from mkcs_app.shell.view.view import View
from mkcs_core.annealing.schedules.curves import Schedule
from mkcs_core.memory import remembered
from mkcs_core.qubo.forms import form_named

_BROWSER_SETTINGS: tuple[Setting[Any], ...] = (PANEL, GAP, ENERGY_AXIS, LOG_GAP, ZOOM, S, TIME_NS)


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
        "refusal": _refusal(own, other),
        "waiting": own.waiting + bool(other and other.waiting),
        "pin": str(Pin(problem.form, problem.c1, problem.c2)),
        "compare": "pin" if isinstance(comparison, Pin) else comparison,
        "settings": {setting.name: view[setting] for setting in _BROWSER_SETTINGS},
    }


def _refusal(own: SpectrumResults, other: SpectrumResults | None) -> dict[str, Any] | None:
    """Why there is nothing to show or to compare with, and the settings of a problem for which there is."""
    if own.refusal:
        example, settings = smaller_example(own.request)
        return {"text": own.refusal, "offer": f"Show {example}", "settings": settings}
    if other is None or other.refusal is None:
        return None
    example, settings = smaller_example(other.request)
    text = words.no_comparison(other.request.problem, other.refusal)
    return {"text": text, "offer": f"Compare on {example}", "settings": settings}


def _curves(curves: SpectrumResults, name: str) -> dict[str, Any]:
    return {
        "name": name,
        "form": form_named(curves.request.problem.form).kind,
        "spectrum": spectrum_data(curves.spectrum) if curves.spectrum else None,
        "key": f"{hash(curves.request):x}",
        "sharpening": curves.sharpening,
        "offer": curves.offer,
        "missing": {
            kind: missing_gap(curves.spectrum, kind, coming=words.is_coming(curves)) for kind in GAP.options
        },
        "anneals": [anneal_data(anneal) for anneal in curves.known_anneals],
        "times": [anneal.time_ns for anneal in curves.anneals],
    }


@remembered
def _schedule(schedule: Schedule) -> dict[str, Any]:
    s = np.linspace(0, 1, 101)
    return schedule_data(schedule.title, s, *schedule(s))
