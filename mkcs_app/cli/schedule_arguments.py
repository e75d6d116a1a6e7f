"""Pauses, quenches and reverse anneals: the arguments that `evolve` and `sample` share."""

import argparse
from typing import Any

from mkcs_app.cli.state_argument import typed_coloring
from mkcs_core.annealing.schedules.points import AnnealSchedule, OtherScheduleError, read_anneal_schedule
from mkcs_core.checks import shown
from mkcs_core.errors import InputError
from mkcs_core.files.pasted import bracketed_value, text_of_file
from mkcs_core.problem import Problem


def add_schedule_arguments(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--anneal-schedule",
        metavar="POINTS|FILE",
        help="Ocean's points (µs, s), such as [[0,0],[5,0.5],[15,0.5],[20,1]], or a file of them",
    )
    parser.add_argument(
        "--initial-state",
        metavar="COLOURING",
        help="where a reverse anneal starts, such as 0=1,2=2; or the JSON of mkcs solve, or a file of either",
    )


def anneal_schedule_from_arguments(args: argparse.Namespace) -> AnnealSchedule | None:
    if args.anneal_schedule is None:
        return None
    try:
        return read_anneal_schedule(args.anneal_schedule)
    except OtherScheduleError as error:
        raise InputError(f"{error} A and B go to --schedule, of mkcs evolve or mkcs spectrum.") from None


def initial_state_from_arguments(args: argparse.Namespace, problem: Problem) -> Any:
    """A colouring, a state table or a sample, as `initial_bits` takes them. None if there is none."""
    if args.initial_state is None:
        return None
    content = text_of_file(args.initial_state, "initial state")
    text = args.initial_state if content is None else content
    try:
        value = bracketed_value(text, "initial state")
    except InputError:
        if "=" not in text:
            raise
        value = None  # a label may start with a bracket
    if isinstance(value, dict):  # all that `mkcs solve --json` or `mkcs sample --json` prints
        found = [value[key] for key in ("coloring", "best_coloring") if isinstance(value.get(key), dict)]
        return found[0] if found else value
    if value is None and content is None and "=" not in text:
        raise InputError(
            f"The initial state {shown(text)} is neither a file nor a colouring such as 0=1,2=2."
        )
    return typed_coloring(problem, [text]) if value is None else value
