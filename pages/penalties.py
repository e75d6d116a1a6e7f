"""Penalties: where the QUBO stops being the problem, and what large penalties cost."""

import streamlit as st

from mkcs_app.frame.page import page
from mkcs_app.pages.penalties import words
from mkcs_app.pages.penalties.python import python_lines
from mkcs_app.pages.penalties.settings import NOISE_CHIP, PENALTY_VIEW
from mkcs_app.parts.layout import heading, toolbar
from mkcs_app.parts.python_lines import as_python
from mkcs_app.parts.verdict import analyze_penalties
from mkcs_app.parts.widgets.widget import widget
from mkcs_app.reports.penalty_map import ENTRY, QUESTION, map_answer, scene_data, standalone_map
from mkcs_app.shell.compute import compute
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.qubo.penalties.map_search import is_enumerable, penalty_map

with page("penalties") as view:
    problem = view.problem
    known = analyze_penalties(problem, prove_value=True)
    if view[PENALTY_VIEW] == "map":
        heading(QUESTION, map_answer(known.found, searching=known.searching, mishap=known.mishap))
    else:
        heading(words.NOISE_QUESTION, words.noise_answer(problem, CHIPS[view[NOISE_CHIP]]))
    widget(ENTRY, scene_data(problem, known), key="penalties")
    with toolbar():
        with st.popover("The mathematics"):
            st.markdown(words.MATHEMATICS)
        st.download_button(
            "Download as a web page",
            lambda: standalone_map(problem, known.found, mishap=known.mishap),
            "penalty-map.html",
            "text/html",
            on_click="ignore",
            help="One HTML file with the map and its sliders. It works offline.",
        )
        as_python(python_lines(view))
        if not is_enumerable(problem.graph, problem.k) and known.mishap != "failed":  # the frame says that
            compute(penalty_map, problem.graph, problem.k, problem.form, label="Map")
