"""The paper's Figures 1 to 4: boxes of the minimum gap against the penalties."""

from dataclasses import replace
from fractions import Fraction

import plotly.graph_objects as go

from mkcs_app import palette
from mkcs_app.parts.studies.facets import Trace, side_by_side
from mkcs_core.annealing.results import GAP_TOLERANCE
from mkcs_core.penalty import format_penalty
from mkcs_core.qubo.forms import form_named
from mkcs_core.studies.grid import Cell
from mkcs_core.studies.results import StudyResults, TableRow
from mkcs_core.wording import with_error

_MISHAPS = ("estimated", "unconverged", "no_gap", "too_large")
_BOX = {"lowerfence": "min", "q1": "q1", "median": "median", "q3": "q3", "upperfence": "max"}


def gap_figure(results: StudyResults, cells: list[Cell]) -> go.Figure:
    forms = list(dict.fromkeys(cell.form for cell in cells))
    penalties = list(dict.fromkeys((cell.c1, cell.c2) for cell in cells))
    both_vary = len({c2 for _, c2 in penalties}) > 1
    width = 0.8 / len(forms)

    def place(cell: Cell) -> float:
        """Beside the other form's box if there is one, and otherwise on its tick."""
        here = [form for form in forms if replace(cell, form=form) in cells]
        return penalties.index((cell.c1, cell.c2)) + (here.index(cell.form) - (len(here) - 1) / 2) * width

    facets = []
    for p in results.grid.p:
        traces = []
        for form in forms:
            drawn = [
                c for c in cells if (c.p, c.form) == (p, form) and results.by_cell[c]["mean"] is not None
            ]
            traces += _boxes(results, form, {cell: place(cell) for cell in drawn}, width)
        facets.append((f"G({cells[0].n}, {p:g}), k = {cells[0].k}", traces))
    x_axis = {
        "title": "c1 (top row), c2" if both_vary else "Penalty c1",
        "tickvals": list(range(len(penalties))),
        "ticktext": ["<br>".join(_texts(pair if both_vary else pair[:1])) for pair in penalties],
        "tickangle": 0,
        "range": [-0.6, len(penalties) - 0.4],
        "showgrid": False,
    }
    y_axis = {"title": "Minimum gap Δ<sub>min</sub> (GHz)"} | (
        {} if results.tasks_done else {"range": [0, 2.5]}
    )
    return side_by_side(facets, x_axis, y_axis)


def _texts(penalties: tuple[Fraction | None, ...]) -> list[str]:
    return [format_penalty(penalty) for penalty in penalties if penalty]


def _mean_text(row: TableRow) -> str:
    error = max(row["mean_error"], GAP_TOLERANCE)  # the exact gaps in the mean are no better
    return with_error(row["mean"], error) if row["estimated"] else f"{row['mean']:.3f}"


def _boxes(results: StudyResults, form: str, places: dict[Cell, float], width: float) -> list[Trace]:
    """As in the paper: median, quartiles, whiskers to the extremes, and a diamond at the mean."""
    rows, color = [results.by_cell[cell] for cell in places], palette.FORM_COLORS[form_named(form).kind]
    estimated = any(row["estimated"] for row in rows)
    boxes = {
        "type": "box",
        "name": form_named(form).full_title + (", with estimates" if estimated else ""),
        "x": list(places.values()),
        **{part: [row[statistic] for row in rows] for part, statistic in _BOX.items()},
        "width": 0.82 * width,
        "line": {"color": color, "width": 1.6},
        "fillcolor": palette.translucent(color, 0.22 if form == "nonlinear" else 0.08),
        "hoverinfo": "skip",
    }
    things = "classes" if results.grid.exact else "graphs"
    means = {
        "type": "scatter",
        "name": "mean",
        "mode": "markers",
        "legendrank": 2000,
        "x": list(places.values()) if rows else [None],
        "y": [row["mean"] for row in rows] or [None],
        "marker": {"symbol": "diamond", "size": 9, "color": "#1a2233", "line": {"color": "#fff", "width": 1}},
        "error_y": {"array": [row["mean_error"] or None for row in rows], "color": color, "thickness": 1.4},
        "hoverinfo": "text",
        "hovertext": [
            f"{form_named(form).full_title}, (c1, c2) = ({', '.join(_texts((cell.c1, cell.c2)))})<br>"
            f"mean {_mean_text(row)} GHz, median {row['median']:.3f}<br>"
            f"from {row['min']:.3f} to {row['max']:.3f}<br>{row['done']} of {row['planned']} {things}"
            + "".join(f", {row[name]} {name.replace('_', ' ')}" for name in _MISHAPS if row[name])
            for cell, row in zip(places, rows, strict=True)
        ],
    }
    return [boxes, means] if rows else [means]
