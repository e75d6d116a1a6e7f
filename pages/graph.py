"""The Graph page: draw, generate or upload a graph, and see its best colouring."""

from functools import partial

import streamlit as st

from mkcs_app.frame.page import page
from mkcs_app.pages.graph.editor import show_editor
from mkcs_app.pages.graph.optimum import answer, best_known
from mkcs_app.pages.graph.upload import upload_data
from mkcs_app.parts.layout import heading, prose, toolbar
from mkcs_app.parts.python_lines import as_python, solve_lines
from mkcs_app.reports.graph_exports import EXPORTS

INTEGER_PROGRAM = r"""\begin{aligned}
\alpha_k(G) = \max\ & \sum_{i,\,r} x_{i,r}, \qquad x_{i,r} \in \{0, 1\} \\
\text{with}\ & x_{i,r} + x_{j,r} \le 1 && \text{for each edge } ij \text{ and colour } r \\
& \textstyle\sum_r x_{i,r} \le 1 && \text{for each vertex } i
\end{aligned}"""

with page("graph") as view:
    graph, k = view.problem.graph, view.problem.k
    upload = upload_data(graph)
    top, stage = st.container(), st.container()
    with toolbar():
        mathematics, downloads = st.popover("The mathematics"), st.popover("Download")
        as_python(solve_lines(view.problem))
        solution, failed = best_known(graph, k)
    with top:
        heading("How much of this graph can be coloured?", answer(graph, k, solution, failed=failed))
    with stage:
        show_editor(view, solution, upload, failed=failed)
    with mathematics:
        st.latex(INTEGER_PROGRAM)
        prose(
            "The optimum is found on the graph itself, so that the other pages have something "
            "independent to be judged against."
            + (f" Here the upper bound comes from {solution.method}." if solution else "")
        )
    with downloads:
        for suffix, export in EXPORTS.items():
            st.download_button(
                f"**{export.title}**: {export.keeps}",
                partial(export.write, graph, solution.colors if solution else None),
                f"graph{suffix}",
                export.media_type,
                on_click="ignore",
                width="stretch",
            )
