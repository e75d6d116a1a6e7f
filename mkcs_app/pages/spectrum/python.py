"""The Spectrum page as Python."""

from mkcs_app.pages.spectrum.curves import Request, SpectrumResults
from mkcs_app.pages.spectrum.settings import EPSILON, GAP, PANEL, SCHEDULE
from mkcs_app.parts.python_lines import keywords, literal, problem_lines
from mkcs_app.shell.view.view import View
from mkcs_core.annealing.penalty_sweep import PENALTIES
from mkcs_core.annealing.schedules.curves import SCHEDULES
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


def _opening(view: View) -> list[str]:
    schedule = view[SCHEDULE]
    name = SCHEDULE.format(schedule)
    source = literal(name) if name in SCHEDULES else f"read_schedule({literal(schedule.title)})"
    return [*problem_lines(view.problem), f"schedule = {source}"]


def _arguments(request: Request) -> str:
    return f"schedule{keywords(request.options)}"
