"""List a tour's steps, or write the tour as one web page that needs no Python, server or network.

Without FILE it is the built-in tour, and "exercises" names the built-in exercises. "My tour" in the
dashboard makes such files. A step that cannot be computed is named, and keeps only its words. So is an
exercise that cannot be solved without the dashboard.

examples:
  mkcs tour --html lecture.html
  mkcs tour exercises --html exercises.html
  mkcs tour odd-cycles.json --html odd-cycles.html
"""

import argparse
from pathlib import Path
from typing import Any

from mkcs_app.cli.output import ConsoleProgress, Report, check_output_paths, note
from mkcs_app.frame.opening import json_object
from mkcs_app.frame.tour import Tour, load_tour, read_tour
from mkcs_app.frame.tour_file import tour_file
from mkcs_app.shell.settings.shared import BUILT_IN_TOURS
from mkcs_core import limits
from mkcs_core.errors import InputError, MkcsError
from mkcs_core.wording import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", default="", metavar="FILE", help='a tour file, or "exercises"')
    parser.add_argument("--html", type=Path, metavar="OUT", help="write the tour as one web page")


def run(args: argparse.Namespace) -> Report:
    check_output_paths(args.html)
    file = None if args.file in BUILT_IN_TOURS and not Path(args.file).is_file() else Path(args.file)
    tour = _read(file) if file else load_tour(args.file)
    steps = [{"title": step.title, "page": step.page, "goal": step.goal} for step in tour.steps]
    data: dict[str, Any] = {"title": tour.title, "steps": steps}
    if not args.html:
        lines = [f"{number:>3}  {step.page:<12}  {step.title}" for number, step in enumerate(tour.steps, 1)]
        return Report(data, "\n".join([tour.title, *lines]))
    if file and args.html.exists() and args.html.samefile(file):
        raise InputError(f"The web page would replace the tour file {args.file}. Give it another name.")
    written = tour_file(tour, ConsoleProgress(every_seconds=5))
    size = args.html.write_bytes(written.html.encode())
    for remark in written.notes:
        note(remark)
    missing = [{"step": number, "reason": reason} for number, reason in written.missing.items()]
    lacking = f", {len(missing)} without a picture" if missing else ""
    return Report(
        data
        | {
            "html": str(args.html),
            "bytes": size,
            "missing": missing,
            "goals_needing_dashboard": written.unsolvable,
        },
        f"Wrote {args.html}: {counted(len(steps), 'step')}{lacking}, {size / 1e6:.1f} MB.",
    )


def _read(path: Path) -> Tour:
    try:
        with path.open("rb") as file:
            return read_tour(json_object(file.read(limits.MAX_FILE_BYTES + 1)))
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    except MkcsError as error:
        raise InputError(f"{path}: {error}") from None
