"""What a sampler's reads are measured against."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from mkcs_core.qubo.penalties.verdict import Verdict


@dataclass(frozen=True)
class Optimum:
    """`value` is the maximum of H and `alpha` is α_k. Each is only the best known unless it is proved."""

    value: Fraction
    alpha: int
    proved: bool = True
    alpha_proved: bool = True

    @classmethod
    def of(cls, verdict: Verdict) -> Self:
        return cls(verdict.qubo_value, verdict.alpha, verdict.value_proved, verdict.alpha_proved)
