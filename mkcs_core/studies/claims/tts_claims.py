"""The claims of the paper's section 4.4, which it measured on two real annealers."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from mkcs_core.studies.claims.claim import Claim, Matched, all_matched, judged, span, tally
from mkcs_core.studies.experiments.tts_study import median_tts
from mkcs_core.studies.results import StudyResults

_ONE, _FIVE = Fraction(1), Fraction(5)


def tts_claims(results: StudyResults) -> list[Claim]:
    def unit_against_five(p: float) -> Iterable[Matched]:
        return all_matched(results, {"p": p, "c1": _ONE, "c2": _ONE}, c1=_FIVE, c2=_FIVE)

    trends = [
        _faster(
            results,
            "nonlinear-faster",
            "Figures 13–20",
            "The N-QUBO is much faster than the L-QUBO.",
            all_matched(results, {"form": "nonlinear"}, form="linear"),
            "The N-QUBO has the shorter time to solution",
        ),
        _faster(
            results,
            "large-penalties-hurt",
            "Figures 13–16",
            "At p = 0.25, c = 5 is slower than c = 1.",
            unit_against_five(0.25),
            "c = 1 is faster",
        ),
        _faster(
            results,
            "large-penalties-do-not-help",
            "Figures 17–20",
            "At p = 0.75, c = 5 is no faster than c = 1.",
            unit_against_five(0.75),
            "c = 1 is faster",
        ),
        _faster(
            results,
            "pegasus-faster",
            "Figures 13–20",
            "Advantage is faster than the 2000Q.",
            all_matched(results, {"topology": "pegasus"}, topology="chimera"),
            "Faster",
        ),
    ]
    figures = [_orders_of_magnitude(results), _reach(results)]
    if results.grid.sampler == "qpu":
        return trends + figures
    stand_in = "Simulated" if results.grid.sampler == "emulated" else "Simulated, with no chip"
    return [
        *(c if c.verdict == "untested" else replace(c, ours=f"{stand_in}: {c.ours}") for c in trends),
        *(replace(c, ours=f"We have no QPU.{_aside(c, stand_in)}", verdict="incomparable") for c in figures),
    ]


def _aside(claim: Claim, stand_in: str) -> str:
    return "" if claim.verdict == "untested" else f" {stand_in}: {claim.ours}"


def _speedups(results: StudyResults, pairs: Iterable[Matched]) -> list[tuple[float, bool]]:
    """For each cell, how many times faster the first side is, and whether that is more than a bound.

    Cells decide nothing if both sides tie, or if a lower bound lies below the other side's time.
    """
    speedups = []
    for pair in pairs:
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
                speedups.append((second / first, first_known and second_known))
    return speedups


def _faster(
    results: StudyResults, name: str, source: str, paper: str, pairs: Iterable[Matched], lead: str
) -> Claim:
    speedups = _speedups(results, pairs)
    checks = [factor > 1 for factor, _ in speedups]
    factor, known = max(speedups, default=(1, True))
    most = f", by up to {factor:,.0f}×{'' if known else ' or more'}" if factor >= 2 else ""
    return judged(name, source, paper, checks, f"{lead} in {tally(checks, 'cases')}{most}.")


def _orders_of_magnitude(results: StudyResults) -> Claim:
    where = {"k": 2, "form": "nonlinear", "p": 0.25, "c1": _ONE, "c2": _ONE, "topology": "pegasus"}
    speedups = _speedups(results, all_matched(results, where, form="linear"))
    factors = [factor for factor, _ in speedups]
    more = "" if all(known for _, known in speedups) else " or more"
    return judged(
        "orders-of-magnitude",
        "Figure 15",
        "On Advantage at p = 0.25 and c = 1, the N-QUBO is 10 to 1,000 times faster.",
        [factor >= 10 for factor in factors],
        f"{span(factors, '{:,.0f}')} times{more}.",
    )


def _reach(results: StudyResults) -> Claim:
    checks, found = [], []
    for form, letter, reach in (("nonlinear", "N", 50), ("linear", "L", 25)):
        where = {"k": 2, "form": form, "p": 0.75, "c1": _ONE, "c2": _ONE, "topology": "chimera"}
        solved = {
            cell.n: bool(row["p_ground"])
            for cell, row in results.by_cell.items()
            if where.items() <= vars(cell).items() and row["done"]
        }
        checks += [hit == (n <= reach) for n, hit in solved.items()]
        if solved:
            largest = max((n for n, hit in solved.items() if hit), default=0)
            found.append(f"{letter} up to {largest}{' or beyond' * (largest == max(solved))}")
    return judged(
        "reach-on-2000q",
        "Figure 17",
        "On the 2000Q at p = 0.75, the N-QUBO is solved up to n = 50 and the L-QUBO up to 25.",
        checks,
        f"{', '.join(found)}.",
    )
