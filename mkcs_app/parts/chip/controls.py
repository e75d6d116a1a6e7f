"""The controls that say how to embed."""

import streamlit as st

from mkcs_app.shell.settings.placement import DEAD_SHARE, METHOD, SEED, TIME_LIMIT
from mkcs_app.shell.view.controls import number_box, segmented
from mkcs_app.shell.view.view import View
from mkcs_core.hardware.embedding import METHODS


def placement_controls(view: View) -> None:
    segmented(view, METHOD, "Method")
    st.caption(f"**{view[METHOD]}**: {METHODS[view[METHOD]].summary}.")
    number_box(view, SEED, "Embedding seed", help="Drives the search, and picks the dead qubits.")
    number_box(view, TIME_LIMIT, "Time limit (s)", step=5.0, format="%g")
    number_box(
        view, DEAD_SHARE, "Share of dead qubits", step=0.01, format="%g", help="0.02 is about 1 qubit in 50."
    )
