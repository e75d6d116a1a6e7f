"""The settings of the Spectrum page."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction

from mkcs_app.reports.gaps import GAP_KINDS
from mkcs_app.shell.settings.annealer import ANNEAL_TIME, TEMPERATURE
from mkcs_app.shell.settings.packing import pack, unpack
from mkcs_app.shell.settings.setting import Setting, choice, flag, number
from mkcs_app.shell.settings.shared import C1, C2, FORM
from mkcs_core import limits
from mkcs_core.annealing.heat.master_equation import DEFAULT_BATH_COUPLING
from mkcs_core.annealing.schedules.curves import (
    DEFAULT_SCHEDULE,
    SCHEDULES,
    Schedule,
    TabulatedSchedule,
    as_schedule,
)
from mkcs_core.errors import InputError
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.memory import remembered
from mkcs_core.problem import Problem

_TABLE_PREFIX = "table1."  # the 1 is the version of what follows


@remembered
def _parse_schedule(text: str) -> Schedule:
    if not text.startswith(_TABLE_PREFIX):
        return as_schedule(text[:40])
    try:
        title, s, a, b = unpack(text.removeprefix(_TABLE_PREFIX), "schedule")
        return TabulatedSchedule(str(title)[:80], s, a, b)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError("The schedule is damaged or cut short.") from error


@remembered
def _format_schedule(schedule: Schedule) -> str:
    for name, built_in in SCHEDULES.items():
        if schedule == built_in:
            return name
    assert isinstance(schedule, TabulatedSchedule)
    return _TABLE_PREFIX + pack([schedule.title, schedule.s, schedule.a, schedule.b])


@dataclass(frozen=True)
class Pin:
    """The form and penalties of a curve that stays while the user changes them."""

    form: str
    c1: Fraction
    c2: Fraction

    def __str__(self) -> str:
        return f"{self.form}:{C1.format(self.c1)}:{C2.format(self.c2)}"

    def on(self, problem: Problem) -> Problem:
        return replace(problem, form=self.form, c1=self.c1, c2=self.c2)


def _parse_comparison(text: str) -> Pin | str:
    match text.split(":"):
        case ["none" | "form" | "linear"]:  # beside a custom form, "form" is N and "linear" is L
            return text
        case [form, c1, c2]:
            return Pin(FORM.parse(form), C1.parse(c1), C2.parse(c2))
    raise InputError(
        f"compare must be none, form, linear, or a pin such as nonlinear:2:2, not {text[:40]!r}."
    )


def _optional_number(name: str, low: float, high: float) -> Setting[float | None]:
    """Left out, the page chooses the most telling value."""
    given = number(name, low, low, high)
    return Setting(
        name,
        None,
        lambda text: given.parse(text) if text else None,
        lambda value: "" if value is None else given.format(value),
    )


def _start_text(text: str) -> str:
    if not re.fullmatch(r"(\d{1,2}(\.\d{1,2})*)?", text, re.ASCII):
        raise InputError(f"reverse_from must be a colour for each vertex, such as 1.0.2, not {text[:40]!r}.")
    return text


SCHEDULE = Setting("schedule", SCHEDULES[DEFAULT_SCHEDULE], _parse_schedule, _format_schedule)
EPSILON = number("epsilon", 1, 0, limits.MAX_EPSILON_GHZ)
SCALING = choice("scaling", {"none": "Off"} | {name: chip.machine for name, chip in CHIPS.items()}, "none")
PANEL = choice("spectrum_panel", ("levels", "dynamics", "penalty", "heat"), "levels")
GAP = choice("gap", GAP_KINDS, "ground")
ENERGY_AXIS = choice(
    "energy_axis", {"relative": "Above the ground level", "absolute": "Absolute"}, "relative"
)
LOG_GAP = flag("log_gap")
ZOOM = flag("gap_zoom")
COMPARE: Setting[Pin | str] = Setting("compare", "none", _parse_comparison)
S = _optional_number("s", 0, 1)
TIME_NS = _optional_number("time_ns", 1e-6, limits.MAX_ANNEAL_NS)

HEAT_VIEW = choice("heat_view", ("anneal", "penalty"), "anneal")
BATH_COUPLING = number("bath_coupling", DEFAULT_BATH_COUPLING, 0, limits.MAX_BATH_COUPLING)
PAUSE_S = number("pause_s", 0.4, 0.01, 0.99)  # also where a reverse anneal turns
PAUSE_TIME = number("pause_us", 0, 0, limits.MAX_ANNEAL_US)
QUENCH_S = number("quench_s", 1, 0.01, 1)
REVERSE = flag("reverse")
REVERSE_FROM = Setting("reverse_from", "", _start_text)  # 0 is no colour. Left out, the page chooses.
PLAYED = number("heat_played", 1, 0, 1)
# Those that the browser follows by itself.
LIVE_HEAT_SETTINGS = (TEMPERATURE, ANNEAL_TIME, PAUSE_S, PAUSE_TIME, QUENCH_S, PLAYED)

IN_LINK = (
    *(SCHEDULE, EPSILON, SCALING, PANEL, GAP, ENERGY_AXIS, LOG_GAP, ZOOM, COMPARE, S, TIME_NS),
    *(HEAT_VIEW, *LIVE_HEAT_SETTINGS, BATH_COUPLING, REVERSE, REVERSE_FROM),
)
