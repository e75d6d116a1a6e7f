"""The buttons that download the matrix."""

from functools import partial

import streamlit as st

from mkcs_app.pages.matrix.settings import CONVENTION, GROUPING, SYMMETRIC
from mkcs_app.shell.view.view import View
from mkcs_core import limits
from mkcs_core.qubo.matrix import MatrixView
from mkcs_core.qubo.matrix_files import FILE_FORMATS


def download_buttons(view: View) -> None:
    problem, shown = view.problem, MatrixView(view[CONVENTION], view[SYMMETRIC], view[GROUPING])
    limit = limits.MAX_LATEX_VARIABLES
    for name, file in FILE_FORMATS.items():
        refused = name == "latex" and problem.variable_count > limit
        remark = f"up to {limit} variables" if refused else "as shown" if file.follows_view else "the energy"
        st.download_button(
            f"{file.title} ({remark})",
            partial(file.write, problem, shown),
            f"mkcs-qubo{file.suffix}",
            file.media_type,
            on_click="ignore",
            disabled=refused,
            width="stretch",
        )
