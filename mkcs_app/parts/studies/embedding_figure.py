"""The paper's Figures 5 to 12: qubits against graph size, with the failures counted along the top."""

import plotly.graph_objects as go

from mkcs_app import palette
from mkcs_app.parts.studies.facets import FORM_SYMBOLS, Trace, chip_title, side_by_side, size_axis
from mkcs_core.qubo.forms import form_named
from mkcs_core.studies.experiments.embedding_study import FAILURES
from mkcs_core.studies.grid import Cell
from mkcs_core.studies.results import StudyResults, TableRow


def embedding_figure(results: StudyResults, cells: list[Cell]) -> go.Figure:
    rows = [results.by_cell[cell] for cell in cells]
    highest = max((row["mean"] + (row["std"] or 0) for row in rows if row["embedded"]), default=100)
    forms = list(dict.fromkeys(cell.form for cell in cells))
    facets = []
    for topology in results.grid.topology:
        traces = []
        for place, form in enumerate(forms):
            series = {c: results.by_cell[c] for c in cells if (c.topology, c.form) == (topology, form)}
            height = highest * (1.08 + 0.11 * place)
            traces += [_means(form, series, results), *_failures(form, series, results, height)]
        facets.append((chip_title(topology), traces))
    top = highest * (1.08 + 0.11 * len(forms) if any(row["failed"] for row in rows) else 1.06)
    y_axis = {"title": f"Qubits for k = {cells[0].k} (mean ± s.d.)", "range": [0, top]}
    return side_by_side(facets, size_axis(results.grid.n, cells[0]), y_axis)


def _means(form: str, series: dict[Cell, TableRow], results: StudyResults) -> Trace:
    points, color = (
        {cell: row for cell, row in series.items() if row["embedded"]},
        palette.FORM_COLORS[form_named(form).kind],
    )
    return {
        "type": "scatter",
        "name": form_named(form).full_title,
        "mode": "lines+markers",
        "x": [cell.n for cell in points] or [None],
        "y": [row["mean"] for row in points.values()] or [None],
        "error_y": {"array": [row["std"] for row in points.values()], "color": color, "thickness": 1.4},
        "line": {"color": color},
        "marker": {"symbol": FORM_SYMBOLS[form_named(form).kind], "size": 8},
        "hoverinfo": "text",
        "hovertext": [
            f"{form_named(form).full_title}, n = {cell.n}<br>{row['mean']:,.0f}"
            + ("" if row["std"] is None else f" ± {row['std']:,.0f}")
            + f" qubits, longest chain {row['mean_max_chain']:.1f}"
            + f"<br>{row['done']} of {row['planned']} runs made"
            + _time_limit(results, cell)
            for cell, row in points.items()
        ],
    }


def _failures(form: str, series: dict[Cell, TableRow], results: StudyResults, height: float) -> list[Trace]:
    """A cross where some run showed a failure, and an hourglass where our time limit stopped them all."""
    failed = {cell: row for cell, row in series.items() if row["failed"]}
    stopped = {cell: row for cell, row in failed.items() if row["failed"] == row["timed_out"]}
    crossed = {cell: row for cell, row in failed.items() if cell not in stopped}
    return [
        {
            "type": "scatter",
            "name": f"{form_named(form).letter}: {name}",
            "mode": "markers+text",
            "legendrank": 2000,
            "x": [cell.n for cell in rows],
            "y": [height] * len(rows),
            "text": [str(row["failed"]) for row in rows.values()],
            "textposition": "top center",
            "cliponaxis": False,
            "marker": {"symbol": symbol, "size": 10, "color": palette.FORM_COLORS[form_named(form).kind]},
            "hoverinfo": "text",
            "hovertext": [
                f"{form_named(form).full_title}, n = {cell.n}: "
                f"{row['failed']} of {row['done']} runs found none<br>"
                + ", ".join(f"{row[kind]} {kind.replace('_', ' ')}" for kind in FAILURES if row[kind])
                + _time_limit(results, cell)
                for cell, row in rows.items()
            ],
        }
        for name, symbol, rows in (("runs that failed", "x", crossed), ("out of time", "hourglass", stopped))
        if rows
    ]


def _time_limit(results: StudyResults, cell: Cell) -> str:
    seconds = min(trial.task.time_limit or 0 for trial, _ in results.finished(cell))
    return f"<br>our time limit: {seconds:,g} s"
