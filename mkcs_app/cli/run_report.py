"""One run as `mkcs sample` and `mkcs fetch` print it, and write it to files."""

import argparse
from pathlib import Path

from mkcs_app.cli.output import Report, note
from mkcs_app.cli.text_table import text_table
from mkcs_app.reports.sampling import calibration_line, origin, run_numbers
from mkcs_core.sampling.diagnosis import diagnose
from mkcs_core.sampling.export import run_facts, samples_csv, samples_json
from mkcs_core.sampling.run import Run


def add_file_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--csv", type=Path, metavar="FILE", help="write the reads as CSV")
    add("--dimod", type=Path, metavar="FILE", help="write the reads as a dimod sample set, in JSON")


def report_run(run: Run, args: argparse.Namespace) -> Report:
    for line in run.notes:
        note(f"note: {line}")
    for path, write in ((args.csv, samples_csv), (args.dimod, samples_json)):
        if path:
            path.write_text(write(run), encoding="utf-8", newline="")
            note(f"Wrote {path}")
    coloring = ", ".join(f"{label}={color}" for label, color in run.best_coloring.items())
    rows = [(number.name, number.value, number.remark) for number in run_numbers(run)]
    lines = [origin(run), str(diagnose(run)), text_table(rows)]
    lines.append(f"Best colouring after Algorithm 1: {coloring or 'no vertex'}")
    if run.sampler == "emulated" and run.chip and not args.open:
        lines.append(calibration_line(run.problem, run.chip.embedding.chip.topology))
    return Report(run_facts(run), "\n".join(lines))
