"""Runs as entries for the table of runs, which the browser keeps (assets/widgets/sampling/run_log.js)."""

from collections.abc import Sequence
from typing import Any

from mkcs_app.pages.sampling.plans import settings_of
from mkcs_app.pages.sampling.results import Result
from mkcs_app.pages.sampling.settings import SAMPLE_FILE
from mkcs_app.shell.settings.shared import GRAPH
from mkcs_app.shell.view.long_values import shorten
from mkcs_app.shell.view.view import View
from mkcs_core import limits
from mkcs_core.csv_text import csv_text
from mkcs_core.graphs.names import graph_title

_CSV_FACTS = (
    *(
        "k",
        "form",
        "c1",
        "c2",
        "sampler",
        "simulated",
        "reads",
        "seed",
        "sweeps",
        "p_ground",
        "ground_proved",
    ),
    *("p_feasible", "p_optimal_after_repair", "t_run_us", "tts_us", "chain_break_rate", "cause"),
)
_CSV_CHIP_FACTS = ("topology", "solver", "qubits", "max_chain", "chain_strength", "noise", "temperature_mk")


def log_data(view: View, results: Sequence[Result]) -> dict[str, Any]:
    """The runs of one view share its graph, whose text can be long and so is sent once."""
    title = graph_title(view.problem.graph)
    return {
        "graph": shorten(view.texts.get(GRAPH.name) or GRAPH.format(view.problem.graph)),
        "entries": [_entry(result, title) for result in results],
        "columns": csv_text(
            [["graph", *_CSV_FACTS, "p_ground_low", "p_ground_high", *_CSV_CHIP_FACTS, "warnings"]]
        ),
        "most": limits.MAX_TABLE_RUNS,
    }


def _entry(result: Result, title: str) -> dict[str, Any]:
    facts, chip = result.facts, result.facts["chip"] or {}
    cells = [title, *map(facts.get, _CSV_FACTS), *facts["p_ground_interval"], *map(chip.get, _CSV_CHIP_FACTS)]
    settings = settings_of(result.plan, problem_only=bool(result.file)) | {SAMPLE_FILE: result.file}
    return {
        "row": result.row | {"graph": title},
        "link": {setting.name: setting.format(value) for setting, value in settings.items()},
        "csv": csv_text([[*cells, "; ".join(facts["warnings"])]]),
        "early": result.early,
    }
