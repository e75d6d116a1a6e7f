"""What a simulated anneal returns."""

from dataclasses import dataclass, field

from mkcs_core.arrays import Floats
from mkcs_core.wording import percent, share_with_error

SUCCESS_TOLERANCE = 0.001
# Populations are recorded at the ends of so many equal stretches of s.
RECORDED_INTERVALS = 50


@dataclass(frozen=True, eq=False, repr=False)
class Evolution:
    """One anneal of `time_ns` nanoseconds. `success` is the final probability of the QUBO's exact optima.

    `method` is "exact" or "approximate". `error` is how much an exact success changed when the step was last
    halved, and the error bar of an estimate. An estimate with no usable value has None, and a `reason`.

    `populations`, if asked for, has a row for each `s`: the ground band, the next three levels that the
    anneal can reach, and all higher ones. An estimate counts those three as higher, and gives them NaN.
    """

    time_ns: float
    success: float | None
    error: float
    s: Floats | None = None
    populations: Floats | None = None
    seconds: float = 0.0
    method: str = "exact"
    reason: str | None = None
    # A busy machine gave the estimate less work than its time limit would have allowed.
    cut_short: bool = field(default=False, compare=False)

    @property
    def estimated(self) -> bool:
        return self.method == "approximate"

    @property
    def converged(self) -> bool:
        return not self.estimated and self.error <= SUCCESS_TOLERANCE

    def __repr__(self) -> str:
        after = f"after {self.time_ns:g} ns, simulated"
        if self.success is None:
            return f"<Evolution: no estimate of success {after}, since {self.reason}>"
        if self.estimated:
            return f"<Evolution: success {share_with_error(self.success, self.error)} {after} and estimated>"
        doubt = "" if self.converged else f", not converged (± {self.error:.2g})"
        return f"<Evolution: success {percent(self.success, 1)} {after}{doubt}>"
