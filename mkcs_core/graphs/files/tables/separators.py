"""Find what separates the cells of a text."""

import re

from mkcs_core.graphs.files.draft import CLEAR, SLIGHT
from mkcs_core.graphs.files.tables.cells import LIST, NUMBER, QUOTED, SAMPLE_ROWS, TUPLE
from mkcs_core.graphs.files.tables.dashes import ARROW, items_of, names_along

DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|"}
SEPARATORS = {name: f"{name}s" for name in (*DELIMITERS, "space", "colon")} | {"dash": "dashes"}

_SAMPLE_WIDTH = 500


def separator_doubts(texts: list[str]) -> dict[str, float]:
    """The separators that fit these lines, each with the doubt about it."""
    grouped = rf"{QUOTED}|\{{.*\}}|(?<![^\s,;|]){TUPLE}|(?<=[\w ] ){LIST}"
    bare = [re.sub(grouped, "x", text[:_SAMPLE_WIDTH]).strip(" ") for text in texts[:SAMPLE_ROWS]]
    sample = [text for text in bare if re.search(r"\w[\W_]+\w", text)] or bare
    if not sample:
        return {"space": 0}
    listing = r"^[^:,;\t]+:(\s|$)|^\w+:\w+([, ]+\w+)*;?$"
    if max(_share(sample, listing), _share(bare, listing)) > 0.7 and not _share(sample, ":.*:|[-–→].*:"):
        return {"colon": 0}
    delimiters = _delimiter_doubts(sample)
    delimiter = next(iter(delimiters))
    if _dashed_share(sample) < 0.5 or _share(sample, r"^-\d"):
        return delimiters
    if delimiter == "space" and _share(sample, ARROW.pattern) > 0.5:
        return {"dash": 0}
    # "a-b, b-c" holds two edges, but "Jean-Luc, Anne-Marie" holds one.
    in_columns = [re.split(r" *[,;\t|] *" if delimiter != "space" else " +", text)[:2] for text in sample]
    dashed = [names_along(item) for text in sample for item in items_of(text)]
    if _share(sample, r"\S[ ,;\t|]+\S") < 0.7 or (len(sample) == 1 and len(dashed) > 2):
        return {"dash": 0}
    short = all(len(name) == 1 or NUMBER.fullmatch(name.split(" ")[0]) for names in dashed for name in names)
    if short:
        return {"dash": 0, delimiter: SLIGHT}
    columns_recur, dashes_recur = _recurrence(in_columns), _recurrence(dashed)
    prefixed = all(re.fullmatch(r"\D+-\d+", cell) for cells in in_columns for cell in cells)
    if prefixed or columns_recur > dashes_recur or (delimiter != "space" and columns_recur > 0):
        return {delimiter: 0, "dash": SLIGHT}
    return {"dash": 0, delimiter: SLIGHT}


def _share(sample: list[str], pattern: str) -> float:
    return sum(bool(re.search(pattern, text)) for text in sample) / len(sample)


def _delimiter_doubts(sample: list[str]) -> dict[str, float]:
    shares = {
        name: _share(sample, rf"[^\s{mark}] *\{mark}[ {mark}]*[^\s{mark}]|^\{mark}")
        for name, mark in DELIMITERS.items()
    }
    # Beside tabs or semicolons, a comma is a decimal mark or part of a name.
    best = max(shares, key=lambda name: shares[name] + 0.3 * (name != "comma" and shares[name] > 0.5))
    decimal_commas = _share(sample, r"^[^\s,]+ +[^\s,]+ +-?\d+(,\d+)?$|^(-?\d+(,\d+)? +){2,}-?[\d,]+$") > 0.7
    if shares[best] < 0.34:
        return {"space": 0}
    if best == "comma" and decimal_commas:
        return {"space": 0, "comma": 2 * SLIGHT}
    # Another mark that is on more lines still may be the real one, as in "a,b;c" or "a b,c".
    shares["space"] = _share(sample, r"^[^\s,;|]+ +[^\s,;|]+$")
    others = {name: share for name, share in shares.items() if name != best and share >= shares[best]}
    return {best: 0} | {name: SLIGHT if share > shares[best] else CLEAR for name, share in others.items()}


def _dashed_share(sample: list[str]) -> float:
    """The share of lines that hold only dashed edges, perhaps with a weight or more heads of an arrow."""

    def is_dashed(text: str) -> bool:
        first, *rest = items_of(text) or [""]
        if len(names_along(first)) == 1:
            return False
        weighted = len(rest) == 1 and NUMBER.fullmatch(rest[0]) and first[0] != "-"
        return bool(weighted or re.search("->|→", first)) or all(len(names_along(item)) > 1 for item in rest)

    return sum(map(is_dashed, sample)) / len(sample)


def _recurrence(rows: list[list[str]]) -> float:
    """The share of names that were seen before. Split at the right place, a graph's names come back."""
    names = [name for row in rows for name in row]
    return 1 - len(set(names)) / max(1, len(names))
