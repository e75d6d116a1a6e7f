"""Edges typed with dashes or arrows: "1-2, 2-3", "a - b - c" or "a -> b, c"."""

import re

from mkcs_core.graphs.files.draft import SLIGHT, Draft, at, quote
from mkcs_core.graphs.files.tables.cells import NUMBER, QUOTED, TUPLE, Lines, Row, unquote

ARROW = re.compile(r"<?-{2,3}>?|<?->|<-|<?=>|[—→←↔⟶]| [-–−] ")
_ONE_WAY = re.compile(r"[-=]>|<-|[→←⟶]")
_HYPHEN = re.compile(r"(?<=\S)(?<!\d[eE])[-–−] ?|(?<=\s)[-–−]$")
_SHORT_NAME = r"(?:\d++|\w)"
_SHORT_PATH = re.compile(rf"{_SHORT_NAME}(?: ?[-–—−>→]++ ?{_SHORT_NAME})++")
_PLAIN_EDGE = re.compile(r"(\w++) ?--? ?(\w++)")  # the usual line, ten times as fast
_MARKED_WEIGHT = re.compile(r"(.*\S)\s?(?::\s*-?[\d.]+|\(-?[\d.]+\))")
_BARE_WEIGHT = re.compile(r"(\S+)\s+-?[\d.]+")


def items_of(text: str) -> list[str]:
    """The edges or paths on one line."""
    items = [item.strip() for item in re.findall(rf"(?:{QUOTED}|{TUPLE}|[^,;\t])++", text) if item.strip()]
    if len(items) == 1 and " " in items[0]:
        if all(re.search(r"\w[-–—−>→]+\w", word) for word in items[0].split()):
            return items[0].split()
        if all(not between.strip() for between in _SHORT_PATH.split(items[0])):
            return _SHORT_PATH.findall(items[0])
    return items


def names_along(item: str) -> list[str]:
    """The names in "a - b - c". A bare hyphen separates only where nothing clearer does."""
    masked = re.sub(QUOTED, lambda found: "x" * len(found[0]), item) if '"' in item else item
    plain = _SHORT_PATH.fullmatch(item) and re.finditer(r"[-–—−>→]+", item)
    links = list(plain or ARROW.finditer(masked)) or list(_HYPHEN.finditer(masked))
    starts, ends = [0, *(link.end() for link in links)], [*(link.start() for link in links), len(item)]
    return [item[start:end].strip() for start, end in zip(starts, ends, strict=True)]


def dashed_rows(lines: Lines, draft: Draft) -> list[Row]:
    rows = []
    for line, text in lines:
        if plain := _PLAIN_EDGE.fullmatch(text):
            rows.append(Row(line, list(plain.groups())))
            continue
        one_way = bool(_ONE_WAY.search(re.sub("<[-=]+>", "", text)))
        draft.directed |= one_way
        items = items_of(text)
        paths = [names_along(item) for item in items]
        if all(len(names) == 1 for names in paths):  # a title, a lone vertex, or an edge with a comma
            rows.append(Row(line, list(map(unquote, items))))
            continue
        if one_way and len(paths[0]) == 2 and all(len(names) == 1 for names in paths[1:]):
            paths[1:] = [[paths[0][0], *names] for names in paths[1:]]
        elif len(paths) == 2 and NUMBER.fullmatch(items[1]):
            draft.weighted = True
            del paths[1], items[1]
        for item, names in zip(items, paths, strict=True):
            if not all(names):
                raise at(line, f"the edge {quote(item)} lacks one of its ends.")
            names = list(map(unquote, _without_weight(names, draft)))
            rows += [Row(line, names[i : i + 2]) for i in range(max(1, len(names) - 1))]
    return rows


def _without_weight(names: list[str], draft: Draft) -> list[str]:
    """In "a - b 5" the 5 is a weight, but in "Hall - Room 5" it is part of a name."""
    if len(names) != 2:
        return names
    found = _MARKED_WEIGHT.fullmatch(names[1])
    if not found and (bare := _BARE_WEIGHT.fullmatch(names[1])) and " " not in names[0]:
        odds = SLIGHT if bare[1].isdigit() or len(bare[1]) <= 2 else -SLIGHT
        question = f"Is the number in {quote(names[1])} a weight?"
        found = bare if draft.decide("weights", question, "a weight", "part of the name", odds) else None
    draft.weighted |= bool(found)
    return [names[0], found[1]] if found else names
