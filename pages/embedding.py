"""Embedding: the QUBO's variables as chains of qubits on a chip."""

import streamlit as st

from mkcs_app.frame.page import page
from mkcs_app.pages.embedding import words
from mkcs_app.pages.embedding.comparison import searches_of
from mkcs_app.pages.embedding.downloads import download_buttons
from mkcs_app.pages.embedding.python import python_lines
from mkcs_app.pages.embedding.scene import scene_data
from mkcs_app.parts.chip.controls import placement_controls
from mkcs_app.parts.chip.searches import placement_of, search_together
from mkcs_app.parts.layout import heading, toolbar
from mkcs_app.parts.python_lines import as_python
from mkcs_app.parts.widgets.widget import widget
from mkcs_app.shell.facts import note_fact

with page("embedding") as view:
    top, searches = st.container(), searches_of(view)
    outcomes = search_together(searches)
    panels = [(problem, outcome.latest) for (problem, _), outcome in zip(searches, outcomes, strict=True)]
    for (problem, placement), outcome in zip(searches, outcomes, strict=True):
        is_own = (problem.form, placement) == (view.problem.form, placement_of(view))
        if is_own and outcome.value and outcome.value.found:
            note_fact("qubits", outcome.value.qubits)
    with top:
        unfinished = any(outcome.running or (outcome.partial and not outcome.value) for outcome in outcomes)
        heading(words.QUESTION, words.answer(panels, unfinished))
    widget("embedding/scene", scene_data(view, searches, outcomes), key="embedding")
    with toolbar():
        with st.popover("The mathematics"):
            st.markdown(words.MATHEMATICS)
        with st.popover("Settings"):
            placement_controls(view)
        with st.popover(
            "Download", disabled=not any(embedding and embedding.found for _, embedding in panels)
        ):
            download_buttons(panels)
        as_python(python_lines(view.problem, searches))
