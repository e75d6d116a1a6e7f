"""Lists and dictionaries as pasted from Python, NumPy or a textbook. Nothing is evaluated."""

import math
import re
from typing import Any

from mkcs_core import limits
from mkcs_core.errors import TooLargeError
from mkcs_core.graphs.files.draft import CLEAR, SLIGHT, STRONG, Draft, at, quote
from mkcs_core.graphs.files.formats.json_values import add_value, key_of, located
from mkcs_core.graphs.files.tables.cells import SAMPLE_ROWS, TUPLE
from mkcs_core.graphs.files.tables.framing import is_printout
from mkcs_core.graphs.files.tables.layouts import read_table

_CLOSING = {"(": ")", "[": "]", "{": "}"}
_PREAMBLE = r"\#.*|from[ ][\w.]+[ ]import[ ].*|import[ ].*|>>>|(?:In[ ]|Out)\[\d+\]:"
_TOKEN = re.compile(
    rf"(?P<skip>[ \t]+|{_PREAMBLE}|\b(?:dtype|weight|device)[ ]?=[ ]?[\w.:'-]+)"
    r"""|(?:np|numpy)\.(?:u?int|float|str_)\d*\('?(?P<scalar>[^()'\n]*)'?\)
    |(?P<name>[A-Za-z_][\w.]*+(?:[ ]*=|(?=\()))
    |(?P<quoted>"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'|[“‘][^”’\n]*[”’])
    |(?P<word>[^\s()\[\]{},;:"'=][^\s()\[\]{},;:=]*)
    |(?P<mark>[\s\S])""",
    re.X | re.M,
)
_START = re.compile(rf"(?:\s|{_PREAMBLE})*+(?:[A-Za-z_][\w.]*+ *= *)?(?:[A-Za-z_][\w.]*+\(|[(\[{{])")
_DASHED_EDGES = re.compile(r"\s*+(?:\w+ *= *)?[\[{(]((?:\s*+\w++ ?[-–—]{1,2}>? ?\w++\s*+,?)++)[\]})]\s*+")
_VERTEX_LIST = re.compile(r"nodes?(_from)?$|vert(ices|ex)$|^v$", re.I)


class _Group(list[Any]):
    """The contents of one pair of brackets, and the variable or function that it follows."""

    def __init__(self, line: int, name: str = "", opening: str = "") -> None:
        super().__init__()
        self.line, self.name, self.opening = line, name, opening
        self.marks: list[tuple[str, int]] = []  # each of , ; : and how many items come before it


def is_bracketed(text: str) -> bool:
    if not _START.match(text[:5000]) or is_printout(text):
        return False
    # "(a),b" and "f(x),g(y)" are edges between names with brackets.
    rest = re.sub(r"\([^(),\n]*\)", "", text[:5000])
    return bool(re.search(r"[(\[{]", rest)) or not rest.strip(" ,;\n")


def read_bracketed(text: str, draft: Draft) -> None:
    if dashed := _DASHED_EDGES.fullmatch(text):
        draft.format = ""
        read_table("\n" * text.count("\n", 0, dashed.start(1)) + dashed[1], draft)
        return
    if (odds := _odds_of_tuple_vertices(text)) > -math.inf:
        question = f"Is {quote(re.findall(TUPLE, text[:5000])[0])} a vertex?"
        if draft.decide("tuples", question, "a vertex", "an edge", odds):
            draft.format = ""
            read_table(text, draft)
            return
    draft.drop_vertex_data(re.findall(r"add_node(?:s_from)?\(.{1,200}?\b(weight) ?=", text))
    edges: list[Any] = []
    groups = draft.once("brackets", lambda: _parse(text))
    for group in groups:
        if not isinstance(group, _Group):  # a dictionary, or the edges that were its keys
            edges += group if isinstance(group, list) else [group]
            continue
        value = _unwrap(group)
        if _VERTEX_LIST.search(group.name):
            for vertex in value:
                draft.vertex(key_of(vertex, group.line), group.line)
        elif isinstance(value, list) and any(isinstance(item, list | dict) for item in value[:1]):
            edges += [_unwrap(item) if isinstance(item, _Group) else item for item in value]
        elif isinstance(value, list) and len(value) > 3 and len(groups) == 1:
            raise at(group.line, f"expected an edge such as (1, 2), not a list of {len(value):,} values.")
        elif value:
            edges.append(value)
    if len(edges) == 1 and isinstance(edges[0], dict) and not isinstance(edges[0].get("source"), str):
        add_value(edges[0], draft)
    elif edges or not draft.index:
        add_value(edges, draft)


def _odds_of_tuple_vertices(text: str) -> float:
    """NetworkX writes "(0, 0) (0, 1)" for an edge of a grid, and people for two edges."""
    lines = [row.strip() for row in text[:5000].split("\n")[:SAMPLE_ROWS]]
    lines = [row for row in lines[: -1 if len(text) > 5000 else None] if row and row[0] != "#"]
    if not lines or not all(re.match(TUPLE, row) for row in lines):
        return -math.inf
    rests = [re.sub(TUPLE, "", row) for row in lines]
    if all(re.fullmatch(r": *[\d.]+,?", rest) for rest in rests):
        return -math.inf
    if "\n# GMT " in text[:5000] or any(rest.strip(" \t,;") for rest in rests):
        return math.inf  # weights or data follow
    tuples = [re.findall(TUPLE, row) for row in lines]
    widths = set(map(len, tuples))
    if widths == {1}:
        return -math.inf
    if any(row[-1] in ",;" for row in lines) or (len(lines) == 1 and widths != {2}):
        return -STRONG
    names = [name for row in tuples for name in row]
    if len(set(names)) < len(names):
        return CLEAR + SLIGHT
    typed = any(", " in rest for rest in rests) or ", " not in names[0]
    return -CLEAR - SLIGHT if typed else SLIGHT if widths == {2} and len(lines) > 1 else -SLIGHT


def _unwrap(group: _Group) -> Any:
    """The argument of calls such as `array(…)` and `EdgeView(…)`."""
    value: Any = group
    while isinstance(value, _Group) and value.opening == "(" and value.name and len(value) == 1:
        if not isinstance(value[0], list | dict):
            break
        value = value[0]
    return value


def _parse(text: str) -> _Group:
    stack, name, line = [_Group(1)], "", 1
    for found in _TOKEN.finditer(text):
        token, kind, inside = found[0], found.lastgroup, stack[-1]
        if token == "\n":
            line += 1
        elif kind == "name":
            name = name if _VERTEX_LIST.search(name) else token.rstrip(" =")
        elif token in _CLOSING:
            if len(stack) > limits.MAX_NESTING:
                raise at(line, f"brackets nest deeper than {limits.MAX_NESTING}.", TooLargeError)
            stack.append(_Group(line, name, token))
            name = ""
        elif token == _CLOSING.get(inside.opening):
            stack.pop()
            stack[-1].append(_close(inside))
        elif token in ",;:":
            inside.marks.append((token, len(inside)))
        elif token in ("...", "…"):
            raise at(line, "“...” stands for values that were left out when this was printed.")
        elif kind == "mark" or (kind != "skip" and len(stack) == 1):
            raise at(
                line, f"did not expect {quote(token)} here; a bracket or a quotation mark may be missing."
            )
        elif kind == "quoted":
            inside.append(_Quoted(_unescape(token[1:-1])))
        elif kind != "skip":
            inside.append(found["scalar"] or token)
    if len(stack) > 1:
        raise at(stack[-1].line, f"this {quote(stack[-1].opening)} is never closed.")
    return stack[0]


class _Quoted(str):
    """Text that was in quotation marks, and so is never joined to the next word."""


def _unescape(text: str) -> str:
    escape = r"\\(?:u([0-9a-fA-F]{4})|x([0-9a-fA-F]{2})|(.))"
    plain = re.sub(escape, lambda found: found[3] or chr(int(found[1] or found[2], 16)), text)
    return plain.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _close(group: _Group) -> Any:
    def cuts(mark: str) -> list[int]:
        return [place for found, place in group.marks if found == mark]

    def pieces(places: list[int]) -> list[list[Any]]:
        return [group[a:b] for a, b in zip([0, *places], [*places, len(group)], strict=True) if b > a]

    if len(group) == 2 and group.marks == [(",", 1)]:  # the usual edge
        return group
    if colons := cuts(":"):
        if colons != list(range(1, len(group), 2)) or len(group) % 2:
            raise at(group.line, "each key of this dictionary needs one value.")
        if all(isinstance(key, list) and len(key) == 2 for key in group[::2]) and isinstance(group[1], str):
            return [[*key, weight] for key, weight in zip(group[::2], group[1::2], strict=True)]
        values = (_unwrap(value) if isinstance(value, _Group) else value for value in group[1::2])
        return located(
            dict(zip((key_of(key, group.line) for key in group[::2]), values, strict=True)), group.line
        )
    if not group and group.opening == "{":
        return {}
    if any(type(item) is str for item in group):
        if semicolons := cuts(";"):  # MATLAB's rows, or a pair written (1; 2)
            group[:] = group if len(pieces(semicolons)) == len(group) else pieces(semicolons)
        elif 0 < len(commas := cuts(",")) < len(group) - 1 and all(type(item) is str for item in group):
            group[:] = [" ".join(piece) for piece in pieces(commas)]  # (New York, Boston)
    group.marks.clear()
    return group
