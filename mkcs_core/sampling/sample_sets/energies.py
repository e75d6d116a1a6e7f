"""Whether the energies that came with some reads are those of a problem.

Names say nothing of edges or penalties, so for another program's reads this is the only evidence.
"""

from fractions import Fraction
from typing import NamedTuple

import dimod
import numpy as np

from mkcs_core import limits
from mkcs_core.arrays import Bits, Floats
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import form_named
from mkcs_core.qubo.model import build_qubo
from mkcs_core.sampling.sample_sets.mismatch import setting_differences
from mkcs_core.sampling.scored import count_reads
from mkcs_core.sampling.wording import signed

_TOLERANCE = 1e-6  # of the largest energy; some samplers keep single precision


class Disagreement(NamedTuple):
    """`gravity` is 0 for none, and grows as a harmless cause gets less likely. `how` follows "energies"."""

    gravity: int
    how: str = ""


def compare_energies(problem: Problem, bits: Bits, theirs: Floats) -> Disagreement:
    unit = form_named(problem.form).unit
    h0, h1, h2 = (count_reads(problem, bits)[:, :3] / (1, unit, unit)).T
    ours, model = float(problem.c1) * h1 + float(problem.c2) * h2 - h0, build_qubo(problem)
    # `sample_qubo` and `sample_ising` each leave out their constant.
    for constant in (0, model.offset, model.change_vartype(dimod.SPIN, inplace=False).offset):
        if _agree(theirs, ours - constant):
            return Disagreement(0)
    if _agree(theirs, ours + (shift := theirs[0] - ours[0])):
        return Disagreement(1, f"are this problem's shifted by {signed(round(shift, 6))}")
    ones, rescaled = np.ones_like(ours), None
    if (fit := _fit(theirs, ours, ones)) is not None and fit[0] > 0 and not _agree(theirs, theirs[0] * ones):
        shifted = "" if _agree(theirs, fit[0] * ours) else ", shifted"
        rescaled = Disagreement(2, f"are this problem's rescaled by {fit[0]:.4g}{shifted}")
    # Unless the reward varies on its own, a rescaled model cannot be told from other penalties.
    if rescaled and len(np.unique(ours)) > 2 and _rank(h0, h1, h2, ones) > _rank(h1, h2, ones):
        return rescaled
    if penalties := _other_penalties(problem, theirs + h0, {"c1": h1, "c2": h2}):
        return Disagreement(3, f"fit {penalties}")
    row = int(np.abs(theirs - ours).argmax())
    example = f"row {row + 1:,} has {signed(theirs[row])} there and {signed(ours[row])} here"
    return rescaled or Disagreement(4, f"suggest other edges or penalties: {example}")


def _other_penalties(problem: Problem, paid: Floats, terms: dict[str, Floats]) -> str | None:
    """The penalties that explain what each read `paid`, if there are such."""
    terms = {name: term for name, term in terms.items() if np.ptp(term)}
    columns = [*terms.values(), np.ones_like(paid)]
    different = len(np.unique(np.column_stack([*columns, paid.round(6)]), axis=0))
    fit = _fit(paid, *columns) if _rank(*columns) == len(columns) else None
    # With no read to spare, any values fit; a constant of 0 is then the only evidence.
    if fit is None or (different <= len(columns) and not _agree(paid, paid - fit[-1])):
        return None
    found = {name: Fraction(value).limit_denominator(1_000) for name, value in zip(terms, fit, strict=False)}
    changes = {name: value for name, value in found.items() if value != getattr(problem, name)}
    if not changes or not all(limits.MIN_PENALTY <= value <= limits.MAX_PENALTY for value in found.values()):
        return None
    return " and ".join(setting_differences(changes, problem))


def _fit(target: Floats, *columns: Floats) -> Floats | None:
    """The weights with which the columns add up to the target, if they can."""
    matrix = np.column_stack(columns)
    weights = np.linalg.lstsq(matrix, target)[0].astype(np.float64)
    return weights if _agree(target, matrix @ weights) else None


def _rank(*columns: Floats) -> int:
    return int(np.linalg.matrix_rank(np.column_stack(columns)))


def _agree(first: Floats, second: Floats) -> bool:
    return bool(np.abs(first - second).max() <= _TOLERANCE * max(1.0, np.abs(first).max()))
