"""The row of cards, and the toolbar under it."""

from functools import partial
from itertools import combinations
from typing import Any

import streamlit as st

from mkcs_app.pages.formulations.cards import Card
from mkcs_app.pages.formulations.families import FormulationFamily
from mkcs_app.pages.formulations.python import python_lines
from mkcs_app.parts.graph import graph_data
from mkcs_app.parts.layout import prose, side_by_side, titled_formula, toolbar
from mkcs_app.parts.python_lines import as_python
from mkcs_app.parts.widgets.bundle import read_asset
from mkcs_app.parts.widgets.widget import widget
from mkcs_core.csv_text import csv_text
from mkcs_core.formulations.compare import coefficients
from mkcs_core.formulations.table import FORMULATIONS
from mkcs_core.graphs.graph import Graph
from mkcs_core.wording import counted

_ANSWERS = {"clique": "a clique", "stable-set": "a stable set", "colorable-subgraph": "a colouring"}


def show_cards(cards: list[Card], graph: Graph, *, false_optimum: bool) -> None:
    """Streamlit typesets each formula; the widget under it draws the rest."""
    st.html(f"<style>{read_asset('page/formulations.css')}</style>")
    shared = {
        "graph": graph_data(graph, max_edges=1_500),
        "compact": len(cards) > 2,
        "mostVariables": max(card.variables for card in cards),
        "mostCoefficient": max(card.largest for card in cards),
    }
    with st.container(key=f"formulation-cards-{len(cards)}"):
        columns = side_by_side([1] * len(cards), gap="xsmall")
        for place, (column, card) in enumerate(zip(columns, cards, strict=True)):
            formulation = FORMULATIONS[card.name]
            with column, st.container(key=f"formulation-card-{place}", gap=None):
                titled_formula(formulation.title, formulation.formula)
                data = shared | _card_data(card, graph, false_optimum)
                widget("formulations/card", data, key=f"formulation-{len(cards)}-{place}")


def _card_data(card: Card, graph: Graph, false_optimum: bool) -> dict[str, Any]:
    colors = (false_optimum and card.false_optimum) or card.solution
    true = colors is card.solution
    chosen = [vertex for vertex, held in enumerate(colors) if held]
    state: dict[str, Any] = {"colors": colors}
    if card.problem == "max-cut":
        state = {"sides": [bool(held) for held in colors]}
        caption = f"{counted(card.value, 'edge')} cut"
    else:
        caption = (
            f"{counted(len(chosen), 'vertex', 'vertices')}, {'' if true else 'not '}{_ANSWERS[card.problem]}"
        )
    if card.problem == "clique":
        missing = [] if true else [(i, j) for i, j in combinations(chosen, 2) if j not in graph.neighbors[i]]
        state |= {"missing": missing}
    return {
        "name": card.name,
        "title": FORMULATIONS[card.name].title,
        "usesK": card.problem == "colorable-subgraph",
        "variables": card.variables,
        "range": card.coefficient_range,
        "value": card.value,
        "proved": card.proved,
        "matrix": card.matrix,
        "state": state,
        "caption": caption,
        "isTrue": true,
    }


def show_toolbar(family: FormulationFamily, cards: list[Card] | None, graph: Graph, k: int) -> None:
    with toolbar():
        with st.popover("The mathematics"):
            for name in family.names:
                formulation = FORMULATIONS[name]
                st.markdown(f"**{formulation.title}.** {formulation.remark}\n\n${formulation.formula}$")
            prose(family.notes)
            prose(
                "The matrices share one logarithmic scale: "
                "green lowers the energy and orange raises it. A false optimum has the least energy but "
                "breaks a constraint."
            )
        with st.popover("Download", disabled=not cards):
            for name in family.names:
                st.download_button(
                    f"{FORMULATIONS[name].title} (CSV)",
                    partial(_terms_csv, name, graph, k),
                    f"{name}.csv",
                    "text/csv",
                    on_click="ignore",
                )
        as_python(python_lines(graph, k, family.names))


def _terms_csv(name: str, graph: Graph, k: int) -> str:
    """One term a row. The constant has no variables."""
    model = FORMULATIONS[name].build(graph, k)
    names, terms = list(model.variables), zip(*(part.tolist() for part in coefficients(model)), strict=True)
    rows = [(names[row], names[column], value) for row, column, value in terms]
    return csv_text([("row", "column", "coefficient"), *rows, (None, None, float(model.offset))])
