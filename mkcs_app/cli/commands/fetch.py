"""Fetch the answer to a problem that was sent to a QPU from this computer. This spends no quota.

Without an ID, lists the problems whose answers have not been fetched.

examples:
  mkcs fetch
  mkcs fetch 2f1c0c9e-5b7d-4a55-9d0e-3c1f6a8b7e42 --csv reads.csv"""

import argparse

from mkcs_app.cli.output import ConsoleProgress, Report, check_output_paths
from mkcs_app.cli.run_report import add_file_arguments, report_run
from mkcs_app.cli.text_table import text_table
from mkcs_core.sampling.qpu.fetching import fetch, unfetched
from mkcs_core.sampling.qpu.paid_files import paid_folder, title_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("id", nargs="?", metavar="ID", help="the problem's id, as a failed run named it")
    add_file_arguments(parser)


def run(args: argparse.Namespace) -> Report:
    if args.id is not None:
        check_output_paths(args.csv, args.dimod)
        return report_run(fetch(args.id, progress=ConsoleProgress()), args)
    rows = [(receipt.job_name, title_of(receipt.path)) for receipt in unfetched()]
    data = {"unfetched": [{"id": name, "order": title} for name, title in rows], "folder": str(paid_folder())}
    listing = text_table(rows) if rows else "No answer is waiting to be fetched."
    return Report(data, f"{listing}\nPaid reads are kept in {paid_folder()}")
