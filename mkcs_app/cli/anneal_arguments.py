"""The arguments that `spectrum` and `evolve` share."""

import argparse
from pathlib import Path

from mkcs_app.cli.arguments import add_problem_arguments
from mkcs_core.annealing.anneal import DEFAULT_EPSILON
from mkcs_core.annealing.schedules.curves import DEFAULT_SCHEDULE, SCHEDULES, Schedule
from mkcs_core.annealing.schedules.files import read_schedule
from mkcs_core.annealing.schedules.points import OtherScheduleError
from mkcs_core.annealing.spectrum import SPECTRUM_METHODS
from mkcs_core.checks import shown
from mkcs_core.errors import InputError
from mkcs_core.files.pasted import is_path
from mkcs_core.hardware.chips import CHIPS


def add_anneal_arguments(parser: argparse.ArgumentParser) -> None:
    add_problem_arguments(parser)
    parser.add_argument(
        "--schedule",
        default=DEFAULT_SCHEDULE,
        metavar="NAME|FILE",
        help=f"{', '.join(SCHEDULES)}, or a workbook or CSV of s, A and B (default {DEFAULT_SCHEDULE})",
    )
    parser.add_argument(
        "--epsilon",
        type=float,
        default=DEFAULT_EPSILON,
        metavar="GHZ",
        help="levels that end within this of the lowest count as ground (default 1)",
    )
    parser.add_argument("--scale", choices=CHIPS, help="scale the problem into this chip's ranges of h and J")
    parser.add_argument(
        "--method",
        choices=SPECTRUM_METHODS,
        default="auto",
        help="auto (default) is exact wherever that can run; a spectrum must also fit the time limit",
    )
    parser.add_argument(
        "--time-limit",
        type=float,
        metavar="S",
        help="seconds for an estimate to sharpen (default up to a minute)",
    )
    parser.add_argument("--csv", type=Path, metavar="FILE", help="also write the curves to this file")


def schedule_from_arguments(args: argparse.Namespace) -> Schedule:
    name = args.schedule.lower()
    if name in SCHEDULES:
        return SCHEDULES[name]
    advice = "Points (time, s) go to --anneal-schedule, of mkcs evolve or mkcs sample."
    if not is_path(args.schedule):
        fault = f"The schedule {shown(args.schedule)} is neither a file nor one of {', '.join(SCHEDULES)}."
        raise InputError(f"{fault} {advice}" if name.lstrip().startswith(("[", "(")) else fault)
    try:
        return read_schedule(args.schedule)
    except OtherScheduleError as error:
        raise InputError(f"{error} {advice}") from None
