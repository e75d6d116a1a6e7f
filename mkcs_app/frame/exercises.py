"""What the browser needs to check the goal of the step in view, and to edit goals."""

from dataclasses import asdict
from typing import Any

import networkx as nx
import streamlit as st

from mkcs_app.frame.goals import KEPT, QUANTITIES, RELATIONS
from mkcs_app.frame.tour import CARRIED_OVER, LIVE_SETTINGS, Step, running_step
from mkcs_app.parts.verdict import analyze_penalties
from mkcs_app.parts.widgets.widget import widget
from mkcs_app.shell.facts import noted_facts
from mkcs_app.shell.settings.shared import PROBLEM_SETTINGS
from mkcs_app.shell.view.table import PAGE_SETTINGS, SETTINGS
from mkcs_app.shell.view.view import View
from mkcs_core.graphs.graph import Graph
from mkcs_core.memory import remembered
from mkcs_core.qubo.forms import form_named

FACTS_WIDGET = "goal/facts"


def send_facts(view: View) -> None:
    """At the end of a page's run, with the view that they are true of."""
    step = running_step(view)
    with st.container(key="mkcs-hidden-facts"):
        if step and step.goal:
            data = {
                "facts": _problem_facts(view, step) | noted_facts(),
                "query": view.query(),
                "live": LIVE_SETTINGS[view.page],
                "defaults": {name: setting.default_text for name, setting in SETTINGS.items()},
            }
            widget(FACTS_WIDGET, data, key="facts")


def editor_tables() -> dict[str, Any]:
    """What a goal can ask for, and each page's settings with their options."""
    return {
        "quantities": {name: asdict(quantity) for name, quantity in QUANTITIES.items()},
        "relations": RELATIONS,
        "kept": KEPT,
        "settings": {
            page: {
                setting.name: list(setting.options)
                for setting in (*PROBLEM_SETTINGS, *own)
                if setting.name not in CARRIED_OVER
            }
            for page, own in PAGE_SETTINGS.items()
        },
        "live": LIVE_SETTINGS,
    }


def _problem_facts(view: View, step: Step) -> dict[str, Any]:
    problem, graph = view.problem, view.problem.graph
    values = {
        "vertices": graph.n,
        "edges": len(graph.edges),
        "connected": "true" if _is_connected(graph) else "false",
        "k": problem.k,
        "variables": problem.variable_count,
    }
    if (
        any(each.name == "alpha" for each in step.goal)
        and (found := analyze_penalties(problem).found).alpha_proved
    ):
        values["alpha"] = found.alpha
    form = {"value": form_named(problem.form).kind, "also": problem.form}
    return {name: {"value": value} for name, value in values.items()} | {"form": form}


@remembered
def _is_connected(graph: Graph) -> bool:
    return graph.n > 0 and nx.is_connected(graph.to_networkx())
