"""What a search for an embedding is asked, and what it gives. Light to import."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal

from mkcs_core import limits
from mkcs_core.hardware.working_graph import Chains, WorkingGraph

Status = Literal["found", "cannot_fit", "timed_out", "gave_up"]


@dataclass(frozen=True)
class Placement:
    """The arguments of `embed` as one value: how to find an embedding."""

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


@dataclass(frozen=True)
class Embedding:
    """A verified chain of qubits for each variable, in the model's order, or the reason for none.

    Only "cannot_fit" is a proof. After "timed_out" or "gave_up" an embedding may still exist.
    `repeatable` is false if the time limit cut the search short, so that the seed does not fix the result.
    """

    chip: WorkingGraph
    method: str
    status: Status
    chains: Chains = field(default=(), repr=False)
    reason: str = ""
    attempts: tuple[Attempt, ...] = ()
    repeatable: bool = True
    seconds: float = field(default=0.0, compare=False)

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
