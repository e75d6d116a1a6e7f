"""Spectrum: the energy levels through the anneal, their gap, and how slowly one must anneal."""

import streamlit as st

from mkcs_app.pages.spectrum import controls, words
from mkcs_app.pages.spectrum.curves import compute_both, smaller_example
from mkcs_app.pages.spectrum.scene import scene_data
from mkcs_app.pages.spectrum.settings import COMPARE, GAP, PANEL
from mkcs_app.parts.layout import heading, too_large, toolbar
from mkcs_app.parts.widgets.widget import widget
from mkcs_app.shell.frame.page import page

with page("spectrum") as view:
    top, picture = st.container(), st.container()
    own, other = compute_both(view)
    names = words.curve_names(view.problem, other.request.problem if other else None, view[COMPARE])
    with top:
        heading(words.QUESTIONS[view[PANEL]], words.answer(view[PANEL], view[GAP], own, other, names))
    with picture:
        if own.refusal:
            example, changes = smaller_example(own.request)
            too_large(own.refusal, f"Show {example}", **changes)
        else:
            widget("spectrum/scene", scene_data(view, own, other, names), key="spectrum")
    with toolbar():
        with st.popover("The mathematics"):
            st.markdown(words.MATHEMATICS)
        with st.popover("Settings"):
            controls.settings(view)
        with st.popover("Download", disabled=own.spectrum is None or own.spectrum.coarse):
            controls.downloads(view, own, other, names)
