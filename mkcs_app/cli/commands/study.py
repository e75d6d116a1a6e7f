"""Run one of the paper's three studies, and set its claims beside the result.

A LIST is comma-separated, and replaces that axis of the preset. With --out, results are written as they
finish, and the same command resumes a study that was stopped.

examples:
  mkcs study gap -k 1 --form nonlinear --c1 1,2,5 -p 0.25 --exact
  mkcs study tts --sampler sa -n 10,20,30
  mkcs study embedding --show
  mkcs study embedding --preset paper --estimate
  mkcs study embedding --preset paper --out results --scheduler tcp://127.0.0.1:8786

presets (graph g of a cell is gnp:N:P:SEED+g):
  gap         paper: 100 graphs G(5, p) for p = 0.25, 0.5, 0.75; k = 1 in both forms with c1 = 1, 2, 5, and
              k = 2 in the N-QUBO with c1 and c2 each 1, 2, 5. quick: p = 0.25
  embedding   paper: n = 5, 10, …, 50; k = 1, 2, 5; the three p; 5 graphs × 10 runs; both forms; Chimera and
              Pegasus. quick: k = 1, p = 0.25, n up to 25, 3 graphs × 2 runs
  tts         paper: the same n; k = 2; p = 0.25, 0.75; c1 = c2 = 1 and 5; 5 graphs × 1,000 reads; both forms
              and chips. quick: p = 0.25, n up to 15

files in --out:
  STUDY.jsonl         the results file, which the page and --show FILE open
  STUDY.csv           a row for each finished trial, with its graph and its seed or weight
  STUDY-summary.csv   a row for each cell, as in summary of --json
  STUDY.lock          empty; held while a run writes

--json gives study, grid, stored, simulated, tasks, tasks_done, cpu_seconds, summary, claims and tests, and
--estimate with a QPU gives qpu_reads and qpu_seconds. An estimate is good to a factor of two or three for
cells like the stored ones, and extrapolates beyond them.
"""

import argparse
import math
from typing import Any

from mkcs_app.cli.arguments import positive_number
from mkcs_app.cli.output import ConsoleProgress, Report, note
from mkcs_app.cli.study_report import study_report
from mkcs_core.cores import study_workers
from mkcs_core.errors import InputError
from mkcs_core.sampling.qpu.batches import one_batch
from mkcs_core.sampling.samplers import ANNEAL_US
from mkcs_core.studies.grid import GRID_FIELDS, GRID_FLAGS
from mkcs_core.studies.journal import read_results
from mkcs_core.studies.plan import estimate_seconds
from mkcs_core.studies.presets import PRESETS, study_grid
from mkcs_core.studies.results import StudyResults
from mkcs_core.studies.run import check_workers, earlier_results, run_study
from mkcs_core.studies.stored_results import stored_results
from mkcs_core.wording import counted, duration

_WORTH_SAVING_SECONDS = 120

# flag, field of the grid, metavar, help
_GRID_OPTIONS = (
    ("-k", "k", "LIST", "numbers of colours"),
    (
        "--form",
        "form",
        "LIST",
        "nonlinear, linear or formulas (default the first two; for the gap with k > 1, nonlinear)",
    ),
    ("-n", "n", "LIST", "numbers of vertices"),
    ("-p", "p", "LIST", "edge probabilities"),
    ("--c1", "c1", "LIST", "gap, tts: edge penalties"),
    ("--c2", "c2", "LIST", "gap, tts: colour penalties (default for gap 1,2,5, or 1 if k = 1; for tts, c1)"),
    ("--topology", "topology", "LIST", "embedding, tts: chimera, pegasus, zephyr"),
    ("--graphs", "graphs", "N", "random graphs in each cell"),
    ("--seed", "seed", "N", "seed of each cell's first graph (default 0)"),
    ("--schedule", "schedule", "NAME", "gap: 2000q (default), advantage, advantage2 or linear"),
    ("--runs", "runs", "N", "embedding: minorminer runs on each graph"),
    ("--sampler", "sampler", "NAME", "tts: emulated (default), sa, tabu, sqa or qpu"),
    ("--reads", "reads", "N", "tts: reads on each graph (default 1000)"),
    ("--time-limit", "time_limit", "S", "embedding, tts: processor seconds for one search (default 1000)"),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", choices=GRID_FIELDS, help="minimum gap, embedding size or time to solution")
    grid = parser.add_argument_group("grid")
    grid.add_argument(
        "--preset", choices=PRESETS, help="quick (default, about half a minute) or the paper's grid"
    )
    for flag, field, metavar, text in _GRID_OPTIONS:
        grid.add_argument(flag, dest=field, metavar=metavar, help=text)
    grid.add_argument(
        "--exact", action="store_true", default=None, help="gap: weight every graph by its probability"
    )
    grid.add_argument(
        "--past-paper",
        action="store_true",
        default=None,
        help="gap: add the L-QUBO for k > 1 at c1 = c2, which is estimated past 22 qubits",
    )
    running = parser.add_argument_group("running")
    running.add_argument("--out", metavar="DIR", help="folder for the results file and its two CSV tables")
    where = running.add_mutually_exclusive_group()
    where.add_argument(
        "--workers", type=int, metavar="N", help="local processes (default: one a core, if memory allows)"
    )
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address")
    running.add_argument(
        "--budget-minutes",
        type=positive_number,
        metavar="M",
        help="start no task once the results have cost this much processor time",
    )
    instead = running.add_mutually_exclusive_group()
    instead.add_argument("--estimate", action="store_true", help="only give the time, and a QPU's quota")
    instead.add_argument(
        "--show",
        nargs="?",
        const="",
        metavar="FILE",
        help="only report a results file, or else the stored results",
    )


def run(args: argparse.Namespace) -> Report:
    fields = [field for _, field, _, _ in _GRID_OPTIONS] + list(GRID_FLAGS)
    changes = {field: getattr(args, field) for field in fields if getattr(args, field) is not None}
    if args.show is not None:
        return study_report(_saved(args, changes), stored=not args.show)
    check_workers(args.workers, args.scheduler)
    grid = study_grid(args.study, args.preset or "quick", **changes)
    if grid.sampler == "qpu":
        if args.scheduler or (args.workers or 1) > 1:
            note("A study on a QPU runs in this one process, so that no task is paid for twice.")
        args.workers, args.scheduler = 1, None
    earlier = earlier_results(grid, args.out)
    estimate = _estimate(earlier, args)
    if args.estimate:
        return estimate
    note(estimate.text)
    if not args.out and estimate.data["seconds"] > _WORTH_SAVING_SECONDS:
        note("Nothing is saved without --out, so this run could not be resumed.")
    with one_batch():  # a QPU's orders stay open until the report is ready
        results = run_study(
            grid,
            out=args.out,
            workers=args.workers,
            scheduler=args.scheduler,
            budget_seconds=60 * (args.budget_minutes or math.inf),
            progress=ConsoleProgress(5),
        )
        return study_report(results, stored=False)


def _saved(args: argparse.Namespace, changes: dict[str, Any]) -> StudyResults:
    if changes.keys() - (set() if args.show else {"exact"}) or args.preset or args.out or args.scheduler:
        raise InputError("--show runs nothing, so it takes no grid, --out or --scheduler.")
    results = read_results(args.show) if args.show else stored_results(args.study, exact=bool(args.exact))
    if results.grid.study != args.study:
        raise InputError(f"{args.show} holds the {results.grid.study} study, not the {args.study} study.")
    return results


def _estimate(earlier: StudyResults, args: argparse.Namespace) -> Report:
    workers = 1 if args.scheduler else args.workers or study_workers()
    seconds = estimate_seconds(earlier.pending, workers)
    if args.budget_minutes:
        seconds = min(seconds, max(60 * args.budget_minutes - earlier.cpu_seconds, 0) / workers)
    where = "of processor time" if args.scheduler else f"on {counted(workers, 'core')}"
    data = {
        "tasks": earlier.task_count,
        "tasks_done": earlier.tasks_done,
        "seconds": seconds,
        "workers": workers,
    }
    text = f"{len(earlier.pending):,} of {earlier.task_count:,} tasks to run"
    text += f": about {duration(seconds, short=True)} {where}." if earlier.pending else "."
    if earlier.grid.sampler == "qpu":
        from mkcs_core.sampling.qpu.fitting import typical_access_us  # slow to import

        orders, reads = len(earlier.pending), earlier.grid.reads
        quota = 1e-6 * orders * typical_access_us(reads, ANNEAL_US)
        data |= {"qpu_reads": orders * reads, "qpu_seconds": quota}
        text += (
            f" Their {counted(orders * reads, 'read')} spend up to about {quota:,.2f} s of the QPU's quota."
        )
    return Report(data, text)
