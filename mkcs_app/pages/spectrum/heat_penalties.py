"""The paper's puzzle: success against the penalty as an ideal anneal, with heat, and on the emulated chip."""

from dataclasses import dataclass, replace
from fractions import Fraction

import plotly.graph_objects as go
from markupsafe import Markup

from mkcs_app import palette
from mkcs_app.pages.spectrum.curves import request_of
from mkcs_app.pages.spectrum.heat import bath_of, heat_plan
from mkcs_app.pages.spectrum.penalty_panel import scaling_chip
from mkcs_app.pages.spectrum.settings import SCHEDULE
from mkcs_app.parts.figures.template import new_figure
from mkcs_app.shell.compute import background
from mkcs_app.shell.settings.annealer import ANNEAL_TIME, TEMPERATURE
from mkcs_app.shell.view.view import View
from mkcs_core.annealing.heat.heat_sweep import HEAT_PENALTIES, heat_sweep
from mkcs_core.csv_text import csv_text
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.hardware.embedded import Placement
from mkcs_core.progress import Progress, silent
from mkcs_core.sampling.samplers import Controls
from mkcs_core.sampling.series import Plan, run_plans
from mkcs_core.sampling.statistics import Share
from mkcs_core.wording import percent

# Each curve's name, its words in the answer, and its line.
_KINDS = {
    "ideal": ("Ideal anneal", "in an ideal anneal", palette.NEUTRAL, "dash", "circle-open"),
    "heat": ("With heat", "with heat", palette.VERDICT_COLORS["tied"], "solid", "circle"),
    "emulated": (
        "Emulated chip, with chains and noise",
        "on the emulated chip",
        palette.ACCENT,
        "solid",
        "square",
    ),
}
_FROM, _TO = HEAT_PENALTIES[:2]


@dataclass(frozen=True)
class SuccessCurves:
    """For each kind of anneal and each penalty so far: success, and the ends of its error bar."""

    points: dict[str, dict[Fraction, tuple[float, float, float]]]
    conditions: str
    running: bool
    fault: str


def emulated_sweep(plan: Plan, progress: Progress = silent) -> tuple[Share, ...]:
    plans = [replace(plan, problem=replace(plan.problem, c1=c, c2=c)) for c in HEAT_PENALTIES]
    shares: list[Share] = []
    for run in run_plans(plans):
        shares.append(run.ground)
        progress(len(shares) / len(plans), "Sampling", tuple(shares))
    return tuple(shares)


def refusal(view: View) -> str | None:
    request = replace(request_of(view), problem=replace(view.problem, c1=_FROM, c2=_FROM))
    return plan if isinstance(plan := heat_plan(request, bath_of(view)), str) else None


def compute_curves(view: View) -> SuccessCurves:
    problem, chip = replace(view.problem, c1=_FROM, c2=_FROM), scaling_chip(view)
    controls = Controls(temperature_mk=view[TEMPERATURE], anneal_us=view[ANNEAL_TIME])
    arguments = problem, view[SCHEDULE], chip, view[ANNEAL_TIME], bath_of(view)
    levels = background(heat_sweep, *arguments, label="The anneals with heat", long=True)
    plan = Plan(problem, "emulated", controls=controls, placement=Placement(chip))
    reads = background(emulated_sweep, plan, label="The emulated chip", long=True)

    def bar(success: float, error: float) -> tuple[float, float, float]:
        success = round(success, 3)  # further figures mean nothing
        return success, max(success - error, 0), min(success + error, 1)

    points = {
        "ideal": {point.penalty: bar(*point.ideal) for point in levels.latest or ()},
        "heat": {point.penalty: bar(*point.heated) for point in levels.latest or ()},
        "emulated": {
            c: (own.p, own.low, own.high) for c, own in zip(HEAT_PENALTIES, reads.latest or (), strict=False)
        },
    }
    conditions = f"{view[ANNEAL_TIME]:g} µs at {view[TEMPERATURE]:g} mK, scaled for the {CHIPS[chip].machine}"
    return SuccessCurves(
        points, conditions, levels.running or reads.running, str(levels.error or reads.error or "")
    )


def answer(curves: SuccessCurves) -> str:
    changes = [
        Markup("from {} to <b>{}</b> {}").format(
            percent(own[_FROM][0]), percent(own[_TO][0]), _KINDS[kind][1]
        )
        for kind, own in curves.points.items()
        if _FROM in own and _TO in own
    ]
    status = " More points are coming." if curves.running else f" {curves.fault}".rstrip()
    if not changes:
        return f"The chip scales the problem down to fit its penalties, and the heat stays as it is.{status}"
    start = Markup("As c goes from {} to {}, simulated success goes ").format(_FROM, _TO)
    return start + Markup(", ").join(changes) + f".{status}"


def figure(curves: SuccessCurves) -> go.Figure:
    ticks = sorted(map(float, HEAT_PENALTIES))
    result = new_figure(
        xaxis={
            "title": f"Penalty c1 = c2 = c ({curves.conditions})",
            "type": "log",
            "tickvals": ticks,
            "range": [0.14, 1.36],
        },
        yaxis={"title": "Success, simulated", "range": [0, 1.05], "tickformat": ".0%"},
        showlegend=True,
    )
    for kind, own in curves.points.items():
        name, _, color, dash, symbol = _KINDS[kind]
        rows = [own[c] for c in sorted(own)]
        result.add_scatter(
            x=[float(c) for c in sorted(own)],
            y=[p for p, _, _ in rows],
            error_y={
                "array": [high - p for p, _, high in rows],
                "arrayminus": [p - low for p, low, _ in rows],
                "width": 3,
            },
            name=name,
            mode="lines+markers+text",
            text=[f"  {percent(own[c][0])}" if c == _TO else "" for c in sorted(own)],
            textposition="middle right",
            line={"color": color, "dash": dash, "width": 3},
            marker={"size": 10, "symbol": symbol},
            hovertemplate="c = %{x}: %{y:.1%}",
            cliponaxis=False,
        )
    return result


def curves_csv(curves: SuccessCurves) -> str:
    rows = [
        [kind, float(c), *(round(value, 4) for value in own[c]), 1]
        for kind, own in curves.points.items()
        for c in sorted(own)
    ]
    return csv_text([["anneal", "penalty", "success", "low", "high", "simulated"], *rows])
