"""Mathematica's edges: {1 <-> 2, 2 -> 3}, UndirectedEdge[1, 2], and Graph[vertices, edges, options]."""

import re

from mkcs_core.graphs.files.draft import Draft, at, quote
from mkcs_core.graphs.files.tables.cells import NUMBER, Row, number_in
from mkcs_core.graphs.files.tables.edge_names import add_named_rows

_STRING = r'"(?:[^"\\]|\\.)*+"'
_NAME = rf"{_STRING}|\{{[^{{}}<>\[\]]*+\}}|(?:\w++\[[\w, ]*+\])|-?[\w.$]++"
_LINK = r"<->|->|\\\[(?:UndirectedEdge|DirectedEdge|TwoWayRule|Rule)\]|[\uf3d4\uf3d5\uf120\uf522]"
_HEAD = r"(?:Undirected|Directed)Edge|(?:TwoWay)?Rule"
_EDGE = re.compile(
    rf"(?P<head>{_HEAD})\[\s*(?P<a>{_NAME})\s*,\s*(?P<b>{_NAME})\s*(?:,[^\[\]]*+)?\]"
    rf"|(?P<u>{_NAME})\s*+(?P<link>{_LINK})\s*+(?P<v>{_NAME})"
)
_VERTEX = re.compile(_NAME)
_ONE_WAY = re.compile(r"->|(?:\\\[)?(?:DirectedEdge|Rule)\]?|[\uf3d5\uf522]")
_COMMENT = re.compile(rf"({_STRING})|\(\*.*?(?:\*\)|\Z)", re.S)
_START = re.compile(r"\s*+(?:(?:In|Out)\[\d+\][^=\n]*=\s*+)?(?:\w+\s*=\s*+)?(?P<graph>Graph\[\s*+)?")
_SPACING = re.compile(r"[\s,]*+")


def is_mathematica(text: str) -> bool:
    beginning = _plain(text[:5000])
    start = _START.match(beginning)
    rest = beginning[start.end() :] if start else ""
    if start and start["graph"]:
        return rest.startswith("{")
    edge = _EDGE.match(rest.removeprefix("{").lstrip()) or _EDGE.match(rest)
    # Without braces, "a -> b" is an edge as anyone types it.
    return bool(edge and (rest[0] == "{" or edge["link"] not in ("->", "<->")))


def read_mathematica(text: str, draft: Draft) -> None:
    scanner = _Scanner(_plain(text), draft)
    start = scanner.take(_START)
    if start and start["graph"]:
        rows = scanner.braced()
        scanner.take(_SPACING)
        if all(len(row.cells) == 1 for row in rows) and scanner.next_is("{"):
            rows += scanner.braced()
        if not scanner.next_is("]"):
            draft.note("The options of Graph were ignored.")
            draft.drop_vertex_data(re.findall(r"\bVertexWeight\b", text))
    else:
        first = _EDGE.match(scanner.text, scanner.position)
        rows = scanner.braced() if scanner.next_is("{") and not first else scanner.items()
        scanner.take(re.compile(r"[\s;]*"))
        if scanner.position < len(scanner.text):
            raise scanner.unexpected()
    draft.confirm("format", "edges")
    add_named_rows(rows, draft)


def _plain(text: str) -> str:
    """Without comments, and without the quotation marks that a CSV export puts around each edge."""
    text = re.sub(rf'^"((?:{_HEAD})\[.*\])"$', lambda found: found[1].replace('""', '"'), text, flags=re.M)
    return _COMMENT.sub(lambda found: found[1] or "\n" * found[0].count("\n"), text)


def _joined(u: str, v: str, link: str | None) -> list[str]:
    """A vertex and those that it is joined to. A rule may also list neighbours, or give a matrix's entry."""
    if link == "->" and u[0] != "{" and v[0] == "{":
        return [_label(name) for name in (u, *_VERTEX.findall(v[1:-1]))]
    if link == "->" and u[0] == "{" and NUMBER.fullmatch(v):
        return [_label(name) for name in _VERTEX.findall(u[1:-1])] if number_in(v) else []
    return [_label(u), _label(v)]


def _label(name: str) -> str:
    if name.startswith('"'):
        return re.sub(r"\\:([0-9a-f]{4})|\\(.)", lambda found: found[2] or chr(int(found[1], 16)), name[1:-1])
    return "{" + ", ".join(map(str.strip, name[1:-1].split(","))) + "}" if name.startswith("{") else name


class _Scanner:
    def __init__(self, text: str, draft: Draft) -> None:
        self.text, self.position, self._line, self._draft = text, 0, 1, draft

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self.text, self.position):
            self.position, self._line = found.end(), self._line + found[0].count("\n")
        return found

    def next_is(self, mark: str) -> bool:
        return self.text.startswith(mark, self.position)

    def braced(self) -> list[Row]:
        if not self.take(re.compile(r"\{")):
            raise self.unexpected()
        rows = self.items()
        if not self.take(re.compile(r"\}")):
            raise self.unexpected()
        return rows

    def items(self) -> list[Row]:
        """Edges and vertices, for as long as they go on."""
        rows = []
        while self.take(_SPACING):
            line = self._line
            if edge := self.take(_EDGE):
                self._draft.directed |= bool(_ONE_WAY.fullmatch(edge["head"] or edge["link"]))
                rows.append(Row(line, _joined(edge["a"] or edge["u"], edge["b"] or edge["v"], edge["link"])))
            elif vertex := self.take(_VERTEX):
                if vertex[0] == "Null":
                    raise at(
                        line, "this is Mathematica's inner form of a graph; save EdgeList[graph] instead."
                    )
                rows.append(Row(line, [_label(vertex[0])]))
            else:
                break
        return rows

    def unexpected(self) -> Exception:
        rest = self.text[self.position :][:60].partition("\n")[0]
        found = quote(rest) if rest else "the end of the text"
        return at(self._line, f"expected an edge such as “1 <-> 2” or a closing brace, not {found}.")
