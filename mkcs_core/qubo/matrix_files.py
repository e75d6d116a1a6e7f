"""The table of files that a QUBO can be written as."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from mkcs_core import limits
from mkcs_core.csv_text import csv_text
from mkcs_core.errors import TooLargeError
from mkcs_core.penalty import format_penalty
from mkcs_core.problem import Problem
from mkcs_core.qubo.forms import form_named
from mkcs_core.qubo.formulas import Formula
from mkcs_core.qubo.matrix import CONVENTIONS, MatrixView, qubo_matrix
from mkcs_core.qubo.model import build_qubo, variable_names

_MAX_EXHAUSTIVE_VARIABLES = 16


@dataclass(frozen=True)
class FileFormat:
    """Files for solvers always hold the energy; only those that `follow_view` are written as shown."""

    title: str
    suffix: str
    media_type: str
    write: Callable[[Problem, MatrixView], str]
    follows_view: bool = False


def describe_problem(problem: Problem) -> str:
    penalties = f"c1 = {format_penalty(problem.c1)}, c2 = {format_penalty(problem.c2)}"
    size = f"|V| = {problem.graph.n}, |E| = {len(problem.graph.edges)}"
    return f"{form_named(problem.form).full_title} for k = {problem.k}, {penalties}; {size}"


def _dimod_json(problem: Problem, view: MatrixView) -> str:
    return json.dumps(build_qubo(problem).to_serializable()) + "\n"


def _csv(problem: Problem, view: MatrixView) -> str:
    matrix, names = qubo_matrix(problem, view), variable_names(problem)
    placed = [names[variable] for variable in matrix.variables]
    entries = ((placed[row], placed[column], float(value)) for row, column, value in matrix.entries)
    return csv_text(
        [("row", "column", view.convention), *entries, ("constant", None, float(matrix.constant))]
    )


def _qbsolv(problem: Problem, view: MatrixView) -> str:
    matrix, size = qubo_matrix(problem, MatrixView()), problem.variable_count
    diagonal = {row: value for row, column, value in matrix.entries if row == column}
    lines = [
        f"c {describe_problem(problem)}",
        "c Minimise; add the constant to get the energy -H.",
        f"c constant {float(matrix.constant)}",
        *(f"c variable {i} {json.dumps(name)}" for i, name in enumerate(variable_names(problem))),
        f"p qubo 0 {size} {size} {problem.coupler_count}",
        *(f"{i} {i} {float(diagonal.get(i, 0))}" for i in range(size)),
        *(f"{row} {column} {float(value)}" for row, column, value in matrix.entries if row != column),
    ]
    return "\n".join(lines) + "\n"


def _latex(problem: Problem, view: MatrixView) -> str:
    size, limit = problem.variable_count, limits.MAX_LATEX_VARIABLES
    if size > limit:
        raise TooLargeError(f"This matrix has {size:,} variables; LaTeX is written for up to {limit}.")
    matrix, names = qubo_matrix(problem, view), variable_names(problem)
    rows = " \\\\\n".join("  " + " & ".join(map(_latex_number, row)) for row in matrix.dense_rows())
    formula = {
        "max": r"H = z^{\top} Q z",
        "energy": r"E = z^{\top} Q z",
        "ising": r"E = \sum_i Q_{ii} \sigma_i + \sum_{i \neq j} Q_{ij} \sigma_i \sigma_j",
    }[view.convention]
    if matrix.constant:
        formula += f" {'+' if matrix.constant > 0 else '-'} {_latex_number(abs(matrix.constant))}"
    lines = [
        f"% {describe_problem(problem)}",
        f"% {CONVENTIONS[view.convention].replace('−', '-').replace('σ', 'sigma')}",
        f"% Variables: {json.dumps([names[variable] for variable in matrix.variables])}",
        rf"\[ {formula} \]",
        rf"\[ Q = \left( \begin{{array}}{{{'r' * max(size, 1)}}}",
        rows,
        r"\end{array} \right) \]",
    ]
    return "\n".join(filter(None, lines)) + "\n"


def _latex_number(value: Fraction) -> str:
    if "/" not in (text := format_penalty(value)):
        return text
    return rf"{'-' * (value < 0)}\frac{{{abs(value.numerator)}}}{{{value.denominator}}}"


def _python_formula(formula: Formula) -> str:
    """Multiplied out, since dimod's expressions have no powers but the square. A slack that cancels stays."""
    terms = dict.fromkeys(sorted(formula.letters & {"s", "t"}), Fraction(0)) | formula.polynomial
    products = ("*".join([str(c)] * (c != 1 or not letters) + list(letters)) for letters, c in terms.items())
    return " + ".join(products).replace("+ -", "- ") or "0"


def _python(problem: Problem, view: MatrixView) -> str:
    graph, (c1, c2) = problem.graph, (str(c) for c in (problem.c1, problem.c2))
    form, slack = form_named(problem.form), 'f"s[{labels[i]},{labels[j]},{r}]"'
    if len({f"{graph.labels[i]},{graph.labels[j]}" for i, j in graph.edges}) < len(graph.edges):
        slack = 'f"s[{i},{j},{r}]"'  # commas in the labels would make two edges share a slack
    edge_bits, edge_formula = "x, y = bits[i][r], bits[j][r]", _python_formula(form.formulas[0])
    vertex_bits, vertex_formula = "m = sum(bits[i].values())", _python_formula(form.formulas[1])
    edge_bits += f"\n        s = dimod.Binary({slack})" * form.edge.has_slack
    vertex_bits += '\n    t = dimod.Binary(f"t[{labels[i]}]")' * form.vertex.has_slack
    if 0 < problem.variable_count <= _MAX_EXHAUSTIVE_VARIABLES:
        imports, sampling = "", "dimod.ExactSolver().sample(bqm)"
    else:
        imports = "from dwave.samplers import SimulatedAnnealingSampler\n"
        sampling = "SimulatedAnnealingSampler().sample(bqm, num_reads=20, seed=0)"
    return f'''"""{describe_problem(problem)}. Needs dimod{" and dwave-samplers" * bool(imports)}."""

import dimod
{imports}
labels = {list(graph.labels)!a}
edges = {list(graph.edges)}
k, c1, c2 = {problem.k}, {c1}, {c2}

colors = range(1, k + 1)
names = [{{r: f"x[{{label}},{{r}}]" for r in colors}} for label in labels]
bits = [{{r: dimod.Binary(name) for r, name in row.items()}} for row in names]
bqm = dimod.BinaryQuadraticModel({{name: -1 for row in names for name in row.values()}}, {{}}, 0, "BINARY")
for i, j in edges:
    for r in colors:
        {edge_bits}
        bqm += c1 * ({edge_formula})
for i in range(len(labels)):
    {vertex_bits}
    bqm += c2 * ({vertex_formula})

best = {sampling}.first
print("H =", 0 - best.energy, [name for row in names for name in row.values() if best.sample[name]])
'''


FILE_FORMATS: dict[str, FileFormat] = {
    "dimod": FileFormat("dimod JSON", ".json", "application/json", _dimod_json),
    "csv": FileFormat("CSV", ".csv", "text/csv", _csv, follows_view=True),
    "qubo": FileFormat(".qubo text", ".qubo", "text/plain", _qbsolv),
    "latex": FileFormat("LaTeX", ".tex", "application/x-tex", _latex, follows_view=True),
    "python": FileFormat("Python", ".py", "text/x-python", _python),
}
