"""GraphML, GEXF and Cytoscape's XGMML.

NetworkX's readers expand entities, drop nested graphs, and fail on attributes that play no part here.
"""

import io
import re
from collections.abc import Callable
from typing import Any
from xml.parsers.expat import XML_PARAM_ENTITY_PARSING_NEVER
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler

from defusedxml import DefusedXmlException
from defusedxml.expatreader import DefusedExpatParser

from mkcs_core.graphs.files.draft import Draft, at, quote, some

_FREE_CONTENT = {"data", "default", "desc"}  # where other programs keep XML of their own
_DECLARATION = re.compile(r"<\?xml\s[^>]*\?>")


def is_graphml(text: str) -> bool:
    return bool(
        re.match(r"\s*<[?!a-zA-Z]", text)
        and re.search(r"<\?xml|<!DOCTYPE|<html|<svg xmlns|<(\w+:)?graphml", text[:5000], re.I)
    )


def is_gexf(text: str) -> bool:
    return text.lstrip().startswith("<") and "<gexf" in text[:5000].lower()


def is_xgmml(text: str) -> bool:
    return text.lstrip().startswith("<") and bool(re.search(r"<graph\s[^>]*XGMML", text[:5000]))


def read_markup(text: str, draft: Draft) -> None:
    handler = _Handler(draft)
    # The text is decoded already, so the declared encoding no longer holds.
    plain = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text, count=1)
    parser = _Parser()
    parser.setContentHandler(handler)
    try:
        parser.parse(io.BytesIO(plain.encode(errors="replace")))
    except DefusedXmlException as error:
        raise at(
            handler.line(), "the XML declares or loads entities, which can expand without bound."
        ) from error
    except SAXParseException as error:
        raise at(error.getLineNumber(), f"the XML is not valid: {error.getMessage()}.") from error
    if not handler.graphs:
        raise at(text.rstrip().count("\n") + 1, "the XML ends without a <graph> element.")
    if handler.graphs > 1:
        draft.note(f"The file holds {handler.graphs:,} graphs; only the first was read.")
    if undeclared := [key for key in handler.ends if key not in draft.index]:
        draft.note(f"Added vertices that only edges name: {some(undeclared)}.")
    for u, v, line in handler.edges:
        draft.edge(u, v, line)


class _Parser(DefusedExpatParser):
    """Refuses entities, and passes over the file that a DOCTYPE names without opening it."""

    def reset(self) -> None:
        super().reset()
        self._parser.SetParamEntityParsing(XML_PARAM_ENTITY_PARSING_NEVER)


class _Handler(ContentHandler):
    """All three list <node id> and <edge source target>. They differ in where labels and places go."""

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self.draft = draft
        self.line: Callable[[], int | None] = lambda: None
        self.graphs = 0
        self.edges: list[tuple[str, str, int | None]] = []
        self.ends: dict[str, None] = {}
        self._open: list[str] = []
        self._nodes: list[tuple[str, dict[str, str]]] = []
        self._key_names: dict[str, str] = {}
        self._field = ""
        self._text: list[str] = []
        self._prefix = ""

    def setDocumentLocator(self, locator: Any) -> None:
        self.line = locator.getLineNumber

    def characters(self, content: str) -> None:
        self._text.append(content)
        if self._open[-1:] == ["nodelabel"] and self._nodes and "edge" not in self._open:
            self._nodes[-1][1]["drawn"] += content

    def startElement(self, name: str, attrs: Any) -> None:
        prefix, _, tag = name.lower().rpartition(":")
        given = {key.lower(): value for key, value in attrs.items()}
        if not self._open:
            if tag not in ("graphml", "gexf") and not (tag == "graph" and "XGMML" in str(given)):
                raise at(self.line(), f"this XML is {quote(name)}, not GraphML or GEXF.")
            self._prefix = prefix
        is_foreign = prefix not in ("", self._prefix) or not _FREE_CONTENT.isdisjoint(self._open)
        if is_foreign and tag not in ("nodelabel", "geometry", "position", "label.text", "label"):
            tag = "foreign"
        self.graphs += tag == "graph" and len(self._open) <= 1
        self._open.append(tag)
        self._text.clear()
        if self.graphs <= 1:
            self._start(tag, given)

    def _start(self, tag: str, given: dict[str, str]) -> None:
        draft = self.draft
        if tag == "key":
            self._key_names[given.get("id", "")] = given.get("attr.name", "").lower()
        elif tag == "graph":
            draft.directed |= given.get("edgedefault", given.get("defaultedgetype", "")).lower() == "directed"
        elif tag == "node":
            key = self._required(given, "id", tag)
            if key in draft.index:
                draft.note("Merged nodes that share an id.")
            if self._nodes:
                draft.note("Nested graphs were flattened; each group is a vertex too.")
            draft.vertex(key, self.line())
            draft.drop_vertex_data(given)
            self._nodes.append((key, {"label": given.get("label", ""), "drawn": ""}))
        elif tag == "edge":
            u, v = self._required(given, "source", tag), self._required(given, "target", tag)
            self.edges.append((u, v, self.line()))
            self.ends.update({u: None, v: None})
            draft.directed |= given.get("directed") == "true" or given.get("type") == "directed"
            draft.weighted |= "weight" in given
        elif tag == "hyperedge":
            raise at(self.line(), "a hyperedge joins more than two vertices, so this is not a graph.")
        elif tag == "data":
            self._field = self._key_names.get(given.get("key", "")) or given.get("key", "").lower()
            self._drop(self._field)
        elif tag == "attributes":  # GEXF declares those of nodes and of edges apart
            self._field = given.get("class", "")
        elif tag == "attribute" and self._field == "node":
            draft.drop_vertex_data([given.get("title")])
        elif tag == "att":  # XGMML
            self._drop(given.get("name", ""))
        elif tag == "label" and self._nodes and "edge" not in self._open:  # yEd Live
            self._nodes[-1][1]["drawn"] += given.get("text", "")
        elif tag in ("position", "geometry", "graphics") and self._nodes:  # Gephi's y points up, yEd's down
            draft.place(self._nodes[-1][0], given.get("x"), given.get("y"), y_up=tag == "position")

    def _drop(self, attribute: str) -> None:
        if self._nodes and "edge" not in self._open:
            self.draft.drop_vertex_data([attribute])
        else:
            self.draft.weighted |= attribute == "weight"

    def endElement(self, name: str) -> None:
        tag = self._open.pop()
        if not self._nodes or self.graphs > 1:
            return
        key, fields = self._nodes[-1]
        if tag == "nodelabel" and "edge" not in self._open:
            fields["label"] = fields["label"].strip() or fields["drawn"]
        elif tag == "label.text" and "edge" not in self._open:
            fields["drawn"] = fields["drawn"] or "".join(self._text)
        elif tag == "data" and self._open[-1] == "node":
            fields[self._field] = "".join(self._text)
        elif tag == "node":
            self._nodes.pop()
            self.draft.labels[key] = (
                fields["label"].strip() or fields["drawn"].strip() or fields.get("name", "")
            )
            self.draft.place(key, fields.get("x"), fields.get("y"), y_up=True)

    def _required(self, given: dict[str, str], attribute: str, tag: str) -> str:
        if not given.get(attribute, "").strip():
            raise at(self.line(), f"this <{tag}> has no {attribute}.")
        return given[attribute].strip()
