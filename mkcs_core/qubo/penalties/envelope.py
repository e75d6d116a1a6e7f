"""The upper envelope of planes h0 − c1·h1 − c2·h2, in whole numbers only.

It is kept over the square 0 ≤ c1, c2 ≤ 2. That is enough: a penalty above 1 makes it pay to drop
any offending colour, so nothing changes further out.
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from math import gcd, lcm
from typing import NamedTuple, Self

SIDE = 2


class Weights(NamedTuple):
    """The point (c1, c2) = (edge, color) / reward."""

    reward: int
    edge: int
    color: int

    @classmethod
    def reduced(cls, reward: int, edge: int, color: int) -> Self:
        divisor = gcd(reward, edge, color)
        return cls(reward // divisor, edge // divisor, color // divisor)

    @classmethod
    def of(cls, c1: Fraction, c2: Fraction) -> Self:
        """The point of the square that behaves like (c1, c2)."""
        c1, c2 = min(c1, Fraction(SIDE)), min(c2, Fraction(SIDE))
        reward = lcm(c1.denominator, c2.denominator)
        return cls(reward, int(c1 * reward), int(c2 * reward))

    @property
    def penalties(self) -> tuple[Fraction, Fraction]:
        return Fraction(self.edge, self.reward), Fraction(self.color, self.reward)


class Plane(NamedTuple):
    """H0, H1 and H2 of a state."""

    h0: int
    h1: int
    h2: int

    def height(self, point: Weights) -> int:
        """H at the point, times its `reward`."""
        return self.h0 * point.reward - self.h1 * point.edge - self.h2 * point.color

    def value(self, c1: Fraction, c2: Fraction) -> Fraction:
        return self.h0 - c1 * self.h1 - c2 * self.h2


class Condition(NamedTuple):
    """The half-plane a·c1 + b·c2 > bound."""

    a: int
    b: int
    bound: int

    def margin(self, c1: Fraction, c2: Fraction) -> Fraction:
        return self.a * c1 + self.b * c2 - self.bound

    def __str__(self) -> str:
        if not (self.a and self.b):
            return f"{'c1' if self.a else 'c2'} > {Fraction(self.bound, self.a + self.b)}"
        first, second = ("" if factor == 1 else f"{factor}·" for factor in (self.a, self.b))
        return f"{first}c1 + {second}c2 > {self.bound}"


Polygon = tuple[Weights, ...]
SQUARE = (Weights(1, 0, 0), Weights(1, SIDE, 0), Weights(1, SIDE, SIDE), Weights(1, 0, SIDE))


class Envelope:
    """For each plane that is highest on some area, the convex polygon where it is."""

    def __init__(self, first: Plane) -> None:
        self.cells: dict[Plane, Polygon] = {first: SQUARE}

    def highest(self, point: Weights) -> Plane:
        """Among equals, the plane with the most colours."""
        return max(self.cells, key=lambda plane: (plane.height(point), plane.h0))

    def add(self, plane: Plane) -> bool:
        """Take in a plane; False if it rises above the envelope nowhere."""
        beaten = [
            other
            for other, corners in self.cells.items()
            if any(plane.height(corner) > other.height(corner) for corner in corners)
        ]
        if not beaten:
            return False
        cell: Polygon = SQUARE
        for other in self.cells:
            cell = where_higher(cell, plane, other)
        for other in beaten:
            self.cells[other] = where_higher(self.cells[other], other, plane)
            if len(self.cells[other]) < 3:
                del self.cells[other]
        self.cells[plane] = cell
        return True


def conditions_above(points: Iterable[Weights]) -> tuple[Condition, ...]:
    """The interior of all that lies above and right of the points' convex hull, for positive penalties."""
    chain: list[tuple[Fraction, Fraction]] = []
    for x, y in sorted(point.penalties for point in points):
        if chain and y >= chain[-1][1]:
            continue
        while len(chain) > 1 and _through(chain[-2], (x, y)).margin(*chain[-1]) >= 0:
            chain.pop()
        chain.append((x, y))
    left, bottom = chain[0][0], chain[-1][1]
    walls = [
        Condition(left.denominator, 0, left.numerator),
        Condition(0, bottom.denominator, bottom.numerator),
    ]
    return (*(wall for wall in walls if wall.bound), *(_through(*pair) for pair in pairwise(chain)))


def _through(left: tuple[Fraction, Fraction], right: tuple[Fraction, Fraction]) -> Condition:
    a, b = left[1] - right[1], right[0] - left[0]
    terms = (a, b, a * left[0] + b * left[1])
    scale = Fraction(lcm(*(term.denominator for term in terms)), gcd(*(term.numerator for term in terms)))
    return Condition(*(int(term * scale) for term in terms))


def where_higher(polygon: Polygon, plane: Plane, other: Plane) -> Polygon:
    """The part of a convex polygon where `plane` is at least as high as `other`."""
    leads = [plane.height(corner) - other.height(corner) for corner in polygon]
    kept = []
    for index, (corner, lead) in enumerate(zip(polygon, leads, strict=True)):
        previous, previous_lead = polygon[index - 1], leads[index - 1]
        if lead * previous_lead < 0:
            crossing = (abs(lead) * p + abs(previous_lead) * q for p, q in zip(previous, corner, strict=True))
            kept.append(Weights.reduced(*crossing))
        if lead >= 0:
            kept.append(corner)
    return tuple(kept)
