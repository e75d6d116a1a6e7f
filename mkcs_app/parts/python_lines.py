"""The toolbar's "As Python", and the lines that the pages' scripts share. They use public names only."""

import ast
from collections.abc import Mapping
from dataclasses import asdict
from fractions import Fraction

import streamlit as st

import mkcs_app
import mkcs_core
from mkcs_app.shell.settings.graph_text import generating_name
from mkcs_core import limits
from mkcs_core.graphs.graph import Graph
from mkcs_core.hardware.embedded import Placement
from mkcs_core.penalty import format_penalty
from mkcs_core.problem import Problem

# Other libraries' names that a script may use.
_IMPORTS = {
    "json": "import json",
    "replace": "from dataclasses import replace",
    "Path": "from pathlib import Path",
    "dimod": "import dimod",
    "brentq": "from scipy.optimize import brentq",
}


def as_python(lines: list[str]) -> None:
    with st.popover("As Python"):
        st.caption("These lines give what this page shows. In a notebook, `show` and `figure` draw it too.")
        st.code(script(lines), language="python", wrap_lines=True, width=820)


def script(lines: list[str]) -> str:
    """The lines, after the imports that they need."""
    body = "\n".join(lines)
    used = {node.id for node in ast.walk(ast.parse(body)) if isinstance(node, ast.Name)}
    imports = [statement for name, statement in _IMPORTS.items() if name in used]
    for package in (mkcs_app, mkcs_core):
        if names := sorted(used.intersection(package.__all__)):
            imports.append(f"from {package.__name__} import {', '.join(names)}")
    return "\n".join([*imports, "", body])


def literal(value: object) -> str:
    """A value as Python. Users' text only ever enters a script through here."""
    if isinstance(value, Fraction):
        text = format_penalty(value)
        return f'"{text}"' if "/" in text else text
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(literal, value))}]"
    if isinstance(value, str):
        return repr(value) if "'" in value or '"' in value else f'"{repr(value)[1:-1]}"'
    return repr(value).removesuffix(".0")


def keywords(values: Mapping[str, object], defaults: object = None) -> str:
    """Such as ", seed=3", to follow other arguments. None is left out, and so is what `defaults` has too."""
    wanted = {
        name: value for name, value in values.items() if value not in (None, getattr(defaults, name, None))
    }
    return "".join(f", {name}={literal(value)}" for name, value in wanted.items())


def graph_line(graph: Graph) -> str:
    if name := generating_name(graph):
        return f"graph = {literal(name)}"
    if graph.n + len(graph.edges) > limits.MAX_SCRIPT_GRAPH_ITEMS:
        return 'graph = read_graph("graph.graphml").graph  # from Download on the Graph page'
    return f"graph = Graph({literal(graph.labels)}, {list(graph.edges)})"


def problem_lines(problem: Problem) -> list[str]:
    settings = {name: getattr(problem, name) for name in ("k", "form", "c1", "c2")}
    return [graph_line(problem.graph), f"problem = Problem(graph{keywords(settings)})"]


def solve_lines(problem: Problem) -> list[str]:
    return [graph_line(problem.graph), f"best = solve(graph, k={problem.k})", "print(best, best.coloring)"]


def embed_call(problem: str, placement: Placement) -> str:
    settings = asdict(placement)
    return f"embed({problem}, {literal(settings.pop('topology'))}{keywords(settings, Placement)})"
