"""A claim of the paper, and the rule that judges it.

A claim is split into checks, mostly one for each pair of cells on the trials that both have finished. A pair
is undecided if it was not run, if the cells tie, or if the smaller time is only a lower bound.

holds          at least nine checks in ten pass
differs        at least nine in ten fail
partly         anything between, or what was run agrees but covers only part of the claim
untested       the results lack the cells
incomparable   the claim is a figure measured on real hardware; or it ranks the chips, and the emulator ranks
               the recordings rightly in under 70% of cases
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from mkcs_core.studies.grid import Cell
from mkcs_core.studies.results import StudyResults
from mkcs_core.studies.tasks import Measurement

VERDICTS = {
    "holds": "Holds",
    "partly": "Partly holds",
    "differs": "Does not hold",
    "untested": "Not tested",
    "incomparable": "Cannot compare",
}
# The source of a claim that is ours.
PAST_THE_PAPER = "Past the paper"
# A claim about a whole figure survives the odd point that chance turns round.
_NEARLY_ALL = 0.9


@dataclass(frozen=True)
class Claim:
    """`paper` is the claim in our words, `ours` what we found, and `verdict` a key of `VERDICTS`."""

    name: str
    source: str
    paper: str
    ours: str
    verdict: str


@dataclass(frozen=True)
class Matched:
    """The trials that two cells have both finished, in pairs on the same graph and run."""

    cell: Cell
    first: list[Measurement]
    second: list[Measurement]
    weights: list[float]


def judged(name: str, source: str, paper: str, checks: Sequence[bool], ours: str) -> Claim:
    """A claim holds if nine checks in ten pass, and does not if nine in ten fail."""
    if not checks:
        return Claim(name, source, paper, "The runs that it needs were not made.", "untested")
    passed, failed, enough = sum(checks), len(checks) - sum(checks), _NEARLY_ALL * len(checks)
    verdict = "holds" if passed >= enough else "differs" if failed >= enough else "partly"
    return Claim(name, source, paper, ours, verdict)


def matched(results: StudyResults, cell: Cell, **other: Any) -> Matched | None:
    """`cell` against the cell that differs from it by `other`. Pairing keeps a partial study fair."""
    rival = replace(cell, **other)
    if rival == cell or rival not in results.by_cell:
        return None
    second = {(trial.graph, trial.task.run): measurement for trial, measurement in results.finished(rival)}
    both = [
        (measurement, second[key], trial.weight)
        for trial, measurement in results.finished(cell)
        if (key := (trial.graph, trial.task.run)) in second
    ]
    return Matched(cell, *map(list, zip(*both, strict=True))) if both else None


def all_matched(results: StudyResults, where: dict[str, Any], **other: Any) -> Iterator[Matched]:
    """`matched` for every cell with the coordinates in `where`."""
    for cell in cells_with(results, where):
        if pair := matched(results, cell, **other):
            yield pair


def cells_with(results: StudyResults, where: dict[str, Any]) -> list[Cell]:
    return [cell for cell in results.by_cell if where.items() <= vars(cell).items()]


def span(values: Sequence[float], pattern: str) -> str:
    """The least and greatest of some values, such as "3% to 8%", or one value if they read the same."""
    if not values:
        return ""
    low, high = (pattern.format(value).replace("-", "−") for value in (min(values), max(values)))
    return low if low == high else f"{low} to {high}"


def tally(checks: Sequence[bool], things: str, planned: int = 0) -> str:
    """Such as "3 of 4 pairs". If more were `planned` than could be decided, it says how many more."""
    undecided = f" ({planned - len(checks)} more undecided)" if planned > len(checks) else ""
    return f"{sum(checks)} of {len(checks)} {things}{undecided}"


def pairs_planned(results: StudyResults, where: dict[str, Any], **other: Any) -> int:
    """How many pairs `all_matched` would give if the whole grid had been run."""
    rivals = ((cell, replace(cell, **other)) for cell in cells_with(results, where))
    return sum(rival != cell and rival in results.by_cell for cell, rival in rivals)
