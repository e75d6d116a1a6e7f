"""What a simulated anneal returns."""

from dataclasses import dataclass, field

from mkcs_core.arrays import Floats
from mkcs_core.wording import percent, share_with_error

SUCCESS_TOLERANCE = 0.001
HEAT_TOLERANCE = 0.02
# Populations are recorded at the ends of so many equal stretches of s.
RECORDED_INTERVALS = 50


@dataclass(frozen=True, eq=False, repr=False)
class Evolution:
    """One anneal of `time_ns` nanoseconds. `success` is the final probability of the QUBO's exact optima.

    `method` is "exact" or "approximate". `error` is how much an exact success changed when the step was last
    halved, and the error bar of an estimate. An estimate with no usable value has None, and a `reason`.

    `populations`, if asked for, has a row for each `s`: the ground band, the next three levels that the
    anneal can reach, and all higher ones. An estimate counts those three as higher, and gives them NaN.

    With heat, `temperature_mk` and `bath_coupling` are set. The method is "exact" if no level was left out,
    and `error` is an estimate for those that were, and for the steps. The ground band then has as many levels
    as there are optima, all others count as higher, and `times_us` tells when each `s` is passed.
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
    temperature_mk: float | None = None
    bath_coupling: float | None = None
    times_us: Floats | None = None

    @property
    def estimated(self) -> bool:
        return self.method == "approximate"

    @property
    def converged(self) -> bool:
        if self.temperature_mk is not None:
            return self.error <= HEAT_TOLERANCE
        return not self.estimated and self.error <= SUCCESS_TOLERANCE

    def __repr__(self) -> str:
        if self.temperature_mk is not None and self.success is not None:
            return (
                f"<Evolution: success {share_with_error(self.success, self.error)} after "
                f"{self.time_ns / 1000:g} µs at {self.temperature_mk:g} mK, simulated>"
            )
        after = f"after {self.time_ns:g} ns, simulated"
        if self.success is None:
            return f"<Evolution: no estimate of success {after}, since {self.reason}>"
        if self.estimated:
            return f"<Evolution: success {share_with_error(self.success, self.error)} {after} and estimated>"
        doubt = "" if self.converged else f", not converged (± {self.error:.2g})"
        return f"<Evolution: success {percent(self.success, 1)} {after}{doubt}>"
