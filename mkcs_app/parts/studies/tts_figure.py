"""The paper's Figures 13 to 20: time to solution against graph size.

A lower bound is no time: drawn at its value, it would lie below measured points. So the sizes without a time
stand in a band above the scale, with a row for each series.
"""

import math
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go

from mkcs_app import palette
from mkcs_app.parts.studies.facets import (
    FORM_SYMBOLS,
    Trace,
    chip_title,
    penalty_text,
    side_by_side,
    size_axis,
)
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.qubo.forms import form_named
from mkcs_core.sampling.samplers import SAMPLERS
from mkcs_core.studies.grid import Cell
from mkcs_core.studies.results import StudyResults, TableRow
from mkcs_core.wording import microseconds, percent

_DASHES = ("solid", "dot", "dash", "dashdot")
_TRUE_RULE, _AUTHORS_RULE = "tts_us", "authors_tts_us"
# The band's share of the plot's height, for each row and at most.
_ROW_SHARE, _MOST_BAND_SHARE = 0.058, 0.45
_MARKS = {"unsolved": "triangle-up", "no reads": "x"}


@dataclass(frozen=True)
class _Curve:
    """One form at one pair of penalties. `style` numbers the penalties."""

    form: str
    penalty: str
    style: int

    @property
    def name(self) -> str:
        return f"{form_named(self.form).letter}, {self.penalty}"

    def marker(self, symbol: str) -> dict[str, Any]:
        color = palette.FORM_COLORS[form_named(self.form).kind]
        hollow = "-open" if self.style else ""
        return {"symbol": symbol + hollow, "size": 8, "color": color, "line": {"width": 1.3, "color": color}}


def tts_figure(results: StudyResults, cells: list[Cell], *, authors_rule: bool = False) -> go.Figure:
    """With `authors_rule`, each chip has a second plot, counted as the authors' scripts count."""
    rules = (_TRUE_RULE, _AUTHORS_RULE) if authors_rule else (_TRUE_RULE,)
    penalties = list(dict.fromkeys(map(penalty_text, cells)))
    curves = {c: _Curve(c.form, penalty_text(c), penalties.index(penalty_text(c))) for c in cells}
    times = [time for cell in cells for rule in rules if (time := results.by_cell[cell][rule])] or [20, 2e4]
    top = math.log10(max(times)) + 0.2
    bottom = min(math.log10(min(times)) - 0.2, math.floor(top) - 1.1)
    in_band = list(dict.fromkeys(curves.values()))
    band_share = min(_ROW_SHARE * len(in_band), _MOST_BAND_SHARE)
    step = (top - bottom) * band_share / (1 - band_share) / len(in_band)
    heights = {curve: 10 ** (top + step * (place + 0.5)) for place, curve in enumerate(in_band)}

    facets = []
    for topology in dict.fromkeys(cell.topology for cell in cells):
        rows: dict[_Curve, dict[int, TableRow]] = {curve: {} for curve in in_band}
        for cell in cells:
            if cell.topology == topology and results.by_cell[cell]["done"]:
                rows[curves[cell]][cell.n] = results.by_cell[cell]
        for rule in rules:
            traces = [_line(curve, rows[curve], rule) for curve in in_band]
            traces += [mark for curve in in_band for mark in _marks(curve, rows[curve], rule, heights[curve])]
            facets.append((_title(results, topology, rule if authors_rule else None), traces))
    used = {trace["name"] for _, traces in facets for trace in traces}
    facets[-1][1].extend(_key(name) for name in _MARKS if name in used)

    powers = [10.0**power for power in range(math.ceil(bottom), math.floor(top) + 1)]
    y_axis = {
        "title": f"{'Simulated' if results.simulated else 'Measured'} TTS, k = {cells[0].k}",
        "type": "log",
        "range": [bottom, top + step * len(in_band)],
        "tickvals": [*powers, 10 ** (top + step * len(in_band) / 2)],
        "ticktext": [*(microseconds(power, largest_unit="s") for power in powers), "no time"],
    }
    band = {"type": "rect", "xref": "paper", "yref": "paper", "x0": 0, "x1": 1, "y0": 1 - band_share, "y1": 1}
    band |= {"fillcolor": palette.NEUTRAL, "opacity": 0.13, "line": {"width": 0}, "layer": "below"}
    x_axis = size_axis(results.grid.n, cells[0])
    if authors_rule:  # twice the plots, at half the width
        x_axis |= {"title": f"n, p = {cells[0].p:g}", "nticks": 4}
    return side_by_side(facets, x_axis, y_axis, shapes=[band])


def _title(results: StudyResults, topology: str | None, rule: str | None) -> str:
    if rule == _AUTHORS_RULE:
        return "authors’ rule"
    if topology is None:
        return SAMPLERS[results.grid.sampler].title
    return f"{CHIPS[topology].title}: true" if rule else chip_title(topology)


def _line(curve: _Curve, rows: dict[int, TableRow], rule: str) -> Trace:
    def hover(n: int, row: TableRow) -> str:
        if not row[rule]:
            return ""
        counted = "counted at the lowest energy seen" if rule == _AUTHORS_RULE else _hits(row)
        return f"{curve.name}, n = {n}<br>median {microseconds(row[rule])}<br>{counted}<br>{_graphs(row)}"

    return {
        "type": "scatter",
        "name": curve.name,
        "mode": "lines+markers",
        "x": list(rows) or [None],
        "y": [row[rule] for row in rows.values()] or [None],
        "line": {
            "color": palette.FORM_COLORS[form_named(curve.form).kind],
            "dash": _DASHES[curve.style % len(_DASHES)],
        },
        "marker": curve.marker(FORM_SYMBOLS[form_named(curve.form).kind]),
        "hoverinfo": "text",
        "hovertext": [hover(n, row) for n, row in rows.items()],
    }


def _marks(curve: _Curve, rows: dict[int, TableRow], rule: str, height: float) -> list[Trace]:
    """The curve's row of the band."""
    unseen = {
        n: f"more than {microseconds(row['tts_above_us'])}<br>{_hits(row)}<br>{_graphs(row)}"
        for n, row in rows.items()
        if row["tts_above_us"] and rule == _TRUE_RULE
    }
    failed = {
        n: f"no embedding found, or no proved optimum<br>{_graphs(row)}"
        for n, row in rows.items()
        if row["failed"] == row["done"]
    }
    return [
        {
            "type": "scatter",
            "name": name,
            "mode": "markers",
            "showlegend": False,
            "legendgroup": curve.name,
            "x": list(hovers),
            "y": [height] * len(hovers),
            "marker": curve.marker(symbol),
            "hoverinfo": "text",
            "hovertext": [f"{curve.name}, n = {n}<br>{text}" for n, text in hovers.items()],
        }
        for (name, symbol), hovers in zip(_MARKS.items(), (unseen, failed), strict=True)
        if hovers
    ]


def _key(name: str) -> Trace:
    marker = {"symbol": _MARKS[name], "size": 10, "color": palette.NEUTRAL}
    return {"type": "scatter", "name": name, "mode": "markers", "x": [None], "y": [None], "marker": marker}


def _hits(row: TableRow) -> str:
    return f"{percent(row['p_ground'], 2)} of reads at the optimum; never seen on {row['missed']}"


def _graphs(row: TableRow) -> str:
    return f"{row['done'] - row['failed']} of {row['planned']} graphs sampled"
