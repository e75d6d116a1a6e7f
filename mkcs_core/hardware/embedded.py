"""What a search for an embedding is asked, and what it gives."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any, Literal, Self

import networkx as nx

from mkcs_core import limits
from mkcs_core.checks import check_type, shown
from mkcs_core.errors import InputError, MkcsError
from mkcs_core.hardware.interactions import interactions_of
from mkcs_core.hardware.verify import embedding_fault
from mkcs_core.hardware.working_graph import Chains, WorkingGraph, as_working_graph
from mkcs_core.problem import Problem, check_problem
from mkcs_core.qubo.model import variable_names
from mkcs_core.qubo.naming import names_that_work, namings
from mkcs_core.wording import counted

Status = Literal["found", "cannot_fit", "timed_out", "gave_up"]


@dataclass(frozen=True)
class Placement:
    """The arguments of `embed` as one value, with which `sample` finds its own embedding."""

    topology: str = "pegasus"
    method: str = "best"
    seed: int = 0
    time_limit: float = limits.EMBEDDING_SECONDS
    dead_share: float = 0.0


@dataclass(frozen=True)
class Attempt:
    """One entrant of the search. `qubits` is None if it found nothing; `refined` follows refinement."""

    name: str
    qubits: int | None
    seconds: float = field(compare=False)
    refined: int | None = None


@dataclass(frozen=True, repr=False)
class Embedding:
    """What `embed` gives: a verified chain of qubits for each variable, or the reason for none.

    Attributes
    ----------
    found : bool
    status : {"found", "cannot_fit", "timed_out", "gave_up"}
        Only "cannot_fit" is a proof. After the last two an embedding may still exist.
    reason : str
        Why none was found.
    chains : tuple of tuples of int
        Linear qubit indices, in the order of the model's variables. `to_dict` names them.
    qubits, max_chain : int
    chain_lengths : dict
        Length → number of chains.
    chip : WorkingGraph
    repeatable : bool
        False if the time limit cut the search short, so that the seed does not fix the result.
    """

    chip: WorkingGraph
    method: str
    status: Status
    chains: Chains = ()
    reason: str = ""
    attempts: tuple[Attempt, ...] = ()
    repeatable: bool = True
    seconds: float = field(default=0.0, compare=False)
    problem: Problem | None = field(default=None, compare=False)

    @property
    def found(self) -> bool:
        return self.status == "found"

    @property
    def cut_short(self) -> bool:
        return not self.repeatable

    @property
    def qubits(self) -> int:
        return sum(map(len, self.chains))

    @property
    def max_chain(self) -> int:
        return max(map(len, self.chains), default=0)

    @property
    def chain_lengths(self) -> dict[int, int]:
        """Length → number of chains, shortest first."""
        return dict(sorted(Counter(map(len, self.chains)).items()))

    @classmethod
    def from_dict(
        cls,
        problem: Problem,
        chains: Mapping[Any, Iterable[int]],
        topology: str | WorkingGraph | nx.Graph = "pegasus",
    ) -> Self:
        """Verify an embedding that was found elsewhere, such as by `minorminer.find_embedding`.

        Parameters
        ----------
        problem : Problem
            The graph, the number of colours, the form and the penalties.
        chains : mapping
            Each variable of `build_qubo` → its qubits, as linear indices. The variables may also be
            numbered in that order, or named in a style such as `(0, "red")` or `x_0_1`.
        topology : str, WorkingGraph or networkx.Graph
            "chimera", "pegasus" or "zephyr" for the full-size chip, the `chip` of an embedding, or a graph
            such as `DWaveSampler().to_networkx_graph()`.

        Returns
        -------
        Embedding

        Raises
        ------
        InputError
            If the chains do not embed this problem on this chip.

        Examples
        --------
        >>> from mkcs_core import Embedding, Problem
        >>> Embedding.from_dict(Problem("path:2", k=1), {"x[1,1]": [4], "x[0,1]": [0]}, "chimera").chains
        ((0,), (4,))
        """
        check_problem(problem)
        candidates, chip, faults = named_chains(problem, chains), as_working_graph(topology), []
        for named in candidates:
            checked = tuple(_checked_chain(name, chain) for name, chain in named.items())
            if not (fault := embedding_fault(interactions_of(problem), checked, chip)):
                return cls(chip, "given", "found", checked, problem=problem)
            faults.append(fault)
        raise InputError(f"The embedding does not suit this problem on {chip.title}: {faults[0]}.")

    def to_dict(self) -> dict[str, list[int]]:
        """The chains as Ocean's `FixedEmbeddingComposite` takes them.

        Returns
        -------
        dict
            Each variable of `build_qubo` → the list of its qubits.

        Raises
        ------
        MkcsError
            If no embedding was found.

        Examples
        --------
        >>> from mkcs_core import Problem, embed
        >>> list(embed(Problem("path:2", k=1), "chimera", method="clique").to_dict())
        ['x[0,1]', 'x[1,1]']
        """
        if not self.found or self.problem is None:
            raise MkcsError(f"There are no chains to give. {self.reason or 'They belong to no problem.'}")
        return dict(zip(variable_names(self.problem), map(list, self.chains), strict=True))

    def __repr__(self) -> str:
        if not self.found:
            return f"<Embedding on {self.chip.title}: not found. {self.reason}>"
        size = f"{counted(len(self.chains), 'variable')} in {counted(self.qubits, 'qubit')}"
        return f"<Embedding on {self.chip.title}: {size}, longest chain {self.max_chain}>"


def named_chains(problem: Problem, chains: Mapping[Any, Any]) -> list[dict[str, Any]]:
    """The chains under the model's names and in its order, once for each way of reading their keys."""
    check_type("The chains", chains, Mapping, "a mapping from variables to qubits")
    names, given = variable_names(problem), list(chains.values())
    if found := namings(problem, chains):
        return [{name: given[i] for name, i in zip(names, each, strict=True)} for each in found]
    if extra := set(chains).difference(names):
        fault = f"{counted(len(given), 'chain')} for {counted(len(names), 'variable')}"
        fault += f", and one is for {min(map(shown, extra))}, which this QUBO lacks"
    else:
        fault = f"no chain for the variable {next(name for name in names if name not in chains)}"
    raise InputError(f"The embedding has {fault}. {names_that_work(problem)}")


def _checked_chain(name: str, given: object) -> tuple[int, ...]:
    qubits = list(given) if isinstance(given, Iterable) else []
    if not qubits or not all(isinstance(qubit, Integral) for qubit in qubits):
        raise InputError(f"The chain of {name} must be a list of linear qubit indices, not {shown(given)}.")
    return tuple(map(int, qubits))
