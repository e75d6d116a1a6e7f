"""The claims of the paper's section 4.2."""

from dataclasses import replace
from statistics import fmean

import numpy as np

from mkcs_core.qubo.forms import FORMS
from mkcs_core.studies.claims.claim import (
    PAST_THE_PAPER,
    Claim,
    all_matched,
    judged,
    pairs_planned,
    span,
    tally,
)
from mkcs_core.studies.claims.hypotheses import GapTest, gap_tests, is_whole
from mkcs_core.studies.results import StudyResults


def gap_claims(results: StudyResults) -> list[Claim]:
    tests = [test for test in gap_tests(results) if test.paper_delta is not None]
    first, second, third = ([test for test in tests if test.test == number] for number in (1, 2, 3))
    return [
        _nonlinear_is_wider(results),
        *_linear_with_more_colors(results),
        judged(
            "test-1",
            "Test 1",
            "With k = 1 and c1 = 1, the L-QUBO's mean gap is lower by at least 2%, a 95% bound.",
            _agreement(first),
            f"The same bound is {_bounds(first)}, so at least 2% at {tally(_agreement(first), 'densities')}.",
        ),
        judged(
            "test-2",
            "Test 2",
            "With k = 1, raising c1 from 1 to 2 or 5 adds less than 1% to the N-QUBO's mean gap.",
            _agreement(second),
            f"The same 95% bound is {_bounds(second)}, so under 1% in {tally(_agreement(second), 'cases')}.",
        ),
        judged(
            "test-3",
            "Test 3, Table 1",
            "With k = 2, larger penalties add no more to the mean gap than the table's δ.",
            _agreement(third),
            f"Our δ is {_bounds(third)}, and within the paper's in {tally(_agreement(third), 'entries')}.",
        ),
        _sparse_graphs_gain_less(third),
    ]


def _bounds(tests: list[GapTest]) -> str:
    return span([test.delta_unpaired for test in tests], "{:.0%}")


def _agreement(tests: list[GapTest]) -> list[bool]:
    return [bool(test.agrees) for test in tests]


def _nonlinear_is_wider(results: StudyResults) -> Claim:
    ratios = [
        float(np.dot([m["min_gap"] for m in pair.first], pair.weights))
        / float(np.dot([m["min_gap"] for m in pair.second], pair.weights))
        for pair in all_matched(results, {"form": "nonlinear", "k": 1}, form="linear")
        if is_whole(results, pair)
    ]
    checks = [ratio > 1 for ratio in ratios]
    planned = pairs_planned(results, {"form": "nonlinear", "k": 1}, form="linear")
    return judged(
        "nonlinear-gap-wider",
        "Figures 1–2",
        "The N-QUBO has the wider minimum gap.",
        checks,
        f"For k = 1 the N-QUBO's mean gap is {span(ratios, '{:.2f}')} times L's, "
        f"wider in {tally(checks, 'cases', planned)}.",
    )


def _linear_with_more_colors(results: StudyResults) -> list[Claim]:
    """The paper's first claim where it could not be tested. A win must exceed the error bar."""
    where = {"form": "linear", "k": 2}
    pairs = [pair for pair in all_matched(results, where, form="nonlinear") if is_whole(results, pair)]
    if not pairs:
        return []
    rows = [[results.by_cell[replace(pair.cell, form=form)] for form in FORMS] for pair in pairs]
    checks = [n["mean"] > other["mean"] + other["mean_error"] for n, other in rows]
    ratios = [n["mean"] / other["mean"] for n, other in rows]
    hedge = "an estimated " if any(other["estimated"] for _, other in rows) else ""
    return [
        judged(
            "nonlinear-gap-wider-k2",
            PAST_THE_PAPER,
            "N's is wider for k = 2 too.",
            checks,
            f"In {tally(checks, 'cases', pairs_planned(results, where, form='nonlinear'))}, "
            f"at {hedge}{span(ratios, '{:.1f}')} times.",
        )
    ]


def _sparse_graphs_gain_less(tests: list[GapTest]) -> Claim:
    sparse, dense = ({(t.c1, t.c2): t.observed for t in tests if t.p == p} for p in (0.25, 0.75))
    shared = sorted(sparse.keys() & dense.keys())
    checks = [sparse[penalties] < dense[penalties] for penalties in shared]
    gains = [fmean(side[penalties] for penalties in shared) if shared else 0 for side in (sparse, dense)]
    return judged(
        "sparse-gains-less",
        "Figures 3–4, Table 1",
        "With k = 2, larger penalties help sparse graphs less than dense ones.",
        checks,
        f"True of {tally(checks, 'penalty pairs')}; the mean change is {span(gains[:1], '{:+.1%}')} "
        f"at p = 0.25 and {span(gains[1:], '{:+.1%}')} at p = 0.75.",
    )
