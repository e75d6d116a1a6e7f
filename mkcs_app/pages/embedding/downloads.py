"""The Embedding page's downloads."""

import json
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from mkcs_core.hardware.embedded import Embedding
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import form_named


def download_buttons(panels: Sequence[tuple[Problem, Embedding | None]]) -> None:
    st.caption("Each variable's chain, as Ocean's `FixedEmbeddingComposite` takes it.")
    for problem, embedding in panels:
        if embedding and embedding.found:
            st.download_button(
                f"{form_named(problem.form).title} on {embedding.chip.title}, JSON",
                partial(_chains_json, problem, embedding),
                f"embedding-{form_named(problem.form).kind}-{embedding.chip.topology}.json",
                "application/json",
                on_click="ignore",
            )


def _chains_json(problem: Problem, embedding: Embedding) -> str:
    return json.dumps(replace(embedding, problem=problem).to_dict())
