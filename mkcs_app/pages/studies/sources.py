"""Where the page's results come from: the package, a run of its own, or the viewer's file."""

from dataclasses import dataclass

import streamlit as st

from mkcs_app.pages.studies import live_runs
from mkcs_app.pages.studies.settings import CUSTOM_GRIDS, EXACT, SOURCE, STUDY, check_page_size
from mkcs_app.parts.layout import caption
from mkcs_app.shell.compute import compute
from mkcs_app.shell.view.state import change
from mkcs_app.shell.view.view import View
from mkcs_app.text import markdown_text
from mkcs_core.cores import study_workers
from mkcs_core.errors import MkcsError
from mkcs_core.studies.grid import StudyGrid
from mkcs_core.studies.journal import read_results
from mkcs_core.studies.plan import estimate_seconds, tasks_of
from mkcs_core.studies.presets import study_grid
from mkcs_core.studies.results import StudyResults
from mkcs_core.studies.stored_results import stored_results

_START_UP_SECONDS = 2.0


@dataclass(frozen=True)
class Shown:
    """Results and a word for their origin. If `runnable`, the page may compute what they lack."""

    results: StudyResults
    origin: str
    runnable: bool = False


def chosen_results(view: View) -> Shown | None:
    """None while the viewer has yet to open a file of this study."""
    study, source = view[STUDY], view[SOURCE]
    exact = study == "gap" and view[EXACT]
    if source == "stored":
        return Shown(stored_results(study, exact=exact), "Stored")
    if source == "file":
        opened: Shown | None = st.session_state.get(f"opened-study-{study}")
        return opened
    grid = view[CUSTOM_GRIDS[study]] if source == "custom" else study_grid(study, source)
    grid = grid.changed({"exact": True}) if exact else grid
    return Shown(live_runs.results_so_far(grid, _attempt(grid)), "Computed here", runnable=True)


def show_status(shown: Shown) -> None:
    """One row: what the results cover, or the means to compute the rest."""
    results = shown.results
    if shown.runnable and results.pending:
        outcome = compute(
            live_runs.run_from_page,
            results.grid,
            _attempt(results.grid),
            label="Study",
            seconds=_START_UP_SECONDS + estimate_seconds(results.pending, study_workers()),
            variant=live_runs.restarts[results.grid],
        )
        if outcome.value:  # it ended during this run of the page, or its results have since been deleted
            live_runs.restarts[results.grid] += 1
            st.rerun()
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        if shown.runnable:
            shared = _attempt(results.grid) == live_runs.SHARED
            label = "Run again" if shared else "Discard and run again"
            st.button(label, on_click=_run_again, args=(results.grid,))
        caption(f"{shown.origin}{results.label}: {results.coverage()}.")


def _attempt(grid: StudyGrid) -> str:
    attempts: dict[StudyGrid, str] = st.session_state.setdefault("study_attempts", {})
    return attempts.get(grid, live_runs.SHARED)


def _run_again(grid: StudyGrid) -> None:
    attempt = live_runs.next_attempt(grid, _attempt(grid))
    st.session_state.study_attempts[grid] = attempt


def show_file_opener(label: str) -> None:
    def open_file() -> None:
        st.session_state.study_file_error = None
        if upload := st.session_state.study_file:
            try:
                results = read_results(upload.getvalue())
                check_page_size(results.grid)
                tasks_of(results.grid)  # planning can refuse a grid too
            except MkcsError as error:
                st.session_state.study_file_error = str(error)
            else:
                st.session_state[f"opened-study-{results.grid.study}"] = Shown(results, upload.name[:60])
                change({STUDY: results.grid.study, SOURCE: "file"})

    st.file_uploader(label, key="study_file", on_change=open_file)
    if st.session_state.get("study_file") and (message := st.session_state.get("study_file_error")):
        st.warning(markdown_text(message))
