"""Branch on vertices. Strong when the optimum leaves few of them out."""

from mkcs_core.exact.part import Part, SearchSteps, members

_WORK_PER_TURN = 1_500


def backtrack(part: Part) -> SearchSteps:
    """Give the most constrained vertex each of its colours in turn, or leave it out.

    Unused colours are interchangeable, so only the first is tried. A branch ends when it must leave
    out as many vertices as the best colouring does.
    """
    adjacent, k = part.adjacent, part.k
    # A node: undecided vertices, vertices left out, and for each colour in use its class and who may join it.
    stack: list[tuple[int, int, tuple[int, ...], tuple[int, ...]]] = [(part.everything, 0, (), ())]
    work = 0
    while stack:
        work += 4 + k
        if work > _WORK_PER_TURN:
            work = 0
            yield
        undecided, lost, classes, allowed = stack.pop()
        options = allowed if len(allowed) == k else (*allowed, undecided)
        one = two = three = four = 0  # vertices with at least so many options
        for may_join in options:
            four |= three & may_join
            three |= two & may_join
            two |= one & may_join
            one |= may_join
        lost += (undecided & ~one).bit_count()
        undecided &= one
        spare = part.n - part.size - 1 - lost
        if spare < 0:
            continue
        if not undecided:
            part.offer(classes)
            continue
        forced = undecided & ~two
        if forced & (forced - 1) and len(allowed) == k and _clashes(forced, allowed, adjacent) > spare:
            continue

        v, most = 0, -1
        for u in members(forced or undecided & ~three or undecided & ~four or undecided):
            work += 1
            degree = (adjacent[u] & undecided).bit_count()
            if degree > most:
                v, most = u, degree
        bit = 1 << v
        undecided ^= bit
        if len(allowed) < k:
            grown, widened = (*classes, 0), options
        else:
            grown, widened = classes, allowed
        branches = [(undecided, lost + 1, classes, allowed)] if spare else []
        for color in range(len(options) - 1, -1, -1):
            if options[color] & bit:
                sets, may = (
                    (list(grown), list(widened)) if color == len(allowed) else (list(classes), list(allowed))
                )
                sets[color] |= bit
                may[color] &= ~adjacent[v]
                branch = (undecided, lost, tuple(sets), tuple(may))
                if not options[color] & undecided & adjacent[v]:  # it costs nobody an option
                    branches = [branch]
                    break
                branches.append(branch)
        stack += branches
    part.limit(part.size, "exhaustive search over vertices")


def _clashes(forced: int, allowed: tuple[int, ...], adjacent: list[int]) -> int:
    """How many must be left out among vertices with one option: all but one of each clique that shares it."""
    count = 0
    for may_join in allowed:
        rivals = forced & may_join
        while rivals:
            clique = rivals
            count -= 1
            while clique:
                v = clique.bit_length() - 1
                rivals ^= 1 << v
                clique &= adjacent[v]
                count += 1
    return count
