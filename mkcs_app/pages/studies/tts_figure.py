"""The paper's Figures 13 to 20: time to solution against graph size."""

import math

import plotly.graph_objects as go

from mkcs_app import palette
from mkcs_app.pages.studies.facets import (
    FORM_SYMBOLS,
    Trace,
    chip_title,
    penalty_text,
    side_by_side,
    size_axis,
)
from mkcs_core.qubo.forms import FORMS
from mkcs_core.sampling.samplers import SAMPLERS
from mkcs_core.studies.grid import Cell
from mkcs_core.studies.results import StudyResults, TableRow
from mkcs_core.wording import microseconds

_DASHES = ("solid", "dot", "dash", "dashdot")
_TICKS = {10.0**power: microseconds(10.0**power, largest_unit="s") for power in range(9)}


def tts_figure(results: StudyResults, cells: list[Cell]) -> go.Figure:
    times = [time for cell in cells if (time := _height(results.by_cell[cell]))] or [20, 2e4]
    low, high = math.log10(min(times)) - 0.25, math.log10(max(times)) + 0.6
    penalties = list(dict.fromkeys(map(penalty_text, cells)))
    facets = []
    for topology in dict.fromkeys(cell.topology for cell in cells):
        series: dict[tuple[str, str], dict[int, TableRow]] = {}
        for cell in (cell for cell in cells if cell.topology == topology):
            series.setdefault((cell.form, penalty_text(cell)), {})[cell.n] = results.by_cell[cell]
        # Bounds often coincide, so each series stands a little to one side.
        step = 0.014 * max(results.grid.n[-1] - results.grid.n[0], 1)
        traces = [
            _line(form, penalty, penalties.index(penalty), rows, (place - (len(series) - 1) / 2) * step)
            for place, ((form, penalty), rows) in enumerate(series.items())
        ]
        traces += _keys(list(series.values()), 10 ** (high - 0.3))
        facets.append((chip_title(topology) if topology else SAMPLERS[results.grid.sampler].title, traces))
    y_axis = {
        "title": f"{'Simulated' if results.simulated else 'Measured'} TTS, k = {cells[0].k} (median)",
        "type": "log",
        "range": [min(low, math.floor(high) - 1.1), high],
        "tickvals": list(_TICKS),
        "ticktext": list(_TICKS.values()),
    }
    return side_by_side(facets, size_axis(results.grid.n, cells[0]), y_axis)


def _height(row: TableRow) -> float | None:
    height: float | None = row["tts_us"] or row["tts_above_us"]
    return height


def _line(form: str, penalty: str, style: int, series: dict[int, TableRow], shift: float) -> Trace:
    name, hollow = f"{FORMS[form].letter}, {penalty}", "-open" if style else ""
    blank = (None, None, FORM_SYMBOLS[form] + hollow, 8, "")
    points: list[tuple[float | None, float | None, str, int, str]] = []
    for n, row in series.items():
        if not (height := _height(row)):
            continue
        # A line down to a lower bound, or along several, would suggest that the time stops growing.
        if not row["tts_us"] and points and height <= (points[-1][1] or 0):
            points.append(blank)
        symbol, size = (FORM_SYMBOLS[form], 8) if row["tts_us"] else ("triangle-up", 11)
        hover = (
            f"{name}, n = {n}<br>{'' if row['tts_us'] else 'more than '}{height:,.0f} µs<br>"
            f"{row['p_ground']:.2%} of reads at the optimum<br>"
            f"{row['done']} of {row['planned']} graphs run; optimum never seen on {row['missed']}"
        )
        points.append((n + shift, height, symbol + hollow, size, hover))
    x, y, symbols, sizes, hovers = zip(*points or [blank], strict=True)
    color = palette.FORM_COLORS[form]
    return {
        "type": "scatter",
        "name": name,
        "mode": "lines+markers",
        "x": x,
        "y": y,
        "line": {"color": color, "dash": _DASHES[style % len(_DASHES)]},
        "marker": {"symbol": symbols, "size": sizes, "opacity": 1, "line": {"width": 1.5, "color": color}},
        "hoverinfo": "text",
        "hovertext": hovers,
    }


def _keys(all_series: list[dict[int, TableRow]], height: float) -> list[Trace]:
    """The legend's entry for bounds, and a count of the runs that could not be sampled at all."""
    failed: dict[int, int] = {}
    for n, row in (entry for series in all_series for entry in series.items() if entry[1]["failed"]):
        failed[n] = failed.get(n, 0) + row["failed"]
    common = {"type": "scatter", "legendrank": 2000}
    bound = {"symbol": "triangle-up", "size": 11, "color": palette.NEUTRAL}
    keys = [common | {"name": "lower bound", "mode": "markers", "x": [None], "y": [None], "marker": bound}]
    crosses = {
        "name": "not sampled",
        "mode": "markers+text",
        "x": list(failed),
        "y": [height] * len(failed),
        "text": list(map(str, failed.values())),
        "textposition": "top center",
        "cliponaxis": False,
        "marker": {"symbol": "x", "size": 10, "color": palette.NEUTRAL},
        "hovertemplate": "n = %{x}: %{text} runs had no embedding or no proved optimum<extra></extra>",
    }
    return [*keys, common | crosses] if failed else keys
