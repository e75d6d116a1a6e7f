"""The arguments that say how to embed, shared by `mkcs embed` and `mkcs sample`."""

import argparse

from mkcs_app.cli.arguments import add_time_limit
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.hardware.embedded import Placement
from mkcs_core.hardware.embedding import METHODS


def add_placement_arguments(parser: argparse.ArgumentParser, without_topology: str = "") -> None:
    """A command that chooses the default chip itself says how in `without_topology`, and gets None."""
    group = parser.add_argument_group("embedding")
    group.add_argument(
        "--topology",
        choices=CHIPS,
        default=None if without_topology else Placement.topology,
        help=f"the chip ({without_topology or 'default %(default)s'})",
    )
    methods = "; ".join(f"{name}: {method.summary}" for name, method in METHODS.items())
    group.add_argument(
        "--method", choices=METHODS, default=Placement.method, help=f"{methods} (default %(default)s)"
    )
    add_time_limit(group.add_argument, Placement.time_limit, "to search for an embedding")
    group.add_argument(
        "--dead-share",
        type=float,
        default=Placement.dead_share,
        metavar="P",
        help="share of the qubits that are dead, such as 0.02; the seed picks them (default 0)",
    )


def placement_from_arguments(args: argparse.Namespace, seed: int) -> Placement:
    return Placement(args.topology, args.method, seed, args.time_limit, args.dead_share)
