"""The Embedding page's settings and downloads."""

import json
from collections.abc import Sequence
from functools import partial

import streamlit as st

from mkcs_app.settings.embedding import DEAD_SHARE, METHOD, SEED, TIME_LIMIT
from mkcs_app.view.controls import number_box, segmented
from mkcs_app.view.view import View
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.hardware.embedding import METHODS
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import FORMS
from mkcs_core.qubo.model import variable_names


def placement_controls(view: View) -> None:
    segmented(view, METHOD, "Method")
    st.caption(f"**{view[METHOD]}**: {METHODS[view[METHOD]].summary}.")
    number_box(view, SEED, "Embedding seed", help="Drives the search, and picks the dead qubits.")
    number_box(view, TIME_LIMIT, "Time limit (s)", step=5.0, format="%g")
    number_box(
        view, DEAD_SHARE, "Share of dead qubits", step=0.01, format="%g", help="0.02 is about 1 qubit in 50."
    )


def download_buttons(panels: Sequence[tuple[Problem, Embedding | None]]) -> None:
    st.caption("Each variable's chain, as Ocean's `FixedEmbeddingComposite` takes it.")
    for problem, embedding in panels:
        if embedding and embedding.found:
            st.download_button(
                f"{FORMS[problem.form].title} on {embedding.chip.title}, JSON",
                partial(_chains_json, problem, embedding),
                f"embedding-{problem.form}-{embedding.chip.topology}.json",
                "application/json",
                on_click="ignore",
            )


def _chains_json(problem: Problem, embedding: Embedding) -> str:
    return json.dumps(dict(zip(variable_names(problem), embedding.chains, strict=True)))
