"""The results that ship with the package. docs/studies.md gives the commands that made them."""

from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from mkcs_core.studies.journal import read_results, results_path
from mkcs_core.studies.presets import study_grid
from mkcs_core.studies.results import StudyResults

_FOLDER = Path(__file__).with_name("stored")


@cache
def stored_results(study: str, *, exact: bool = False) -> StudyResults:
    """The paper's grid, as far as it was run. One set of gaps serves the sampled and the exact ensemble."""
    results = read_results(results_path(_FOLDER, study))
    changes: dict[str, Any] = {"exact": True} if exact else {}
    if study == "tts":  # it was run with a shorter limit on each search
        changes["time_limit"] = results.grid.time_limit
    return replace(results, grid=study_grid(study, "paper", **changes))
