"""The row of choices above the figure, and the toolbar under it."""

from functools import partial

import streamlit as st

from mkcs_app.pages.studies.notes import NOTES
from mkcs_app.pages.studies.python import python_lines
from mkcs_app.pages.studies.settings import (
    AUTHORS_RULE,
    CUSTOM_GRIDS,
    EXACT,
    FIGURE,
    SOURCE,
    STUDY,
    custom_grid,
    grid_fields,
)
from mkcs_app.pages.studies.sources import Shown, show_file_opener
from mkcs_app.parts.layout import prose, toolbar
from mkcs_app.parts.python_lines import as_python
from mkcs_app.parts.studies.panels import has_authors_rule, panels_of
from mkcs_app.shell.settings.shared import PRESENT
from mkcs_app.shell.view.controls import segmented, select, toggle
from mkcs_app.shell.view.state import change
from mkcs_app.shell.view.view import View
from mkcs_app.text import markdown_text
from mkcs_core.annealing.schedules.curves import SCHEDULES
from mkcs_core.errors import MkcsError
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.qubo.forms import FORMS
from mkcs_core.sampling.samplers import SAMPLERS
from mkcs_core.studies.grid import GRID_FLAGS, StudyGrid
from mkcs_core.studies.journal import results_text
from mkcs_core.studies.plan import tasks_of
from mkcs_core.studies.results import StudyResults, rows_csv

_EXACT_HELP = "Take every graph, weighted by its probability, instead of a random sample."
_RULE_HELP = "Also count as the authors do: at the lowest energy seen, whether or not it is the optimum."
_FIELD_LABELS = {
    "k": "Colours k",
    "form": "Forms (empty: the paper's)",
    "n": "Vertices n",
    "p": "Edge probabilities p",
    "c1": "Edge penalties c1",
    "c2": "c2 (empty: the paper's)",
    "topology": "Chips",
    "graphs": "Graphs in each cell",
    "seed": "Seed of the first graph",
    "schedule": "Schedule",
    "runs": "Runs on each graph",
    "sampler": "Sampler",
    "reads": "Reads",
    "time_limit": "Seconds for one search",
}
_CHOICES = {
    "form": ", ".join(FORMS),
    "topology": ", ".join(CHIPS),
    "schedule": ", ".join(SCHEDULES),
    "sampler": ", ".join(name for name, sampler in SAMPLERS.items() if sampler.simulated),
}


def show_choices(view: View, shown: Shown | None) -> str:
    """Gives the name of the panel to draw."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        segmented(view, STUDY, "Study", label_visibility="collapsed")
        select(view, SOURCE, "Results", label_visibility="collapsed", filter_mode=None, width=205)
        panel = _choose_panel(view, shown.results.grid) if shown else ""
        if view[STUDY] == "gap" and view[SOURCE] != "file":
            toggle(view, EXACT, "Exact weights", help=None if view[PRESENT] else _EXACT_HELP)
        if shown and has_authors_rule(shown.results):
            toggle(view, AUTHORS_RULE, "Authors’ rule", help=None if view[PRESENT] else _RULE_HELP)
    return panel


def _choose_panel(view: View, grid: StudyGrid) -> str:
    """Not a bound control, because the choices depend on the grid."""
    panels = panels_of(grid)
    st.session_state.study_panel = chosen = view[FIGURE] if view[FIGURE] in panels else next(iter(panels))
    st.selectbox(
        "Figure",
        list(panels),
        format_func={name: panel.title for name, panel in panels.items()}.__getitem__,
        key="study_panel",
        on_change=lambda: change({FIGURE: st.session_state.study_panel or ""}),
        label_visibility="collapsed",
        filter_mode=None,
        width=265,
    )
    return chosen


def show_toolbar(view: View, shown: Shown | None, panel: str) -> None:
    with toolbar():
        with st.popover("The mathematics"):
            st.markdown(NOTES[view[STUDY]])
        with st.popover("Custom grid"):
            _grid_form(view[CUSTOM_GRIDS[view[STUDY]]])
        if shown:
            with st.popover("Open"):
                show_file_opener("A results file (.jsonl)")
            with st.popover("Download"):
                _downloads(shown.results)
        as_python(python_lines(view, shown, panel))


def _grid_form(grid: StudyGrid) -> None:
    fields = grid_fields(grid)
    keys = {name: f"grid-{hash(grid)}-{name}" for name in fields}  # a new grid, as after Back, refills them

    def apply() -> None:
        try:
            edited = custom_grid(grid.study, {name: st.session_state[key] for name, key in keys.items()})
            tasks_of(edited)
        except MkcsError as error:
            st.session_state.grid_error = (grid, str(error))
        else:
            st.session_state.grid_error = None
            change({CUSTOM_GRIDS[grid.study]: edited, SOURCE: "custom"})

    with st.form("custom-grid", border=False, width=640):
        columns = st.columns(3)
        for place, (name, text) in enumerate(fields.items()):
            columns[3 * place // len(fields)].text_input(
                _FIELD_LABELS[name], text, key=keys[name], help=_CHOICES.get(name)
            )
        with st.container(horizontal=True, vertical_alignment="center"):
            st.form_submit_button("Use this grid", on_click=apply, type="primary")
            st.caption("Separate the values of an axis with commas.")
    refused, message = st.session_state.get("grid_error") or (None, "")
    if refused == grid:
        st.warning(markdown_text(message))


def _downloads(results: StudyResults) -> None:
    study = results.grid.study
    button = partial(st.download_button, on_click="ignore", disabled=not results.tasks_done)
    button("Every trial (CSV)", lambda: rows_csv(results.rows()), f"{study}.csv", "text/csv")
    button(
        "Summary of each cell (CSV)", lambda: rows_csv(results.summary()), f"{study}-summary.csv", "text/csv"
    )
    button("Results file (JSON lines)", partial(results_text, results), f"{study}.jsonl", "application/jsonl")
    prose("To run this grid from a shell, or to go on from the results file in the folder “results”:")
    st.code(command_line(results.grid), language=None, wrap_lines=True, width=460)
    if results.starts:
        start = results.starts[-1]
        versions = ", ".join(f"{name} {version}" for name, version in start.versions.items())
        st.caption(markdown_text(f"Started {start.started[:10]} with {versions}."[:400]), width=460)


def command_line(grid: StudyGrid) -> str:
    options = [
        f"{'-' if len(name) == 1 else '--'}{name.replace('_', '-')} {text}"
        for name, text in grid_fields(grid).items()
        if text
    ]
    flags = [f"--{name.replace('_', '-')}" for name in GRID_FLAGS if getattr(grid, name)]
    return " ".join(["mkcs study", grid.study, *options, *flags, "--out results"])
