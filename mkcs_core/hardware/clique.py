"""Ocean's clique embeddings, which hold any problem with that many variables."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from mkcs_core.hardware.chips import CHIPS
from mkcs_core.hardware.working_graph import Chains, WorkingGraph


def clique_chains(variables: int, chip: WorkingGraph) -> Chains | None:
    """Chains that all meet one another, or None if the chip has no such clique."""
    patch_size = variables // CHIPS[chip.topology].treewidth[0] + 3
    if chip == chip.ideal() and patch_size < chip.size:  # the table for all of Pegasus takes a second
        patch, place = chip.patch(patch_size)
        if chains := _cheapest(variables, patch):
            return tuple(tuple(map(place, chain)) for chain in chains)
    return _cheapest(variables, chip)


def largest_clique(chip: WorkingGraph) -> int:
    return max(map(len, _cliques(chip)), default=0)


def _cheapest(variables: int, chip: WorkingGraph) -> Chains | None:
    fitting = [chains[:variables] for chains in _cliques(chip) if len(chains) >= variables]
    return min(fitting, key=lambda chains: sum(map(len, chains)), default=None)


@lru_cache(maxsize=16)
def _cliques(chip: WorkingGraph) -> list[Chains]:
    """For each chain length the largest clique, shortest chains first.

    The uncached `find_clique_embedding` is no alternative to this table: in minorminer 0.2.22 it
    allocates memory without end for some small cliques, such as K3 on Chimera and K5 on Zephyr.
    """
    from minorminer.busclique import busgraph_cache  # slow to import

    class InMemory(busgraph_cache):
        """Ocean keeps the table in files, beside the installation."""

        def _fetch_cache(self, dirname: str, compute: Callable[[], Any], force_write: bool = False) -> Any:
            return compute()

    table = InMemory(chip.to_networkx())
    longest = max(map(len, table.largest_clique().values()), default=0)
    cliques = (table.largest_clique_by_chainlength(length).values() for length in range(1, longest + 1))
    return [tuple(sorted(map(tuple, chains), key=len)) for chains in cliques]
