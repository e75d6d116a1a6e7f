"""A first colouring and a first bound, both at once."""

from mkcs_core.exact.part import Part, members


def color_greedily(part: Part) -> None:
    """Fill one colour after another, always with the vertex that shuts out the fewest others."""
    left, classes = part.everything, []
    for _ in range(part.k):
        chosen, free = 0, left
        while free:
            _, v = min(((part.adjacent[u] & free).bit_count(), u) for u in _last_members(free))
            chosen |= 1 << v
            free &= ~(part.adjacent[v] | 1 << v)
        classes.append(chosen)
        left &= ~chosen
    part.offer(classes)


def bound_by_cliques(part: Part) -> None:
    """Split the vertices into cliques. A clique holds at most k coloured vertices."""
    left, bound = part.everything, 0
    while left:
        v = left.bit_length() - 1  # of lowest degree, so hardest to place later
        clique = grow_clique(part, 1 << v, part.adjacent[v] & left)
        if clique.bit_count() <= part.k:
            clique = 1 << v  # it would gain nothing, and its other vertices may serve a larger one
        bound += min(clique.bit_count(), part.k)
        left &= ~clique
    part.limit(bound, "a partition into cliques")


def grow_clique(part: Part, clique: int, candidates: int) -> int:
    """Extend a clique until none of the `candidates`, its common neighbours, is left."""
    while candidates:
        _, v = max(((part.adjacent[u] & candidates).bit_count(), u) for u in _last_members(candidates))
        clique |= 1 << v
        candidates &= part.adjacent[v]
    return clique


def _last_members(vertex_set: int, count: int = 32) -> list[int]:
    """Up to `count` vertices of lowest degree: looking at all would make large graphs quadratic."""
    if vertex_set.bit_count() <= count:
        return list(members(vertex_set))
    last = []
    for _ in range(count):
        last.append(vertex_set.bit_length() - 1)
        vertex_set ^= 1 << last[-1]
    return last
