"""Which column of a sample set holds which variable of a problem."""

import re
from collections.abc import Hashable, Iterator, Sequence

from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import FORMS
from mkcs_core.qubo.model import variable_names
from mkcs_core.sampling.sample_sets.mismatch import (
    OtherProblemError,
    other_problem,
    setting_differences,
    vertex_difference,
)
from mkcs_core.wording import counted

# What scripts commonly call the variable of vertex i and colour r. The last is the tuple (i, r).
_X_PATTERNS = ("x[{i},{r}]", "x[{i}][{r}]", "x_{i}_{r}", "({i},{r})")
_OUR_X = re.compile(r"x\[(.*),(\d{1,3})\]", re.S)


def column_orders(problem: Problem, variables: Sequence[Hashable]) -> list[list[int]]:
    """Each way of reading the labels, as the column of every variable in the model's order."""
    columns = {_text(variable): column for column, variable in enumerate(variables)}
    fitting = (names for names in _namings(problem) if set(names) == set(columns))
    orders = [[columns[name] for name in names] for names in fitting]
    if not orders or len(columns) < len(variables):
        raise _why_none_fits(problem, [_text(variable) for variable in variables])
    return orders


def _namings(problem: Problem) -> Iterator[Sequence[str]]:
    yield variable_names(problem)
    labels, k = problem.graph.labels, problem.k
    if not FORMS[problem.form].has_slacks:
        for pattern in _X_PATTERNS:
            for first in (0, 1):
                yield [pattern.format(i=i, r=r) for i in labels for r in range(first, first + k)]
        if k == 1:
            yield labels
    yield [str(index) for index in range(problem.variable_count)]


def _text(variable: Hashable) -> str:
    return f"({','.join(map(str, variable))})" if isinstance(variable, tuple) else str(variable)


def _why_none_fits(problem: Problem, names: list[str]) -> OtherProblemError:
    ours, found = variable_names(problem), [match for match in map(_OUR_X.fullmatch, names) if match]
    if found:
        form = "linear" if any(name.startswith("t[") for name in names) else "nonlinear"
        theirs = {"k": len({match[2] for match in found}), "form": form}
        changes = {name: value for name, value in theirs.items() if value != getattr(problem, name)}
        differences = setting_differences(changes, problem)
        if vertices := vertex_difference({match[1] for match in found}, problem.graph):
            return other_problem(vertices, *differences)
        if differences:
            return other_problem(*differences, changes=changes)
        if extra := set(names) - set(ours):
            return other_problem(f"it has the variable {min(extra)[:80]}, which this QUBO lacks")
        if missing := set(ours) - set(names):
            return other_problem(f"it lacks the variable {min(missing)[:80]}")
    examples = f", such as {names[0][:40]!r}" if names else ""
    hint = " Reads of qubits must be unembedded first." if names and "".join(names).isdigit() else ""
    return OtherProblemError(
        f"These reads have {counted(len(names), 'variable')}{examples}, and this QUBO has {len(ours):,}"
        f"{f', such as {ours[0][:40]!r}' if ours else ''}.{hint}"
    )
