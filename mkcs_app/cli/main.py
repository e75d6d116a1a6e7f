"""The entry point of `mkcs`: choose a command, run it, print its report or one line of error."""

import argparse
import contextlib
import io
import json
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from mkcs_app.cli import serve
from mkcs_app.cli.commands import COMMANDS
from mkcs_app.cli.output import note, with_doubt
from mkcs_core.data_folder import home_folder
from mkcs_core.errors import InputError, MkcsError
from mkcs_core.progress_bar import without_bars
from mkcs_core.release import __version__

_EXAMPLES = """examples:
  mkcs                                       open the dashboard
  mkcs solve petersen -k 2
  mkcs penalties cycle:5 -k 1 --c1 0.8
  mkcs sample gnp:14:0.5:2 --sampler sa --json

`mkcs COMMAND --help` describes a command."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a legacy console has no α
    os.environ.setdefault("HOME", str(home_folder()))  # Streamlit does not start without a name for it
    try:
        if words and words[0] in COMMANDS:
            _run_command(words[0], words[1:])
        else:
            serve.run(_main_parser().parse_args(words))
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the flush at exit fails too
        return 1
    except (MkcsError, OSError) as error:
        note(f"mkcs: {' '.join(str(error).splitlines())}")
        return 2
    except KeyboardInterrupt as interrupt:
        note(". ".join(["mkcs: interrupted", *map(str, filter(None, interrupt.args))]))
        return 130
    return 0


def _main_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="mkcs",
        description="The maximum k-colourable subgraph problem as a QUBO, on a quantum annealer.\n"
        "Without a command, serves the dashboard.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"mkcs {__version__}")
    serve.add_arguments(parser)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", dest="command")
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    return parser


def _run_command(name: str, words: Sequence[str]) -> None:
    command = import_module(f"mkcs_app.cli.commands.{name}")
    parser = _Parser(
        prog=f"mkcs {name}",
        description=command.__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,  # an abbreviation would break when a later option shares its prefix
    )
    command.add_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object and nothing else")
    args = parser.parse_args(words)
    with contextlib.redirect_stdout(sys.stderr), without_bars():
        report = with_doubt(command.run(args), args)
    print(json.dumps(report.data, allow_nan=False) if args.json else report.text, flush=True)
