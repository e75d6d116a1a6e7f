"""Run a sampler on the QUBO of a problem, and measure its reads against the true optimum.

Every sampler but qpu runs on this computer and repeats from its seed. qpu sends the problem to D-Wave
with your Ocean configuration and spends quota, without asking again. Its reads are kept on disk as they
arrive; see mkcs fetch.

examples:
  mkcs sample petersen --sampler sa
  mkcs sample petersen --sampler emulated --series penalty
  mkcs sample cycle:5 --sampler emulated --chain-factor 0.3 --csv reads.csv
  mkcs sample petersen --sampler qpu --anneal-schedule '[[0,0],[5,0.5],[15,0.5],[20,1]]'
  mkcs sample petersen --open reads.json

some keys of --json (each p_ has Wilson's 95% interval beside it, such as p_ground_interval):
  p_ground                 the share of reads at the QUBO's optimum, slacks included; at the best energy
                           known if ground_proved is false
  p_feasible               the share that break no constraint
  p_optimal_after_repair   the share that Algorithm 1 turns into a maximum colouring
  t_run_us                 the time of a read: the anneal time on a chip, and else processor time
  tts_us                   the time to solution; null if p_ground is 0, and tts_interval_us then starts
                           with a lower bound
  chain_break_rate         the share of chains, over all reads, whose qubits disagree
  cause                    the first that applies of weak_penalties, broken_chains, tied, missed and found
  simulated                true for every sampler but qpu
  warnings, notes          doubts about saved reads; reads includes missing_reads

To repeat a run of the Sampling page, give its link's topology as --topology, its seed as --embedding-seed
and its sample_seed as --seed.
"""

import argparse
from dataclasses import replace
from pathlib import Path

from mkcs_app.cli.arguments import add_problem_arguments, problem_from_arguments
from mkcs_app.cli.output import ConsoleProgress, Report, check_output_paths, note
from mkcs_app.cli.placement_arguments import add_placement_arguments, placement_from_arguments
from mkcs_app.cli.run_report import add_file_arguments, report_run
from mkcs_app.cli.schedule_arguments import (
    add_schedule_arguments,
    anneal_schedule_from_arguments,
    initial_state_from_arguments,
)
from mkcs_app.cli.text_table import text_table
from mkcs_app.reports.sampling import calibration_line, run_numbers
from mkcs_core.annealing.schedules.initial_state import initial_bits
from mkcs_core.errors import InputError, MkcsError
from mkcs_core.hardware.embedded import Placement
from mkcs_core.sampling.export import run_facts
from mkcs_core.sampling.qpu.device import ANY_TOPOLOGY
from mkcs_core.sampling.qpu.paid_files import paid_folder
from mkcs_core.sampling.sample_sets.reading import read_sample_set
from mkcs_core.sampling.sample_sets.scoring import run_from_sample_set
from mkcs_core.sampling.samplers import DEFAULT_READS, SAMPLERS, Controls, check_follows_schedules
from mkcs_core.sampling.series import SERIES, Plan, run_plans
from mkcs_core.sampling.wording import warning_line


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_problem_arguments(parser)
    titles = "; ".join(f"{name}: {sampler.title}" for name, sampler in SAMPLERS.items())
    add = parser.add_argument
    add("--sampler", choices=SAMPLERS, default="sa", help=f"{titles} (default sa)")
    add("--reads", type=int, default=DEFAULT_READS, metavar="N", help="default %(default)s")
    add("--seed", type=int, default=0, metavar="N", help="default 0")
    add("--sweeps", type=int, metavar="N", help="the effort of one local read (default: by sampler)")
    add("--series", choices=SERIES, help="run N against L, or sweep the penalty or the chain strength")
    add("--open", type=Path, metavar="FILE", help="take no reads, but score those saved as dimod JSON or CSV")
    add_file_arguments(parser)
    add_placement_arguments(parser, "default pegasus; for qpu, that of the configured solver")
    add = parser.add_argument_group("on a chip").add_argument
    add("--embedding-seed", type=int, metavar="N", help="default: that of --seed")
    add(
        "--chain-strength",
        type=float,
        metavar="X",
        help="in Ising units (default: uniform torque compensation)",
    )
    add(
        "--chain-factor",
        type=float,
        default=1.0,
        metavar="X",
        help="multiplies the chain strength (default 1)",
    )
    add(
        "--noise",
        type=float,
        default=1.0,
        metavar="X",
        help="multiplies the emulated control errors (default 1)",
    )
    add(
        "--temperature-mk",
        type=float,
        default=Controls.temperature_mk,
        metavar="T",
        help="of the emulated annealer's fridge, in millikelvin (default %(default)s)",
    )
    add(
        "--anneal-us",
        type=float,
        metavar="T",
        help=f"the length of one anneal, in microseconds (default {Controls.anneal_us:g})",
    )
    add_schedule_arguments(parser.add_argument_group("on a QPU"))


def run(args: argparse.Namespace) -> Report:
    if args.series and (args.csv or args.dimod or args.open):
        raise InputError("--csv, --dimod and --open take the reads of one run, and do not go with --series.")
    if args.anneal_schedule is not None and args.anneal_us is not None:
        raise InputError("--anneal-schedule sets the length of the anneal; leave out --anneal-us.")
    if args.anneal_schedule is not None or args.initial_state is not None:
        if args.open:
            raise InputError("--open takes no reads; leave out --anneal-schedule and --initial-state.")
        check_follows_schedules(args.sampler)
    check_output_paths(args.csv, args.dimod)
    problem = problem_from_arguments(args)
    if args.open:
        result = run_from_sample_set(problem, read_sample_set(args.open), progress=ConsoleProgress())
        report = report_run(result, args)
        return replace(report, text=f"{warning_line(result.warnings)}\n{report.text}".lstrip())
    simulated = SAMPLERS[args.sampler].simulated
    args.topology = args.topology or (Placement.topology if simulated else ANY_TOPOLOGY)
    schedule, state = anneal_schedule_from_arguments(args), initial_state_from_arguments(args, problem)
    controls = Controls(
        chain_strength=args.chain_strength,
        chain_factor=args.chain_factor,
        noise=args.noise,
        temperature_mk=args.temperature_mk,
        anneal_us=Controls.anneal_us if args.anneal_us is None else args.anneal_us,
        anneal_schedule=schedule.points if schedule else None,
        initial_state=None if state is None else tuple(initial_bits(problem, state).tolist()),
    )
    placement = placement_from_arguments(
        args, args.seed if args.embedding_seed is None else args.embedding_seed
    )
    plan = Plan(problem, args.sampler, args.reads, args.seed, args.sweeps, controls, placement)
    if args.series:
        report = _series(args.series, plan)
    else:
        for result in run_plans([plan], progress=ConsoleProgress()):  # a QPU's order stays open meanwhile
            report = report_run(result, args)
    if not simulated:
        note(f"The reads are kept in {paid_folder()}")
    return report


def _series(name: str, plan: Plan) -> Report:
    series = SERIES[name]
    plans = series.plans(plan)
    facts = []
    rows: list[list[str]] = []
    try:
        for value, result in zip(
            plans, run_plans(list(plans.values()), progress=ConsoleProgress()), strict=True
        ):
            numbers = run_numbers(result)
            facts.append({"value": value, **run_facts(result)})
            rows = rows or [[series.variable, *(number.name for number in numbers)]]
            rows.append([value, *(number.value for number in numbers)])
    except MkcsError as error:
        if not facts:
            raise
        note(f"Stopped after {len(facts)} of {len(plans)} runs: {error}")
    sampler = SAMPLERS[plan.sampler]
    title = sampler.title + (", simulated on this computer" if sampler.simulated else "")
    data = {"series": name, "complete": len(facts) == len(plans), "runs": facts}
    lines = [title, text_table(rows)]
    if plan.sampler == "emulated":
        largest = max((each.problem for each in plans.values()), key=lambda problem: problem.variable_count)
        lines.append(calibration_line(largest, plan.placement.topology))
    return Report(data, "\n".join(lines))
