"""The state of one search, and the methods that drive it.

The method "best" has three entrants, which `attempts` lists:

1. The clique, if the problem is small enough for one.
2. A draft: minorminer on the middle of the chip, up to its first valid embedding. Dense problems skip it.
3. minorminer with its defaults, the same seed and the whole time limit. Given the time that it needs, "best"
   therefore never uses more qubits than "minorminer".

`refine` then shrinks what they found, and the race ends early if the count reaches its lower bound.
minorminer reads its clock only between passes, so a long search runs in a process of its own (`heuristic`).
A search that the time limit cuts short is not `repeatable`.
"""

import math
import time
from dataclasses import replace

from mkcs_core.errors import MkcsError
from mkcs_core.hardware.bounds import fewest_qubits, treewidth_at_most
from mkcs_core.hardware.clique import clique_chains, largest_clique
from mkcs_core.hardware.embedded import Attempt, Embedding, Status
from mkcs_core.hardware.heuristic import MinorminerCall
from mkcs_core.hardware.interactions import Interactions
from mkcs_core.hardware.verify import embedding_fault
from mkcs_core.hardware.working_graph import Chains, WorkingGraph
from mkcs_core.progress import Progress

# Effort is counted in moves and not in seconds, so that a seed gives the same chains on any machine.
_MOVES_PER_QUBIT = 40_000
_MOST_MOVES = 16_000_000
_TRIAL_SHARE = 0.2
# The draft's patch of the chip, as a multiple of the lower bound on qubits.
_PATCH_FACTOR = 10
_SMALLEST_PATCH = 128
# A clique within this multiple of the lower bound means a dense problem, where a draft cannot win.
_DENSE_FACTOR = 2.5
_CLIQUE_REACH = 2.0
# In the race minorminer may run over, to make up for sharing the processor with the other entrants.
_OVERTIME_SHARE = 0.5
_MOST_OVERTIME_SECONDS = 2.0


def _cost(chains: Chains) -> tuple[int, int]:
    return sum(map(len, chains)), max(map(len, chains))


class Race:
    """Keeps the best chains offered so far, and reports each improvement once it is verified."""

    def __init__(
        self,
        source: Interactions,
        chip: WorkingGraph,
        method: str,
        seed: int,
        time_limit: float,
        progress: Progress,
    ) -> None:
        self._source, self._chip, self._method, self._seed = source, chip, method, seed
        self._time_limit, self._progress = time_limit, progress
        self._started = time.monotonic()
        self._floor = fewest_qubits(source, chip)
        self._chains: Chains = ()
        self._attempts: list[Attempt] = []
        self._leader = 0
        self._hurried = False
        self._doing = "Searching"

    def run_clique(self) -> None:
        self._say("Looking up a clique embedding")
        started = time.monotonic()
        chains = clique_chains(self._source.variables, self._chip)
        self._enter("clique", chains, time.monotonic() - started)

    def run_minorminer(self) -> None:
        with self._default_search(self._time_limit) as search:
            self._await("minorminer", search)

    def run_opening(self) -> tuple[Chains, Chains | None]:
        """The quick entrants, the clique and the draft, each where it has a chance. Gives their chains."""
        if self._source.variables <= treewidth_at_most(self._chip) + 1:
            self.run_clique()
        clique = self._chains
        dense = clique and self._qubits <= _DENSE_FACTOR * self._floor
        return clique, None if dense else self._run_draft()

    def run_best(self) -> None:
        """minorminer gets the whole time limit and its own seed, so it can never do better alone."""
        overtime = min(_OVERTIME_SHARE * self._time_limit, _MOST_OVERTIME_SECONDS)
        with self._default_search(self._time_limit + overtime) as search:
            clique, draft = self.run_opening()
            self._refine(draft, len(self._attempts) - 1, _TRIAL_SHARE)
            # A clique shrinks far more than the others do, so it stays in while it is within reach.
            polished = None
            if clique and _cost(clique)[0] <= _CLIQUE_REACH * self._qubits:
                self._refine(clique, 0, 1.0)
                polished = 0
            if self._qubits == self._floor:
                return
            chains = self._await("minorminer", search)
        self._refine(chains, len(self._attempts) - 1, _TRIAL_SHARE)
        if self._leader != polished:
            self._refine(self._chains, self._leader, 1.0)

    def result(self) -> Embedding:
        status, reason = self._status()
        return Embedding(
            self._chip,
            self._method,
            status,
            self._chains,
            reason,
            tuple(self._attempts),
            repeatable=not self._hurried,
            seconds=self._elapsed,
        )

    @property
    def _elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def _qubits(self) -> int:
        return sum(map(len, self._chains))

    def _default_search(self, time_limit: float) -> MinorminerCall:
        return MinorminerCall(self._source, self._chip.couplers, self._seed, time_limit)

    def _run_draft(self) -> Chains | None:
        """minorminer on the middle of the chip, stopped at its first valid embedding: quick and compact."""
        patch = self._chip.central_qubits(max(_SMALLEST_PATCH, _PATCH_FACTOR * self._floor))
        couplers, left = self._chip.couplers_among(patch), self._time_limit - self._elapsed
        self._hurried |= left <= 0
        if left <= 0 or not len(couplers):
            return None
        with MinorminerCall(
            self._source, couplers, self._seed, left, tries=1, chainlength_patience=0
        ) as draft:
            return self._await("draft", draft)

    def _await(self, name: str, search: MinorminerCall) -> Chains | None:
        self._say("Drafting a first embedding" if name == "draft" else "minorminer is searching")
        chains = search.result(self._tick)
        self._hurried |= search.timed_out
        self._enter(name, chains, search.seconds)
        return chains

    def _refine(self, chains: Chains | None, attempt: int, effort: float) -> None:
        if not chains or self._qubits == self._floor:
            return
        self._say("Shortening the chains")
        from mkcs_core.hardware.refine import refine  # Numba is slow to import

        refined, hurried = refine(
            self._source,
            chains,
            self._chip,
            moves=int(effort * min(_MOST_MOVES, _MOVES_PER_QUBIT * _cost(chains)[0])),
            seed=self._seed,
            deadline=self._started + self._time_limit,
            tick=self._tick,
        )
        self._hurried |= hurried
        self._attempts[attempt] = replace(self._attempts[attempt], refined=_cost(refined)[0])
        self._offer(refined, attempt)

    def _enter(self, name: str, chains: Chains | None, seconds: float) -> None:
        self._attempts.append(Attempt(name, _cost(chains)[0] if chains else None, seconds))
        if chains:
            self._offer(chains, len(self._attempts) - 1)

    def _offer(self, chains: Chains, attempt: int) -> None:
        if self._chains and _cost(chains) >= _cost(self._chains):
            return
        if fault := embedding_fault(self._source, chains, self._chip):
            raise MkcsError(f"The {self._attempts[attempt].name} embedding failed its check: {fault}.")
        self._chains, self._leader = tuple(tuple(sorted(chain)) for chain in chains), attempt
        self._tick(self.result())

    def _say(self, doing: str) -> None:
        self._doing = doing
        self._tick()

    def _tick(self, partial: Embedding | None = None) -> None:
        share = min(1.0, self._elapsed / self._time_limit) if math.isfinite(self._time_limit) else None
        so_far = f"; best so far {self._qubits:,} qubits" if self._chains else ""
        self._progress(share, self._doing + so_far, partial)

    def _status(self) -> tuple[Status, str]:
        if self._chains:
            return "found", ""
        if self._method == "clique":
            return "gave_up", (
                f"The largest clique embedding on {self._chip.title} holds {largest_clique(self._chip)} "
                f"variables and the QUBO has {self._source.variables:,}. Another method may still find one."
            )
        if self._hurried:
            return "timed_out", (
                f"No embedding was found in {self._time_limit:g} s. "
                "One may still exist: try more time or another seed."
            )
        return "gave_up", "minorminer gave up after its ten tries. An embedding may still exist."
