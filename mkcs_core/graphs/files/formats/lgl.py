"""The LGL format, as igraph saves it: "# vertex", then a line for each neighbour, perhaps with a weight."""

import re

from mkcs_core.graphs.files.draft import SLIGHT, Draft, at, quote
from mkcs_core.graphs.files.tables.cells import NUMBER, Row
from mkcs_core.graphs.files.tables.edge_names import add_named_rows
from mkcs_core.graphs.files.tables.layouts import read_table

_PLAIN = re.compile(r"(?:(?:# \S++|[^\s#,;|>-]++)?(?:\n|\Z))++")
_WEIGHTED = re.compile(rf"(?:(?:# \S++|[^\s#,;]++ {NUMBER.pattern})?(?:\n|\Z))++")


def is_lgl(text: str) -> bool:
    """Every # line names one vertex. With weights, some must also come between the other lines."""
    if not re.match(r"# \S+\n", text) or not re.search(r"^[^#\n]", text, re.M):
        return False
    if _PLAIN.fullmatch(text):
        return not re.fullmatch(r"(?:#.*\n)++(?:[01]{3,}+\s*+){3,}", text)  # a matrix without separators
    return bool(_WEIGHTED.fullmatch(text) and re.search(r"^[^#\n].*\n# ", text, re.M) and _recurs(text))


def _recurs(text: str) -> bool:
    heads = set(re.findall(r"^# (\S+)", text[:5000], re.M))
    return all(map(str.isdigit, heads)) or not heads.isdisjoint(re.findall(r"^([^#\s]+) ", text[:5000], re.M))


def read_lgl(text: str, draft: Draft) -> None:
    if draft.suffix != ".lgl" and _WEIGHTED.fullmatch(text):  # or else edges between comments
        question = f"Is {quote(text.splitlines()[0])} a comment?"
        odds = SLIGHT if re.match(r"# \d+\n", text) else -SLIGHT
        if draft.decide("comments", question, "a comment", "a vertex above its neighbours", odds):
            draft.format = ""
            read_table(text, draft)
            return
    rows: list[Row] = []
    for line, content in enumerate(text.split("\n"), 1):
        words = content.split()
        if words[:1] == ["#"] and len(words) == 2:
            rows.append(Row(line, words[1:]))
        elif words and (
            not rows or words[0] == "#" or words[2:] or not all(map(NUMBER.fullmatch, words[1:]))
        ):
            raise at(line, f"LGL expects “# vertex” or one neighbour, not {quote(content)}.")
        elif words:
            rows[-1].cells.append(words[0])
            draft.weighted |= len(words) > 1
    add_named_rows(rows, draft)
