"""What the three studies' figures share: plots side by side on one scale, and one look for each form."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import plotly.graph_objects as go

from mkcs_app.parts.figures.template import new_figure
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.penalty import format_penalty
from mkcs_core.studies.grid import Cell

Trace = dict[str, Any]

FORM_SYMBOLS = {"nonlinear": "circle", "linear": "square", "custom": "diamond"}
_GUTTER = 0.025


def side_by_side(
    facets: Sequence[tuple[str, list[Trace]]], x_axis: dict[str, Any], y_axis: dict[str, Any], **layout: Any
) -> go.Figure:
    """One plot for each (title, traces). Traces of one name share an entry in the legend."""
    traces, titles, named = [], [], set()
    width = (1 + _GUTTER) / len(facets)
    for place, (title, own) in enumerate(facets):
        suffix = str(place + 1) if place else ""
        domain = [place * width, min((place + 1) * width - _GUTTER, 1)]
        layout[f"xaxis{suffix}"] = x_axis | {"domain": domain, "anchor": "y"}
        titles.append(
            {
                "text": f"<b>{title}</b>",
                "x": sum(domain) / 2,
                "y": 1,
                "xanchor": "center",
                "yanchor": "bottom",
            }
            | {"xref": "paper", "yref": "paper", "showarrow": False}
        )
        for trace in own:
            listed = trace.get("showlegend", True) and trace["name"] not in named
            named |= {trace["name"]} if listed else set()
            traces.append(
                {"legendgroup": trace["name"]} | trace | {"xaxis": f"x{suffix}", "showlegend": listed}
            )
    legend = {
        "yref": "container",
        "y": 0,
        "yanchor": "bottom",
        "x": 0.5,
        "xanchor": "center",
        "traceorder": "normal",
    }
    return new_figure(*traces, yaxis=y_axis, annotations=titles, legend=legend, margin={"t": 28}, **layout)


def size_axis(sizes: Sequence[int], cell: Cell) -> dict[str, Any]:
    """The whole grid's range, so that points arrive in a picture that keeps still."""
    margin = max(0.06 * (sizes[-1] - sizes[0]), 0.5)
    ticks = {"tickvals": list(sizes)} if len(sizes) <= 6 else {"nticks": 8}
    return {
        "title": f"n in G(n, {cell.p:g})",
        "range": [sizes[0] - margin, sizes[-1] + margin],
    } | ticks


def chip_title(topology: str) -> str:
    return f"{CHIPS[topology].title} ({CHIPS[topology].machine})"


def penalty_text(cell: Cell) -> str:
    c1, c2 = (format_penalty(c or Fraction(1)) for c in (cell.c1, cell.c2))
    return f"c = {c1}" if c1 == c2 else f"c1 = {c1}, c2 = {c2}"
