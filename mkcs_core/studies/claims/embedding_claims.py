"""The claims of the paper's section 4.3."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from statistics import fmean, stdev

from mkcs_core.hardware.chips import CHIPS
from mkcs_core.studies.claims.claim import Claim, Matched, all_matched, judged, span, tally
from mkcs_core.studies.grid import Cell
from mkcs_core.studies.results import StudyResults
from mkcs_core.wording import counted

_QUOTED_QUBITS = {"chimera": 800, "pegasus": 400}
_ABOUT = 0.2
_RUNS_FOR_A_SPREAD = 4
# (k, p, topology, the largest n at which the paper embeds the L-QUBO)
_QUOTED_REACH = ((1, 0.25, "chimera", 50), (1, 0.75, "chimera", 40), (5, 0.25, "pegasus", 40))


def embedding_claims(results: StudyResults) -> list[Claim]:
    forms = list(all_matched(results, {"form": "nonlinear"}, form="linear"))
    chips = list(all_matched(results, {"topology": "pegasus"}, topology="chimera"))
    return [
        _smaller(
            "nonlinear-fewer-qubits",
            "The N-QUBO needs far fewer qubits than the L-QUBO.",
            "The N-QUBO embeds in fewer qubits",
            forms,
            fmean,
        ),
        _smaller(
            "pegasus-fewer-qubits", "Pegasus needs far fewer qubits than Chimera.", "Fewer", chips, fmean
        ),
        _quoted_qubits(results),
        _smaller(
            "nonlinear-steadier",
            "The N-QUBO's qubit count varies less than the L-QUBO's.",
            "Less",
            forms,
            _spread,
        ),
        _smaller(
            "pegasus-steadier",
            "The qubit count varies less on Pegasus than on Chimera.",
            "Less",
            chips,
            _spread,
        ),
        _quoted_reach(results),
    ]


def _spread(qubits: list[int]) -> float:
    return stdev(qubits) if len(qubits) >= _RUNS_FOR_A_SPREAD else 0.0


def _smaller(
    name: str, paper: str, lead: str, pairs: Iterable[Matched], statistic: Callable[[list[int]], float]
) -> Claim:
    """Compare runs that embedded on both sides. Equal cells, as where no chain is needed, decide nothing."""
    values = []
    for pair in pairs:
        runs = [
            (first["qubits"], second["qubits"])
            for first, second in zip(pair.first, pair.second, strict=True)
            if first["outcome"] == second["outcome"] == "embedded"
        ]
        if runs:
            values.append([statistic(list(side)) for side in zip(*runs, strict=True)])
    checks = [first < second for first, second in values if first != second]
    factors = [second / first for first, second in values if 0 < first < second]
    by_how_much = f", by a factor of {span(factors, '{:.1f}')}" if factors else ""
    return judged(name, "Figures 5–12", paper, checks, f"{lead} in {tally(checks, 'cases')}{by_how_much}.")


def _quoted_qubits(results: StudyResults) -> Claim:
    checks, found = [], []
    for topology, quoted in _QUOTED_QUBITS.items():
        row = results.by_cell.get(Cell(1, "nonlinear", None, None, 50, 0.75, topology))
        if row and row["embedded"]:
            checks.append(abs(row["mean"] / quoted - 1) <= _ABOUT)
            runs = counted(row["embedded"], "run")
            found.append(f"{row['mean']:,.0f} on {CHIPS[topology].title} ({runs})")
    return judged(
        "qubits-at-fifty",
        "Figures 7–8",
        "The N-QUBO of G(50, 0.75), k = 1, takes about 800 qubits on Chimera and 400 on Pegasus.",
        checks,
        f"{' and '.join(found)}. “About” is taken as within {_ABOUT:.0%}.",
    )


def _quoted_reach(results: StudyResults) -> Claim:
    """Each limit is tested on the largest n that should embed and on the sizes past it."""
    checks, found = [], []
    for k, p, topology, reach in _QUOTED_REACH:
        tried = {
            cell.n: row["embedded"] > 0
            for cell, row in results.by_cell.items()
            if (cell.k, cell.p, cell.topology, cell.form) == (k, p, topology, "linear") and row["done"]
        }
        if telling := [
            embedded == (n <= reach) for n, embedded in tried.items() if n >= reach or not embedded
        ]:
            checks.append(all(telling))
        largest = max((n for n, embedded in tried.items() if embedded), default=0)
        failed_beyond = any(n > largest for n in tried)
        found.append(f"{largest}" if failed_beyond else f"at least {largest}" if tried else "not run")
    missing = len(_QUOTED_REACH) - len(checks)
    claim = judged(
        "linear-reach",
        "Figures 5, 7, 12",
        "The L-QUBO embeds up to n = 50 (Chimera, k = 1, p = 0.25), 40 (p = 0.75) "
        "and 40 (Pegasus, k = 5, p = 0.25).",
        checks,
        f"{', '.join(found).capitalize()}."
        + (f" The runs stop short of {missing} of the limits." if missing else ""),
    )
    return replace(claim, verdict="partly") if missing and claim.verdict == "holds" else claim
