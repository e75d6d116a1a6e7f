"""Sampling: run a sampler, and see what came back and why."""

import streamlit as st

from mkcs_app.frame.page import page
from mkcs_app.frame.parts import heading, toolbar
from mkcs_app.sampling_page import history, words
from mkcs_app.sampling_page.answers import answer
from mkcs_app.sampling_page.controls import chip_controls, download_buttons, run_controls
from mkcs_app.sampling_page.qpu_runs import follow_order
from mkcs_app.sampling_page.runs import ask_for_runs
from mkcs_app.sampling_page.scene import scene_data
from mkcs_app.settings.sampling import SAMPLER, SHOW
from mkcs_app.widgets.widget import widget
from mkcs_core.sampling.samplers import SAMPLERS

with page("sampling") as view:
    top = st.container()
    with st.container(key="sampling-jobs", gap=None):
        ordering = follow_order()
        plans, standing = ask_for_runs(view)
    with top:
        heading(words.QUESTION, answer(view[SHOW], plans, standing))
    data = scene_data(view, plans, standing, standing.rows + ordering)
    widget(
        "sampling/scene", data, key="sampling", on={"open": history.open_run, "clear": history.forget_runs}
    )
    with toolbar():
        with st.popover("The mathematics"):
            st.markdown(words.MATHEMATICS)
        with st.popover("Settings"):
            run_controls(view)
        with st.popover("Chip and embedding", disabled=not SAMPLERS[view[SAMPLER]].on_chip):
            chip_controls(view)
        with st.popover("Download"):
            download_buttons(standing.results)
