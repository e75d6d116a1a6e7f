"""A connected piece of the graph, and the best that is known about it."""

from collections.abc import Iterable, Iterator, Sequence

# A search works on a `Part`, improves it as it goes, and yields after about a millisecond of work.
# Turns are counted in steps, not in time, so the same graph always gives the same colouring.
SearchSteps = Iterator[None]


def members(vertex_set: int) -> Iterator[int]:
    """The vertices of a bit set, in increasing order."""
    while vertex_set:
        lowest = vertex_set & -vertex_set
        yield lowest.bit_length() - 1
        vertex_set ^= lowest


class Part:
    """Vertices are renumbered from 0 by falling degree, and sets of them are bits of an integer.

    `classes` holds the colour classes of the best colouring so far, which colours `size` vertices.
    No colouring has more than `bound`.
    """

    def __init__(self, vertices: Iterable[int], neighbors: Sequence[set[int]], k: int) -> None:
        self.vertices = sorted(vertices, key=lambda v: (-len(neighbors[v]), v))
        index = {v: i for i, v in enumerate(self.vertices)}
        self.neighbors = [sorted(index[u] for u in neighbors[v]) for v in self.vertices]
        self.adjacent = [sum(1 << u for u in around) for around in self.neighbors]
        self.k = k
        self.n = len(self.vertices)
        self.everything = (1 << self.n) - 1
        self.classes: tuple[int, ...] = ()
        self.size = 0
        self.bound = self.n
        self.bound_method = ""

    @property
    def proved(self) -> bool:
        return self.size >= self.bound

    def offer(self, stable_sets: Iterable[int]) -> None:
        """Keep up to k stable sets, which may overlap, if they cover more than the best so far."""
        covered, classes = 0, []
        for stable_set in stable_sets:
            classes.append(stable_set & ~covered)
            covered |= stable_set
        if covered.bit_count() > self.size:
            self.classes, self.size = tuple(classes), covered.bit_count()

    def limit(self, bound: int, method: str) -> None:
        """Record a proof that no colouring has more than `bound` vertices."""
        if bound < self.bound:
            self.bound, self.bound_method = bound, method
