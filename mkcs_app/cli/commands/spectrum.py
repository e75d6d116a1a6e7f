"""Compute the lowest levels of H(s) = −A(s)/2 · Σσx + B(s)/2 · H_f, in GHz, and the minimum gap.

The d levels that end within ε of the lowest count as ground, and the gap is E_d − E_0. Past the exact
engine's 22 qubits, or with a time limit that it cannot meet, the result is an estimate with an error bar.

  mkcs spectrum cycle:5 -k 2
  mkcs spectrum path:3 -k 1 --form linear --schedule advantage --csv curves.csv
  mkcs spectrum cycle:5 --form linear --time-limit 10

A schedule of your own is interpolated linearly. It is D-Wave's workbook as downloaded (the standard anneal
is read), or a text table. Its columns s, A and B are found by their headings, or else are the first three.
Energies are in GHz unless a heading names another unit. s must run from 0 to 1, evenly in time, with A above
B at the start and below it at the end.

keys of --json:
  qubits, schedule, epsilon, scale   what was simulated; scale is 1 without --scale
  s, levels, gap                     for each s, the lowest energies and E_d − E_0
  gap_level, min_gap, s_star         d, Δ_min and s*, which do not depend on --points or --levels
  method, min_gap_error              exact or approximate, and the error of Δ_min in GHz
  gap_error, no_gap_reason           of an estimate: the gap's error bar at each s, and why min_gap is null
  textbook, symmetric                gap_level, min_gap, min_gap_error and s_star of the other two gaps;
                                     symmetric also has its levels, and is null for an estimate
  converged, error                   whether the accuracy was reached, and the largest error of a level
  seconds                            computing time, without start-up or compilation
"""

import argparse
from typing import Any

import numpy as np

from mkcs_app.cli.anneal_arguments import add_anneal_arguments, schedule_from_arguments
from mkcs_app.cli.arguments import problem_from_arguments
from mkcs_app.cli.output import ConsoleProgress, Report, check_output_paths, note
from mkcs_app.reports.gaps import gap_text, place_text
from mkcs_core import limits
from mkcs_core.annealing.anneal import Anneal
from mkcs_core.annealing.eigensolver.cost import exact_cost
from mkcs_core.annealing.eigensolver.decomposition import MOST_UNCOMPILED_QUBITS
from mkcs_core.annealing.eigensolver.kernels.warm_up import warm_up
from mkcs_core.annealing.results import Gap, Spectrum
from mkcs_core.annealing.spectrum import runs_exactly, spectrum
from mkcs_core.annealing.tables import spectrum_csv
from mkcs_core.wording import counted, duration


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_anneal_arguments(parser)
    parser.add_argument("--points", type=int, default=101, metavar="N", help="values of s (default 101)")
    parser.add_argument("--levels", type=int, metavar="M", help="levels to list (default d + 4, up to 128)")


def run(args: argparse.Namespace) -> Report:
    problem, schedule = problem_from_arguments(args), schedule_from_arguments(args)
    check_output_paths(args.csv)
    anneal = Anneal.of(problem, schedule, args.epsilon, args.scale)
    if runs_exactly(anneal, args.method, args.time_limit, levels=args.levels):
        cost = exact_cost(anneal)
        if cost.seconds > limits.QUICK_SECONDS:
            note(f"This should take about {duration(cost.seconds)} and {cost.bytes / 2**30:.1f} GB.")
        if problem.variable_count > MOST_UNCOMPILED_QUBITS:
            warm_up()
    result = spectrum(
        problem,
        schedule,
        points=args.points,
        levels=args.levels,
        epsilon=args.epsilon,
        chip=args.scale,
        method=args.method,
        time_limit=args.time_limit,
        progress=ConsoleProgress(),
    )
    if not result.converged and not result.gap.estimated:
        note(f"Not converged: the residuals allow errors of up to {result.largest_error:.2g} GHz.")
    if args.csv:
        args.csv.write_text(spectrum_csv(result), encoding="utf-8")
    return Report(_data(result), _text(result))


def _data(result: Spectrum) -> dict[str, Any]:
    assert result.textbook_gap
    curves, symmetric = result.gap_curves(), None
    if result.symmetric_gap and result.symmetric_levels is not None:
        levels = [row[np.isfinite(row)].tolist() for row in result.symmetric_levels]
        symmetric = _gap_data(result.symmetric_gap) | {"levels": levels}
    return {
        "qubits": result.qubits,
        "schedule": result.schedule,
        "epsilon": result.epsilon,
        "scale": result.scale,
        "method": result.method,
        "s": result.s.tolist(),
        "levels": result.levels.tolist(),
        "gap": curves["gap"].tolist() if "gap" in curves else None,
        "gap_error": None if result.gap_errors is None else result.gap_errors.tolist(),
        **_gap_data(result.gap),
        "no_gap_reason": result.gap.reason,
        "textbook": _gap_data(result.textbook_gap),
        "symmetric": symmetric,
        "converged": result.converged,
        "error": result.largest_error,
        "seconds": result.seconds,
    }


def _gap_data(gap: Gap) -> dict[str, Any]:
    error = None if gap.value is None else gap.error
    return {"gap_level": gap.level, "min_gap": gap.value, "min_gap_error": error, "s_star": gap.s_star}


def _text(result: Spectrum) -> str:
    scaled = f", scaled by {result.scale:.4g}" if result.scale != 1 else ""
    lines = [f"{counted(result.qubits, 'qubit')}{scaled}; schedule {result.schedule}"]
    if (d := result.gap.level) is not None:
        lines.append(f"d = {d:,}, counting levels that end within {result.epsilon:g} GHz of the lowest")
    gaps = {"minimum gap": result.gap, "symmetric gap": result.symmetric_gap, "E1 − E0": result.textbook_gap}
    for name, gap in gaps.items():
        if gap is None:
            lines.append(f"{name:14} none: only an exact result has it")
        elif gap.value is None:
            lines.append(f"{name:14} none: {gap.reason or 'no level ends higher'}")
        else:
            where = place_text(gap).replace("s*", "s")
            lines.append(f"{name:14} {gap_text(gap, 4)} at {where}{' (estimated)' if gap.estimated else ''}")
    status = (
        "estimated by DMRG" if result.gap.estimated else "converged" if result.converged else "NOT converged"
    )
    return "\n".join([*lines, f"{status} in {result.seconds:.2f} s"])
