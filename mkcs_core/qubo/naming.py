"""Which of another program's names stands for which variable of a problem.

Scripts fill a vertex into a pattern, such as `x_{}_1` or `({}, 'red')`, with one pattern for each colour.
The patterns are found from the names. Colours are interchangeable, so their own names do not matter.
"""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain, islice

from mkcs_core import limits
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import form_named
from mkcs_core.qubo.model import variable_names

OUR_X = re.compile(r"x\[(.*),(\d{1,3})\]", re.S)
_BETWEEN_ENDS = (",", "_", "][", ", ", "', '", "-")
_MOST_NAMINGS = 8
_LONGEST_NAME = 3 * limits.MAX_LABEL_LENGTH


def namings(problem: Problem, variables: Iterable[Hashable]) -> list[list[int]]:
    """The ways to read the names, likeliest first, as the place of each variable in the model's order."""
    names = list(map(name_text, variables))
    places = {name: place for place, name in enumerate(names)}
    if not len(names) == len(places) == problem.variable_count:
        return []
    if set(ours := variable_names(problem)) == set(names):
        return [[places[name] for name in ours]]
    return [
        [places[name] for name in naming] for naming in islice(_candidates(problem, names), _MOST_NAMINGS)
    ]


def name_text(variable: Hashable) -> str:
    return f"({','.join(map(str, variable))})" if isinstance(variable, tuple) else str(variable)


def names_that_work(problem: Problem) -> str:
    """A sentence for a refusal."""
    ours = variable_names(problem)
    if not ours:
        return "This QUBO has no variables."
    label, slacks = problem.graph.labels[0][:40], len(ours) > problem.graph.n * problem.k
    shown = [name[:90] for name in ours[:1] + ours[problem.graph.n * problem.k :][:1] + ours[1:][-1:]]
    others = f"x_{label}_1" if slacks else f"x_{label}_1 or ({label}, 'red')"
    return (
        f"Names that work: {' … '.join(dict.fromkeys(shown))}, the same in a style such as {others}, "
        f"or the numbers 0 to {len(ours) - 1} in that order."
    )


def _candidates(problem: Problem, names: list[str]) -> Iterator[list[str]]:
    labels, everything = problem.graph.labels, set(names)
    if all(name.isdigit() for name in names):
        if everything == set(labels):
            yield list(labels)
        for start in (0, 1):
            if everything == set(numbers := _numbers(start, len(names))):
                yield numbers
        return
    # Scripts often count the vertices. Names in our own style, though, say which vertex they mean.
    our_style = any(map(OUR_X.fullmatch, names))
    counts = [] if our_style else [tuple(_numbers(start, len(labels))) for start in (0, 1)]
    for vertices in dict.fromkeys([labels, *counts]):
        for x in _blocks([[vertex] for vertex in vertices], problem.k, everything):
            if our_style and not all(map(str.startswith, x[:: problem.k], (f"x[{v}," for v in vertices))):
                continue
            yield from (x + slacks for slacks in _slacks(problem, vertices, everything.difference(x)))


def _slacks(problem: Problem, vertices: Sequence[str], names: set[str]) -> Iterator[list[str]]:
    if not names:
        yield []
        return
    ends = [(vertices[i], vertices[j]) for i, j in problem.graph.edges]
    form = form_named(problem.form)
    for t in _blocks([[vertex] for vertex in vertices], 1, names) if form.vertex.has_slack else [[]]:
        if not (ends and form.edge.has_slack):
            yield t
            continue
        for between in _BETWEEN_ENDS:
            edges = [[between.join(pair), between.join(pair[::-1])] for pair in ends]
            yield from (s + t for s in _blocks(edges, problem.k, names.difference(t)))


def _blocks(items: list[list[str]], colors: int, names: set[str]) -> Iterator[list[str]]:
    """Each way to pick a name for every item and colour. An item is a list of its spellings."""
    families = defaultdict(list)
    for before, after in _patterns(items[-1], names):
        column = []
        for spellings in items:
            if not (fitting := names.intersection(before + text + after for text in spellings)):
                break
            column.append(min(fitting))
        else:
            # The colour stands after the item or before it, and the other side is the same for all.
            families["after", before].append(column)
            if colors > 1:
                families["before", after].append(column)
    for key in sorted(families, key=lambda key: (key[0], "x" not in key[1].lower())):
        block = list(chain(*zip(*families[key], strict=True)))
        if len(set(block)) == len(block) == colors * len(items):
            yield block


def _patterns(spellings: list[str], names: set[str]) -> list[tuple[str, str]]:
    """What stands before and after the item, wherever a name holds it."""
    return sorted(
        (name[: match.start()], name[match.start() + len(text) :])
        for text in spellings
        for name in names
        if text in name and len(name) <= _LONGEST_NAME
        for match in re.finditer(f"(?={re.escape(text)})", name)
    )


def _numbers(first: int, count: int) -> list[str]:
    return [str(number) for number in range(first, first + count)]
