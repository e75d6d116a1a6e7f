"""Sampling: run a sampler, and see what came back and why."""

import streamlit as st

from mkcs_app.frame.page import page
from mkcs_app.pages.sampling import words
from mkcs_app.pages.sampling.answers import answer
from mkcs_app.pages.sampling.controls import chip_controls, download_buttons, run_controls
from mkcs_app.pages.sampling.python import python_lines
from mkcs_app.pages.sampling.qpu_runs import follow_order, receive_order
from mkcs_app.pages.sampling.runs import ask_for_runs, note_success
from mkcs_app.pages.sampling.saved_runs import saved_reads_controls
from mkcs_app.pages.sampling.scene import scene_data
from mkcs_app.pages.sampling.settings import SAMPLE_FILE, SAMPLER, SHOW
from mkcs_app.parts.layout import heading, toolbar
from mkcs_app.parts.python_lines import as_python
from mkcs_app.parts.widgets.widget import widget
from mkcs_app.shell.recording import record_omission
from mkcs_core.sampling.samplers import SAMPLERS

with page("sampling") as view:
    top = st.container()
    with st.container(key="sampling-jobs", gap=None):
        ordering = follow_order()
        plans, status = ask_for_runs(view)
    note_success(view, status)
    with top:
        heading(words.QUESTION, answer(view[SHOW], plans, status))
    if status.notice and not status.results:
        record_omission(". ".join(status.notice))
    data = scene_data(view, plans, status, status.rows + ordering)
    widget("sampling/scene", data, key="sampling", on={"order": receive_order})
    with toolbar():
        with st.popover("The mathematics"):
            st.markdown(words.MATHEMATICS)
        with st.popover("Settings"):
            run_controls(view)
        with st.popover("Chip and embedding", disabled=not SAMPLERS[view[SAMPLER]].on_chip):
            chip_controls(view)
        # A new key closes it, once a file is open and its picture should be seen.
        with st.popover("Saved reads", key=f"saved-reads-{view[SAMPLE_FILE]}"):
            saved_reads_controls()
        with st.popover("Download"):
            download_buttons(view, status.results)
        as_python(python_lines(view))
