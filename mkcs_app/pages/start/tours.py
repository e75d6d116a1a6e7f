"""The way into the tour and the exercises."""

from mkcs_app.frame.tour import load_tour, tour_stops
from mkcs_app.parts.widgets.widget import widget
from mkcs_app.shell.settings.shared import EXERCISES, TOUR, TOUR_STEP
from mkcs_app.shell.view.view import View


def show_tour_offer(view: View) -> None:
    if not view[TOUR_STEP]:
        tour, exercises = load_tour(view[TOUR]), tour_stops(load_tour(EXERCISES))
        data = {"title": tour.title, "stops": tour_stops(tour), "exercises": exercises}
        widget("start/tour_offer", data, key="tour")
