"""The claims of the paper's section 4.3."""

from collections.abc import Callable
from dataclasses import replace
from statistics import fmean, stdev
from typing import Any

from mkcs_core.hardware.chips import CHIPS
from mkcs_core.studies.claims.claim import Claim, all_matched, cells_with, judged, pairs_planned, span, tally
from mkcs_core.studies.grid import Cell
from mkcs_core.studies.results import StudyResults
from mkcs_core.wording import counted

_QUOTED_QUBITS = {"chimera": 800, "pegasus": 400}
_ABOUT = 0.2
_RUNS_FOR_A_SPREAD = 4
# (k, p, topology, the largest n at which the paper embeds the L-QUBO). 50 is only the end of its grid.
_LARGEST_IN_THE_PAPER = 50
_QUOTED_REACH = ((1, 0.25, "chimera", 50), (1, 0.75, "chimera", 40), (5, 0.25, "pegasus", 40))


class _Comparison:
    """The pairs of cells that were run, and the number that the grid plans."""

    def __init__(self, results: StudyResults, where: dict[str, Any], **other: Any) -> None:
        self.pairs = list(all_matched(results, where, **other))
        self.planned = pairs_planned(results, where, **other)


def embedding_claims(results: StudyResults) -> list[Claim]:
    forms = _Comparison(results, {"form": "nonlinear"}, form="linear")
    chips = _Comparison(results, {"topology": "pegasus"}, topology="chimera")
    return [
        _smaller(
            "nonlinear-fewer-qubits",
            "The N-QUBO needs far fewer qubits than L.",
            "The N-QUBO needs fewer qubits",
            forms,
            fmean,
        ),
        _smaller("pegasus-fewer-qubits", "Pegasus needs far fewer qubits.", "Fewer", chips, fmean),
        _quoted_qubits(results),
        _smaller(
            "nonlinear-steadier",
            "N's qubit count varies less than L's.",
            "Less",
            forms,
            _spread,
        ),
        _smaller(
            "pegasus-steadier",
            "Qubit counts vary less on Pegasus.",
            "Less",
            chips,
            _spread,
        ),
        _quoted_reach(results),
    ]


def _spread(qubits: list[int]) -> float:
    return stdev(qubits) if len(qubits) >= _RUNS_FOR_A_SPREAD else 0.0


def _smaller(
    name: str, paper: str, lead: str, comparison: _Comparison, statistic: Callable[[list[int]], float]
) -> Claim:
    """Compare runs that embedded on both sides. Equal cells, as where no chain is needed, decide nothing."""
    values = []
    for pair in comparison.pairs:
        runs = [
            (first["qubits"], second["qubits"])
            for first, second in zip(pair.first, pair.second, strict=True)
            if first["outcome"] == second["outcome"] == "embedded"
        ]
        if runs:
            values.append([statistic(list(side)) for side in zip(*runs, strict=True)])
    checks = [first < second for first, second in values if first != second]
    factors = [second / first for first, second in values if 0 < first < second]
    by_how_much = f", by {span(factors, '{:.1f}')} times" if factors else ""
    count = tally(checks, "pairs", comparison.planned)
    return judged(name, "Figures 5–12", paper, checks, f"{lead} in {count}{by_how_much}.")


def _quoted_qubits(results: StudyResults) -> Claim:
    checks, found = [], []
    for topology, quoted in _QUOTED_QUBITS.items():
        row = results.by_cell.get(Cell(1, "nonlinear", None, None, 50, 0.75, topology))
        if row and row["embedded"]:
            checks.append(abs(row["mean"] / quoted - 1) <= _ABOUT)
            runs = f"{row['embedded']} of {counted(row['planned'], 'run')}"
            found.append(f"{row['mean']:,.0f} on {CHIPS[topology].title} ({runs})")
    return judged(
        "qubits-at-fifty",
        "Figures 7–8",
        "The N-QUBO of G(50, 0.75), k = 1, takes about 800 qubits on Chimera and 400 on Pegasus.",
        checks,
        f"{' and '.join(found)}; {_ABOUT:.0%} is allowed.",
    )


def _quoted_reach(results: StudyResults) -> Claim:
    """A size is tested on both sides: some run embeds there, and none at the paper's next size.

    A run that our time limit stopped shows nothing either way.
    """
    checks, found, open_ends = [], [], 0
    for k, p, topology, reach in _QUOTED_REACH:
        cells = cells_with(results, {"k": k, "p": p, "topology": topology, "form": "linear"})
        rows = {cell.n: row for cell in cells if (row := results.by_cell[cell])["done"]}
        ended = {n: row["done"] - row["timed_out"] for n, row in rows.items()}
        largest = max((n for n in rows if rows[n]["embedded"]), default=0)
        following = min((n for n in rows if n > largest), default=None)
        beyond = following if following and ended[following] else None
        if beyond is None and largest <= reach < _LARGEST_IN_THE_PAPER:
            open_ends += 1
        if beyond is not None or largest >= reach:
            checks.append(min(largest, _LARGEST_IN_THE_PAPER) == reach)
        elif reach == _LARGEST_IN_THE_PAPER:
            open_ends += 1
        if beyond is not None:
            found.append(f"{largest} (0 of {counted(ended[beyond], 'run')} at {beyond})")
        elif following:
            found.append(f"{largest} or more (out of time at {following})")
        else:
            found.append(f"{largest} or more" if rows else "not run")
    claim = judged(
        "linear-reach",
        "Figures 5, 7, 12",
        "The L-QUBO embeds to n = 50, the end of the grid (Chimera, k = 1, p = 0.25), to 40 (p = 0.75) "
        "and to 40 (Pegasus, k = 5).",
        checks,
        f"{', '.join(found).capitalize()}; {len(_QUOTED_REACH) - open_ends} of {len(_QUOTED_REACH)} decided.",
    )
    return replace(claim, verdict="partly") if open_ends and claim.verdict == "holds" else claim
