"""Why the variables of a sample set are not those of a problem."""

from collections.abc import Hashable, Iterable

from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import form_named
from mkcs_core.qubo.model import variable_names
from mkcs_core.qubo.naming import OUR_X, name_text, names_that_work
from mkcs_core.sampling.sample_sets.mismatch import (
    OtherProblemError,
    other_problem,
    setting_differences,
    vertex_difference,
)
from mkcs_core.wording import counted


def other_variables(problem: Problem, variables: Iterable[Hashable]) -> OtherProblemError:
    error = _difference(problem, list(map(name_text, variables)))
    return OtherProblemError(f"{error} {names_that_work(problem)}", error.changes)


def _difference(problem: Problem, names: list[str]) -> OtherProblemError:
    ours, found = variable_names(problem), [match for match in map(OUR_X.fullmatch, names) if match]
    if found:
        form = "linear" if any(name.startswith("t[") for name in names) else "nonlinear"
        if form_named(problem.form).is_custom:  # names cannot tell such a form from others
            form = problem.form
        theirs = {"k": len({match[2] for match in found}), "form": form}
        changes = {name: value for name, value in theirs.items() if value != getattr(problem, name)}
        differences = setting_differences(changes, problem)
        if vertices := vertex_difference({match[1] for match in found}, problem.graph):
            return other_problem(vertices, *differences)
        if differences:
            return other_problem(*differences, changes=changes)
        if extra := set(names) - set(ours):
            return other_problem(f"it has the variable {min(extra)[:80]!r}, which this QUBO lacks")
        if missing := set(ours) - set(names):
            return other_problem(f"it lacks the variable {min(missing)[:80]}")
    examples = f", such as {names[0][:40]!r}" if names else ""
    hint = " Reads of qubits must be unembedded first." if names and "".join(names).isdigit() else ""
    here = (
        "whose names do not fit this QUBO" if len(names) == len(ours) else f"and this QUBO has {len(ours):,}"
    )
    return OtherProblemError(f"These reads have {counted(len(names), 'variable')}{examples}, {here}.{hint}")
