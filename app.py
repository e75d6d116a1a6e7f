"""The start page, and Streamlit's entry."""

from mkcs_app.pages.start.idea import show_idea, show_tour_offer
from mkcs_app.shell.frame.page import page

with page("start") as view:
    show_idea(view)
    show_tour_offer(view)
