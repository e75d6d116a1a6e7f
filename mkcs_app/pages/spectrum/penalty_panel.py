"""The panel "Do larger penalties widen the gap?": its jobs, its answer and its figure."""

from dataclasses import dataclass
from itertools import groupby
from math import log10

import plotly.graph_objects as go
from markupsafe import Markup

from mkcs_app import palette
from mkcs_app.pages.spectrum.settings import EPSILON, SCALING, SCHEDULE
from mkcs_app.parts.figures.template import INK, new_figure
from mkcs_app.reports.gaps import gap_text
from mkcs_app.shell.compute import background
from mkcs_app.shell.view.view import View
from mkcs_core.annealing.penalty_sweep import PENALTIES, SweepPoint, penalty_sweep
from mkcs_core.annealing.results import Gap
from mkcs_core.csv_text import csv_text
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.qubo.forms import form_named, forms_to_compare

# The chip of the default schedule.
_DEFAULT_CHIP = "chimera"
# The paper compares these two.
_FROM, _TO = 2, 5
# With a larger error bar than this share, even a clear change could hide within it.
_ROUGH = 0.1
_TICKS = (1, 1.5, 2, 3, 5, 10)


@dataclass(frozen=True)
class PenaltySweeps:
    """For each form, its points so far."""

    points: dict[str, tuple[SweepPoint, ...]]
    machine: str
    running: bool

    def curve(self, form: str, scaled: bool) -> list[SweepPoint]:
        return sorted((each for each in self.points[form] if each.scaled == scaled), key=lambda p: p.penalty)


def scaling_chip(view: View) -> str:
    return _DEFAULT_CHIP if view[SCALING] == "none" else view[SCALING]


def compute_sweeps(view: View) -> PenaltySweeps:
    problem, chip = view.problem, scaling_chip(view)
    jobs = {
        form.name: background(
            penalty_sweep,
            *(problem.graph, problem.k, form.name, view[SCHEDULE]),
            epsilon=view[EPSILON],
            chip=chip,
            label=f"The {form.title}'s gaps",
            long=True,
        )
        for form in forms_to_compare(problem.form)
    }
    points = {name: job.latest or () for name, job in jobs.items()}
    return PenaltySweeps(points, CHIPS[chip].machine, any(job.running for job in jobs.values()))


def answer(sweeps: PenaltySweeps) -> str:
    plain, scaled = (
        [_change(sweeps.curve(form, scaled)) for form in sweeps.points] for scaled in (False, True)
    )
    done, total = sum(map(len, sweeps.points.values())), 2 * len(PENALTIES) * len(sweeps.points)
    status = f" {done} of {total} points so far." if done < total else " The estimates are sharpening."
    status *= sweeps.running
    if not any(plain):
        reasons = [each.gap.reason for points in sweeps.points.values() for each in points if each.gap.reason]
        if sweeps.running or not reasons:
            return f"Each QUBO is tried at each penalty, as it is and scaled for the hardware.{status}"
        return f"There are no gaps to compare: {reasons[0]}."

    def both(changes: list[Markup | None]) -> Markup:
        named = zip(changes, map(form_named, sweeps.points), strict=True)
        return Markup(" and ").join(Markup("{} for the {}").format(c, form.title) for c, form in named if c)

    text = Markup("From c = {} to {}, the gap {}.").format(_FROM, _TO, both(plain))
    if any(scaled):
        text += Markup(" Scaled for the hardware, it {}.").format(both(scaled))
    return text + status


def _change(curve: list[SweepPoint]) -> Markup | None:
    gaps = {point.penalty: point.gap for point in curve}
    first, last = (next((gap for c, gap in gaps.items() if c == wanted), None) for wanted in (_FROM, _TO))
    if not (first and last and first.value and last.value):
        return None
    change = abs(last.value / first.value - 1)
    if change < 0.005 or abs(last.value - first.value) <= first.error + last.error:
        if not (first.is_within(_ROUGH) and last.is_within(_ROUGH)):
            return Markup("is <b>too uncertain to compare</b>")
        return Markup("<b>does not change measurably</b>")
    hedge = "an estimated " if first.estimated or last.estimated else ""
    verb = "widens" if last.value > first.value else "narrows"
    return Markup("<b>{}</b> by {}<b>{:.0%}</b>").format(verb, hedge, change)


def figure(sweeps: PenaltySweeps) -> go.Figure:
    found = [each.gap for points in sweeps.points.values() for each in points]
    top = 1.18 * max((gap.value + gap.error for gap in found if gap.value), default=2)
    result = new_figure(
        yaxis={"title": "Minimum gap Δ<sub>min</sub> (GHz)", "range": [-0.04 * top, top]},
        legend={"y": 1.09},
        margin={"t": 64},
    )
    stride = 1.04 / len(sweeps.points)
    for side, name in enumerate(sweeps.points):
        form, suffix = form_named(name), side + 1 if side else ""
        color, axes = palette.FORM_COLORS[form.kind], {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"}
        if side:
            result.layout[f"yaxis{suffix}"] = {
                "matches": "y",
                "anchor": f"x{suffix}",
                "showticklabels": False,
            }
        result.layout[f"xaxis{suffix}"] = {
            "domain": [stride * side, min(stride * (side + 1) - 0.04, 1)],
            "anchor": axes["yaxis"],
            "type": "log",
            "range": [-0.06, 1.06],
            "tickvals": _TICKS,
            "title": "Penalty c1 = c2 = c",
        }
        estimated = any(each.gap.estimated for each in sweeps.points[name])
        title = f"<b>{form.title}</b>" + (" · estimates, with error bars" if estimated else "")
        where = {"xref": f"x{suffix} domain", "yref": "paper", "x": 0, "y": 1, "yanchor": "bottom"}
        result.add_annotation(text=title, showarrow=False, font_color=color, **where)
        for scaled in (False, True):
            _draw_curve(result, sweeps.curve(name, scaled), color, scaled, axes)
        _name_levels(result, sweeps.curve(name, False), sweeps.curve(name, True), axes)
        # An axis without a trace is not drawn.
        result.add_scatter(x=[None], y=[None], showlegend=False, **axes)
    keys = [("As it is", "solid", "circle"), (f"Scaled for the {sweeps.machine}", "dash", "square-open")]
    for words, dash, symbol in keys:
        result.add_scatter(
            x=[None], y=[None], name=words, line={"color": INK, "dash": dash}, marker_symbol=symbol
        )
    result.add_scatter(x=[None], y=[None], name="d jumps", mode="lines", line={"color": INK, "dash": "dot"})
    if any(gap.value is None for gap in found):
        result.add_scatter(
            x=[None], y=[None], name="No gap", mode="markers", marker={"color": INK, "symbol": "x"}
        )
    return result.update_layout(legend_itemclick=False, legend_itemdoubleclick=False)


def _draw_curve(
    result: go.Figure, curve: list[SweepPoint], color: str, scaled: bool, axes: dict[str, str]
) -> None:
    """A line for each value of d, since the gap itself jumps where d does."""

    def draw(points: list[SweepPoint], **style: object) -> None:
        x, y = [float(each.penalty) for each in points], [each.gap.value or 0 for each in points]
        tips = [f"c = {float(each.penalty):g}<br>{_describe(each.gap)}" for each in points]
        result.add_scatter(x=x, y=y, hovertext=tips, hoverinfo="text", showlegend=False, **axes, **style)

    draw(
        [each for each in curve if each.gap.value is None],
        mode="markers",
        marker={"color": color, "symbol": "x"},
    )
    runs = _runs(curve)
    for before, run in zip([[], *runs], runs, strict=False):
        draw(before[-1:] + run[:1], mode="lines", line={"color": color, "dash": "dot", "width": 1.2})
        errors = [each.gap.error if each.gap.estimated else None for each in run]
        draw(
            run,
            mode="lines+markers",
            line={"color": color, "dash": "dash" if scaled else "solid", "width": 2.6},
            marker={"size": 9, "symbol": "square-open" if scaled else "circle"},
            error_y={"array": errors, "thickness": 1.4, "width": 3},
            cliponaxis=False,
        )


def _runs(curve: list[SweepPoint]) -> list[list[SweepPoint]]:
    known = [each for each in curve if each.gap.value is not None]
    return [list(run) for _, run in groupby(known, lambda each: each.gap.level)]


def _name_levels(
    result: go.Figure, plain: list[SweepPoint], scaled: list[SweepPoint], axes: dict[str, str]
) -> None:
    """Each d on a leader line, on the side away from the other curve. Near c = 1 both have the same d."""
    leader = {"ax": 0, "standoff": 7, "arrowwidth": 1, "arrowcolor": palette.NEUTRAL}
    for own, other in (plain, scaled), (scaled, plain):
        beside = {each.penalty: each.gap.value or 0 for each in other}
        for run in _runs(own):
            point = run[len(run) // 2]
            if own is plain or run[0].penalty > _FROM:
                result.add_annotation(
                    text=f"d = {point.gap.level:,}",
                    **{"x": log10(point.penalty), "xref": axes["xaxis"]},
                    **{"y": point.gap.value, "yref": axes["yaxis"]},
                    ay=-28 if (point.gap.value or 0) >= beside.get(point.penalty, 0) else 28,
                    **leader,
                )


def _describe(gap: Gap) -> str:
    if gap.value is None:
        return f"No gap: {gap.reason or 'every level ends as a ground state'}"
    return f"{gap_text(gap)}{', estimated' if gap.estimated else ''}<br>d = {gap.level:,}"


def sweeps_csv(sweeps: PenaltySweeps) -> str:
    rows: list[list[object]] = [["form", "penalty", "scaled", "d", "min_gap_GHz", "error_GHz", "method"]]
    for form in sweeps.points:
        for point in (*sweeps.curve(form, False), *sweeps.curve(form, True)):
            gap = point.gap
            value, error = (None, None) if gap.value is None else (round(gap.value, 4), round(gap.error, 4))
            rows.append([form, float(point.penalty), int(point.scaled), gap.level, value, error, gap.method])
    return csv_text(rows)
