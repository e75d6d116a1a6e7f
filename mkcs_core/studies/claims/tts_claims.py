"""The claims of the paper's section 4.4, which it measured on two real annealers."""

from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from mkcs_core.sampling.emulator.accuracy import AGREEMENT, closeness, unlike_recordings
from mkcs_core.studies.claims.claim import Claim, all_matched, cells_with, judged, pairs_planned, span, tally
from mkcs_core.studies.experiments.tts_study import median_tts
from mkcs_core.studies.results import StudyResults

_UNIT = {"c1": Fraction(1), "c2": Fraction(1)}
_FIVE = {"c1": Fraction(5), "c2": Fraction(5)}
# The emulator may judge between the chips if it names the better one this often on the recordings.
_RIGHT_CHIP_SHARE = 0.7


class Speedup(NamedTuple):
    """How many times faster one cell is than another. Unless it is `known`, it rests on a lower bound."""

    n: int
    factor: float
    known: bool


def tts_claims(results: StudyResults) -> list[Claim]:
    def faster(name: str, figures: str, paper: str, lead: str, where: dict[str, Any], **other: Any) -> Claim:
        speedups = _speedups(results, where, other)
        checks = [speedup.factor > 1 for speedup in speedups]
        count = tally(checks, "pairs", pairs_planned(results, where, **other))
        largest = max((speedup.n for speedup in speedups), default=0)
        return judged(name, f"Figures {figures}", paper, checks, f"{lead} in {count}, to n = {largest}.")

    trends = [
        faster(
            "nonlinear-faster",
            "13–20",
            "The N-QUBO is much faster than L.",
            "the N-QUBO is faster",
            {"form": "nonlinear"},
            form="linear",
        ),
        faster(
            "large-penalties-hurt",
            "13–16",
            "At p = 0.25, c = 5 is slower than c = 1.",
            "slower",
            _UNIT | {"p": 0.25},
            **_FIVE,
        ),
        faster(
            "large-penalties-do-not-help",
            "17–20",
            "At p = 0.75, c = 5 is no faster than c = 1.",
            "slower",
            _UNIT | {"p": 0.75},
            **_FIVE,
        ),
    ]
    chips = faster(
        "pegasus-faster",
        "13–20",
        "Advantage is faster than the 2000Q.",
        "faster",
        {"topology": "pegasus"},
        topology="chimera",
    )
    figures = [_orders_of_magnitude(results), _reach(results)]
    if results.grid.sampler == "qpu":
        return [*trends, chips, *figures]
    if chips.verdict != "untested" and results.grid.emulated and (doubt := _doubt_about_chips(results)):
        chips = replace(chips, ours=f"{chips.ours} {doubt}", verdict="incomparable")
    caution = _caution(results)
    return [
        *(_simulated(caution, claim) for claim in (*trends, chips)),
        *(replace(_simulated(caution, claim), verdict="incomparable") for claim in figures),
    ]


def _doubt_about_chips(results: StudyResults) -> str | None:
    if results.other_emulator:
        return "But that emulator is not known to rank the chips rightly."
    if AGREEMENT.right_chip < _RIGHT_CHIP_SHARE * AGREEMENT.clear_cases:
        return f"But only {AGREEMENT.right_chip} of {AGREEMENT.clear_cases} recorded pairs come out right."
    return None


def _caution(results: StudyResults) -> str:
    """How far the simulation can be trusted in the grid's least certain cell."""
    if not results.grid.emulated:
        return "with no chip"
    if results.other_emulator:
        return "by another model"
    cells = results.by_cell
    if any(unlike_recordings(str(cell.topology), cell.k, cell.form, cell.n) for cell in cells):
        return "unlike any recording"
    worst = max((closeness(str(cell.topology), cell.n) for cell in cells), key=lambda near: near.error)
    return f"typically {worst.factor} off"


def _simulated(caution: str, claim: Claim) -> Claim:
    return (
        claim if claim.verdict == "untested" else replace(claim, ours=f"Simulated, {caution}: {claim.ours}")
    )


def _speedups(results: StudyResults, where: dict[str, Any], other: dict[str, Any]) -> list[Speedup]:
    """For each pair of cells that is decided: not if both sides tie, or if a lower bound is the smaller."""
    speedups = []
    for pair in all_matched(results, where, **other):
        both = [
            (a, b)
            for a, b in zip(pair.first, pair.second, strict=True)
            if a["outcome"] == b["outcome"] == "sampled"
        ]
        if both:
            (first, first_known), (second, second_known) = (
                median_tts(side, results.grid.reads) for side in zip(*both, strict=True)
            )
            if (0 < first < second and first_known) or (second < first and second_known):
                speedups.append(Speedup(pair.cell.n, second / first, first_known and second_known))
    return speedups


def _orders_of_magnitude(results: StudyResults) -> Claim:
    where = _UNIT | {"k": 2, "form": "nonlinear", "p": 0.25, "topology": "pegasus"}
    speedups = _speedups(results, where, {"form": "linear"})
    factors = [speedup.factor for speedup in speedups]
    more = "" if all(speedup.known for speedup in speedups) else " or more"
    sizes = f"{len(speedups)} of {pairs_planned(results, where, form='linear')} sizes"
    return judged(
        "orders-of-magnitude",
        "Figure 15",
        "On Advantage (p = 0.25, c = 1), N is 10 to 1,000 times faster.",
        [factor >= 10 for factor in factors],
        f"{span(factors, '{:,.0f}')} times{more}, at {sizes}.",
    )


def _reach(results: StudyResults) -> Claim:
    """The paper's grid ends at n = 50, so only the L-QUBO has a limit that larger graphs can test."""
    checks, ours, theirs = [], [], []
    for form, letter, reach in (("nonlinear", "N", 50), ("linear", "L", 25)):
        where = _UNIT | {"k": 2, "form": form, "p": 0.75, "topology": "chimera"}
        rows = {
            cell.n: results.by_cell[cell]
            for cell in cells_with(results, where)
            # A search that our time limit stopped shows nothing either way.
            if any(measurement["outcome"] != "timed_out" for _, measurement in results.finished(cell))
        }
        checks += [bool(row["p_ground"]) == (n <= reach) for n, row in rows.items() if n <= 50]
        if rows:
            ours.append(f"{letter} to {max((n for n in rows if rows[n]['p_ground']), default=0)}")
        if by_authors := [n for n in rows if rows[n]["authors_tts_us"]]:
            theirs.append(str(max(by_authors)))
    aside = f"; by the authors' rule {' and '.join(theirs)}" if theirs else ""
    return judged(
        "reach-on-2000q",
        "Figure 17",
        "The 2000Q (p = 0.75) solves N to n = 50, the end of the grid, and L to 25.",
        checks,
        f"{', '.join(ours)}{aside}.",
    )
