"""Matrix: the QUBO, cell by cell, and any state's score in it."""

import streamlit as st

from mkcs_app.frame.page import page
from mkcs_app.pages.matrix import words
from mkcs_app.pages.matrix.downloads import download_buttons
from mkcs_app.pages.matrix.python import python_lines
from mkcs_app.pages.matrix.scene import scene_data, state_text
from mkcs_app.pages.matrix.settings import SLACKS, STATE
from mkcs_app.parts.layout import heading, too_large, toolbar
from mkcs_app.parts.python_lines import as_python
from mkcs_app.parts.verdict import analyze_penalties
from mkcs_app.parts.widgets.widget import widget
from mkcs_app.shell.view.state import change
from mkcs_core.limits import MAX_DRAWN_TERMS

with page("matrix") as view:
    problem = view.problem
    heading(words.QUESTION, words.answer(problem))
    terms = problem.variable_count + problem.coupler_count
    if terms > MAX_DRAWN_TERMS:
        reason = f"This matrix has {terms:,} terms, and the page draws up to {MAX_DRAWN_TERMS:,}."
        too_large(
            f"{reason} The command mkcs qubo writes larger ones.", "Show the Petersen graph", graph="petersen"
        )
    else:
        found = analyze_penalties(problem).found

        def show_winner(_: object) -> None:
            change({STATE: state_text(found.at(problem.c1, problem.c2).winner.colors), SLACKS: ""})

        widget("matrix/scene", scene_data(view), key="matrix", on={"winner": show_winner})
    with toolbar():
        with st.popover("The mathematics"):
            st.markdown(words.MATHEMATICS)
        with st.popover("Download", disabled=terms > MAX_DRAWN_TERMS):
            download_buttons(view)
        as_python(python_lines(view))
