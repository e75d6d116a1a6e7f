"""What is known about all penalties at once for one graph, and the verdict that follows at any point."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from mkcs_core.graphs.graph import Graph
from mkcs_core.penalty import PenaltyLike, format_penalty, parse_penalty
from mkcs_core.qubo.penalties.envelope import (
    NOWHERE,
    Condition,
    Plane,
    Polygon,
    Weights,
    clipped,
    region_text,
)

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


@dataclass(frozen=True, repr=False)
class MapPoint:
    """What `PenaltyMap.at` gives.

    Attributes
    ----------
    outcome : {"exact", "tied", "broken", "unknown"}
    value : fractions.Fraction
        The maximum of H, or a lower bound unless `value_proved`.
    winner
        Its `colors` are those of a state that scores `value`. In a tie it is no maximum colouring.
    """

    outcome: Outcome
    value: Fraction
    value_proved: bool
    winner: Piece

    def __repr__(self) -> str:
        relation = "=" if self.value_proved else "≥"
        return f"<MapPoint: {self.outcome}, max H {relation} {format_penalty(self.value)}>"


@dataclass(frozen=True, repr=False)
class PenaltyMap:
    """The (c1, c2) plane of one graph, number of colours and form.

    `pieces[0]` is the best of the largest colourings known, even if it wins nowhere, and the others are its
    rivals. No maximum colouring scores above the plane `ceiling`. Where all of `safe` holds, the verdict is
    proved to be exact. If `complete`, that is the whole exact region. `settled` are single points at which
    the optimum is proved, and a rival that ties for it is among the pieces.
    """

    graph: Graph
    k: int
    form: str
    pieces: tuple[Piece, ...]
    ceiling: Plane
    safe: tuple[Condition, ...]
    complete: bool
    settled: frozenset[Weights] = frozenset()

    @property
    def alpha(self) -> int:
        """α_k if `alpha_proved`, else a lower bound."""
        return self.pieces[0].plane.h0

    @property
    def alpha_proved(self) -> bool:
        return self.alpha == self.alpha_bound

    @property
    def alpha_bound(self) -> int:
        return self.ceiling.h0

    @property
    def cut_short(self) -> bool:
        """Whether time ran out before the verdict was known everywhere."""
        return not self.complete

    def at(self, c1: PenaltyLike, c2: PenaltyLike) -> MapPoint:
        """Read the map at one point.

        Parameters
        ----------
        c1, c2 : number or str
            The penalties, as `Problem` takes them.

        Returns
        -------
        MapPoint
            The `outcome` and the QUBO's optimum there.

        Raises
        ------
        InputError
            If a penalty is not a positive number.

        Examples
        --------
        >>> from mkcs_core import penalty_map
        >>> penalty_map("petersen", k=1).at("2/3", 2)
        <MapPoint: tied, max H = 4>
        """
        c1, c2 = _exactly(c1, "c1"), _exactly(c2, "c2")
        # `readMap` in the browser follows the same steps.
        values = [piece.plane.value(c1, c2) for piece in self.pieces]
        value = max(values)
        best = [piece for piece, own in zip(self.pieces, values, strict=True) if own == value]
        coloring, point = self.pieces[0], Weights.of(c1, c2)
        winner = max(best, key=lambda piece: (piece is not coloring, piece.plane.h0))
        margin = min((condition.margin(point) for condition in self.safe), default=1)
        best_is_known, settled = coloring.plane == self.ceiling, point in self.settled
        proved = any(piece.proved for piece in best) or (margin >= 0 and best_is_known) or settled
        outcome: Outcome = "unknown"
        if margin > 0 or (settled and winner is coloring):
            outcome = "exact"
        elif value > self.ceiling.value(c1, c2):
            outcome = "broken"
        elif proved and best_is_known and winner is not coloring:
            outcome = "tied"
        return MapPoint(outcome, value, proved, winner)

    def broken_polygon(self, piece: Piece) -> Polygon:
        """The part of a piece where its state is a witness; empty if there is none."""
        return () if piece.plane == self.ceiling else clipped(piece.corners, piece.plane.above(self.ceiling))

    def describe_safe_region(self) -> str:
        """Say where the verdict is proved to be exact.

        Returns
        -------
        str
            It says "at least" if the map is not `complete`.

        Examples
        --------
        >>> from mkcs_core import penalty_map
        >>> penalty_map("cycle:4", k=1).describe_safe_region()
        'safe from c1 > 1/2'
        """
        if not self.safe:
            return "safe at any positive penalties"
        if self.safe == (NOWHERE,):
            return f"not {'' if self.complete else 'known to be '}safe at any penalties"
        where = "from" if all(min(each.a, each.b) >= 0 for each in self.safe) else "where"
        return f"safe {'' if self.complete else 'at least '}{where} {region_text(self.safe)}"

    def __repr__(self) -> str:
        region = self.describe_safe_region()
        return (
            f"<PenaltyMap k = {self.k}, {self.form}: {region if len(region) <= 200 else region[:200] + '…'}>"
        )


def _exactly(penalty: PenaltyLike, name: str) -> Fraction:
    """The map covers all positive penalties, even past the limits of a `Problem`."""
    return (
        Fraction(penalty)
        if isinstance(penalty, Fraction | int) and penalty > 0
        else parse_penalty(penalty, name)
    )
