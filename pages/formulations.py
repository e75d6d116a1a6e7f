"""A QUBO of one's own, and the paper's other QUBOs side by side on the viewer's graph."""

import streamlit as st

from mkcs_app.frame.page import page
from mkcs_app.pages.formulations.cards import family_cards
from mkcs_app.pages.formulations.families import FAMILIES
from mkcs_app.pages.formulations.layout import show_cards, show_toolbar
from mkcs_app.pages.formulations.own_form import show_own_form
from mkcs_app.pages.formulations.settings import FALSE_OPTIMUM, FAMILY, OWN, family_of
from mkcs_app.parts.layout import empty_picture, heading, too_large
from mkcs_app.shell.compute import compute
from mkcs_app.shell.view.controls import segmented, toggle
from mkcs_app.shell.view.view import View
from mkcs_core.errors import TooLargeError
from mkcs_core.formulations.compare import check_formulation_size


def show(view: View) -> None:
    family, graph = FAMILIES[view[FAMILY]], view.problem.graph
    k = view.problem.k if family.uses_k else 1
    top = st.container()
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        segmented(view, FAMILY, "Problem", label_visibility="collapsed")
        toggle(view, FALSE_OPTIMUM, "Show a false optimum where there is one", disabled=view[FAMILY] == "cut")
    try:
        check_formulation_size(graph, k, family.names)
    except TooLargeError as error:
        with top:
            heading(family.question, "This graph is too large to compare formulations on.")
        too_large(str(error), "Use the Petersen graph", graph="petersen")
        return
    seconds = family.seconds(graph, k)
    with empty_picture():
        solved = compute(family_cards, graph, k, family.names, label="Solving each QUBO", seconds=seconds)
    cards = solved.value
    with top:
        heading(family.question, family.answer(cards, graph, k) if cards else family.introduction)
    if cards:
        show_cards(cards, graph, false_optimum=view[FALSE_OPTIMUM])
    show_toolbar(family, cards, graph, k)


with page("formulations") as view:
    view = view.changed({FAMILY: family_of(view[FAMILY], view.problem.form)})
    if view[FAMILY] == OWN:
        show_own_form(view)
    else:
        show(view)
