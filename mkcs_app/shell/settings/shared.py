"""The settings that belong to every page."""

from fractions import Fraction
from functools import partial
from typing import Any

from mkcs_app.shell.settings.graph_text import graph_from_text, graph_to_text
from mkcs_app.shell.settings.packing import unpack
from mkcs_app.shell.settings.setting import Setting, flag, integer
from mkcs_core import limits
from mkcs_core.penalty import format_penalty, parse_penalty
from mkcs_core.qubo.forms import form_named

# The value of the `tour` setting for each, and its file in assets/.
EXERCISES = "exercises"
BUILT_IN_TOURS = {"": "tour.json", EXERCISES: "exercises.json"}


def _packed_tour(text: str) -> str:
    if text not in BUILT_IN_TOURS:
        unpack(text, "tour")
    return text


# The 5-cycle is small enough for every page, and c1 takes it through all three verdicts.
GRAPH = Setting("graph", graph_from_text("cycle:5"), graph_from_text, graph_to_text)
K = integer("k", 2, 1, limits.MAX_COLORS)
FORM = Setting("form", "nonlinear", lambda text: form_named(text).name)
C1 = Setting("c1", Fraction(2), partial(parse_penalty, name="c1"), format_penalty)
C2 = Setting("c2", Fraction(2), partial(parse_penalty, name="c2"), format_penalty)
PROBLEM_SETTINGS: tuple[Setting[Any], ...] = (GRAPH, K, FORM, C1, C2)

# The viewer's own form, which waits here while the N-QUBO or the L-QUBO is chosen.
OWN_FORM = Setting("own_form", "", lambda text: text and FORM.parse(text))
PRESENT = flag("present")
TOUR_STEP = integer("tour_step", 0, 0, limits.MAX_TOUR_STEPS)  # 0: no tour is running
TOUR = Setting("tour", "", _packed_tour)

SHARED_SETTINGS: tuple[Setting[Any], ...] = (*PROBLEM_SETTINGS, OWN_FORM, PRESENT, TOUR_STEP, TOUR)
