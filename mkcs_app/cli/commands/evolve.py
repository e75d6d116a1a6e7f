"""Simulate one anneal, and report the chance of ending in an exact optimum.

Without a temperature the system is closed, and follows the Schrödinger equation. Past 22 connected qubits
the result is then an estimate with an error bar. With one, its levels trade energy with a bath, as they do
in a hardware anneal of microseconds. That takes up to 16 connected qubits.

  mkcs evolve cycle:5 -k 2 --time-ns 1
  mkcs evolve path:3 -k 1 --form linear --time-ns 5 --csv populations.csv
  mkcs evolve path:5 -k 1 --c1 10 --scale chimera --temperature-mk 15.4 --anneal-us 20
  mkcs evolve path:5 -k 1 --temperature-mk 15.4 --anneal-schedule "[[0,0],[4,0.4],[104,0.4],[110,1]]"

keys of --json:
  qubits, schedule, time_ns          what was simulated; anneal_schedule too, if one was given
  temperature_mk, bath_coupling      null without heat
  success, no_success_reason         the chance of an exact optimum, and why an estimate is null
  method, error, converged           exact or approximate (with heat: some levels left out), and how far off
"""

import argparse

from mkcs_app.cli.anneal_arguments import add_anneal_arguments, schedule_from_arguments
from mkcs_app.cli.arguments import positive_number, problem_from_arguments
from mkcs_app.cli.output import ConsoleProgress, Report, check_output_paths, note
from mkcs_app.cli.schedule_arguments import (
    add_schedule_arguments,
    anneal_schedule_from_arguments,
    initial_state_from_arguments,
)
from mkcs_core.annealing.dynamics.evolution import evolve
from mkcs_core.annealing.dynamics.result import Evolution
from mkcs_core.annealing.heat.master_equation import DEFAULT_BATH_COUPLING
from mkcs_core.annealing.tables import dynamics_csv, heat_csv
from mkcs_core.errors import InputError
from mkcs_core.wording import with_error


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_anneal_arguments(parser)
    parser.add_argument("--time-ns", type=positive_number, metavar="T", help="anneal time in ns")
    parser.add_argument("--anneal-us", type=positive_number, metavar="T", help="anneal time in µs")
    add_schedule_arguments(parser)
    parser.add_argument("--temperature-mk", type=float, metavar="T", help="anneal with heat, such as at 15.4")
    parser.add_argument(
        "--bath-coupling",
        type=float,
        metavar="K",
        help=f"how strongly the heat acts (default {DEFAULT_BATH_COUPLING})",
    )


def run(args: argparse.Namespace) -> Report:
    if [args.time_ns, args.anneal_us, args.anneal_schedule].count(None) != 2:
        raise InputError("Give exactly one of --time-ns, --anneal-us and --anneal-schedule.")
    problem, schedule = problem_from_arguments(args), schedule_from_arguments(args)
    points = anneal_schedule_from_arguments(args)
    check_output_paths(args.csv)
    result = evolve(
        problem,
        args.time_ns if args.anneal_us is None else 1000 * args.anneal_us,
        schedule,
        populations=args.csv is not None,
        epsilon=args.epsilon,
        chip=args.scale,
        method=args.method,
        time_limit=args.time_limit,
        progress=ConsoleProgress(),
        anneal_schedule=points,
        temperature_mk=args.temperature_mk,
        bath_coupling=args.bath_coupling,
        initial_state=initial_state_from_arguments(args, problem),
    )
    heated = result.temperature_mk is not None
    if not (result.converged or result.estimated or heated):
        note(f"Not converged: halving the time step still changed the result by {result.error:.2g}.")
    if args.csv:
        args.csv.write_text(heat_csv(result) if heated else dynamics_csv([result]), encoding="utf-8")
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
        "temperature_mk": result.temperature_mk,
        "bath_coupling": result.bath_coupling,
        "anneal_schedule": points and points.to_list(),
    }
    if heated and result.success is not None:
        bath = f"{result.temperature_mk:g} mK, bath coupling {result.bath_coupling:g}"
        found = f"success {with_error(result.success, result.error)} after {result.time_ns / 1000:g} µs"
        return Report(data, f"{found} (simulated with heat: {bath}; {schedule.title})")
    return Report(data, _text(result, f"simulated closed system; {schedule.title}"))


def _text(result: Evolution, remarks: str) -> str:
    after = f"after {result.time_ns:g} ns"
    if result.success is None:
        return f"no estimate of success {after}, since {result.reason} ({remarks})"
    if result.estimated:
        return f"success {with_error(result.success, result.error)} {after} (estimated; {remarks})"
    return f"success {result.success:.4f} {after} ({remarks}{'' if result.converged else '; NOT converged'})"
