"""Shares of reads with their intervals, and the time to solution."""

import math
from dataclasses import dataclass
from statistics import NormalDist

from mkcs_core.wording import percent

CONFIDENCE = 0.95
_Z = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)


@dataclass(frozen=True, repr=False)
class Share:
    """`hits` among `trials`, with Wilson's 95% interval from `low` to `high`."""

    hits: int
    trials: int

    @property
    def p(self) -> float:
        return self.hits / self.trials

    @property
    def low(self) -> float:
        return self._wilson(-1) if self.hits else 0.0

    @property
    def high(self) -> float:
        return self._wilson(1) if self.hits < self.trials else 1.0

    def _wilson(self, side: int) -> float:
        spread = _Z * math.sqrt(self.hits * (1 - self.p) + _Z**2 / 4)
        return (self.hits + _Z**2 / 2 + side * spread) / (self.trials + _Z**2)

    def __repr__(self) -> str:
        interval = f"{percent(self.low, 1)} to {percent(self.high, 1)}"
        return f"<Share: {percent(self.p, 1)} ({interval}), {self.hits:,} of {self.trials:,}>"


def time_to_solution(p: float, t_run: float) -> float | None:
    """The time to see a success with 95% confidence, never less than one run. None for p = 0."""
    if p <= 0:
        return None
    return t_run if p >= CONFIDENCE else t_run * math.log(1 - CONFIDENCE) / math.log1p(-p)
