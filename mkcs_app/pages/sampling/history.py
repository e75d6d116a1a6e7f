"""The table of runs. It belongs to one viewer, and lasts until the tab is reloaded."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from mkcs_app.pages.sampling.plans import open_plan
from mkcs_app.pages.sampling.results import Result
from mkcs_core import limits
from mkcs_core.csv_text import csv_text
from mkcs_core.graphs.names import graph_title
from mkcs_core.sampling.export import run_facts
from mkcs_core.sampling.series import Plan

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


@dataclass(frozen=True)
class Entry:
    plan: Plan
    row: dict[str, Any]
    facts: dict[str, Any]


def entries() -> dict[Hashable, Entry]:
    table: dict[Hashable, Entry] = st.session_state.setdefault("sampling_runs", {})
    return table


def remember(results: Iterable[Result]) -> list[int]:
    """Add what is new, and give each result's number. A local run repeats exactly, so it is listed once."""
    table, numbers = entries(), []
    for result in results:
        key = result.plan if result.run.simulated else (result.plan, hash(result.run.bits.tobytes()))
        if key not in table:
            number = st.session_state.sampling_run_count = st.session_state.get("sampling_run_count", 0) + 1
            row = result.row | {"number": number, "graph": graph_title(result.plan.problem.graph)}
            table[key] = Entry(result.plan, row, run_facts(result.run))
        numbers.append(table[key].row["number"])
    while len(table) > limits.MAX_TABLE_RUNS:
        del table[next(iter(table))]
    return numbers


def open_run(number: object) -> None:
    for entry in entries().values():
        if entry.row["number"] == number:
            open_plan(entry.plan)


def forget_runs(_: object) -> None:
    entries().clear()
    st.session_state.sampling_run_count = 0


def runs_csv(table: Iterable[Entry]) -> str:
    rows = (
        [
            entry.row["number"],
            entry.row["graph"],
            *(entry.facts[name] for name in _CSV_FACTS),
            *entry.facts["p_ground_interval"],
            *((entry.facts["chip"] or {}).get(name) for name in _CSV_CHIP_FACTS),
        ]
        for entry in table
    )
    return csv_text([["run", "graph", *_CSV_FACTS, "p_ground_low", "p_ground_high", *_CSV_CHIP_FACTS], *rows])
