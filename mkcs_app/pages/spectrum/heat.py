"""The panel "With heat": its job, its answer, and the data that assets/widgets/heat/scene.js draws."""

import json
import zlib
from contextlib import suppress
from dataclasses import dataclass, replace
from math import ceil, log2
from typing import Any

from markupsafe import Markup

from mkcs_app.pages.spectrum.curves import Request, request_of
from mkcs_app.pages.spectrum.settings import (
    BATH_COUPLING,
    LIVE_HEAT_SETTINGS,
    PAUSE_S,
    PAUSE_TIME,
    QUENCH_S,
    REVERSE,
    REVERSE_FROM,
)
from mkcs_app.parts.graph import graph_data
from mkcs_app.reports.heat_data import model_data, runs_data
from mkcs_app.shell.compute import JobState, compute
from mkcs_app.shell.settings.annealer import ANNEAL_TIME, TEMPERATURE
from mkcs_app.shell.settings.setting import Setting
from mkcs_app.shell.view.view import View
from mkcs_core import limits
from mkcs_core.annealing.heat.anneal_with_heat import evolution_of, starts_of
from mkcs_core.annealing.heat.compact import compact_model, heat_seconds
from mkcs_core.annealing.heat.master_equation import Bath
from mkcs_core.annealing.heat.model import HeatModel, Starts, level_counts, start_ranks
from mkcs_core.annealing.schedules.points import AnnealSchedule
from mkcs_core.annealing.tables import heat_csv
from mkcs_core.errors import TooLargeError
from mkcs_core.memory import remembered
from mkcs_core.problem import Problem
from mkcs_core.wording import percent

TOO_LARGE = "This QUBO is too large to simulate with heat."
_BROWSER_SETTINGS: tuple[Setting[Any], ...] = (*LIVE_HEAT_SETTINGS, BATH_COUPLING, REVERSE)
_QUENCH_US = 1.0
# Ladders are made for this temperature, or twice it, and so on. So most turns of the dial start no job.
_COOLEST_DESIGN_MK = 20
_HIGH_START = "This colouring lies above the levels that the page follows. Click it closer to a best one."


@dataclass(frozen=True)
class HeatResults:
    """`starts` is set for a reverse anneal. `refusal` says why the problem is too large."""

    request: Request
    job: JobState[HeatModel]
    starts: Starts | None = None
    refusal: str | None = None
    high_start: bool = False

    @property
    def settled(self) -> HeatModel | None:
        return None if self.high_start else self.job.value


def bath_of(view: View) -> Bath:
    return Bath(view[TEMPERATURE], view[BATH_COUPLING])


def course_of(view: View) -> AnnealSchedule:
    settings = (ANNEAL_TIME, PAUSE_S, PAUSE_TIME, QUENCH_S)
    return course(*(view[setting] for setting in settings), reverse=view[REVERSE])


def course(
    anneal_us: float, pause_s: float, pause_us: float, quench_s: float, *, reverse: bool
) -> AnnealSchedule:
    """s moves as in a plain anneal of `anneal_us`, except in the pause and on the way up from `quench_s`."""
    points = [(0.0, float(reverse))]

    def add(s: float, us: float) -> None:
        if (time := round(points[-1][0] + us, 9)) > points[-1][0]:
            points.append((time, s))

    def climb(start: float, end: float) -> None:
        bend = min(max(quench_s, start), end)
        add(bend, anneal_us * (bend - start))
        add(end, min(anneal_us, _QUENCH_US) * (end - bend))

    turn = pause_s if reverse or pause_us else 0.0
    if reverse:
        add(turn, anneal_us * (1 - turn))
    else:
        climb(0, turn)
    add(turn, pause_us)
    climb(turn, 1)
    return AnnealSchedule((*points[:-1], (points[-1][0], 1)))


def start_colors(view: View) -> list[int]:
    """Each vertex's colour, or 0. Unless the link's colouring fits, a greedy one from the last vertex."""
    graph, k = view.problem.graph, view.problem.k
    colors = [int(text) for text in view[REVERSE_FROM].split(".") if text]
    if len(colors) == graph.n and max(colors, default=0) <= k:
        return colors
    colors = [0] * graph.n
    for vertex in reversed(range(graph.n)):
        colors[vertex] = min(
            set(range(1, k + 1)) - {colors[other] for other in graph.neighbors[vertex]}, default=0
        )
    return colors


def coloring_of(problem: Problem, colors: list[int] | tuple[int, ...]) -> dict[str, int]:
    return {label: color for label, color in zip(problem.graph.labels, colors, strict=True) if color}


@remembered
def heat_plan(
    request: Request, bath: Bath, colors: tuple[int, ...] | None = None
) -> tuple[Starts | None, tuple[int, ...], float] | str:
    """The starts, the ranks that the ladders must reach, and their seconds; or the reason for refusing."""
    try:
        anneal = request.anneal()
        ranks, starts = start_ranks(anneal, None), None
        counts = level_counts(anneal, bath, ranks)
    except TooLargeError as error:
        return str(error)
    if colors is not None:
        starts = starts_of(request.problem, anneal, coloring_of(request.problem, colors))
        with suppress(TooLargeError):  # the ladders then lack the start, and the page says so
            counts, ranks = level_counts(anneal, bath, wanted := start_ranks(anneal, starts)), wanted
    return starts, ranks, heat_seconds(anneal, counts)


def compute_heat(view: View) -> HeatResults:
    request = request_of(view)
    if not request.problem.graph.n:
        return HeatResults(request, JobState())
    doublings = max(0, ceil(log2(view[TEMPERATURE] / _COOLEST_DESIGN_MK)))
    design = Bath(min(_COOLEST_DESIGN_MK * 2**doublings, limits.MAX_TEMPERATURE_MK))
    plan = heat_plan(request, design, tuple(start_colors(view)) if view[REVERSE] else None)
    if isinstance(plan, str):
        return HeatResults(request, JobState(), refusal=plan)
    starts, ranks, seconds = plan
    job = compute(
        compact_model,
        *(request.problem, request.schedule, request.chip, design, ranks),
        label="The levels with heat",
        seconds=seconds,
        unasked=seconds <= limits.MAX_UNASKED_SPECTRUM_SECONDS,
        button_in_picture=True,
    )
    runs = job.latest.runs(starts) if job.latest and starts else ()
    results = HeatResults(
        request, job, starts, high_start=any(state not in part.endings for part, state, _ in runs)
    )
    return replace(results, refusal=str(job.error)) if isinstance(job.error, TooLargeError) else results


def smaller_heat_example(request: Request) -> tuple[str, dict[str, str]]:
    """The nearest problem that is quick, in words and as settings."""
    plan = heat_plan(replace(request, problem=replace(request.problem, k=1)), Bath(_COOLEST_DESIGN_MK))
    if request.problem.k > 1 and not isinstance(plan, str) and plan[2] <= limits.MAX_UNASKED_SPECTRUM_SECONDS:
        return "this graph with k = 1", {"k": "1"}
    return "the 5-cycle's N-QUBO with k = 2", {"graph": "cycle:5", "k": "2", "form": "nonlinear"}


def answer(view: View, results: HeatResults) -> str:
    """It names all that it depends on, so that it stays true while a handle is dragged."""
    if results.refusal:
        return TOO_LARGE
    if not view.problem.graph.n:
        return "A graph without vertices needs no qubits, so there is nothing to anneal."
    if results.job.error:
        return "There is no answer, as its computation did not succeed."
    bath = bath_of(view)
    if results.job.value is None:
        return f"At {bath.temperature_mk:g} mK, kT is {bath.kt:.2g} GHz. The levels have yet to be computed."
    success, error = _plain_success(results.job.value, view[ANNEAL_TIME], bath)
    found = Markup(
        "Simulated at {:g} mK, a plain anneal of {:g} µs succeeds {}<b>{}</b> of the time."
    ).format(
        bath.temperature_mk,
        view[ANNEAL_TIME],
        "very roughly " * (error > 0.05),
        percent(success, most_digits=1),
    )
    if success > 0.95:
        return found + " Little is left on wrong levels at the freeze-out."
    return found + " The rest is on wrong levels at the freeze-out."


@remembered
def _plain_success(model: HeatModel, anneal_us: float, bath: Bath) -> tuple[float, float]:
    return model.success(AnnealSchedule.plain(anneal_us), bath)


def scene_data(view: View, results: HeatResults) -> dict[str, Any]:
    job, problem = results.job, view.problem
    model, rough = job.latest, job.value is None
    return {
        "key": f"{hash(results.request):x}",
        "model": _model_data(model) if model else None,
        "rough": rough,
        "runs": runs_data(model, results.starts) if model and not results.high_start else None,
        "note": _HIGH_START if results.high_start and not rough else None,
        "offer": job.offer,
        "waiting": job.running,
        "graph": graph_data(problem.graph),
        "k": problem.k,
        "colors": start_colors(view),
        "settings": {setting.name: view[setting] for setting in _BROWSER_SETTINGS},
        "bounds": {setting.name: setting.bounds for setting in LIVE_HEAT_SETTINGS},
    }


@remembered
def _model_data(model: HeatModel) -> dict[str, Any]:
    data = model_data(model)
    return data | {"id": f"{zlib.crc32(json.dumps(data).encode()):x}"}


def history_csv(view: View, results: HeatResults) -> str:
    assert results.settled
    return heat_csv(evolution_of(results.settled, course_of(view), bath_of(view), results.starts, True))
