"""The paper's three studies, with its claims beside our results."""

import streamlit as st

from mkcs_app.frame.page import page
from mkcs_app.pages.studies.controls import show_choices, show_toolbar
from mkcs_app.pages.studies.findings import QUESTIONS, answer, claims_data, tests_data
from mkcs_app.pages.studies.settings import AUTHORS_RULE, STUDY
from mkcs_app.pages.studies.sources import Shown, chosen_results, show_file_opener, show_status
from mkcs_app.parts.figures.chart import chart
from mkcs_app.parts.layout import heading, side_by_side
from mkcs_app.parts.studies.panels import TESTS, panel_figure
from mkcs_app.parts.widgets.widget import widget
from mkcs_app.shell.recording import record_omission
from mkcs_app.shell.settings.shared import PRESENT
from mkcs_app.shell.view.view import View
from mkcs_app.text import markdown_text
from mkcs_core.errors import MkcsError


def show_results(view: View, shown: Shown, panel: str) -> None:
    results, study = shown.results, view[STUDY]
    picture, claims = side_by_side([0.62, 0.38])
    with picture:
        if panel == TESTS:
            widget("studies/tests", tests_data(results), key="tests")
        else:
            figure = panel_figure(results, panel, view[PRESENT], view[AUTHORS_RULE])
            chart(view, figure, key=f"{study}-study", description=f"{STUDY.options[study]} study", share=80)
        show_status(shown)
    with claims:
        widget("studies/claims", claims_data(results), key="claims")


with page("studies") as view:
    refusal = None
    try:
        shown = chosen_results(view)
    except MkcsError as error:  # the controls must stay, to choose something else with
        shown, refusal = None, str(error)
    waiting = "No results are open. Choose others below, or open a file that “mkcs study --out” wrote."
    heading(QUESTIONS[view[STUDY]], answer(shown.results) if shown else waiting)
    if not shown:
        record_omission(refusal or "It shows a results file, which a tour does not hold.")
    panel = show_choices(view, shown)
    if shown:
        show_results(view, shown, panel)
    elif refusal:
        st.warning(markdown_text(refusal))
    else:
        show_file_opener("A results file (.jsonl), from `mkcs study --out` or from this page's Download")
    show_toolbar(view, shown, panel)
