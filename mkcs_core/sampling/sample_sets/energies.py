"""Whether the energies that came with some reads are those of a problem.

Names say nothing of edges or penalties, so for another program's reads this is the only evidence.
"""

from fractions import Fraction

import dimod
import numpy as np

from mkcs_core import limits
from mkcs_core.arrays import Bits, Floats
from mkcs_core.problem import Problem
from mkcs_core.qubo.model import build_qubo
from mkcs_core.sampling.run import count_reads
from mkcs_core.sampling.sample_sets.mismatch import OtherProblemError, other_problem, setting_differences
from mkcs_core.sampling.wording import signed

_TOLERANCE = 1e-6  # of the largest energy; some samplers keep single precision


def check_energies(problem: Problem, bits: Bits, theirs: Floats) -> list[str]:
    """Raises OtherProblemError unless they agree. Gives notes on what was assumed."""
    h0, h1, h2 = count_reads(problem, bits)[:, :3].T.astype(float)
    ours, model = float(problem.c1) * h1 + float(problem.c2) * h2 - h0, build_qubo(problem)
    # `sample_qubo` and `sample_ising` each leave out their constant.
    for constant in (0, model.offset, model.change_vartype(dimod.SPIN, inplace=False).offset):
        if _agree(theirs, ours - constant):
            return []
    ones = np.ones_like(ours)
    # Unless the reward varies on its own, a rescaled model cannot be told from other penalties.
    if len(np.unique(ours)) > 2 and _rank(h0, h1, h2, ones) > _rank(h1, h2, ones):
        fit = _fit(theirs, ours, ones)
        if fit is not None and fit[0] > _TOLERANCE:
            return ["Its energies were rescaled or shifted, and are shown as −H."]
    if error := _other_penalties(problem, theirs + h0, {"c1": h1, "c2": h2}):
        raise error
    row = int(np.abs(theirs - ours).argmax())
    raise other_problem(
        f"the edges or the penalties differ, since row {row + 1:,} has energy {signed(theirs[row])} "
        f"in the file and {signed(ours[row])} here"
    )


def _other_penalties(problem: Problem, paid: Floats, terms: dict[str, Floats]) -> OtherProblemError | None:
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
    differences = " and ".join(setting_differences(changes, problem))
    return other_problem(f"their energies fit {differences}", changes=changes)


def _fit(target: Floats, *columns: Floats) -> Floats | None:
    """The weights with which the columns add up to the target, if they can."""
    matrix = np.column_stack(columns)
    weights = np.linalg.lstsq(matrix, target)[0].astype(np.float64)
    return weights if _agree(target, matrix @ weights) else None


def _rank(*columns: Floats) -> int:
    return int(np.linalg.matrix_rank(np.column_stack(columns)))


def _agree(first: Floats, second: Floats) -> bool:
    return bool(np.abs(first - second).max() <= _TOLERANCE * max(1.0, np.abs(first).max()))
