"""The Matrix page as Python."""

from mkcs_app.pages.matrix.settings import CONVENTION, SLACKS, STATE
from mkcs_app.parts.python_lines import literal, problem_lines
from mkcs_app.shell.view.view import View
from mkcs_core import limits
from mkcs_core.qubo.model import variable_names
from mkcs_core.qubo.states import state_from_colors, with_best_slacks

_TERMS = {
    "energy": "Q, constant = model.to_qubo()",
    "max": "Q, constant = (-model).to_qubo()",
    "ising": "h, J, constant = model.to_ising()",
}


def python_lines(view: View) -> list[str]:
    lines = [
        *problem_lines(view.problem),
        "model = build_qubo(problem)  # a dimod model of the energy −H",
        _TERMS[view[CONVENTION]],
        "print(model.num_variables, model.num_interactions, constant)",
    ]
    if (view[STATE] or view[SLACKS]) and view.problem.variable_count <= limits.MAX_DRAWN_TERMS:
        lines += [
            f"ones = {literal(_ones(view))}",
            "state = {name: int(name in ones) for name in model.variables}",
            'print("H =", -model.energy(state))',
        ]
    return [*lines, "show(problem)"]


def _ones(view: View) -> list[str]:
    """The variables that are 1 in the state being tried, as assets/widgets/matrix/state.js reads it."""
    problem, n = view.problem, view.problem.graph.n
    held = {vertex: colors for vertex, *colors in _items(view[STATE])}
    bits = with_best_slacks(
        problem, state_from_colors([held.get(vertex, []) for vertex in range(n)], problem.k)
    )
    for slack, bit in _items(view[SLACKS]):
        if n * problem.k + slack < len(bits):
            bits[n * problem.k + slack] = bit
    return [name for name, bit in zip(variable_names(problem), bits, strict=True) if bit]


def _items(text: str) -> list[list[int]]:
    return [[int(number[:12]) for number in item.split(".")] for item in text.split("-") if item]
