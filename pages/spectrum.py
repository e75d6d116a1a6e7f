"""Spectrum: the energy levels through the anneal, their gap, and how slowly one must anneal."""

import streamlit as st

from mkcs_app.frame.page import page
from mkcs_app.pages.spectrum import controls, penalty_panel, words
from mkcs_app.pages.spectrum.curves import compute_both, smaller_example
from mkcs_app.pages.spectrum.python import anneal_lines, sweep_lines
from mkcs_app.pages.spectrum.scene import scene_data
from mkcs_app.pages.spectrum.settings import COMPARE, GAP, PANEL
from mkcs_app.parts.figures.chart import chart
from mkcs_app.parts.layout import heading, too_large, toolbar
from mkcs_app.parts.python_lines import as_python
from mkcs_app.parts.verdict import outcome_of
from mkcs_app.parts.widgets.widget import widget
from mkcs_app.shell.facts import note_fact
from mkcs_app.shell.view.view import View


def show_anneal(view: View) -> tuple[list[controls.Download], list[str]]:
    top, picture = st.container(), st.container()
    own, other = compute_both(view)
    if (
        own.spectrum
        and (gap := own.spectrum.gap).value is not None
        and (gap.estimated or not own.spectrum.coarse)
    ):
        note_fact("gap", gap.value, gap.error)
    names = words.curve_names(view.problem, other.request.problem if other else None, view[COMPARE])
    with top:
        answer = words.answer(view[PANEL], view[GAP], own, other, names)
        heading(
            words.QUESTIONS[view[PANEL]], words.with_caution(answer, view.problem, outcome_of(view.problem))
        )
    with picture:
        if own.refusal and view[PANEL] == "levels":
            example, changes = smaller_example(own.request)
            too_large(own.refusal, f"Show {example}", **changes)
        else:
            widget("spectrum/scene", scene_data(view, own, other, names), key="spectrum")
    return controls.anneal_downloads(view, own, other, names), anneal_lines(view, own, other)


def show_penalties(view: View) -> tuple[list[controls.Download], list[str]]:
    sweeps = penalty_panel.compute_sweeps(view)
    heading(words.QUESTIONS["penalty"], penalty_panel.answer(sweeps))
    widget("spectrum/panel_bar", {}, key="spectrum-panels")
    description = "The minimum gap against the penalty, for each form"
    chart(view, penalty_panel.figure(sweeps), key="gap-against-penalty", description=description, share=90)
    return controls.penalty_downloads(sweeps), sweep_lines(view, penalty_panel.scaling_chip(view))


with page("spectrum") as view:
    files, lines = show_penalties(view) if view[PANEL] == "penalty" else show_anneal(view)
    with toolbar():
        with st.popover("The mathematics"):
            st.markdown(words.MATHEMATICS)
        with st.popover("Settings"):
            controls.settings(view)
        with st.popover("Download", disabled=not files):
            controls.download_buttons(files)
        as_python(lines)
