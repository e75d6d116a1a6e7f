"""The qubits and couplers of one chip that work. The only module that imports dwave-networkx."""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from mkcs_core import limits
from mkcs_core.checks import check_range
from mkcs_core.errors import InputError
from mkcs_core.hardware.chips import CHIPS, chip_named

Chains = tuple[tuple[int, ...], ...]
Pairs = NDArray[np.int32]


@dataclass(frozen=True, repr=False)
class WorkingGraph:
    """A topology at some size, less what is dead. Qubits go by Ocean's linear indices."""

    topology: str
    size: int
    dead_qubits: tuple[int, ...] = ()
    dead_couplers: tuple[tuple[int, int], ...] = ()

    @property
    def title(self) -> str:
        """Such as "Pegasus P16"."""
        title = CHIPS[self.topology].title
        return f"{title} {title[0]}{self.size}"

    @property
    def qubits(self) -> NDArray[np.int32]:
        return _arrays(self)[0]

    @property
    def couplers(self) -> Pairs:
        """Sorted rows (p, q) with p < q."""
        return _arrays(self)[1]

    @property
    def positions(self) -> NDArray[np.float64]:
        """Ocean's drawing of the lattice in the unit square, y downwards; NaN at indices with no qubit."""
        return _positions(self.topology, self.size)

    def ideal(self) -> "WorkingGraph":
        return WorkingGraph(self.topology, self.size)

    def with_only(self, qubits: Iterable[int], couplers: Iterable[tuple[int, int]]) -> "WorkingGraph":
        """This chip with all other qubits and couplers dead."""
        ideal, working = self.ideal(), list(qubits)
        dead_qubits = sorted(set(ideal.qubits.tolist()) - set(working))
        expected = ideal.couplers_among(np.array(working)).tolist()
        dead_couplers = {(p, q) for p, q in expected} - {(min(pair), max(pair)) for pair in couplers}
        return WorkingGraph(self.topology, self.size, tuple(dead_qubits), tuple(sorted(dead_couplers)))

    def to_networkx(self) -> nx.Graph:
        """The working qubits and couplers, such as for dimod's `StructureComposite`.

        Returns
        -------
        networkx.Graph

        Examples
        --------
        >>> from mkcs_core import WorkingGraph
        >>> WorkingGraph("chimera", 1).to_networkx().number_of_edges()
        16
        """
        graph = _lattice(self.topology, self.size).copy()
        graph.remove_nodes_from(self.dead_qubits)
        graph.remove_edges_from(self.dead_couplers)
        return graph

    def couplers_among(self, qubits: NDArray[np.integer]) -> Pairs:
        return self.couplers[np.isin(self.couplers, qubits).all(axis=1)]

    def central_qubits(self, count: int) -> NDArray[np.int32]:
        """The `count` qubits of a square patch in the middle of the chip."""
        distance = np.abs(self.positions[self.qubits] - 0.5).max(axis=1).round(9)
        return np.sort(self.qubits[np.argsort(distance, kind="stable")[:count]])

    def patch(self, size: int) -> tuple["WorkingGraph", Callable[[int], int]]:
        """A smaller ideal chip, and where each of its qubits lies on this one."""
        mappings = getattr(_ocean_graphs(), f"{self.topology}_sublattice_mappings")
        places = list(mappings(_lattice(self.topology, size), _lattice(self.topology, self.size)))
        patch = WorkingGraph(self.topology, size)
        middle = int(patch.central_qubits(1)[0])
        return patch, min(places, key=lambda place: np.abs(self.positions[place(middle)] - 0.5).max())

    def __repr__(self) -> str:
        return f"<WorkingGraph {self.title}: {len(self.qubits):,} working qubits>"


def working_graph(topology: str, dead_share: float = 0.0, seed: int = 0) -> WorkingGraph:
    """The full-size chip. The seed picks its dead qubits; a larger share kills those and more."""
    ideal = WorkingGraph(topology, chip_named(topology).size)
    check_range("The share of dead qubits", dead_share, 0, limits.MAX_DEAD_SHARE)
    count = round(dead_share * CHIPS[topology].qubits)
    if not count:
        return ideal
    dead = np.random.default_rng(seed).permutation(ideal.qubits)[:count]
    return WorkingGraph(topology, ideal.size, tuple(sorted(dead.tolist())))


def as_working_graph(chip: str | WorkingGraph | nx.Graph) -> WorkingGraph:
    """A chip from itself, a topology's name, or a graph such as `DWaveSampler().to_networkx_graph()`."""
    if isinstance(chip, WorkingGraph):
        return chip
    if not isinstance(chip, nx.Graph):
        return working_graph(chip)
    family, size = chip.graph.get("family"), chip.graph.get("rows")
    if family in CHIPS and size:
        lattice = _lattice(family, size)
        if all(map(lattice.has_node, chip)) and all(lattice.has_edge(*edge) for edge in chip.edges):
            return WorkingGraph(family, size).with_only(chip.nodes, chip.edges)
    raise InputError(
        f"A chip must be a square Chimera, Pegasus or Zephyr graph with linear indices, not a {chip}."
    )


def _ocean_graphs() -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # it announces its renaming to dwave-graphs
        import dwave_networkx

    return dwave_networkx


@lru_cache(maxsize=6)
def _lattice(topology: str, size: int) -> Any:
    return getattr(_ocean_graphs(), f"{topology}_graph")(size)


@lru_cache(maxsize=16)
def _arrays(chip: WorkingGraph) -> tuple[NDArray[np.int32], Pairs]:
    if chip == chip.ideal():
        lattice = _lattice(chip.topology, chip.size)
        couplers = np.sort(np.array(list(lattice.edges), dtype=np.int32), axis=1)
        return np.array(sorted(lattice), dtype=np.int32), couplers[np.lexsort(couplers.T[::-1])]
    qubits, couplers = _arrays(chip.ideal())
    key = np.array([qubits[-1] + 1, 1], dtype=np.int64)
    dead_keys = np.array(chip.dead_couplers, dtype=np.int64).reshape(-1, 2) @ key
    dead = np.isin(couplers, chip.dead_qubits).any(axis=1) | np.isin(couplers @ key, dead_keys)
    return qubits[~np.isin(qubits, chip.dead_qubits)], couplers[~dead]


@lru_cache(maxsize=6)
def _positions(topology: str, size: int) -> NDArray[np.float64]:
    options = {"crosses": True} if topology == "pegasus" else {}
    layout = getattr(_ocean_graphs(), f"{topology}_layout")(_lattice(topology, size), **options)
    points = np.array(list(layout.values()), dtype=float) * (1, -1)
    positions = np.full((max(layout) + 1, 2), np.nan)
    positions[list(layout)] = (points - points.min(axis=0)) / np.ptp(points, axis=0)
    return positions
