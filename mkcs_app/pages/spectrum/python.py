"""The Spectrum page as Python."""

from mkcs_app.pages.spectrum.curves import Request, SpectrumResults, request_of
from mkcs_app.pages.spectrum.heat import coloring_of, course_of, start_colors
from mkcs_app.pages.spectrum.settings import BATH_COUPLING, EPSILON, GAP, PANEL, REVERSE, SCHEDULE
from mkcs_app.parts.python_lines import embed_call, keywords, literal, problem_lines
from mkcs_app.shell.settings.annealer import ANNEAL_TIME, TEMPERATURE
from mkcs_app.shell.view.view import View
from mkcs_core.annealing.heat.heat_sweep import HEAT_PENALTIES, NO_BATH
from mkcs_core.annealing.penalty_sweep import PENALTIES
from mkcs_core.annealing.schedules.curves import SCHEDULES
from mkcs_core.hardware.embedded import Placement
from mkcs_core.qubo.forms import forms_to_compare

_GAPS = {"ground": "gap", "symmetric": "symmetric_gap", "textbook": "textbook_gap"}


def anneal_lines(view: View, own: SpectrumResults, other: SpectrumResults | None) -> list[str]:
    lines = _opening(view)
    named = [("problem", "result", own)]
    if other and not other.refusal:
        settings = {name: getattr(other.request.problem, name) for name in ("form", "c1", "c2")}
        lines.append(f"other = replace(problem{keywords(settings, view.problem)})")
        named.append(("other", "compared", other))
    for problem, result, curves in named:
        if view[PANEL] == "dynamics":
            shown = "" if any(anneal.estimated for anneal in curves.anneals) else ".success"
            lines += [
                f"for time_ns in {literal([anneal.time_ns for anneal in curves.anneals] or [1, 10])}:",
                f"    print(time_ns, evolve({problem}, time_ns, {_arguments(curves.request)}){shown})",
            ]
        else:
            method = ', method="approximate"' if curves.spectrum and curves.spectrum.gap.estimated else ""
            lines += [
                f"{result} = spectrum({problem}, {_arguments(curves.request)}{method})",
                f"print({result}.{_GAPS[view[GAP]]})",
            ]
    return lines if view[PANEL] == "dynamics" else [*lines, "show(result)"]


def sweep_lines(view: View, chip: str) -> list[str]:
    return [
        *_opening(view),
        f"for form in {literal([form.name for form in forms_to_compare(view.problem.form)])}:",
        f"    for chip in {literal([None, chip])}:  # as it is, and scaled for the hardware",
        f"        for c in {literal(sorted(PENALTIES))}:",
        "            varied = replace(problem, form=form, c1=c, c2=c)",
        f"            gap = minimum_gap(varied, schedule, epsilon={literal(view[EPSILON])}, chip=chip)",
        "            print(form, chip, c, gap)",
    ]


def heat_lines(view: View) -> list[str]:
    lines = [*_opening(view), f"points = {literal(course_of(view).points)}  # (µs, s)"]
    options = keywords({"chip": request_of(view).chip, **_bath(view)})
    if view[REVERSE]:
        lines.append(f"start = {coloring_of(view.problem, start_colors(view))!r}")
        options += ", initial_state=start"
    return [*lines, f"print(evolve(problem, schedule=schedule, anneal_schedule=points{options}))"]


def heat_sweep_lines(view: View, chip: str) -> list[str]:
    anneal = f"evolve(varied, {literal(1000 * view[ANNEAL_TIME])}, schedule, chip={literal(chip)}"
    controls = {"temperature_mk": view[TEMPERATURE], "anneal_us": view[ANNEAL_TIME]}
    return [
        *_opening(view),
        f"embedding = {embed_call('problem', Placement(chip))}",
        f"controls = Controls({keywords(controls).removeprefix(', ')})",
        f"for c in {literal(sorted(HEAT_PENALTIES))}:",
        "    varied = replace(problem, c1=c, c2=c)",
        f"    ideal = {anneal}, temperature_mk={literal(NO_BATH.temperature_mk)}, bath_coupling=0)",
        f"    heated = {anneal}{keywords(_bath(view))})",
        '    run = sample(varied, "emulated", embedding=embedding, controls=controls)',
        "    print(c, ideal.success, heated.success, run.ground.p)",
    ]


def _bath(view: View) -> dict[str, float]:
    return {"temperature_mk": view[TEMPERATURE], "bath_coupling": view[BATH_COUPLING]}


def _opening(view: View) -> list[str]:
    schedule = view[SCHEDULE]
    name = SCHEDULE.format(schedule)
    source = literal(name) if name in SCHEDULES else f"read_schedule({literal(schedule.title)})"
    return [*problem_lines(view.problem), f"schedule = {source}"]


def _arguments(request: Request) -> str:
    return f"schedule{keywords(request.options)}"
