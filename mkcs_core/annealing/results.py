"""What a spectrum engine returns."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from mkcs_core.arrays import Floats
from mkcs_core.problem import Problem
from mkcs_core.qubo.states import State
from mkcs_core.wording import counted, with_error

if TYPE_CHECKING:
    import pandas

# In GHz: what the exact engine promises for a minimum gap, and for every level.
GAP_TOLERANCE = 0.001
LEVEL_TOLERANCE = 0.01
KINDS = ("optimal", "feasible", "infeasible")


@dataclass(frozen=True, repr=False)
class Gap:
    """The minimum over s of E_level − E_0 in GHz, and where it lies.

    Both are None without such a level, or where an estimate has no usable value; `reason` then says why.
    `level` is None if it could not be counted. `method` is "exact" or "approximate". `error` is what the
    residuals allow in an exact value, and the error bar of an estimate.
    """

    level: int | None
    value: float | None = None
    s_star: float | None = None
    error: float = 0.0
    method: str = "exact"
    reason: str | None = None
    # No time limit would give this estimate a value.
    out_of_reach: bool = False
    # A busy machine gave the estimate less work than its time limit would have allowed.
    cut_short: bool = field(default=False, compare=False)

    @property
    def estimated(self) -> bool:
        return self.method == "approximate"

    @property
    def converged(self) -> bool:
        return not self.estimated and self.error <= GAP_TOLERANCE

    def is_within(self, share: float) -> bool:
        """Whether there is a value whose error is at most this share of it, or too small to matter."""
        return self.value is not None and self.error <= max(GAP_TOLERANCE, share * self.value)

    def __str__(self) -> str:
        if self.value is None:
            reason = self.reason or "every level ends as a ground state"
            return f"{'no estimate' if self.estimated else 'none'}, since {reason}"
        if self.estimated:
            size = with_error(self.value, self.error)
            return f"estimated {size} GHz at s* ≈ {self.s_star:.2f}, to level {self.level}"
        doubt = "" if self.converged else f", not converged (± {self.error:.2g})"
        return f"{self.value:.3f} GHz at s* = {self.s_star:.3f}, to level {self.level}{doubt}"

    def __repr__(self) -> str:
        return f"<Gap: {self}>"


@dataclass(frozen=True, eq=False)
class GroundState:
    """The ground state's probabilities. Colourings that symmetries turn into each other count as one.

    For each point: `kind_shares` in the order of `KINDS`; `vertex_shares`, the chance that a vertex holds
    no colour, one, or several (every colour is as likely as another); and the most probable colourings,
    as `ranking` into the lists below with their `probabilities`.

    For each colouring that ever ranks: its state, how many `copies` it stands for, and its place in `KINDS`.
    An estimate does not know the copies, and gives NaN.

    `draws` are independent measurements, as (point of `Spectrum.measured_s`, draw, vertex, colour),
    and `draw_kinds` their places in `KINDS`.
    """

    kind_shares: Floats
    vertex_shares: Floats
    ranking: NDArray[np.intp]
    probabilities: Floats
    states: State
    copies: Floats
    kinds: NDArray[np.intp]
    draws: State
    draw_kinds: NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class FinalStates:
    """For each level, the x variables at s = 1, and whether a slack bit is off its best value.

    Levels that end at one energy take its states in no particular order.
    """

    states: State
    wrong_slacks: NDArray[np.bool_]


@dataclass(frozen=True, eq=False, repr=False)
class Spectrum:
    """Energies in GHz, with a row for each value of `s`.

    `levels` are the lowest, with multiplicity. `band_top` is E_(d−1), and `above_band` is E_d and the
    next few, however large d is. `symmetric_levels` are those that the anneal can reach; past the one
    that gives their gap, they may be NaN where they lie above `levels`. `error` is the
    largest that the residuals allow in any level.

    Of the d levels in the band, `optima` end as exact optima of the QUBO.
    An early result has few points, rough levels, `coarse` set, and None for what comes later.

    An estimate has no symmetric levels. Its `gap_errors` are the error bars of E_d − E_0, and `level_errors`
    those of each level's height above E_0. Where it cannot reach level d, it has the ground level alone.
    """

    qubits: int
    optima: int | None
    schedule: str
    epsilon: float
    scale: float
    s: Floats
    a: Floats
    b: Floats
    levels: Floats
    band_top: Floats
    above_band: Floats
    gap: Gap
    error: float
    coarse: bool = True
    textbook_gap: Gap | None = None
    symmetric_gap: Gap | None = None
    symmetric_levels: Floats | None = None
    ground_state: GroundState | None = None
    final_states: FinalStates | None = None
    measured_s: Floats | None = None
    gap_errors: Floats | None = None
    level_errors: Floats | None = None
    seconds: float = 0.0
    problem: Problem | None = None

    @property
    def method(self) -> str:
        return self.gap.method

    @property
    def cut_short(self) -> bool:
        return self.gap.cut_short

    @property
    def converged(self) -> bool:
        gaps = (self.gap, self.textbook_gap, self.symmetric_gap)
        return self.error <= LEVEL_TOLERANCE and all(gap is not None and gap.converged for gap in gaps)

    @property
    def largest_error(self) -> float:
        gaps = (self.gap, self.textbook_gap, self.symmetric_gap)
        return max(self.error, *(gap.error for gap in gaps if gap))

    def gap_curves(self) -> dict[str, Floats]:
        """At each s: "gap", "textbook_gap" and "symmetric_gap", each only if its upper level exists."""
        curves = {"gap": self.above_band[:, :1] - self.levels[:, :1]}
        curves["textbook_gap"] = self.levels[:, 1:2] - self.levels[:, :1]
        if self.symmetric_gap is not None and self.symmetric_levels is not None:
            level = self.symmetric_gap.level or 0
            curves["symmetric_gap"] = (
                self.symmetric_levels[:, level : level + 1] - self.symmetric_levels[:, :1]
            )
        return {name: curve[:, 0] for name, curve in curves.items() if curve.size}

    def columns(self) -> dict[str, Floats]:
        """What the CSV file and the data frame both hold."""
        columns = {"s": self.s, "A_GHz": self.a, "B_GHz": self.b}
        columns |= {f"{name}_GHz": curve for name, curve in self.gap_curves().items()}
        if self.gap_errors is not None:
            columns["gap_error_GHz"] = self.gap_errors
        if self.ground_state is not None:
            columns |= {
                f"p_{kind}": share for kind, share in zip(KINDS, self.ground_state.kind_shares.T, strict=True)
            }
        columns |= {f"E{number}_GHz": level for number, level in enumerate(self.levels.T)}
        if self.symmetric_levels is not None:
            columns |= {
                f"symmetric_E{number}_GHz": level for number, level in enumerate(self.symmetric_levels.T)
            }
        return columns

    def to_dataframe(self) -> "pandas.DataFrame":
        """The spectrum as a table.

        Returns
        -------
        pandas.DataFrame
            A row for each `s`, with the schedule, the gaps, the ground state's shares, the levels `E0_GHz`,
            `E1_GHz`… and the `method`. That of an estimate is "approximate", and its error bars are
            `gap_error_GHz` and, for heights above E0, `E1_error_GHz`…

        Examples
        --------
        >>> from mkcs_core import Problem, spectrum
        >>> table = spectrum(Problem("path:3", k=1), points=11).to_dataframe()
        >>> float(table.s[table.gap_GHz.idxmin()])
        0.5
        """
        import pandas

        errors = () if self.level_errors is None else self.level_errors.T
        bars = {f"E{number}_error_GHz": error for number, error in enumerate(errors) if number}
        return pandas.DataFrame({**self.columns(), **bars, "method": self.method})

    def __repr__(self) -> str:
        size = f"{counted(self.qubits, 'qubit')}, {counted(self.levels.shape[1], 'level')}"
        state = ", estimated" if self.gap.estimated else "" if self.converged else ", not converged"
        return f"<Spectrum{state}: {size} at {len(self.s)} points; minimum gap: {self.gap}>"
