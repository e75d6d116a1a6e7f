"""Settings of the Studies page."""

import re

from mkcs_app.shell.settings.setting import Setting, choice, flag
from mkcs_core import limits
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.studies.grid import GRID_FLAGS, StudyGrid
from mkcs_core.studies.presets import study_grid


def grid_fields(grid: StudyGrid) -> dict[str, str]:
    """A grid as the texts of its form. Its flags are not part of that."""
    return {
        name: ",".join(map(_word, value if isinstance(value, list | tuple) else [value]))
        for name, value in grid.to_json().items()
        if name not in GRID_FLAGS
    }


def custom_grid(study: str, fields: dict[str, str]) -> StudyGrid:
    """The grid that a form or a link asks for, if the dashboard may run it."""
    grid = study_grid(study).changed(fields)
    if grid.sampler == "qpu":
        raise InputError("A study on a real QPU spends quota, so it runs only from `mkcs study`.")
    check_page_size(grid)
    return grid


def check_page_size(grid: StudyGrid) -> None:
    most_trials, most_graphs = limits.MAX_PAGE_STUDY_TRIALS, limits.MAX_PAGE_STUDY_GRAPHS
    if grid.trial_count > most_trials or grid.graphs > most_graphs:
        raise TooLargeError(
            f"The page takes at most {most_graphs} graphs a cell and {most_trials:,} trials; this grid has "
            f"{grid.graphs:,} and {grid.trial_count:,}. Use `mkcs study` instead."
        )


def _word(value: object) -> str:
    return str(value).removesuffix(".0")


def _grid_setting(study: str) -> Setting[StudyGrid]:
    """Written as `k:1,2;n:5,10;…`. The quick grid, which is the default, is written as nothing."""
    quick = study_grid(study)

    def parse(text: str) -> StudyGrid:
        parts = re.split(r";(?=[^;]*:|;|$)", text)  # the semicolon within a form is followed by no field
        return custom_grid(study, dict(part.partition(":")[::2] for part in parts if part))

    def format(grid: StudyGrid) -> str:
        return "" if grid == quick else ";".join(map(":".join, grid_fields(grid).items()))

    return Setting(f"study_{study}_grid", quick, parse, format)


STUDY = choice("study", {"gap": "Minimum gap", "embedding": "Embedding", "tts": "Time to solution"}, "gap")
SOURCE = choice(
    "study_source",
    {
        "stored": "Stored results",
        "quick": "Run: quick preset",
        "paper": "Run: the paper's grid",
        "custom": "Run: custom grid",
        "file": "Open a results file",
    },
    "stored",
)
# Names one figure, such as `k:2;p:0.5`. One that the results lack stands for their first.
FIGURE = Setting("study_figure", "", lambda text: text[:100])
EXACT = flag("study_exact")
AUTHORS_RULE = flag("study_authors_rule")
GAP_GRID, EMBEDDING_GRID, TTS_GRID = map(_grid_setting, STUDY.options)
CUSTOM_GRIDS = {"gap": GAP_GRID, "embedding": EMBEDDING_GRID, "tts": TTS_GRID}

IN_LINK = (STUDY, SOURCE, FIGURE, EXACT, AUTHORS_RULE, *CUSTOM_GRIDS.values())
