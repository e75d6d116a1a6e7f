"""What `mkcs study` prints."""

import textwrap
from dataclasses import asdict

from mkcs_app.cli.output import Report
from mkcs_app.cli.text_table import text_table
from mkcs_core.studies.claims.claim import PAST_THE_PAPER, VERDICTS, Claim
from mkcs_core.studies.claims.hypotheses import GapTest, gap_tests
from mkcs_core.studies.claims.table import paper_claims
from mkcs_core.studies.results import StudyResults

# For each study: what its numbers are, and the columns of the summary that are printed.
_TABLES = {
    "gap": (
        "Minimum gap in GHz",
        (
            "done",
            "estimated",
            "unconverged",
            "too_large",
            "mean",
            "mean_error",
            "std",
            "min",
            "median",
            "max",
        ),
    ),
    "embedding": ("Physical qubits", ("done", "failed", "timed_out", "mean", "std")),
    "tts": (
        "Median time to solution in µs",
        ("done", "failed", "missed", "p_ground", "tts_us", "tts_above_us", "authors_tts_us"),
    ),
}


def study_report(results: StudyResults, *, stored: bool) -> Report:
    claims = paper_claims(results)
    tests = gap_tests(results) if results.grid.study == "gap" else []
    data = {
        "study": results.grid.study,
        "grid": results.grid.to_json(),
        "stored": stored,
        "simulated": results.simulated,
        "tasks": results.task_count,
        "tasks_done": results.tasks_done,
        "cpu_seconds": round(results.cpu_seconds, 3),
        "summary": results.summary(),
        "claims": [asdict(claim) for claim in claims],
        "tests": [asdict(test) | {"agrees": test.agrees} for test in tests],
    }
    labels = results.label + ", stored" * stored
    heading = f"{_TABLES[results.grid.study][0]}{labels} ({results.coverage()})"
    parts = [heading, _summary_text(results), _tests_text(tests), *map(_claim_text, claims)]
    return Report(data, "\n\n".join(filter(None, parts)))


def _summary_text(results: StudyResults) -> str:
    columns = _TABLES[results.grid.study][1]
    rows = [
        cell.columns() | {name: row[name] for name in columns}
        for cell, row in results.by_cell.items()
        if row["done"]
    ]
    return text_table([list(rows[0]), *([*map(_cell_text, row.values())] for row in rows)]) if rows else ""


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if value >= 1000 else f"{value:.5g}"
    return "-" if value is None else str(value)


def _tests_text(tests: list[GapTest]) -> str:
    header = ["test", "p", "c1", "c2", "difference", "paired δ", "unpaired δ", "paper's δ"]
    rows = [
        [
            *map(_cell_text, (test.test, test.p, test.c1, test.c2)),
            f"{test.observed:.1%}",
            f"{test.delta:.1%}",
            f"{test.delta_unpaired:.1%}",
            "-" if test.paper_delta is None else f"{test.paper_delta:.0%}",
        ]
        for test in tests
    ]
    return text_table([header, *rows]) if rows else ""


def _claim_text(claim: Claim) -> str:
    if claim.verdict == "untested":
        return ""
    claimant = "Claim" if claim.source == PAST_THE_PAPER else "Paper"
    lines = (f"{claimant}: {claim.paper}", f"Ours:  {claim.ours}")
    wrapped = (textwrap.fill(line, 100, initial_indent="  ", subsequent_indent=" " * 9) for line in lines)
    return "\n".join([f"{VERDICTS[claim.verdict]} ({claim.source})", *wrapped])
