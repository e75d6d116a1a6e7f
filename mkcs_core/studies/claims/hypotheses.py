"""The paper's three one-sided tests on mean gaps, at 95% confidence.

Each asks whether a cell's mean gap stays below a baseline's plus δ times the baseline's average.
The δ at which the answer turns is the upper confidence bound on the relative difference. The paper
appears to treat the two cells as independent samples, so its δ is set beside that of an unpaired test.

That is `delta_unpaired`, from Welch's test, and `delta` is the paired test's. In an exact ensemble `delta` is
the relative difference itself, and `delta_unpaired` the bound for a typical sample of 100 graphs. Only
complete cells are tested.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from mkcs_core.studies.claims.claim import Matched, all_matched
from mkcs_core.studies.experiments.gap_study import WITH_A_GAP
from mkcs_core.studies.results import StudyResults

CONFIDENCE = 0.95
PAPER_DENSITIES = (0.25, 0.5, 0.75)
_PAPER_VERTICES = 5
_PAPER_GRAPHS = 100
_ONE = Fraction(1)

# The paper's Table 1, in percent: (c1, c2) → δ at each of PAPER_DENSITIES.
_TABLE_1 = {
    (1, 2): (-5, 8, 12),
    (1, 5): (-5, 5, 11),
    (2, 1): (1, 4, 1),
    (2, 2): (1, 12, 7),
    (2, 5): (1, 13, 6),
    (5, 1): (1, 2, 0),
    (5, 2): (4, 15, 11),
    (5, 5): (11, 22, 13),
}


@dataclass(frozen=True)
class GapTest:
    """One test on one cell. Every δ is a share of the baseline's average, so 0.02 is 2%.

    Test 1 sets L against N, and its null hypothesis is rejected for every δ up to `delta`. Tests 2 and 3
    set larger penalties against c = 1, and are rejected for every δ from `delta` on. `delta` comes from
    the paired t-test, since both cells use the same graphs, and `delta_unpaired` from Welch's.
    `observed` is the plain difference of the averages. An exact ensemble has no sampling error, so its
    `delta` is `observed`, and its `delta_unpaired` is Welch's for a typical sample of the paper's size.
    """

    test: int
    p: float
    c1: float
    c2: float
    observed: float
    delta: float
    delta_unpaired: float
    paper_delta: float | None

    @property
    def agrees(self) -> bool | None:
        """Whether our data reject the null hypothesis at the paper's δ, in an unpaired test like its own."""
        if self.paper_delta is None:
            return None
        if self.test == 1:
            return self.delta_unpaired >= self.paper_delta
        rounding = 0.005 if self.test == 3 else 0  # the table has whole percents
        return self.delta_unpaired < self.paper_delta + rounding


def gap_tests(results: StudyResults) -> list[GapTest]:
    """Every test whose two cells are complete."""
    paper = {"n": _PAPER_VERTICES}
    nonlinear = paper | {"form": "nonlinear"}
    pairs = {
        1: all_matched(results, paper | {"k": 1, "form": "linear", "c1": _ONE}, form="nonlinear"),
        2: all_matched(results, nonlinear | {"k": 1}, c1=_ONE),
        3: all_matched(results, nonlinear | {"k": 2}, c1=_ONE, c2=_ONE),
    }
    return [_test(results, test, pair) for test in pairs for pair in pairs[test] if is_whole(results, pair)]


def is_whole(results: StudyResults, pair: Matched) -> bool:
    """Whether every graph has both gaps. Small graphs finish first, so a part would be biased."""
    complete = len(pair.first) == results.by_cell[pair.cell]["planned"]
    enough = results.grid.exact or len(pair.first) > 1
    return (
        complete
        and enough
        and all(m["outcome"] in WITH_A_GAP and m["min_gap"] for m in pair.first + pair.second)
    )


def upper_bounds(sample: Sequence[float], baseline: Sequence[float]) -> tuple[float, float]:
    """Upper confidence bounds on the difference of means: paired, and by Welch's unpaired test."""
    count, differences = len(sample), np.subtract(sample, baseline)
    paired = stdtrit(count - 1, CONFIDENCE) * differences.std(ddof=1) / math.sqrt(count)
    unpaired = _welch_margin(np.var([sample, baseline], axis=1, ddof=1), count)
    return float(differences.mean() + paired), float(differences.mean() + unpaired)


def _welch_margin(variances: ArrayLike, count: int) -> float:
    """How far Welch's bound lies from the difference of two averages, each over `count` graphs."""
    of_means = np.asarray(variances) / count
    if not of_means.any():
        return 0.0
    freedom = (count - 1) * of_means.sum() ** 2 / (of_means**2).sum()
    return float(stdtrit(freedom, CONFIDENCE)) * math.sqrt(of_means.sum())


def _test(results: StudyResults, test: int, pair: Matched) -> GapTest:
    sample, baseline = ([m["min_gap"] for m in side] for side in (pair.first, pair.second))
    average = float(np.average(baseline, weights=pair.weights))
    difference = float(np.average(sample, weights=pair.weights)) - average
    if results.grid.exact:
        variances = [np.cov(side, aweights=pair.weights, ddof=0) for side in (sample, baseline)]
        bounds = difference, difference + _welch_margin(variances, _PAPER_GRAPHS)
    else:
        bounds = upper_bounds(sample, baseline)
    scale = (-1 if test == 1 else 1) / average
    p, c1, c2 = pair.cell.p, float(pair.cell.c1 or 1), float(pair.cell.c2 or 1)
    return GapTest(
        test,
        p,
        c1,
        c2,
        difference * scale,
        bounds[0] * scale,
        bounds[1] * scale,
        _paper_delta(test, p, c1, c2),
    )


def _paper_delta(test: int, p: float, c1: float, c2: float) -> float | None:
    if p not in PAPER_DENSITIES:
        return None
    if test == 1:
        return 0.02
    if test == 2:
        return 0.01 if c1 in (2, 5) else None
    row = next((row for penalties, row in _TABLE_1.items() if penalties == (c1, c2)), None)
    return row[PAPER_DENSITIES.index(p)] / 100 if row else None
