"""Write the QUBO of a problem. With --json it is the energy −H, as dimod serialises it.

examples:
  mkcs qubo path:3 -k 1 --form linear --convention max
  mkcs qubo petersen --format qubo > petersen.qubo
  mkcs qubo cycle:5 --state 0=1 --state 1=1+2

formats:
  dimod    the energy, for dimod.BinaryQuadraticModel.from_serializable
  csv      the matrix as shown: a row for each nonzero cell, then one for the constant
  qubo     the energy in qbsolv's text format, with the constant and the names as comments
  latex    the matrix as shown, in exact fractions; it needs no package
  python   a script that builds the energy with dimod and samples it

With --state, --json adds the key state, with h0, h1, h2 and value.
"""

import argparse
from dataclasses import replace
from fractions import Fraction

from mkcs_app.cli.arguments import add_problem_arguments, problem_from_arguments
from mkcs_app.cli.output import Report
from mkcs_app.cli.state_argument import typed_coloring
from mkcs_app.cli.text_table import text_table
from mkcs_app.reports.problem import terms_data
from mkcs_core.annealing.schedules.initial_state import state_of_coloring
from mkcs_core.errors import InputError
from mkcs_core.penalty import format_penalty
from mkcs_core.problem import Problem
from mkcs_core.qubo.coefficients import coefficient_range
from mkcs_core.qubo.forms import forms_to_compare
from mkcs_core.qubo.matrix import CONVENTIONS, GROUPINGS, MatrixView, qubo_matrix
from mkcs_core.qubo.matrix_files import FILE_FORMATS, describe_problem
from mkcs_core.qubo.model import build_qubo, variable_names
from mkcs_core.qubo.states import Score, score

_MAX_PRINTED_VARIABLES = 16


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_problem_arguments(parser)
    parser.add_argument("--format", choices=FILE_FORMATS, help="print this file instead of a summary")
    shown = parser.add_argument_group("how the summary, csv and latex write the matrix")
    shown.add_argument(
        "--convention",
        choices=CONVENTIONS,
        default=MatrixView.convention,
        help="the paper's H, the energy −H (default), or Ising h and J",
    )
    shown.add_argument("--symmetric", action="store_true", help="half of each coupler on either side")
    shown.add_argument("--order", choices=GROUPINGS, default=MatrixView.grouping, help="default vertex")
    parser.add_argument(
        "--state",
        action="append",
        metavar="VERTEX=COLORS",
        help="score a state at its best slacks, such as 0=1 or 3=1+2; repeat for each coloured vertex",
    )


def run(args: argparse.Namespace) -> Report:
    problem = problem_from_arguments(args)
    view = MatrixView(args.convention, args.symmetric, args.order)
    _check_combination(args, view)
    if args.format:
        return Report({}, FILE_FORMATS[args.format].write(problem, view).removesuffix("\n"), is_file=True)
    coloring = typed_coloring(problem, args.state or [])
    tried = score(problem, state_of_coloring(problem, coloring)) if args.state else None
    if not args.json:
        return Report({}, _summary(problem, view, tried))
    data = build_qubo(problem).to_serializable()
    if tried:
        data["state"] = {**terms_data(tried.h0, tried.h1, tried.h2), "value": float(tried.value)}
    return Report(data, "")


def _check_combination(args: argparse.Namespace, view: MatrixView) -> None:
    if args.format and (args.json or args.state):
        raise InputError(
            f"--format prints a file, so it does not go with --{'json' if args.json else 'state'}."
        )
    if view != MatrixView() and (args.json or (args.format and not FILE_FORMATS[args.format].follows_view)):
        option = "--json" if args.json else f"--format {args.format}"
        raise InputError(
            f"{option} always holds the energy; leave out --convention, --symmetric and --order."
        )


def _summary(problem: Problem, view: MatrixView, tried: Score | None) -> str:
    sizes = [("form", "variables", "couplers", "coefficient sizes")]
    for form in forms_to_compare(problem.form):
        other = replace(problem, form=form.name)
        span = " to ".join(map(format_penalty, coefficient_range(other, view.convention) or ())) or "none"
        sizes.append((form.title, f"{other.variable_count:,}", f"{other.coupler_count:,}", span))
    sections = [describe_problem(problem), text_table(sizes)]
    if problem.variable_count > _MAX_PRINTED_VARIABLES:
        sections.append("The matrix is too large to print here; write it with --format or --json.")
    elif problem.variable_count:
        sections.append(_printed_matrix(problem, view))
    if tried:
        terms = f"H0 = {tried.h0}, H1 = {tried.h1}, H2 = {tried.h2}, H = {format_penalty(tried.value)}"
        sections.append(f"The state is {'feasible' if tried.feasible else 'infeasible'}: {terms}")
    return "\n\n".join(sections)


def _printed_matrix(problem: Problem, view: MatrixView) -> str:
    def cell(value: Fraction) -> str:
        return format_penalty(value) if value else "."

    matrix, names = qubo_matrix(problem, view), variable_names(problem)
    placed = [names[variable] for variable in matrix.variables]
    rows = [(name, *map(cell, row)) for name, row in zip(placed, matrix.dense_rows(), strict=True)]
    heading = f"The matrix of {CONVENTIONS[view.convention]}; constant {format_penalty(matrix.constant)}"
    return f"{heading}\n{text_table([('', *placed), *rows])}"
