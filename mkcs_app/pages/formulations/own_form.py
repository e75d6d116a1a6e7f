"""The editor of one's own form: what assets/widgets/own_form shows, and what it sends."""

from dataclasses import dataclass
from typing import Any

import streamlit as st
from latex2mathml.converter import convert

from mkcs_app.pages.formulations import own_words
from mkcs_app.pages.formulations.python import own_form_lines
from mkcs_app.pages.formulations.settings import FAMILY, OWN
from mkcs_app.parts.graph import graph_data
from mkcs_app.parts.layout import heading, toolbar
from mkcs_app.parts.python_lines import as_python
from mkcs_app.parts.widgets.widget import widget
from mkcs_app.reports.penalty_map import charge_data
from mkcs_app.shell.settings.shared import FORM
from mkcs_app.shell.view.controls import segmented
from mkcs_app.shell.view.state import change, current_view
from mkcs_app.shell.view.view import View
from mkcs_core import limits
from mkcs_core.graphs.names import graph_from_name
from mkcs_core.penalty import format_penalty
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import form_named, read_form
from mkcs_core.qubo.formulas import FormulaError
from mkcs_core.qubo.penalties.cliques import Witness, smallest_witness
from mkcs_core.qubo.penalties.guarantee import mending_penalties, rules

_MOST_DRAWN_VERTICES = 40


@dataclass(frozen=True)
class TypedFormulas:
    """What stands in the two boxes, for as long as the problem has `form`: theirs, or the last good one."""

    texts: tuple[str, str]
    form: str
    fault: dict[str, Any] | None = None


def show_own_form(view: View) -> None:
    problem, witness = view.problem, smallest_witness(view.problem)
    heading(own_words.QUESTION, own_words.answer(problem, witness))
    segmented(view, FAMILY, "Problem", label_visibility="collapsed")
    widget("own_form/scene", _scene_data(problem, witness), key="own-form", on={"typed": _take_typed})
    with toolbar(following="penalties"):
        with st.popover("The mathematics"):
            st.markdown(own_words.MATHEMATICS)
        as_python(own_form_lines(problem, witness))


def _take_typed(texts: object) -> None:
    match texts:
        case [str(edge), str(vertex)] if len(edge) + len(vertex) <= limits.MAX_FILE_BYTES:
            try:
                form, fault = read_form(edge, vertex).name, None
                change({FORM: form, FAMILY: OWN})
            except FormulaError as error:
                form = current_view().problem.form
                fault = {"text": str(error), "part": error.part, "start": error.start, "end": error.end}
            st.session_state.typed_formulas = TypedFormulas((edge, vertex), form, fault)


def _scene_data(problem: Problem, witness: Witness | None) -> dict[str, Any]:
    form, typed = form_named(problem.form), st.session_state.get("typed_formulas")
    if typed is None or typed.form != problem.form:
        typed = TypedFormulas((form.formulas[0].text, form.formulas[1].text), problem.form)
        st.session_state.pop("typed_formulas", None)
    needed, mending = rules(problem.form, problem.k), witness and mending_penalties(problem)
    return {
        "form": problem.form,
        "texts": typed.texts,
        "fault": typed.fault,
        # Made from the formulas' numbers and letters alone, and never from the typed text.
        "mathml": [convert(rf"\displaystyle {formula.latex}") for formula in form.formulas],
        "starters": [{"title": title, "form": text, "tip": tip} for title, text, tip in own_words.STARTERS],
        "k": problem.k,
        "c1": str(problem.c1),
        "c2": str(problem.c2),
        "charges": charge_data(form, problem.k),
        "rules": needed,
        "needs": list(map(own_words.needs_text, needed)),
        "mending": mending and dict(zip(("c1", "c2"), map(format_penalty, mending), strict=True)),
        "witness": witness and _witness_data(problem, witness),
    }


def _witness_data(problem: Problem, witness: Witness) -> dict[str, Any]:
    drawn = graph_from_name(f"complete:{min(witness.n, _MOST_DRAWN_VERTICES)}")
    return {
        "n": witness.n,
        "name": witness.name if witness.can_be_built else None,
        "loaded": problem.graph.name == witness.name,
        "broken": witness.broken,
        "graph": graph_data(drawn),
        "colors": [*witness.colors, *[()] * (drawn.n - len(witness.colors))],
        "story": own_words.witness_story(witness, problem.k),
        "value": str(witness.value),
        "coloringValue": str(witness.coloring_value),
    }
