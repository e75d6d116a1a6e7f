"""Simulate one anneal by the Schrödinger equation, and report the chance of ending in an exact optimum.

The system is closed: there is no noise and no heat, unlike in a hardware anneal of microseconds.
Past 22 connected qubits the result is an estimate with an error bar.

  mkcs evolve cycle:5 -k 2 --time-ns 1
  mkcs evolve path:3 -k 1 --form linear --time-ns 5 --csv populations.csv
"""

import argparse

from mkcs_app.cli.anneal_arguments import add_anneal_arguments, schedule_from_arguments
from mkcs_app.cli.arguments import positive_number, problem_from_arguments
from mkcs_app.cli.output import ConsoleProgress, Report, check_output_paths, note
from mkcs_core.annealing.dynamics.evolution import evolve
from mkcs_core.annealing.dynamics.result import Evolution
from mkcs_core.annealing.tables import dynamics_csv
from mkcs_core.wording import with_error


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_anneal_arguments(parser)
    parser.add_argument(
        "--time-ns", type=positive_number, required=True, metavar="T", help="anneal time in ns"
    )


def run(args: argparse.Namespace) -> Report:
    problem, schedule = problem_from_arguments(args), schedule_from_arguments(args)
    check_output_paths(args.csv)
    result = evolve(
        problem,
        args.time_ns,
        schedule,
        populations=args.csv is not None,
        epsilon=args.epsilon,
        chip=args.scale,
        method=args.method,
        time_limit=args.time_limit,
        progress=ConsoleProgress(),
    )
    if not result.converged and not result.estimated:
        note(f"Not converged: halving the time step still changed the result by {result.error:.2g}.")
    if args.csv:
        args.csv.write_text(dynamics_csv([result]), encoding="utf-8")
    data = {
        "qubits": problem.variable_count,
        "schedule": schedule.title,
        "time_ns": result.time_ns,
        "success": result.success,
        "converged": result.converged,
        "error": result.error,
        "simulated": True,
        "seconds": result.seconds,
        "method": result.method,
        "no_success_reason": result.reason,
    }
    return Report(data, _text(result, f"simulated closed system; {schedule.title}"))


def _text(result: Evolution, remarks: str) -> str:
    after = f"after {result.time_ns:g} ns"
    if result.success is None:
        return f"no estimate of success {after}, since {result.reason} ({remarks})"
    if result.estimated:
        return f"success {with_error(result.success, result.error)} {after} (estimated; {remarks})"
    return f"success {result.success:.4f} {after} ({remarks}{'' if result.converged else '; NOT converged'})"
