"""Graphviz's DOT language. pydot's parser takes minutes on a file near the size limit."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mkcs_core import limits
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.graphs.files.draft import Draft, at, quote

_COMMENT = r"//[^\n]*|\#[^\n]*|/\*.*?\*/"
_TOKEN = re.compile(
    rf"""(?P<skip>\s+|{_COMMENT})
    |(?P<link>--|->)
    |(?P<name>(?:[^\W\d]|[^\x00-\x7f])(?:\w|[^\x00-\x7f])*|-?(?:\.\d+|\d+(?:\.\d*)?)(?!\w))
    |"(?P<quoted>(?:[^"\\]|\\.)*+)"
    |(?P<mark>[{{}}\[\]=;,:+<])""",
    re.X | re.S,
)
_START = re.compile(
    rf'(?>\s|{_COMMENT})*+(strict\s+)?(di)?graph\b\s*("[^"]*"|[^\s{{]*)(?>\s|{_COMMENT})*+\{{', re.I | re.S
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")


class _Token(NamedTuple):
    kind: str  # "name", "link", "end", a keyword or a punctuation mark
    text: str
    line: int


def is_dot(text: str) -> bool:
    return bool(_START.match(text[:20_000]))


def read_dot(text: str, draft: Draft) -> None:
    _DotParser(text, draft).graph()


def _tokens(text: str) -> Iterator[_Token]:
    position, line = 0, 1
    while position < len(text):
        found = _TOKEN.match(text, position)
        if not found:
            rest = quote(text[position : position + 40].partition("\n")[0])
            raise at(line, f"DOT cannot read {rest}; a quotation mark may be missing.")
        end = found.end()
        if found[0] == "<":
            end = _end_of_html(text, position, line)
            yield _Token("name", re.sub("<[^<>]*>", " ", text[position + 1 : end - 1]), line)
        elif found.lastgroup == "quoted":
            yield _Token("name", found["quoted"].replace("\\\n", "").replace('\\"', '"'), line)
        elif found.lastgroup == "mark" or found[0].lower() in _KEYWORDS:
            yield _Token(found[0].lower(), found[0], line)
        elif found.lastgroup != "skip":
            yield _Token(str(found.lastgroup), found[0], line)
        line += text.count("\n", position, end)
        position = end
    while True:
        yield _Token("end", "", text.rstrip().count("\n") + 1)


def _end_of_html(text: str, start: int, line: int) -> int:
    depth = 0
    for bracket in re.compile("[<>]").finditer(text, start):
        depth += 1 if bracket[0] == "<" else -1
        if not depth:
            return bracket.end()
    raise at(line, "this “<” is never closed.")


class _DotParser:
    def __init__(self, text: str, draft: Draft) -> None:
        self._draft = draft
        self._tokens = _tokens(text)
        self._next = next(self._tokens)
        self._subgraphs: dict[str, dict[str, None]] = {}

    def graph(self) -> None:
        self._take("strict")
        self._draft.directed = self._expect("“graph” or “digraph”", "graph", "digraph").kind == "digraph"
        self._take("name")
        self._block(0)
        self._take(";")
        if self._next.kind in ("strict", "graph", "digraph"):
            self._draft.note(f"Read the first graph only, and nothing from line {self._next.line} on.")
        elif self._next.kind != "end":
            raise self._unexpected("the end of the file")

    def _block(self, depth: int) -> dict[str, None]:
        """Read { statements }, and give the vertices named in it."""
        if depth > limits.MAX_NESTING:
            raise at(self._next.line, f"subgraphs nest deeper than {limits.MAX_NESTING}.", TooLargeError)
        self._expect("“{”", "{")
        named: dict[str, None] = {}
        while not self._take("}"):
            if self._take("node"):
                self._draft.drop_vertex_data(self._attributes())
            elif self._take("graph", "edge"):
                self._attributes()
            elif not self._take(";"):
                named.update(dict.fromkeys(self._statement(depth)))
        return named

    def _statement(self, depth: int) -> list[str]:
        is_node = self._next.kind == "name"
        tails = self._end(depth)
        named = list(tails)
        while link := self._take("link"):
            is_node = False
            self._draft.directed |= link.text == "->"
            heads = self._end(depth)
            for u in tails:
                for v in heads:
                    self._draft.edge(u, v, link.line)
            if self._draft.listed_edges > limits.MAX_LISTED_EDGES:
                raise at(
                    link.line,
                    f"more than {limits.MAX_LISTED_EDGES:,} edges are listed.",
                    TooLargeError,
                )
            named += heads
            tails = heads
        attributes = self._attributes()
        self._draft.weighted |= "weight" in attributes and not is_node
        self._draft.drop_vertex_data(attributes if is_node and named else ())
        for key in named if is_node else ():
            if "label" in attributes:
                self._draft.labels[key] = re.sub(r"\\[nlr]", " ", attributes["label"].replace("\\N", key))
            if "," in attributes.get("pos", ""):
                self._draft.place(key, *attributes["pos"].rstrip("!").split(",")[:2], y_up=True)
        return named

    def _end(self, depth: int) -> list[str]:
        """The vertices at one end of an edge: a subgraph or a list of names. None for `name = value`."""
        if self._next.kind in ("subgraph", "{"):
            name = self._take("subgraph") and self._take("name")
            inside = self._subgraphs.setdefault(name.text, {}) if name else {}
            if self._next.kind == "{" or not name:
                inside.update(self._block(depth + 1))
            return list(inside)
        keys: list[str] = []
        while not keys or self._take(","):
            line, key = self._next.line, self._name()
            if self._take("="):
                self._name()
                return keys
            while self._take(":"):  # a port
                self._name()
            self._draft.vertex(key, line)
            keys.append(key)
        return keys

    def _attributes(self) -> dict[str, str]:
        attributes = {}
        while self._take("["):
            while not self._take("]"):
                key = self._name().lower()
                attributes[key] = self._name() if self._take("=") else ""
                self._take(",", ";")
        return attributes

    def _name(self) -> str:
        text = self._expect("a name", "name").text
        while self._take("+"):
            text += self._expect("a name", "name").text
        return text

    def _take(self, *kinds: str) -> _Token | None:
        if self._next.kind not in kinds:
            return None
        token, self._next = self._next, next(self._tokens)
        return token

    def _expect(self, wanted: str, *kinds: str) -> _Token:
        if token := self._take(*kinds):
            return token
        raise self._unexpected(wanted)

    def _unexpected(self, wanted: str) -> InputError:
        if self._next.kind == "end":
            return at(self._next.line, "the DOT file ends too soon; a closing bracket may be missing.")
        return at(self._next.line, f"DOT expects {wanted} here, not {quote(self._next.text)}.")
