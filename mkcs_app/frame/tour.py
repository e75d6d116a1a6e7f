"""Guided tours: a list of views, each with a few words. docs/views.md gives the file format."""

import hashlib
import json
import math
import re
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

from mkcs_app.frame.goals import KEPT, QUANTITIES, Requirement, read_goal
from mkcs_app.page_table import PAGES, page_path
from mkcs_app.parts.glossary import explained
from mkcs_app.parts.widgets.bundle import read_asset
from mkcs_app.shell.settings.packing import pack, unpack
from mkcs_app.shell.settings.shared import BUILT_IN_TOURS, EXERCISES, PRESENT, TOUR, TOUR_STEP
from mkcs_app.shell.view.saved import check_format, checked_view
from mkcs_app.shell.view.table import SETTINGS
from mkcs_app.shell.view.view import View, link_query
from mkcs_core import limits
from mkcs_core.errors import InputError, MkcsError
from mkcs_core.memory import remembered

TOUR_FORMAT = "mkcs-tour"
_VERSION = 3  # version 2 added "choices" to the steps, and 3 "goal", "hint" and "solved"
CARRIED_OVER = (PRESENT.name, TOUR.name, TOUR_STEP.name)  # from step to step, so no step sets them

# The settings that a page's widgets follow by themselves, or that play no part on it.
_PENALTIES = ("c1", "c2")
LIVE_SETTINGS = {
    "start": (*_PENALTIES, "start_state"),
    "graph": _PENALTIES,
    "penalties": (*_PENALTIES, "repair_step"),
    "matrix": (*_PENALTIES, "convention", "symmetric", "matrix_order", "matrix_state", "matrix_slacks"),
    "spectrum": (
        *("s", "time_ns", "log_gap", "gap_zoom"),
        *("temperature_mk", "anneal_us", "pause_s", "pause_us", "quench_s", "heat_played"),
    ),
    "embedding": _PENALTIES,
    "sampling": ("sample_pick",),
    "studies": _PENALTIES,
    "formulations": (),  # the witness of a form comes from the server
}


@dataclass(frozen=True)
class Step:
    """Holds its view as text, since a hundred steps may each name a large graph.

    `choices` are other values of some settings, which the tour's HTML file holds too. A step with a `goal` is
    an exercise; its `hint` shows on request, and `solved` once the goal is reached.
    """

    title: str
    text: str
    page: str
    settings: dict[str, str]
    choices: dict[str, tuple[str, ...]] = field(default_factory=dict)
    goal: tuple[Requirement, ...] = ()
    hint: str = ""
    solved: str = ""

    @classmethod
    def of(cls, view: View) -> Self:
        settings = {name: text for name, text in view.settings().items() if name not in CARRIED_OVER}
        return cls(PAGES[view.page], "", view.page, settings)

    def contents(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if value or name in ("title", "text")}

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

    @property
    def file_stem(self) -> str:
        return re.sub(r"\W+", "-", self.title.lower())[:60].strip("-") or "tour"

    def contents(self) -> dict[str, Any]:
        steps = [step.contents() for step in self.steps]
        return {"format": TOUR_FORMAT, "version": _VERSION, "title": self.title, "steps": steps}

    def setting_text(self) -> str:
        """What the `tour` setting holds while this tour runs."""
        return next((name for name in BUILT_IN_TOURS if load_tour(name) == self), pack(self.contents()))

    def exercise_id(self, step: Step) -> str | None:
        """Browsers keep their solutions under it, so its recipe must not change."""
        named = json.dumps([self.title, step.title, step.goal])
        return hashlib.sha256(named.encode()).hexdigest()[:16] if step.goal else None


def read_tour(contents: object) -> Tour:
    if not isinstance(contents, dict):
        raise InputError("A tour must be a JSON object.")
    check_format(contents, TOUR_FORMAT, _VERSION, "tour")
    steps = contents.get("steps")
    if not isinstance(steps, list) or not 1 <= len(steps) <= limits.MAX_TOUR_STEPS:
        raise InputError(f'A tour needs a list of 1 to {limits.MAX_TOUR_STEPS} "steps".')
    title = contents.get("title")
    return Tour(
        "Tour" if title is None else str(title), tuple(_step(*entry) for entry in enumerate(steps, 1))
    )


@remembered
def load_tour(packed: str) -> Tour:
    """The tour that the `tour` setting names or holds."""
    built_in = BUILT_IN_TOURS.get(packed)
    return read_tour(json.loads(read_asset(built_in)) if built_in else unpack(packed, "tour"))


def running_step(view: View) -> Step | None:
    try:
        return load_tour(view[TOUR]).steps[: view[TOUR_STEP]][-1] if view[TOUR_STEP] else None
    except MkcsError:
        return None


def tour_view(contents: object, number: int, current: View) -> View:
    """A step of the tour in these contents. The tour goes along in the link."""
    steps = read_tour(contents).steps
    number = min(max(number, 1), len(steps))
    return steps[number - 1].view.changed(
        {TOUR: pack(contents), TOUR_STEP: number, PRESENT: current[PRESENT]}
    )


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
    return {
        "name": tour.title,
        "number": number,
        "title": step.title,
        "html": explained(step.text),
        "goal": goal_data(step),
        "stops": tour_stops(tour),
        # The lecture leads on to the exercises.
        "sequel": None if view[TOUR] or step is not tour.steps[-1] else tour_stops(load_tour(EXERCISES))[0],
    }


def goal_data(step: Step) -> dict[str, Any] | None:
    """For assets/widgets/goal. A kept setting comes with the text that it must have."""

    def condition(each: Requirement) -> dict[str, Any]:
        quantity = QUANTITIES[each.name]
        words = quantity.options.get(each.value, each.value) if quantity.options else None
        given = step.query.get(each.value, SETTINGS[each.value].default_text) if each.name == KEPT else None
        about = {"title": quantity.title, "unit": quantity.unit, "page": PAGES.get(quantity.page)}
        return each._asdict() | about | {"words": words, "given": given}

    words = {"hint": step.hint, "solved": step.solved}
    return {"conditions": list(map(condition, step.goal)), **words} if step.goal else None


def steps_ahead(view: View) -> list[Step]:
    """The next few steps of the running tour, if there is one."""
    try:
        steps = load_tour(view[TOUR]).steps if view[TOUR_STEP] else ()
    except MkcsError:
        return []
    return list(steps[view[TOUR_STEP] :][: limits.TOUR_STEPS_AHEAD])


def tour_stops(tour: Tour) -> list[dict[str, Any]]:
    """Each step's title and address, for the browser to go to."""
    return [
        {"title": step.title, "path": page_path(step.page), "query": step.query, "id": tour.exercise_id(step)}
        for step in tour.steps
    ]


def _step(number: int, step: object) -> Step:
    if not isinstance(step, dict) or not all(isinstance(step.get(key), str) for key in ("title", "text")):
        raise InputError(f'Step {number} needs a "title" and a "text".')
    try:
        view = checked_view(step.get("page"), step.get("settings", {}))
        choices = _choices(view, step.get("choices", {}))
        words = {key: step.get(key, "") for key in ("title", "text", "hint", "solved")}
        if not all(isinstance(text, str) for text in words.values()):
            raise InputError('Its "hint" and "solved" must be text.')
        return replace(Step.of(view), choices=choices, goal=read_goal(step.get("goal", [])), **words)
    except MkcsError as error:
        raise InputError(f"Step {number}: {error}") from None


def _choices(view: View, choices: object) -> dict[str, tuple[str, ...]]:
    if not isinstance(choices, dict) or not all(isinstance(each, list) and each for each in choices.values()):
        raise InputError('"choices" must give a list of values for each setting, as in {"k": [1, 2, 3]}.')
    if (mixes := math.prod(map(len, choices.values()))) > limits.MAX_STEP_CHOICES:
        raise InputError(
            f'Its "choices" make {mixes:,} views, and a step may have {limits.MAX_STEP_CHOICES}.'
        )

    def link_text(name: str, value: object) -> str:
        if name in CARRIED_OVER or name not in SETTINGS:
            raise InputError(f"There is no setting named {name[:40]!r} to choose from.")
        return SETTINGS[name].format(checked_view(view.page, {name: value})[SETTINGS[name]])

    return {name: tuple(link_text(name, value) for value in values) for name, values in choices.items()}
