"""The settings of the Penalties page."""

from mkcs_app.reports.penalty_map import DEFAULT_NOISE_CHIP
from mkcs_app.shell.settings.graph_text import graph_from_text
from mkcs_app.shell.settings.setting import Setting, choice, integer
from mkcs_core import limits
from mkcs_core.hardware.chips import CHIPS


def _graph_text(text: str) -> str:
    if text:
        graph_from_text(text)
    return text


PENALTY_VIEW = choice("penalty_view", ("map", "noise"), "map")
NOISE_CHIP = choice("noise_chip", {name: chip.machine for name, chip in CHIPS.items()}, DEFAULT_NOISE_CHIP)
REPAIR_STEP = integer("repair_step", 0, 0, limits.MAX_VERTICES * limits.MAX_COLORS)
PREVIOUS_GRAPH = Setting("previous_graph", "", _graph_text)  # what Undo brings back after the paper's witness

IN_LINK = (PENALTY_VIEW, NOISE_CHIP, REPAIR_STEP, PREVIOUS_GRAPH)
