"""Branch on stable sets. Strong when they are small, as in dense graphs."""

from collections.abc import Generator

import numpy as np
from numpy.typing import NDArray

from mkcs_core import limits
from mkcs_core.exact.part import Part, SearchSteps, members

_WORK_PER_TURN = 3_000


def largest_stable_set(part: Part) -> SearchSteps:
    """Find α_1 by branch and bound. That is the answer for k = 1, and α_k ≤ k·α_1 otherwise."""
    adjacent = part.adjacent
    best = max(vertex_set.bit_count() for vertex_set in part.classes)
    work = 0

    def extend(chosen: int, size: int, free: int) -> SearchSteps:
        nonlocal best, work
        if size > best:
            best = size
            part.offer([chosen])
        work += 5 + free.bit_count()
        if work > _WORK_PER_TURN:
            work = 0
            best = max(best, *(vertex_set.bit_count() for vertex_set in part.classes))
            yield
        # Cover the free vertices by cliques: those in the first c of them can add at most c.
        ranked, uncovered, cliques = [], free, 0
        while uncovered:
            cliques += 1
            candidates = uncovered
            while candidates:
                v = candidates.bit_length() - 1
                uncovered ^= 1 << v
                candidates &= adjacent[v]
                if size + cliques > best:
                    ranked.append((v, cliques))
        for v, gain in reversed(ranked):
            if size + gain <= best or best * part.k >= part.bound:
                return
            free ^= 1 << v
            yield from extend(chosen | 1 << v, size + 1, free & ~adjacent[v])

    yield from extend(0, 0, part.everything)
    part.limit(best * part.k, "the largest stable set")


def cover_with_stable_sets(part: Part) -> SearchSteps:
    """List the maximal stable sets, then choose the k that cover most, by branch and bound."""
    stable_sets = yield from _maximal_stable_sets(part)
    if stable_sets is None:
        return
    width = -(-part.n // 64)
    packed = b"".join(stable_set.to_bytes(8 * width, "little") for stable_set in stable_sets)
    work = 0

    def choose(chosen: tuple[int, ...], size: int, rows: NDArray[np.uint64]) -> SearchSteps:
        """`rows` holds what each remaining candidate would add."""
        nonlocal work
        work += 70 + rows.size // 16
        if work > _WORK_PER_TURN:
            work = 0
            yield
        left = part.k - len(chosen)
        gains = np.bitwise_count(rows).sum(axis=1, dtype=np.int16)
        top = int(gains.max())
        if size + top > part.size:
            part.offer((*chosen, _as_set(rows[gains.argmax()])))
        if left == 1 or size + left * top <= part.size:
            return
        useful = np.flatnonzero(gains > max(0, part.size - size - (left - 1) * top))
        useful = useful[np.argsort(-gains[useful], kind="stable")]
        rows, ranked = rows[useful], gains[useful].tolist()
        for i in range(len(ranked) - 1):
            # Gains only shrink as more is covered, so the next few bound all that follows.
            reach = size + sum(ranked[i : i + left])
            if not chosen:
                part.limit(max(reach, part.size), "choosing among the maximal stable sets")
            if reach <= part.size:
                return
            yield from choose((*chosen, _as_set(rows[i])), size + ranked[i], rows[i + 1 :] & ~rows[i])

    yield from choose((), 0, np.frombuffer(packed, dtype="<u8").reshape(-1, width))
    part.limit(part.size, "choosing among the maximal stable sets")


def _as_set(row: NDArray[np.uint64]) -> int:
    return int.from_bytes(row.astype("<u8").tobytes(), "little")


def _maximal_stable_sets(part: Part) -> Generator[None, None, list[int] | None]:
    """Bron and Kerbosch's enumeration with a pivot. Gives None if there are too many."""
    closed = [around | 1 << v for v, around in enumerate(part.adjacent)]
    found = []
    stack = [(0, part.everything, 0)]
    work = 0
    while stack:
        chosen, free, passed = stack.pop()
        if not free:
            if not passed:
                found.append(chosen)
            continue
        work += 8 + 2 * (free | passed).bit_count()
        if work > _WORK_PER_TURN:
            if len(found) > limits.MAX_STABLE_SETS:
                return None
            work = 0
            yield
        for v in members(min((closed[u] & free for u in members(free | passed)), key=int.bit_count)):
            stack.append((chosen | 1 << v, free & ~closed[v], passed & ~closed[v]))
            free ^= 1 << v
            passed |= 1 << v
    return found
