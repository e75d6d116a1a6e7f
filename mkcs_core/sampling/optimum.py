"""What a sampler's reads are measured against."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from mkcs_core.problem import Problem
from mkcs_core.qubo.penalties.envelope import Plane
from mkcs_core.qubo.penalties.verdict import Verdict
from mkcs_core.qubo.states import coloring_terms


@dataclass(frozen=True)
class Optimum:
    """`value` is the maximum of H and `alpha` is α_k. Each is only the best known unless it is proved.

    `coloring_charge` is what the best such colouring pays in penalties: nothing, in the paper's forms.
    """

    value: Fraction
    alpha: int
    proved: bool = True
    alpha_proved: bool = True
    coloring_charge: Fraction = Fraction(0)

    @classmethod
    def of(cls, verdict: Verdict) -> Self:
        charge = verdict.alpha - verdict.coloring_value
        return cls(verdict.qubo_value, verdict.alpha, verdict.value_proved, verdict.alpha_proved, charge)

    @classmethod
    def guaranteed(cls, problem: Problem, alpha: int, proved: bool) -> Self:
        """Where the form has a guarantee, any maximum colouring is an optimum."""
        value = coloring_value(problem, alpha, ends=0)
        return cls(value, alpha, proved, proved, alpha - value)

    @property
    def coloring_value(self) -> Fraction:
        return self.alpha - self.coloring_charge

    @property
    def broken(self) -> bool:
        """Whether no optimum of the QUBO is a maximum colouring, as far as is known."""
        return self.value > self.coloring_value


def coloring_value(problem: Problem, size: int, ends: int) -> Fraction:
    """H of a colouring of `size` vertices whose degrees sum to `ends`."""
    terms = coloring_terms(problem.graph, problem.k, problem.form, size, ends)
    return Plane(*terms).value(problem.c1, problem.c2)
