"""Fetch the answer to a problem that was sent to a QPU from this computer. This spends no quota.

Without an ID, lists the orders that were cut off. Repeating such an order pays only for the reads it lacks.

examples:
  mkcs fetch
  mkcs fetch 2f1c0c9e-5b7d-4a55-9d0e-3c1f6a8b7e42 --csv reads.csv
  mkcs fetch MkCS-55559cb3c5ab --give-up"""

import argparse
from typing import Any

from mkcs_app.cli.output import ConsoleProgress, Report, check_output_paths, note
from mkcs_app.cli.run_report import add_file_arguments, report_run
from mkcs_app.cli.text_table import text_table
from mkcs_core.annealing.schedules.points import AnnealSchedule
from mkcs_core.errors import InputError
from mkcs_core.sampling.qpu.fetching import fetch, give_up, open_order_of, open_orders
from mkcs_core.sampling.qpu.paid_files import paid_folder, title_of
from mkcs_core.sampling.sample_sets.description import anneal_to_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("id", nargs="?", metavar="ID", help="the problem's id, as a failed run named it")
    parser.add_argument(
        "--give-up",
        action="store_true",
        help="stop waiting for this problem; if it is not waiting, close its order. No reads are deleted",
    )
    add_file_arguments(parser)


def run(args: argparse.Namespace) -> Report:
    if args.give_up:
        if not (args.id and (path := open_order_of(args.id))):
            raise InputError("--give-up needs the ID of an order that was cut off. `mkcs fetch` lists them.")
        outcome = give_up(path)
        return Report({"outcome": outcome}, outcome)
    if args.id is None:
        return _listing()
    check_output_paths(args.csv, args.dimod)
    report = report_run(fetch(args.id, progress=ConsoleProgress()), args)
    if open_order_of(args.id):
        note("Repeat the command that was cut off to finish it. These reads are not paid for again.")
    return report


def _listing() -> Report:
    data: dict[str, Any] = {"unfetched": [], "unfinished": [], "folder": str(paid_folder())}
    rows = []
    for receipt in open_orders():
        name, title, kept = receipt.job_name, title_of(receipt.path), receipt.reads_kept
        entry = {"id": name, "order": title, "reads": receipt.reads, "reads_kept": kept}
        entry |= anneal_to_json(receipt.problem, receipt.controls)
        if points := receipt.controls.anneal_schedule:
            title += f" · {AnnealSchedule(points).title}"
        data["unfetched" if receipt.waiting else "unfinished"].append(entry)
        step = "fetch its answer" if receipt.waiting else "repeat the order"
        rows.append((name, title, f"{kept:,} of {receipt.reads:,} reads kept", step))
    listing = text_table(rows) if rows else "No answer is waiting to be fetched."
    return Report(data, f"{listing}\nPaid reads are kept in {paid_folder()}")
