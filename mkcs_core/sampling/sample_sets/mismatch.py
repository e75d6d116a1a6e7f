"""Saying how the problem of a sample set differs from the one at hand."""

from collections.abc import Mapping
from typing import Any

from mkcs_core.errors import InputError
from mkcs_core.graphs.graph import Graph
from mkcs_core.penalty import format_penalty
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import form_named
from mkcs_core.wording import counted


class OtherProblemError(InputError):
    """`changes` holds the fields of `Problem` that would suit the reads, if they are known."""

    def __init__(self, message: str, changes: Mapping[str, Any] | None = None) -> None:
        super().__init__(message)
        self.changes = dict(changes or {})


def other_problem(*differences: str, changes: Mapping[str, Any] | None = None) -> OtherProblemError:
    return OtherProblemError(f"These reads are of another problem: {'; '.join(differences)}.", changes)


def check_same_problem(theirs: Problem, ours: Problem) -> None:
    changes = {name: getattr(theirs, name) for name in ("k", "form", "c1", "c2")}
    changes = {name: value for name, value in changes.items() if value != getattr(ours, name)}
    if form_named(theirs.form) == form_named(ours.form):  # in another spelling
        changes.pop("form", None)
    differences = setting_differences(changes, ours)
    graph = theirs.graph
    if difference := vertex_difference(set(graph.labels), ours.graph) or _edge_difference(graph, ours.graph):
        changes["graph"] = graph
        differences.insert(0, difference)
    if differences:
        raise other_problem(*differences, changes=changes)


def setting_differences(changes: Mapping[str, Any], ours: Problem) -> list[str]:
    """Such as "k = 3, not 2", for each of k, form, c1 and c2 in `changes`."""
    return [
        f"the {form_named(value).full_title}, not the {form_named(ours.form).full_title}"
        if name == "form"
        else f"{name} = {format_penalty(value)}, not {format_penalty(getattr(ours, name))}"
        for name, value in changes.items()
    ]


def vertex_difference(labels: set[str], ours: Graph) -> str | None:
    if len(labels) != ours.n:
        return f"a graph of {counted(len(labels), 'vertex', 'vertices')}, not {ours.n:,}"
    if unknown := labels - set(ours.labels):
        return f"a graph with the vertex {min(unknown)[:40]!r}, which this one lacks"
    return None


def _edge_difference(theirs: Graph, ours: Graph) -> str | None:
    their_edges, our_edges = _named_edges(theirs), _named_edges(ours)
    if extra := their_edges - our_edges:
        return f"a graph with the edge {'–'.join(min(extra))[:80]}, which this one lacks"
    if missing := our_edges - their_edges:
        return f"a graph without the edge {'–'.join(min(missing))[:80]}"
    return None


def _named_edges(graph: Graph) -> set[tuple[str, ...]]:
    return {tuple(sorted((graph.labels[i], graph.labels[j]))) for i, j in graph.edges}
