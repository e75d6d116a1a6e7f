"""Each study's two ready grids: the paper's, and a part of it that takes about half a minute."""

from typing import Any

from mkcs_core.errors import InputError
from mkcs_core.studies.grid import StudyGrid

_DENSITIES = (0.25, 0.5, 0.75)
_SIZES = tuple(range(5, 51, 5))
_CHIPS = ("chimera", "pegasus")

_PAPER = {
    "gap": StudyGrid("gap", (1, 2), (5,), _DENSITIES, graphs=100).changed({"c1": (1, 2, 5)}),
    "embedding": StudyGrid("embedding", (1, 2, 5), _SIZES, _DENSITIES, graphs=5, topology=_CHIPS, runs=10),
    # The paper does not say how many graphs stand behind a point; these are the embedding study's.
    "tts": StudyGrid("tts", (2,), _SIZES, (0.25, 0.75), graphs=5, topology=_CHIPS).changed({"c1": (1, 5)}),
}
_QUICK: dict[str, dict[str, Any]] = {
    "gap": {"p": 0.25},
    "embedding": {"k": 1, "p": 0.25, "n": (5, 10, 15, 20, 25), "graphs": 3, "runs": 2},
    "tts": {"p": 0.25, "n": (5, 10, 15), "graphs": 5},
}
PRESETS = ("quick", "paper")


def study_grid(study: str, preset: str = "quick", **changes: Any) -> StudyGrid:
    """A preset's grid for "gap", "embedding" or "tts", with any of its fields changed."""
    if study not in _PAPER:
        raise InputError(f"The study must be one of {', '.join(_PAPER)}, not {study[:40]!r}.")
    if preset not in PRESETS:
        raise InputError(f"The preset must be {' or '.join(PRESETS)}, not {preset!r}.")
    return _PAPER[study].changed((_QUICK[study] if preset == "quick" else {}) | changes)
