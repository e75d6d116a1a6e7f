"""The figures that a study's results can be shown as."""

from dataclasses import dataclass

import plotly.graph_objects as go

from mkcs_app.parts.studies.embedding_figure import embedding_figure
from mkcs_app.parts.studies.gap_figure import gap_figure
from mkcs_app.parts.studies.tts_figure import tts_figure
from mkcs_core.memory import remembered
from mkcs_core.studies.grid import Cell, StudyGrid
from mkcs_core.studies.results import StudyResults

TESTS = "tests"

_FIGURES = {"gap": gap_figure, "embedding": embedding_figure, "tts": tts_figure}
_IN_THE_PAPER = {
    ("gap", "k:1;n:5"): "1–2",
    ("gap", "k:2;n:5"): "3–4",
    ("embedding", "k:1;p:0.25"): "5–6",
    ("embedding", "k:1;p:0.75"): "7–8",
    ("embedding", "k:2;p:0.5"): "9–10",
    ("embedding", "k:5;p:0.25"): "11–12",
    ("tts", "k:2;p:0.25"): "13–16",
    ("tts", "k:2;p:0.75"): "17–20",
}


@dataclass(frozen=True)
class FigurePanel:
    title: str
    cells: list[Cell]


@remembered
def panels_of(grid: StudyGrid) -> dict[str, FigurePanel]:
    """A panel for each value of the axes that a figure cannot hold, by its name in links."""
    panels: dict[str, FigurePanel] = {}
    for cell in grid.cells():
        name = f"k:{cell.k};" + (f"n:{cell.n}" if grid.study == "gap" else f"p:{cell.p!r}")
        numbers = _IN_THE_PAPER.get((grid.study, name))
        title = name.replace(":", " = ").replace(";", ", ") + (f" (Figures {numbers})" if numbers else "")
        panels.setdefault(name, FigurePanel(title, [])).cells.append(cell)
    return panels | ({TESTS: FigurePanel("Hypothesis tests (Table 1)", [])} if grid.study == "gap" else {})


@remembered
def panel_figure(results: StudyResults, name: str, presenting: bool, authors_rule: bool) -> go.Figure:
    """`presenting` only keeps the cached figures apart, because showing one sets its type size."""
    return study_figure(results, name, authors_rule)


def study_figure(results: StudyResults, name: str, authors_rule: bool = False) -> go.Figure:
    cells = panels_of(results.grid)[name].cells
    if authors_rule and has_authors_rule(results):
        return tts_figure(results, cells, authors_rule=True)
    return _FIGURES[results.grid.study](results, cells)


def has_authors_rule(results: StudyResults) -> bool:
    return any(row.get("authors_tts_us") for row in results.by_cell.values())
