"""Embed the QUBO of a problem on a chip, and verify the embedding.

Finding none is a result, with exit status 0: `status` tells a proof that the problem cannot fit from a
search that ran out of time or gave up.

examples:
  mkcs embed petersen --topology chimera
  mkcs embed gnp:50:0.75:1 -k 1 --method clique --json"""

import argparse
from dataclasses import asdict

from mkcs_app.cli.arguments import add_problem_arguments, problem_from_arguments
from mkcs_app.cli.output import ConsoleProgress, Report
from mkcs_app.cli.placement_arguments import add_placement_arguments, placement_from_arguments
from mkcs_app.reports.embedding import FAILURES, race_lines, race_summary
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.hardware.embedding import place
from mkcs_core.qubo.model import variable_names
from mkcs_core.wording import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_problem_arguments(parser)
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="of the search (default 0)")
    add_placement_arguments(parser)


def run(args: argparse.Namespace) -> Report:
    problem = problem_from_arguments(args)
    embedding = place(problem, placement_from_arguments(args, args.seed), progress=ConsoleProgress())
    names = variable_names(problem) if embedding.found else []
    data = {
        "found": embedding.found,
        "status": embedding.status,
        "reason": embedding.reason or None,
        "topology": args.topology,
        "method": args.method,
        "seed": args.seed,
        "variables": problem.variable_count,
        "qubits": embedding.qubits if embedding.found else None,
        "max_chain": embedding.max_chain if embedding.found else None,
        "chains": dict(zip(names, embedding.chains, strict=True)),
        "dead_qubits": embedding.chip.dead_qubits,
        "attempts": [asdict(attempt) for attempt in embedding.attempts],
        "repeatable": embedding.repeatable,
        "seconds": embedding.seconds,
    }
    return Report(data, _text(embedding))


def _text(embedding: Embedding) -> str:
    if not embedding.found:
        return f"{FAILURES[embedding.status]}. {embedding.reason}"
    lengths = ", ".join(f"{count:,} of length {length}" for length, count in embedding.chain_lengths.items())
    lines = [
        f"{counted(len(embedding.chains), 'variable')} on {counted(embedding.qubits, 'qubit')} "
        f"of {embedding.chip.title}, longest chain {embedding.max_chain}, in {embedding.seconds:.1f} s",
        lengths and f"Chains: {lengths}",
        race_summary(embedding),
        *race_lines(embedding),
    ]
    return "\n".join(filter(None, lines))
