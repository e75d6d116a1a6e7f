"""The start page, and Streamlit's entry."""

from mkcs_app.frame.page import page
from mkcs_app.start_page import show_idea, show_tour_offer

with page("start") as view:
    show_idea(view)
    show_tour_offer(view)
