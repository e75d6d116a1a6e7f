"""Small graphs worth teaching with, each laid out to show its structure."""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations, product

from mkcs_core.graphs import families, shapes
from mkcs_core.graphs.families import cycle_edges, numbered
from mkcs_core.graphs.graph import Graph
from mkcs_core.graphs.shapes import fit, ring


@dataclass(frozen=True)
class Preset:
    """`lesson` is about `k` colours. The counterexamples also need their own penalties."""

    title: str
    build: Callable[[], Graph]
    k: int
    lesson: str
    c1: str = "2"
    c2: str = "2"


def _petersen() -> Graph:
    spokes = [(v, v + 5) for v in range(5)]
    edges = cycle_edges(range(5)) + spokes + cycle_edges((5, 7, 9, 6, 8))
    return numbered(10, edges, fit(ring(5) + ring(5, 0.26)))


def _utility() -> Graph:
    return numbered(6, product(range(3), range(3, 6)), fit([(x, y) for y in (0, 1.4) for x in range(3)]))


def _wheel() -> Graph:
    return numbered(
        6, cycle_edges(range(1, 6)) + [(0, v) for v in range(1, 6)], fit([shapes.CENTER, *ring(5)])
    )


def _cube() -> Graph:
    edges = cycle_edges(range(4)) + cycle_edges(range(4, 8)) + [(v, v + 4) for v in range(4)]
    return numbered(8, edges, fit(ring(4, turn=-0.5) + ring(4, 0.22, turn=-0.5)))


def _groetzsch() -> Graph:
    shadows = [(v + 5, (v + step) % 5) for v in range(5) for step in (1, 4)]
    edges = cycle_edges(range(5)) + shadows + [(v, 10) for v in range(5, 10)]
    return numbered(11, edges, fit([*ring(5), *ring(5, 0.26), shapes.CENTER]))


def _moser() -> Graph:
    """Two rhombi hinged at vertex 0, opened until their tips are one edge apart."""
    opening = math.asin(1 / (2 * math.sqrt(3)))
    rhombus = [cmath.rect(1, -math.pi / 6), cmath.rect(1, math.pi / 6), math.sqrt(3)]
    points = [0j] + [z * cmath.rect(1, math.pi / 2 + side * opening) for side in (1, -1) for z in rhombus]
    edges = [(u, v) for u, v in combinations(range(7), 2) if math.isclose(abs(points[u] - points[v]), 1)]
    return numbered(7, edges, fit([(z.real, z.imag) for z in points]))


def _australia() -> Graph:
    places = {
        "WA": (0, 2.0),
        "NT": (2.0, 0.6),
        "SA": (2.2, 2.6),
        "QLD": (3.9, 1.1),
        "NSW": (4.3, 2.8),
        "VIC": (3.4, 3.9),
        "TAS": (3.9, 5.0),
    }
    borders = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (2, 4), (2, 5), (3, 4), (4, 5)]
    return Graph(tuple(places), tuple(borders), positions=tuple(fit(list(places.values()))))


def _decoy() -> Graph:
    """Four unconnected vertices, each joined to every vertex of three separate triangles."""
    triangles = [edge for first in (4, 7, 10) for edge in cycle_edges(range(first, first + 3))]
    # Wide and evenly spaced, so that its vertices are large in the low box beside the spectrum.
    corners = [(4.0 * place + x, y) for place in (-1, 0, 1) for x, y in ((-1, 3.2), (1, 3.2), (0, 4.9))]
    points = [(2.8 * (place - 1.5), 0.0) for place in range(4)] + corners
    return numbered(13, [*product(range(4), range(4, 13)), *triangles], fit(points))


def _board(size: int, rivals: Callable[[int, int, int, int], bool], aisle: float = 0.0) -> Graph:
    cells = list(product(range(size), repeat=2))
    edges = [(u, v) for u, v in combinations(range(size**2), 2) if rivals(*cells[u], *cells[v])]
    points = [(x + aisle * (2 * x >= size), y + aisle * (2 * y >= size)) for y, x in cells]
    return numbered(size**2, edges, fit(points))


def _sudoku() -> Graph:
    return _board(4, lambda a, b, c, d: a == c or b == d or (a // 2, b // 2) == (c // 2, d // 2), aisle=0.4)


def _queens() -> Graph:
    return _board(5, lambda a, b, c, d: a == c or b == d or abs(a - c) == abs(b - d))


PRESETS = {
    "pentagon": Preset(
        "Pentagon",
        lambda: families.cycle(5),
        2,
        "Two colours must alternate, so an odd cycle always leaves one vertex out.",
    ),
    "triangle": Preset(
        "Triangle",
        lambda: families.complete(3),
        2,
        "The paper's counterexample for c1 < 1: on a clique of k + 1, one more vertex is worth one bad edge.",
        c1="0.5",
    ),
    "paw": Preset(
        "Triangle with a pendant",
        lambda: families.pendant(3),
        2,
        "The paper's counterexample for c2 < 1: the pendant vertex has room for two colours at once.",
        c2="0.5",
    ),
    "petersen": Preset(
        "Petersen graph",
        _petersen,
        2,
        "It has no triangle, yet three vertices must go to break all twelve pentagons.",
    ),
    "utility": Preset(
        "Three utilities",
        _utility,
        1,
        "One colour takes a whole side, and c1 may fall far below 1 before the QUBO goes wrong.",
    ),
    "cube": Preset("Cube", _cube, 2, "Every cycle is even, so two colours reach every vertex."),
    "wheel": Preset(
        "Odd wheel", _wheel, 3, "The hub takes a colour for itself, and two are too few for the odd rim."
    ),
    "moser": Preset(
        "Moser spindle",
        _moser,
        3,
        "All edges have one length, so the plane itself needs at least four colours.",
    ),
    "groetzsch": Preset(
        "Grötzsch graph",
        _groetzsch,
        3,
        "Four colours are needed without a single triangle: cliques do not tell all.",
    ),
    "australia": Preset(
        "Map of Australia",
        _australia,
        3,
        "Regions that share a border need different colours. Tasmania is free.",
    ),
    "sudoku": Preset(
        "4 × 4 sudoku",
        _sudoku,
        4,
        "All cells of a row, column or box are joined, so a full colouring is a solved puzzle.",
    ),
    "queens": Preset(
        "5 × 5 queens",
        _queens,
        1,
        "All squares on a line or diagonal are joined, so each colour places queens in peace.",
    ),
    "decoy": Preset(
        "Decoy",
        _decoy,
        1,
        "The one best answer, the row of four, hides behind 27 near misses. Annealing fails here.",
    ),
}
