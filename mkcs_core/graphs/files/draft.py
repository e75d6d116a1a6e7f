"""What a reader collects: vertices and edges, and everything it merged, dropped or assumed."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from mkcs_core import limits
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.graphs import shapes
from mkcs_core.graphs.graph import Edge, Graph, Point
from mkcs_core.graphs.vertex_weights import VERTEX_WEIGHTS_DROPPED, is_weight
from mkcs_core.wording import counted

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x9f\u200b\ufeff\ufffe\uffff\ud800-\udfff]")
NOTHING = "The text holds no vertices or edges."

# Doubt is counted in points, which add up along a reading.
SLIGHT = 1.0  # enough to prefer another reading
CLEAR = 3.0  # enough to do so without asking
STRONG = 8.0  # enough even if that other reading has flaws of its own
UNHEEDED = 100.0  # any reading that follows the user's answers is better

_Value = TypeVar("_Value")


@dataclass(frozen=True)
class Choice:
    """A point where the text can be read in several ways. `options` are (value, description) pairs."""

    key: str
    question: str
    options: tuple[tuple[str, str], ...]
    chosen: str

    def __str__(self) -> str:
        return f"{self.question} Taken as: {dict(self.options)[self.chosen]}."


@dataclass(frozen=True)
class Fork:
    """A choice as one reading met it, with the doubt about each plausible answer, least first."""

    choice: Choice
    doubts: dict[str, float]
    doubt_before: float


class OutweighedError(Exception):
    """This reading can no longer come close to the best one."""


def at(line: int | None, message: str, kind: type[InputError] = InputError) -> InputError:
    """An error that names its line, if there is one."""
    return kind(f"Line {line}: {message}" if line else message[0].upper() + message[1:])


def quote(text: object) -> str:
    """A short quotation of the user's text, for a message."""
    plain = clean_label(str(text)[:200])
    return f"“{plain[:40]}…”" if len(plain) > 40 else f"“{plain}”"


def some(texts: Iterable[object]) -> str:
    """The first few of the user's texts, quoted."""
    listed = list(texts)
    return ", ".join(map(quote, listed[:3])) + (f" and {len(listed) - 3:,} more" if len(listed) > 3 else "")


def clean_label(text: str) -> str:
    """One spelling for labels that look alike: composed accents, single spaces, nothing invisible."""
    if text.isalnum() and text.isascii():
        return text
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())


def whole_number(word: str, line: int | None, what: str) -> int:
    if not (word.isascii() and word.isdigit() and len(word) < 100):
        raise at(line, f"{what} must be a whole number, not {quote(word)}.")
    return int(word)


class Draft:
    """A graph being read. Vertices are known by the file's own keys, and labelled at the end."""

    def __init__(self, answers: Mapping[str, str], suffix: str = "") -> None:
        self.answers = answers
        self.suffix = suffix
        self.heeded: set[str] = set()  # the answers that took effect
        self.notes: list[str] = []
        self.choices: list[Choice] = []  # asked whatever the weighing finds
        self.forks: dict[str, Fork] = {}
        self.doubt = 0.0
        self.warning = ""  # why the result may be the wrong graph
        self.flaw: InputError | None = None  # why it cannot be the right one
        self._guesses: Mapping[str, str] = {}
        self._ceiling = math.inf
        self._shared: dict[Hashable, Any] = {}
        self.format = ""
        self.expected: tuple[str, ...] = ()  # the layouts that the suffix or the writer's signature suggests
        self.directed = False
        self.weighted = False
        self.spaced = False  # only spaces separate the cells, so a name may have been cut in two
        self.titled = False  # a header names the ends between true separators, so any name is meant
        self.index: dict[Hashable, int] = {}
        self.labels: dict[Hashable, str] = {}
        self.positions: dict[Hashable, Point] = {}
        self.listed_edges = 0
        self._edges: set[Edge] = set()
        self._loops = 0

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def warn(self, text: str) -> None:
        """Note something that makes this reading doubtful, even if it is the best."""
        self.note(text)
        self.warning = self.warning or text

    def reject(self, line: int, cause: str) -> None:
        """Refuse the file if this reading is the best, or only warn if the user said how to read it.

        Raising an error instead would let a still worse reading win.
        """
        self.warn(str(at(line, cause)))
        if self.answers.keys().isdisjoint(("format", "separator", "columns")):
            self.flaw = self.flaw or at(
                line, f"{cause} Save the graph as GraphML, or as CSV with an edge a row."
            )

    def drop_vertex_data(self, names: Iterable[object]) -> None:
        """Say so if one of a vertex's attributes is its weight."""
        if any(map(is_weight, names)):
            self.note(VERTEX_WEIGHTS_DROPPED)

    def restarted(self, answers: Mapping[str, str], guesses: Mapping[str, str], ceiling: float) -> "Draft":
        """A draft for one more trial, which follows `guesses` and gives up at `ceiling` points of doubt."""
        draft = Draft(answers, self.suffix)
        draft.notes, draft.choices, draft.heeded = list(self.notes), list(self.choices), set(self.heeded)
        draft.format, draft.expected, draft._shared = self.format, self.expected, self._shared
        draft._guesses, draft._ceiling = guesses, ceiling
        return draft

    def once(self, step: str, compute: Callable[[], _Value]) -> _Value:
        """Share a costly step, which leaves the draft alone, between trials that came the same way."""
        key = (step, tuple(self.answers.items()), tuple(self.taken.items()))
        if key not in self._shared:
            self._shared[key] = compute()
        value: _Value = self._shared[key]
        return value

    def suspect(self, points: float) -> None:
        self.doubt += points
        if self.doubt >= self._ceiling:
            raise OutweighedError

    def choose(self, key: str, question: str, options: Mapping[str, str], doubts: Mapping[str, float]) -> str:
        """The answer that this trial follows. An option without `doubts` is taken only on request."""
        if key in self.forks:
            return self.forks[key].choice.chosen
        least = min(doubts.values())
        ranked = {value: doubts[value] - least for value in sorted(doubts, key=doubts.__getitem__)}
        choice = self._answered(key, question, options, self._guesses.get(key, next(iter(ranked))))
        self.forks[key] = Fork(choice, ranked, self.doubt)
        self.suspect(ranked.get(choice.chosen, 0))
        return choice.chosen

    def decide(self, key: str, question: str, yes: str, no: str, odds: float) -> bool:
        """Choose between yes and no. `odds` are the points in favour of yes, and may be infinite."""
        doubts = {"no": max(odds, 0), "yes": max(-odds, 0)}
        plausible = {value: doubt for value, doubt in doubts.items() if doubt < math.inf}
        return self.choose(key, question, {"yes": yes, "no": no}, plausible) == "yes"

    def ask(self, key: str, question: str, options: Mapping[str, str], default: str) -> str:
        """The answer to a question that the graph cannot settle, such as which sheet is meant."""
        choice = self._answered(key, question, options, default)
        if len(options) > 1:
            self.choices.append(choice)
        return choice.chosen

    def ask_which_graph(self, count: int) -> int:
        """The place, from 0, of the graph to read from a file of `count` graphs."""
        if count > 1:
            self.note(f"The file holds {count:,} graphs; only one was read.")
        options = {str(i): f"graph {i}" for i in range(1, min(count, 1000) + 1)}
        return int(self.ask("graph", "Which graph is meant?", options, "1")) - 1

    @property
    def taken(self) -> dict[str, str]:
        """The way that this trial went at each fork so far."""
        return {key: fork.choice.chosen for key, fork in self.forks.items()}

    def confirm(self, key: str, value: str) -> None:
        """Accept this answer, should it be given, because the file is read so anyway."""
        if self.answers.get(key) == value:
            self.heeded.add(key)

    def _answered(self, key: str, question: str, options: Mapping[str, str], default: str) -> Choice:
        chosen = self.answers.get(key, default)
        if chosen not in options:
            self.doubt += UNHEEDED
            allowed = " or ".join(options) if len(options) <= 12 else f"one of {some(options)}"
            raise InputError(f"Here {key} must be {allowed}, not {quote(chosen)}.")
        self.heeded.add(key)
        return Choice(key, question, tuple(options.items()), chosen)

    def unheeded_answer(self) -> InputError | None:
        """The refusal of an answer that had no effect. A “no” holds wherever its question never arose."""
        for key, value in self.answers.items():
            holds = self.weighted == (value == "yes") if key == "weights" else value == "no"
            if key not in self.heeded and not holds:
                return InputError(f"The answer {quote(f'{key}={value}')} does not apply to this file.")
        return None

    def vertex(self, key: Hashable, line: int | None = None) -> int:
        if key not in self.index:
            if len(self.index) >= limits.MAX_VERTICES:
                raise at(
                    line, f"the graph passes the limit of {limits.MAX_VERTICES:,} vertices.", TooLargeError
                )
            if isinstance(key, str) and not clean_label(key):
                raise at(line, "a vertex has no name.")
            if isinstance(key, str) and len(key) > limits.MAX_LABEL_LENGTH:
                message = f"the name {quote(key)} passes the limit of {limits.MAX_LABEL_LENGTH} characters."
                raise at(line, message, TooLargeError)
            self.index[key] = len(self.index)
        return self.index[key]

    def edge(self, u: Hashable, v: Hashable, line: int | None = None) -> None:
        i, j = self.vertex(u, line), self.vertex(v, line)
        self.listed_edges += 1
        if i == j:
            self._loops += 1
            return
        self._edges.add((i, j) if i < j else (j, i))
        if len(self._edges) > limits.MAX_EDGES:
            raise at(line, f"the graph passes the limit of {limits.MAX_EDGES:,} edges.", TooLargeError)

    def place(self, key: Hashable, x: object, y: object, *, y_up: bool = False) -> None:
        """Keep a vertex's position, if the file gives two numbers for it."""
        try:
            point = (float(str(x)), float(str(y)) * (-1 if y_up else 1))
        except ValueError:
            return
        if math.hypot(*point) < 1e15:
            self.positions[key] = point

    def declare(self, count: int, line: int | None, first: int = 1) -> None:
        """Add the vertices that a header promises, numbered from `first`."""
        if count > limits.MAX_VERTICES:
            message = f"the header claims {count:,} vertices; the limit is {limits.MAX_VERTICES:,}."
            raise at(line, message, TooLargeError)
        for key in range(first, first + count):
            self.vertex(key)

    def declared(self, word: str, line: int) -> int:
        """The declared vertex that a word of the file stands for."""
        key = whole_number(word, line, "a vertex")
        if key not in self.index:
            first = next(iter(self.index), None)
            known = (
                "no vertices" if first is None else f"the vertices {first} to {next(reversed(self.index))}"
            )
            raise at(line, f"there is no vertex {key}; the header declares {known}.")
        return key

    def expect_edges(self, claimed: int, line: int | None) -> None:
        """Compare with the header's count, which may be of lines, of edges or of both directions."""
        if claimed not in (self.listed_edges, len(self._edges), 2 * len(self._edges)):
            short = " The file may be cut short." if claimed > self.listed_edges else ""
            promise = f"Line {line} promises {counted(claimed, 'edge')}"
            self.warn(f"{promise}, but {self.listed_edges:,} are listed.{short}")

    def finish(self) -> Graph:
        if self.directed and self._edges:
            self.note("Directions were dropped.")
        if repeats := self.listed_edges - self._loops - len(self._edges):
            self.note(f"Merged {counted(repeats, 'edge')} listed again, in the same or the other direction.")
        if self._loops:
            self.note(f"Dropped {counted(self._loops, 'loop')} from a vertex to itself.")
        if self.weighted:
            self.note("Weights were dropped.")
        points = [self.positions[key] for key in self.index if key in self.positions]
        placed = len(set(points)) == len(self.index) > 1
        positions = tuple(shapes.fit(points)) if placed else None
        return Graph(self._final_labels(), tuple(self._edges), positions=positions)

    def _final_labels(self) -> tuple[str, ...]:
        given = [clean_label(self.labels.get(key, "")) or clean_label(str(key)) for key in self.index]
        shared = [label for label, count in Counter(given).items() if count > 1]
        if not shared and all(len(label) <= limits.MAX_LABEL_LENGTH for label in given):
            return tuple(given)
        cause = f"Several vertices are called {some(shared)}" if shared else "Some labels are too long"
        keys = tuple(clean_label(str(key)) for key in self.index)
        if len(set(keys)) < len(keys):
            raise InputError(f"{cause}, and nothing else tells them apart.")
        self.note(f"{cause}, so the file's ids serve as labels.")
        return keys
