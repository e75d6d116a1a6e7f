"""The Settings and Download popovers."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from mkcs_app.pages.spectrum.curves import SpectrumResults
from mkcs_app.pages.spectrum.export import animation_html
from mkcs_app.pages.spectrum.penalty_panel import PenaltySweeps, sweeps_csv
from mkcs_app.pages.spectrum.settings import (
    BATH_COUPLING,
    ENERGY_AXIS,
    EPSILON,
    PANEL,
    PAUSE_TIME,
    SCALING,
    SCHEDULE,
)
from mkcs_app.shell.settings.annealer import ANNEAL_TIME, TEMPERATURE
from mkcs_app.shell.view.controls import number_box, segmented
from mkcs_app.shell.view.state import change
from mkcs_app.shell.view.view import View
from mkcs_app.text import markdown_text
from mkcs_core.annealing.schedules.curves import SCHEDULES
from mkcs_core.annealing.schedules.files import parse_schedule
from mkcs_core.annealing.tables import dynamics_csv, spectrum_csv
from mkcs_core.errors import MkcsError

# Its label, what makes it, its file name and its media type.
Download = tuple[str, Callable[[], str], str, str]

_UPLOADED = "uploaded"


def settings(view: View) -> None:
    _schedule_choice(view)
    _schedule_upload()
    if view[PANEL] == "heat":
        _heat_settings(view)
    else:
        meaning = "Levels that end within ε of the lowest count as ground."
        number_box(view, EPSILON, "ε (GHz)", step=0.1, format="%g", help=meaning)
    segmented(
        view,
        SCALING,
        "Hardware scaling",
        help="Multiply the problem so that it just fits this machine's ranges of h and J, as a QPU does.",
    )
    if view[PANEL] != "heat":
        segmented(view, ENERGY_AXIS, "Energies")


def _heat_settings(view: View) -> None:
    left, right = st.columns(2)
    with left:
        number_box(view, TEMPERATURE, "Temperature (mK)", step=1.0, format="%g")
        meaning = "How strongly the heat acts. It is known to about a factor of ten."
        number_box(view, BATH_COUPLING, "Bath coupling κ", step=0.01, format="%g", help=meaning)
    with right:
        number_box(view, ANNEAL_TIME, "Anneal time (µs)", step=10.0, format="%g")
        number_box(view, PAUSE_TIME, "Pause (µs)", step=10.0, format="%g")


def anneal_downloads(
    view: View, own: SpectrumResults, other: SpectrumResults | None, names: tuple[str, str]
) -> list[Download]:
    files: list[Download] = []
    for curves, whose, prefix in ((own, "", ""), (other, "Compared problem: ", "compared-")):
        if curves and curves.spectrum and (curves.spectrum.gap.estimated or not curves.spectrum.coarse):
            label = f"{whose}Levels and gaps{', estimated' if curves.spectrum.gap.estimated else ''} (CSV)"
            files.append((label, partial(spectrum_csv, curves.spectrum), f"{prefix}spectrum.csv", "text/csv"))
        if curves and curves.anneals and not curves.waiting:
            table = partial(dynamics_csv, curves.anneals)
            files.append(
                (f"{whose}Success and populations (CSV)", table, f"{prefix}dynamics.csv", "text/csv")
            )
    if own.spectrum and not own.waiting and not (other and other.waiting):
        page = partial(animation_html, view, own, other, names)
        files.append(("The animation, for offline use (HTML)", page, "spectrum.html", "text/html"))
    return files


def penalty_downloads(sweeps: PenaltySweeps) -> list[Download]:
    table = (
        "Gaps against the penalty (CSV)",
        partial(sweeps_csv, sweeps),
        "gap-against-penalty.csv",
        "text/csv",
    )
    return [table] if any(sweeps.points.values()) else []


def download_buttons(files: list[Download]) -> None:
    for label, make, name, kind in files:
        st.download_button(label, make, name, kind, on_click="ignore", width="stretch")


def _schedule_choice(view: View) -> None:
    schedule = view[SCHEDULE]
    titles = {name: built_in.title for name, built_in in SCHEDULES.items()}
    chosen = SCHEDULE.format(schedule)
    if chosen not in titles:
        chosen, titles[_UPLOADED] = _UPLOADED, schedule.title

    def choose() -> None:
        if st.session_state["schedule-choice"] in SCHEDULES:
            change({SCHEDULE: SCHEDULES[st.session_state["schedule-choice"]]})

    st.session_state["schedule-choice"] = chosen
    st.selectbox(
        "Schedule", list(titles), format_func=titles.__getitem__, key="schedule-choice", on_change=choose
    )


def _schedule_upload() -> None:
    # A new key empties the uploader, so that it never names a file that is no longer in use.
    key = f"schedule-file-{st.session_state.get('schedule-uploads', 0)}"

    def adopt() -> None:
        if file := st.session_state[key]:
            try:
                change({SCHEDULE: parse_schedule(file.getvalue(), file.name)})
            except MkcsError as error:
                st.session_state["schedule-fault"] = f"{file.name}: {error}"
            st.session_state["schedule-uploads"] = st.session_state.get("schedule-uploads", 0) + 1

    st.file_uploader("Or D-Wave's workbook, or a CSV of s, A and B", key=key, on_change=adopt)
    if fault := st.session_state.pop("schedule-fault", None):
        st.warning(markdown_text(fault))
