"""Spectrum: the energy levels through the anneal, their gap, how slowly one must anneal, and heat."""

from functools import partial

import streamlit as st

from mkcs_app.frame.page import page
from mkcs_app.pages.spectrum import controls, heat, heat_penalties, penalty_panel, words
from mkcs_app.pages.spectrum.curves import compute_both, request_of, smaller_example
from mkcs_app.pages.spectrum.python import anneal_lines, heat_lines, heat_sweep_lines, sweep_lines
from mkcs_app.pages.spectrum.scene import scene_data
from mkcs_app.pages.spectrum.settings import COMPARE, GAP, HEAT_VIEW, PANEL, REVERSE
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


def show_heat(view: View) -> tuple[list[controls.Download], list[str]]:
    top, picture = st.container(), st.container()
    results = heat.compute_heat(view)
    with top:
        answer = words.with_caution(heat.answer(view, results), view.problem, outcome_of(view.problem))
        heading(words.QUESTIONS["heat"], answer)
    with picture:
        if results.refusal or not view.problem.graph.n:
            refuse_heat(view, results.refusal, "Reverse" if view[REVERSE] else "Forward")
        else:
            widget("heat/scene", heat.scene_data(view, results), key="heat")
    table = "Success and populations (CSV)", partial(heat.history_csv, view, results), "heat.csv", "text/csv"
    return [table] if results.settled else [], heat_lines(view)


def show_heat_penalties(view: View) -> tuple[list[controls.Download], list[str]]:
    lines = heat_sweep_lines(view, penalty_panel.scaling_chip(view))
    if refusal := heat_penalties.refusal(view):
        heading(words.QUESTIONS["heat_penalty"], heat.TOO_LARGE)
        refuse_heat(view, refusal, "By penalty")
        return [], lines
    curves = heat_penalties.compute_curves(view)
    # No one verdict holds at all the penalties.
    heading(
        words.QUESTIONS["heat_penalty"],
        words.with_caution(heat_penalties.answer(curves), view.problem, "unknown"),
    )
    widget("heat/bar", {"chosen": "By penalty"}, key="heat-bar")
    description = "Success against the penalty: ideal, with heat, and on the emulated chip"
    chart(
        view, heat_penalties.figure(curves), key="success-against-penalty", description=description, share=90
    )
    table = partial(heat_penalties.curves_csv, curves)
    file = "Success against the penalty (CSV)", table, "success-against-penalty.csv", "text/csv"
    return [file] if any(curves.points.values()) else [], lines


def refuse_heat(view: View, reason: str | None, chosen: str) -> None:
    widget("heat/bar", {"chosen": chosen}, key="heat-bar")
    example, changes = heat.smaller_heat_example(request_of(view))
    too_large(reason or "The graph is empty.", f"Show {example}", **changes)


with page("spectrum") as view:
    if view[PANEL] == "heat":
        files, lines = show_heat_penalties(view) if view[HEAT_VIEW] == "penalty" else show_heat(view)
    else:
        files, lines = show_penalties(view) if view[PANEL] == "penalty" else show_anneal(view)
    with toolbar():
        with st.popover("The mathematics"):
            st.markdown(words.HEAT_MATHEMATICS if view[PANEL] == "heat" else words.MATHEMATICS)
        with st.popover("Settings"):
            controls.settings(view)
        with st.popover("Download", disabled=not files):
            controls.download_buttons(files)
        as_python(lines)
