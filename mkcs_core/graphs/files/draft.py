"""What a reader collects: vertices and edges, and everything it merged, dropped or assumed."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass

from mkcs_core import limits
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.graphs import shapes
from mkcs_core.graphs.graph import Edge, Graph, Point
from mkcs_core.wording import counted

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x9f\u200b\ufeff\ufffe\uffff\ud800-\udfff]")
NOTHING = "The text holds no vertices or edges."


@dataclass(frozen=True)
class Choice:
    """A point where the text can be read in several ways. `options` are (value, description) pairs."""

    key: str
    question: str
    options: tuple[tuple[str, str], ...]
    chosen: str

    def __str__(self) -> str:
        return f"{self.question} Taken as: {dict(self.options)[self.chosen]}."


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

    def __init__(self, answers: Mapping[str, str]) -> None:
        self.answers = answers
        self.notes: list[str] = []
        self.choices: list[Choice] = []
        self.format = ""
        self.directed = False
        self.weighted = False
        self.spaced = False  # only spaces separate the cells, so a name may have been cut in two
        self.index: dict[Hashable, int] = {}
        self.labels: dict[Hashable, str] = {}
        self.positions: dict[Hashable, Point] = {}
        self.listed_edges = 0
        self._edges: set[Edge] = set()
        self._loops = 0

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def choose(self, key: str, question: str, options: Mapping[str, str], default: str) -> str:
        """The user's answer to a question, or else the likeliest one."""
        for earlier in self.choices:
            if earlier.key == key:
                return earlier.chosen
        chosen = self.answers.get(key, default)
        if chosen not in options:
            raise InputError(f"Here {key} must be {' or '.join(options)}, not {quote(chosen)}.")
        self.choices.append(Choice(key, question, tuple(options.items()), chosen))
        return chosen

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
            self.note(f"{promise}, but {self.listed_edges:,} are listed.{short}")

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
