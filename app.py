"""The start page, and Streamlit's entry."""

from mkcs_app.frame.page import page
from mkcs_app.pages.start.findings import show_findings
from mkcs_app.pages.start.idea import show_idea
from mkcs_app.pages.start.settings import FINDINGS
from mkcs_app.pages.start.tours import show_tour_offer
from mkcs_app.parts.layout import toolbar
from mkcs_app.parts.python_lines import as_python, solve_lines

with page("start") as view:
    if view[FINDINGS]:
        show_findings(view)
    else:
        show_idea(view)
    show_tour_offer(view)
    with toolbar():
        as_python(solve_lines(view.problem))
