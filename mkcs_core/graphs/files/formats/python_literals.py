"""Lists and dictionaries as pasted from Python, NumPy or a textbook. Nothing is evaluated."""

import re
from typing import Any

from mkcs_core import limits
from mkcs_core.errors import TooLargeError
from mkcs_core.graphs.files.draft import Draft, at, quote
from mkcs_core.graphs.files.formats.json_values import add_value, key_of

_CLOSING = {"(": ")", "[": "]", "{": "}"}
_PREAMBLE = r"\#.*|from[ ][\w.]+[ ]import[ ].*|import[ ].*|>>>|(?:In[ ]|Out)\[\d+\]:"
_TOKEN = re.compile(
    rf"(?P<skip>[ \t]+|{_PREAMBLE}|\b(?:dtype|weight)[ ]?=[ ]?[\w.-]+)"
    r"""|(?:np|numpy)\.(?:u?int|float|str_)\d*\('?(?P<scalar>[^()'\n]*)'?\)
    |(?P<name>[A-Za-z_][\w.]*+(?:[ ]*=|(?=\()))
    |(?P<quoted>"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'|[“‘][^”’\n]*[”’])
    |(?P<word>[^\s()\[\]{},;:"'=][^\s()\[\]{},;:=]*)
    |(?P<mark>[\s\S])""",
    re.X | re.M,
)
_START = re.compile(rf"(?:\s|{_PREAMBLE})*+(?:[A-Za-z_][\w.]*+ *= *)?(?:[A-Za-z_][\w.]*+\(|[(\[{{])")
_VERTEX_LIST = re.compile(r"nodes?(_from)?$|vert(ices|ex)$|^v$", re.I)


class _Group(list[Any]):
    """The contents of one pair of brackets, and the variable or function that it follows."""

    def __init__(self, line: int, name: str = "", opening: str = "") -> None:
        super().__init__()
        self.line, self.name, self.opening = line, name, opening
        self.marks: list[tuple[str, int]] = []  # each of , ; : and how many items come before it


def is_bracketed(text: str) -> bool:
    if not _START.match(text[:5000]):
        return False
    # "(a),b" and "f(x),g(y)" are edges between names with brackets.
    rest = re.sub(r"\([^(),\n]*\)", "", text[:5000])
    return bool(re.search(r"[(\[{]", rest)) or not rest.strip(" ,;\n")


def read_bracketed(text: str, draft: Draft) -> None:
    edges: list[Any] = []
    groups = _parse(text)
    for group in groups:
        if not isinstance(group, _Group):  # a dictionary, or the edges that were its keys
            edges += group if isinstance(group, list) else [group]
            continue
        value = _unwrap(group)
        if _VERTEX_LIST.search(group.name):
            for vertex in value:
                draft.vertex(key_of(vertex), group.line)
        elif isinstance(value, list) and any(isinstance(item, list | dict) for item in value[:1]):
            edges += value
        elif isinstance(value, list) and len(value) > 3 and len(groups) == 1:
            raise at(group.line, f"expected an edge such as (1, 2), not a list of {len(value):,} values.")
        elif value:
            edges.append(value)
    if len(edges) == 1 and isinstance(edges[0], dict) and "source" not in edges[0]:
        add_value(edges[0], draft)
    elif edges or not draft.index:
        add_value(edges, draft)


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
        return dict(zip(map(key_of, group[::2]), values, strict=True))
    if not group and group.opening == "{":
        return {}
    if any(type(item) is str for item in group):
        if semicolons := cuts(";"):  # MATLAB's rows, or a pair written (1; 2)
            group[:] = group if len(pieces(semicolons)) == len(group) else pieces(semicolons)
        elif 0 < len(commas := cuts(",")) < len(group) - 1 and all(type(item) is str for item in group):
            group[:] = [" ".join(piece) for piece in pieces(commas)]  # (New York, Boston)
    group.marks.clear()
    return group
