"""The check that chains are an embedding, and the couplers that an embedded problem programs."""

from itertools import chain as flatten

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from mkcs_core.hardware.interactions import Interactions
from mkcs_core.hardware.working_graph import Chains, Pairs, WorkingGraph


def qubit_owners(chains: Chains, chip: WorkingGraph) -> NDArray[np.int32]:
    """For each qubit index its variable, or −1."""
    owners = np.full(chip.ideal().qubits[-1] + 1, -1, dtype=np.int32)
    owners[list(flatten(*chains))] = np.repeat(np.arange(len(chains)), [len(chain) for chain in chains])
    return owners


def couplers_in_use(source: Interactions, chains: Chains, chip: WorkingGraph) -> tuple[Pairs, Pairs]:
    """The couplers inside chains, and those that carry a term. Others between chains stay at zero."""
    ends = qubit_owners(chains, chip)[chip.couplers]
    inside = (ends[:, 0] == ends[:, 1]) & (ends[:, 0] >= 0)
    carrying = (ends.min(axis=1) >= 0) & np.isin(_keys(ends, source), _keys(source.pairs, source))
    return chip.couplers[inside], chip.couplers[carrying]


def embedding_fault(source: Interactions, chains: Chains, chip: WorkingGraph) -> str | None:
    """What keeps the chains from being an embedding, or None if they are one."""
    if len(chains) != source.variables or not all(chains):
        return "a variable has no chain"
    used = list(flatten(*chains))
    if len(set(used)) < len(used):
        return "two chains share a qubit"
    if not np.isin(used, chip.qubits).all():
        return "a chain uses a qubit that is dead or does not exist"
    owners = qubit_owners(chains, chip)
    inside, carrying = couplers_in_use(source, chains, chip)
    links = coo_array((np.ones(len(inside)), tuple(inside.T)), shape=(len(owners), len(owners)))
    pieces = connected_components(links, directed=False)[1]
    if len(set(pieces[used].tolist())) > len(chains):
        return "a chain is not connected"
    if not np.isin(_keys(source.pairs, source), _keys(owners[carrying], source)).all():
        return "a quadratic term has no coupler"
    return None


def _keys(pairs: Pairs, source: Interactions) -> NDArray[np.int64]:
    return pairs.min(axis=1).astype(np.int64) * source.variables + pairs.max(axis=1)
