"""What assets/widgets/sampling/scene.js shows."""

from collections.abc import Mapping
from typing import Any

from mkcs_app.pages.sampling.history import log_data
from mkcs_app.pages.sampling.runs import shows_file
from mkcs_app.pages.sampling.settings import (
    ANNEAL_TIME,
    CHAIN_FACTOR,
    NOISE,
    PICK,
    SAMPLER,
    SHOW,
    TEMPERATURE,
)
from mkcs_app.pages.sampling.status import RunStatus
from mkcs_app.parts.chip.choices import choice_data
from mkcs_app.parts.chip.data import lattice_data
from mkcs_app.parts.graph import graph_data
from mkcs_app.reports.sampling import calibration_line
from mkcs_app.shell.settings.placement import TOPOLOGY
from mkcs_app.shell.view.view import View
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.qubo.forms import form_named
from mkcs_core.sampling.emulator.calibration import FREEZE_OUTS
from mkcs_core.sampling.samplers import SAMPLERS
from mkcs_core.sampling.series import SERIES, Plan


def scene_data(view: View, plans: Mapping[str, Plan], status: RunStatus, rows: int) -> dict[str, Any]:
    sampler, show, from_file = SAMPLERS[view[SAMPLER]], view[SHOW], shows_file(view)
    renamed = {"forms": "With N and L"} if form_named(view.problem.form).is_custom else {}
    data = {
        "sampler": choice_data(view, SAMPLER) | ({"value": None} if from_file else {}),
        "show": choice_data(view, SHOW) | {"options": list((dict(SHOW.options) | renamed).items())},
        "rows": rows,
        "notice": status.notice,
        "remark": status.remark,
        "buttons": status.buttons,
        "tooLarge": status.too_large,
        "onChimera": sampler.on_chip and view[TOPOLOGY] == "chimera",
        "offerEmulated": not from_file and (not sampler.simulated or not plans),
        "log": log_data(view, status.results),
        "dials": {} if from_file else _dials(view),
        "caveat": _caveat(view, plans) if sampler.on_chip and sampler.simulated and not from_file else None,
    }
    if show == "table":
        return data
    if show in SERIES:
        done = {result.plan: index for index, result in enumerate(status.results)}
        points = [{"value": value, "entry": done.get(plan)} for value, plan in plans.items()]
        return data | {"series": {"variable": SERIES[show].variable, "points": points} if done else None}
    if not status.results:
        return data
    result = status.results[0]
    chip = result.run.chip
    return data | {
        "run": result.detail,
        "lattice": chip and lattice_data(chip.embedding.chip.ideal()),
        "graph": graph_data(view.problem.graph),
        "k": view.problem.k,
        "pick": view[PICK],
    }


def _caveat(view: View, plans: Mapping[str, Plan]) -> str:
    topology = view[TOPOLOGY]
    if view[ANNEAL_TIME] != ANNEAL_TIME.default and not FREEZE_OUTS[topology].time_exponent:
        machine = CHIPS[topology].machine
        return (
            f"Simulated. The anneal time does not change success here, and hardly does on a real {machine}."
        )
    problems = [view.problem, *(plan.problem for plan in plans.values())]
    return calibration_line(max(problems, key=lambda problem: problem.variable_count), topology)


def _dials(view: View) -> dict[str, float]:
    sampler, show = SAMPLERS[view[SAMPLER]], view[SHOW]
    if not sampler.on_chip or show == "table":
        return {}
    settings = [CHAIN_FACTOR] * (show != "chain") + [ANNEAL_TIME] + [NOISE, TEMPERATURE] * sampler.simulated
    return {setting.name: view[setting] for setting in settings}
