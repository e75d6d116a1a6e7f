"""The start page, and Streamlit's entry."""

from mkcs_app.frame.page import page
from mkcs_app.pages.start.idea import show_idea, show_tour_offer
from mkcs_app.parts.layout import toolbar
from mkcs_app.parts.python_lines import as_python, solve_lines

with page("start") as view:
    show_idea(view)
    show_tour_offer(view)
    with toolbar():
        as_python(solve_lines(view.problem))
