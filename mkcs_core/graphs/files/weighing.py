"""Try the ways in which a file can be read, take the least doubtful, and keep those that come close.

A reader is straight-line code. Wherever it could go several ways it calls `Draft.choose`, and wherever
what it reads looks wrong it calls `Draft.suspect`. Doubts only add up, so the forks can be searched by
branch and bound: a clean file is read once, and another way is tried only if it could still come close.
"""

import heapq
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.graphs.files.draft import CLEAR, UNHEEDED, Choice, Draft, Fork, OutweighedError
from mkcs_core.graphs.graph import Graph

_MAX_TRIALS = 80
_MIN_TRIALS = 4
_TRIAL_CHARACTERS = 1_000_000  # read in all trials together, unless that allows too few


@dataclass(frozen=True)
class Rival:
    """The graph that the file gives if the question `key` is answered with `value`."""

    key: str
    value: str
    graph: Graph


@dataclass(frozen=True)
class TrialReading:
    """One way through a file, which ends in a graph or in a refusal."""

    draft: Draft
    doubt: float
    outcome: Graph | InputError

    @cached_property
    def taken(self) -> dict[str, str]:
        return self.draft.taken

    @cached_property
    def contents(self) -> set[frozenset[str]]:
        """The vertices and edges by name, in whatever order they were met."""
        if not isinstance(self.outcome, Graph):
            return set()
        labels = self.outcome.labels
        return {frozenset((labels[i], labels[j])) for i, j in self.outcome.edges} | {
            frozenset((label,)) for label in labels
        }


@dataclass(frozen=True)
class Weighing:
    graph: Graph
    draft: Draft
    choices: tuple[Choice, ...]
    rivals: tuple[Rival, ...]


@dataclass(order=True)
class _Branch:
    least_doubt: float
    arrival: int
    guesses: dict[str, str] = field(compare=False)


def weigh(read: Callable[[Draft], None], start: Draft, size: int) -> Weighing:
    """The best of the ways in which `read` can fill a copy of `start` from `size` characters."""
    budget = max(_MIN_TRIALS, min(_MAX_TRIALS, _TRIAL_CHARACTERS // (size + 1)))
    best, *others = _trials(read, start, start.answers, budget)
    if isinstance(best.outcome, InputError):
        raise best.outcome
    if best.draft.flaw:
        raise best.draft.flaw
    choices, rivals = list(best.draft.choices), []
    for key, fork in best.draft.forks.items():
        if key in start.answers:  # the question stays, so that the answer can be taken back
            values = [value for value in fork.doubts if value != fork.choice.chosen]
            tried = [
                _trials(read, start, {**start.answers, key: value}, budget)[0]
                for value in values[: 2 if budget > _MIN_TRIALS else 0]
            ]
            found = _rivals(key, best, sorted(tried, key=lambda trial: trial.doubt))
            is_open = bool(found or (values and not tried))
        else:
            close = [trial for trial in others if trial.doubt < best.doubt + CLEAR]
            found = _rivals(key, best, close)
            is_open = bool(_rivals(key, best, [trial for trial in close if _parting(best, trial) == key]))
        if is_open:
            choices.append(_offered(fork, found))
            rivals += found
    return Weighing(best.outcome, best.draft, tuple(choices), tuple(rivals))


def _trials(
    read: Callable[[Draft], None], start: Draft, answers: Mapping[str, str], budget: int
) -> list[TrialReading]:
    """The readings that may matter, least doubtful first."""
    trials: list[TrialReading] = []
    branches, ceiling, count = [_Branch(0, 0, {})], math.inf, 0
    while branches and branches[0].least_doubt < ceiling and (budget := budget - 1) >= 0:
        guesses = heapq.heappop(branches).guesses
        draft = start.restarted(answers, guesses, ceiling)
        if trial := _try(read, draft):
            trials.append(trial)
            ceiling = min(ceiling, trial.doubt + CLEAR * isinstance(trial.outcome, Graph))
        path: dict[str, str] = {}
        for key, fork in draft.forks.items():
            for value, doubt in fork.doubts.items():
                if key not in guesses and key not in answers and value != fork.choice.chosen:
                    count += 1
                    heapq.heappush(branches, _Branch(fork.doubt_before + doubt, count, path | {key: value}))
            path[key] = fork.choice.chosen
    return sorted(trials, key=lambda trial: trial.doubt)


def _try(read: Callable[[Draft], None], draft: Draft) -> TrialReading | None:
    """A refusal competes too: a matrix with a slip is refused, and not passed off as a list of edges."""
    try:
        read(draft)
        if unheeded := draft.unheeded_answer():
            return TrialReading(draft, draft.doubt + UNHEEDED, unheeded)
        return TrialReading(draft, draft.doubt, draft.finish())
    except OutweighedError:
        return None
    except InputError as error:
        # Being too large is no sign of a wrong reading.
        return TrialReading(draft, draft.doubt + CLEAR * (not isinstance(error, TooLargeError)), error)


def _parting(best: TrialReading, other: TrialReading) -> str | None:
    """The first fork at which two readings go different ways."""
    return next((key for key, value in best.taken.items() if other.taken.get(key) != value), None)


def _rivals(key: str, best: TrialReading, others: list[TrialReading]) -> list[Rival]:
    """What each other answer to one question gives, if that is another graph."""
    values = dict(best.draft.forks[key].choice.options).keys() - {best.taken[key]}
    winners: dict[str, TrialReading] = {}
    for trial in others:
        if trial.taken.get(key) in values:
            winners.setdefault(trial.taken[key], trial)
    return [
        Rival(key, value, trial.outcome)
        for value, trial in winners.items()
        if isinstance(trial.outcome, Graph) and not trial.draft.flaw and trial.contents != best.contents
    ]


def _offered(fork: Fork, rivals: list[Rival]) -> Choice:
    """The question with its plausible answers, likeliest first."""
    described = dict(fork.choice.options)
    values = dict.fromkeys([fork.choice.chosen, *(rival.value for rival in rivals), *fork.doubts])
    return replace(fork.choice, options=tuple((value, described[value]) for value in values))
