"""Guided tours: a list of views, each with a few words. docs/views.md gives the file format."""

import json
from dataclasses import dataclass
from typing import Any

from mkcs_app.page_table import page_path
from mkcs_app.parts.glossary import explained
from mkcs_app.parts.widgets.bundle import read_asset
from mkcs_app.shell.settings.packing import unpack
from mkcs_app.shell.settings.shared import TOUR, TOUR_STEP
from mkcs_app.shell.view.saved import check_format, checked_view
from mkcs_app.shell.view.view import View, link_query
from mkcs_core import limits
from mkcs_core.errors import InputError, MkcsError
from mkcs_core.memory import remembered

TOUR_FORMAT = "mkcs-tour"
_VERSION = 1


@dataclass(frozen=True)
class Step:
    """Holds its view as text, since a hundred steps may each name a large graph."""

    title: str
    text: str
    page: str
    settings: dict[str, str]

    @property
    def query(self) -> dict[str, str]:
        return link_query(self.settings)

    @property
    def view(self) -> View:
        return View.read(self.page, self.settings)


@dataclass(frozen=True)
class Tour:
    title: str
    steps: tuple[Step, ...]


def read_tour(contents: object) -> Tour:
    if not isinstance(contents, dict):
        raise InputError("A tour must be a JSON object.")
    check_format(contents, TOUR_FORMAT, _VERSION, "tour")
    steps = contents.get("steps")
    if not isinstance(steps, list) or not 1 <= len(steps) <= limits.MAX_TOUR_STEPS:
        raise InputError(f'A tour needs a list of 1 to {limits.MAX_TOUR_STEPS} "steps".')
    return Tour(str(contents.get("title", "Tour")), tuple(_step(*entry) for entry in enumerate(steps, 1)))


@remembered
def load_tour(packed: str) -> Tour:
    """The tour in the `tour` setting, or the built-in one if that is empty."""
    return read_tour(unpack(packed, "tour") if packed else json.loads(read_asset("tour.json")))


def tour_data(view: View) -> dict[str, Any] | None:
    """What the tour bar shows, or None while no tour is running."""
    if not view[TOUR_STEP]:
        return None
    try:
        tour = load_tour(view[TOUR])
    except MkcsError as error:
        return {"number": 1, "title": "This tour cannot be shown", "html": explained(str(error)), "stops": []}
    number = min(view[TOUR_STEP], len(tour.steps))
    step = tour.steps[number - 1]
    return {"number": number, "title": step.title, "html": explained(step.text), "stops": tour_stops(tour)}


def steps_ahead(view: View) -> list[Step]:
    """The next few steps of the running tour, if there is one."""
    try:
        steps = load_tour(view[TOUR]).steps if view[TOUR_STEP] else ()
    except MkcsError:
        return []
    return list(steps[view[TOUR_STEP] :][: limits.TOUR_STEPS_AHEAD])


def tour_stops(tour: Tour) -> list[dict[str, Any]]:
    """Each step's title and address, for the browser to go to."""
    return [{"title": step.title, "path": page_path(step.page), "query": step.query} for step in tour.steps]


def _step(number: int, step: object) -> Step:
    if not isinstance(step, dict) or not all(isinstance(step.get(key), str) for key in ("title", "text")):
        raise InputError(f'Step {number} needs a "title" and a "text".')
    try:
        view = checked_view(step.get("page"), step.get("settings", {}))
        return Step(step["title"], step["text"], view.page, view.settings())
    except MkcsError as error:
        raise InputError(f"Step {number}: {error}") from None
