"""What is known about all penalties at once for one graph, and the verdict that follows at any point."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from mkcs_core.graphs.graph import Graph
from mkcs_core.qubo.penalties.envelope import SQUARE, Condition, Plane, Polygon, Weights, where_higher

Outcome = Literal["exact", "tied", "broken", "unknown"]


@dataclass(frozen=True)
class Piece:
    """A state, as each vertex's colours, and the polygon where no known state scores more.

    If `proved`, no state at all scores more there.
    """

    plane: Plane
    colors: tuple[tuple[int, ...], ...]
    corners: Polygon
    proved: bool


@dataclass(frozen=True)
class MapPoint:
    """The map at one point. Unless `value_proved`, `value` is a lower bound on the QUBO's optimum."""

    outcome: Outcome
    value: Fraction
    value_proved: bool
    winner: Piece


@dataclass(frozen=True)
class PenaltyMap:
    """The (c1, c2) plane of one graph, number of colours and form.

    `pieces[0]` is the best feasible colouring. Where all of `safe` holds, the verdict is proved to be
    exact. If `complete`, that is the whole exact region: its border is tied and the rest is broken.
    `settled` are single points at which the optimum is proved.
    """

    graph: Graph
    k: int
    form: str
    pieces: tuple[Piece, ...]
    alpha_bound: int
    safe: tuple[Condition, ...]
    settled: frozenset[Weights] = frozenset()

    @property
    def alpha(self) -> int:
        """α_k if `alpha_proved`, else a lower bound."""
        return self.pieces[0].plane.h0

    @property
    def alpha_proved(self) -> bool:
        return self.alpha == self.alpha_bound

    @property
    def complete(self) -> bool:
        return self.pieces[0].proved

    @property
    def cut_short(self) -> bool:
        """Whether time ran out before the verdict was known everywhere."""
        return not (self.complete and self.alpha_proved)

    def at(self, c1: Fraction, c2: Fraction) -> MapPoint:
        """In a tie the winner is the infeasible state. `readMap` in the browser follows the same steps."""
        values = [piece.plane.value(c1, c2) for piece in self.pieces]
        value = max(values)
        best = [piece for piece, own in zip(self.pieces, values, strict=True) if own == value]
        winner = max(best, key=lambda piece: piece.plane.h0)
        margin = min((condition.margin(c1, c2) for condition in self.safe), default=Fraction(1))
        proved = (
            any(piece.proved for piece in best)
            or (margin >= 0 and self.alpha_proved)
            or Weights.of(c1, c2) in self.settled
        )
        outcome: Outcome = "unknown"
        if margin > 0:
            outcome = "exact"
        elif value > self.alpha_bound:
            outcome = "broken"
        elif proved and self.alpha_proved and winner.plane.h0 > self.alpha:
            outcome = "tied"
        return MapPoint(outcome, value, proved, winner)

    def safe_polygon(self) -> Polygon:
        polygon: Polygon = SQUARE
        for a, b, bound in self.safe:
            polygon = where_higher(polygon, Plane(0, 0, 0), Plane(bound, a, b))
        return polygon

    def broken_polygon(self, piece: Piece) -> Polygon:
        """The part of a piece where its state is a witness; empty if there is none."""
        if piece.plane.h0 <= self.alpha_bound:
            return ()
        return where_higher(piece.corners, piece.plane, Plane(self.alpha_bound, 0, 0))

    def describe_safe_region(self) -> str:
        """Such as "safe from c1 > 2/3"."""
        if not self.safe:
            return "safe at any positive penalties"
        region = " and ".join(map(str, self.safe))
        return f"safe from {region}" if self.complete else f"safe at least from {region}"
