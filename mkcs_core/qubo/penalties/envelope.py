"""The upper envelope of planes h0 − c1·h1 − c2·h2 over all positive penalties, without any rounding.

A point is three whole weights, and only their ratios count. That makes the whole quadrant a triangle,
two of whose corners lie at infinity.
"""

from collections.abc import Iterable
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple, Self

from mkcs_core.qubo.forms import Exact


class Weights(NamedTuple):
    """The point (c1, c2) = (edge, color) / reward. Without a reward it is a direction."""

    reward: int
    edge: int
    color: int

    @classmethod
    def of(cls, c1: Exact, c2: Exact) -> Self:
        return cls(*_whole(1, c1, c2))

    @property
    def penalties(self) -> tuple[Fraction, Fraction]:
        return Fraction(self.edge, self.reward), Fraction(self.color, self.reward)


class Condition(NamedTuple):
    """The half-plane a·c1 + b·c2 > bound."""

    a: int
    b: int
    bound: int

    def margin(self, point: Weights) -> int:
        """Positive where it holds, and 0 on its border."""
        return self.a * point.edge + self.b * point.color - self.bound * point.reward

    def __str__(self) -> str:
        a, b, bound = self
        if not (a and b):
            return f"{'c1' if a else 'c2'} {'>' if a + b > 0 else '<'} {Fraction(bound, a + b or 1)}"
        first, second = (f"{abs(f)}·{name}".removeprefix("1·") for f, name in ((a, "c1"), (b, "c2")))
        if a * b > 0:
            return f"{first} + {second} {'>' if a > 0 else '<'} {abs(bound)}"
        larger, smaller = (first, second) if a > 0 else (second, first)
        rest = f"{bound} + {smaller}" if bound > 0 else f"{smaller} − {-bound}" if bound else smaller
        return f"{larger} > {rest}"


NOWHERE = Condition(0, 0, 1)


class Plane(NamedTuple):
    """H0, H1 and H2 of a state."""

    h0: int
    h1: Exact
    h2: Exact

    def height(self, point: Weights) -> Exact:
        """H at the point, times its `reward`."""
        return self.h0 * point.reward - self.h1 * point.edge - self.h2 * point.color

    def value(self, c1: Fraction, c2: Fraction) -> Fraction:
        return self.h0 - c1 * self.h1 - c2 * self.h2

    def above(self, other: "Plane") -> Condition:
        return Condition(*_whole(other.h1 - self.h1, other.h2 - self.h2, other.h0 - self.h0))


Polygon = tuple[Weights, ...]
QUADRANT = (Weights(1, 0, 0), Weights(0, 1, 0), Weights(0, 0, 1))


class Envelope:
    """For each plane that is highest on some area, the convex polygon where it is."""

    def __init__(self, first: Plane) -> None:
        self.cells: dict[Plane, Polygon] = {first: QUADRANT}

    def highest(self, point: Weights) -> Plane:
        """Among equals, the plane with the most colours."""
        return max(self.cells, key=lambda plane: (plane.height(point), plane.h0))

    def add(self, plane: Plane) -> bool:
        """Take in a plane; False if it rises above the envelope nowhere."""
        leads = {other: plane.above(other) for other in self.cells}
        beaten = [other for other, lead in leads.items() if max(map(lead.margin, self.cells[other])) > 0]
        if not beaten:
            return False
        for other in beaten:
            self.cells[other] = clipped(self.cells[other], other.above(plane))
            if not self.cells[other]:
                del self.cells[other]
        self.cells[plane] = clipped(QUADRANT, *leads.values())
        return True


def clipped(polygon: Polygon, *conditions: Condition) -> Polygon:
    """The part of a convex polygon within the conditions, border included. Empty if that has no area."""
    for condition in conditions:
        margins, kept = list(map(condition.margin, polygon)), []
        if min(margins, default=0) >= 0:
            continue
        for index, (corner, margin) in enumerate(zip(polygon, margins, strict=True)):
            previous, before = polygon[index - 1], margins[index - 1]
            if margin * before < 0:
                crossing = (abs(margin) * p + abs(before) * q for p, q in zip(previous, corner, strict=True))
                kept.append(Weights(*_whole(*crossing)))
            if margin >= 0:
                kept.append(corner)
        polygon = tuple(kept) if len(kept) > 2 else ()
    return polygon


def inner_point(polygon: Polygon) -> Weights:
    return Weights(*_whole(*map(sum, zip(*polygon, strict=True))))


def conditions_around(points: Iterable[Weights]) -> tuple[Condition, ...]:
    """The interior of the points' convex hull, less what holds for all positive penalties. Walls first."""
    sorted_points = sorted(set(points), key=lambda p: (Fraction(p.edge, sum(p)), Fraction(p.color, sum(p))))
    hull: list[Weights] = []
    for half in (sorted_points, sorted_points[::-1]):  # Andrew's monotone chain
        chain: list[Weights] = []
        for point in half:
            while len(chain) > 1 and _left_of(chain[-2], chain[-1]).margin(point) <= 0:
                chain.pop()
            chain.append(point)
        hull += chain[:-1]
    if len(hull) < 3:
        return (NOWHERE,)
    sides = [_left_of(hull[index - 1], corner) for index, corner in enumerate(hull)]
    return tuple(
        sorted(
            (side for side in sides if min(map(side.margin, QUADRANT)) < 0),
            key=lambda side: (bool(side.a and side.b), not side.a, -Fraction(side.a, side.b or 1), side.b),
        )
    )


def region_text(conditions: Iterable[Condition]) -> str:
    return " and ".join(map(str, conditions))


def _left_of(p: Weights, q: Weights) -> Condition:
    """Left of the line from p to q: their cross product."""
    a, b = p.color * q.reward - p.reward * q.color, p.reward * q.edge - p.edge * q.reward
    return Condition(*_whole(a, b, p.color * q.edge - p.edge * q.color))


def _whole(*numbers: Exact) -> list[int]:
    """The smallest whole numbers in the same ratios."""
    scale = lcm(*(number.denominator for number in numbers))
    scaled = [number.numerator * (scale // number.denominator) for number in numbers]
    divisor = gcd(*scaled) or 1
    return [number // divisor for number in scaled]
