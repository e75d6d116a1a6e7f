"""Whether a table's first row is a header, and what its titles say about the columns."""

import math
import re
from itertools import combinations

from mkcs_core.graphs.files.draft import CLEAR, SLIGHT, STRONG, Draft, at, clean_label, quote
from mkcs_core.graphs.files.tables.cells import (
    NUMBER,
    SAMPLE_ROWS,
    ColumnNumbers,
    Row,
    column,
    counts_up,
    is_numeric,
)

FIRST_COLUMNS = 6
INDEX_TITLE = re.compile(r"|id|#|index|no\.?|nr|row|edge|edge.?id|x|unnamed: \d+|\.\.\.1", re.I)
NEIGHBOR_TITLE = re.compile(r"neighbou?r|adjacen|border|friends|links|connect|targets|nachbar|voisin", re.I)
VALUE_TITLE = re.compile(r"weights?|w|values?|val|data|freq\w*|count|cost|dist\w*|length|strength", re.I)

_END_TITLES = {
    "source": ("target", "destination", "dest", "sink", "cible"),
    "src": ("dst", "dest", "tgt", "trg"),
    "origin": ("destination", "dest"),
    "sender": ("receiver", "recipient"),
    "from": ("to",),
    "tail": ("head",),
    "parent": ("child",),
    "quelle": ("ziel",),
    "von": ("nach",),
    "origen": ("destino",),
    "u": ("v",),
    "i": ("j",),
    "start": ("end",),
}
_END_PAIRS = [(first, second) for first, seconds in _END_TITLES.items() for second in seconds]
_TWIN_MARKS = [*_END_PAIRS, ("1", "2"), ("0", "1"), ("a", "b"), ("x", "y"), ("first", "second")]
_TWIN_MARKS += [("left", "right"), ("one", "two"), ("row", "col"), ("row", "column"), ("ego", "alter")]
_FILLER = re.compile(r"[\W_]|(?:node|vertex|name|label|id)(?![a-z])|nodeid")
_TITLE_WORD = re.compile(r"[A-Z]?[a-z]+|[^\W\d_]+|\d+")
# What people call a column of vertices or of their neighbours, and hardly ever a vertex.
_COLUMN_WORD = re.compile(
    r"(?:node|vertex|vertices|name|label|id|neighbou?r|adjacent|border|link|edge|connection|contact|friend"
    r"|partner|follower|person|user|student|author|coauthor|actor|member|player|opponent|country|state"
    r"|region|city|station|airport|course|exam|conflict|gene|protein|item|source|target|weight"
    r"|teacher|pupil|employee|manager|team|character|town|room|task|word|with|code|first|second)s?"
)


def named_columns(rows: list[Row]) -> tuple[int, int] | None:
    """The two columns that the first row plainly names as an edge's ends."""
    cells = rows[0].cells[:50]
    titles = [cell[:100].lower() for cell in cells]
    names = [_FILLER.sub("", title) for title in titles]
    found = [
        (a, b, first, second)
        for first, second in _END_PAIRS
        if first in names and second in names
        for a in range(len(names))
        for b in range(len(names))
        if (names[a], names[b]) == (first, second)
    ]
    if not found:
        return None
    body = [row for row in rows[1:SAMPLE_ROWS] if row.cells != rows[0].cells]
    below = {cell for row in body for cell in row.cells[:FIRST_COLUMNS]}

    def mismatch(pair: tuple[int, int, str, str]) -> tuple[bool, int, int]:
        """“Source Label” belongs with “Target Label”. Of ids and labels, ids may tell more vertices apart."""
        a, b, first, second = pair
        rests = {re.sub(rf"{word}|[\W_]", "", titles[i]) for i, word in ((a, first), (b, second))}
        return len(rests) > 1, list(_END_TITLES).index(first), -len({*column(body, a), *column(body, b)})

    for a, b, first, _ in sorted(found, key=lambda pair: (*mismatch(pair), pair[:2])):
        among_letters = (
            len(rows) == 1 or len(cells) > 8 or any(len(cell) == 1 and cell.isalpha() for cell in below)
        )
        if not (len(first) == 1 and among_letters) and not below.intersection((cells[a], cells[b])):
            return a, b
        if len(first) > 1 and (a, b) == (0, 1) and not below.issuperset(cells[:2]):
            return a, b
    return None


def twin_columns(header: list[str]) -> list[tuple[int, int]]:
    """Columns whose titles differ in one telling word, as “City A” and “City B”, or “V1” and “V2”."""
    words = [[word.lower() for word in _TITLE_WORD.findall(cell[:100])] for cell in header[:50]]
    twins: list[tuple[int, int]] = []
    for a, b in combinations(range(len(words)), 2):
        if len(words[a]) == len(words[b]):
            differing = [pair for pair in zip(words[a], words[b], strict=True) if pair[0] != pair[1]]
            if len(differing) == 1 and differing[0] in _TWIN_MARKS and not any(a in pair for pair in twins):
                twins.append((a, b))
    return twins


def split_header(rows: list[Row], draft: Draft, odds: float) -> tuple[list[str], list[Row]]:
    """The header, which is empty if there is none, and the rows below it."""
    line, header = rows[0]
    shown = quote(", ".join(header))
    if not draft.decide(
        "header", f"Is line {line or 1}, {shown}, a header?", "a header", "part of the graph", odds
    ):
        return [], rows
    draft.note(f"Line {line or 1}, {shown}, was read as a header.")
    # Files that were joined repeat their header, but "0,1" may come again as an edge.
    body = rows[1:] if is_numeric(header) else [row for row in rows[1:] if row.cells != header]
    if not body:
        raise at(line, "there are no edges below this header.")
    return header, body


def header_odds(rows: list[Row]) -> float:
    """The points in favour of a header. One that names nothing found below may be an edge of its own."""
    first, sample = rows[0].cells, rows[1:SAMPLE_ROWS]
    if named_columns(rows):
        return STRONG
    if not sample or len(first) < 2:
        return 2 * CLEAR if _familiar_titles(first[:2]) == 2 and first[0].isalpha() else -math.inf
    if not first[0]:  # above a column of row numbers
        return STRONG if len(first) > 2 or counts_up(column(sample, 0)) else -SLIGHT
    if first[0].isdigit() and not NUMBER.fullmatch(first[1]) and is_numeric(column(sample, 0)):
        return -math.inf
    shift = int(is_one_short(first, sample))
    columns = [column(sample, i + shift) for i in range(min(len(first), FIRST_COLUMNS))]
    if is_numeric(first[:2]):
        return _odds_of_numbers(first, columns, is_short=bool(shift))
    words_over_numbers = sum(
        bool(cell) and not NUMBER.fullmatch(cell) and is_numeric(cells)
        for cell, cells in zip(first, columns, strict=False)
    )
    titles = {clean_label(cell).casefold() for cell in first[:2]}
    ends = 3 if counts_up(column(sample, 0)) and not is_numeric(first[2:3]) else 2
    if any(clean_label(cell).casefold() in titles for row in rows[1:] for cell in row.cells[:ends]):
        return SLIGHT if words_over_numbers else -math.inf
    if words_over_numbers > 1 and len(sample) > 1:
        return STRONG
    below = {cell for cells in columns[:2] for cell in cells if cell}
    stems = [stem for a, _ in twin_columns(first) if (stem := first[a][:-1].casefold())[:1].isalpha()]
    twins = any(not any(name.casefold().startswith(stem) for name in below) for stem in stems)
    familiar = _familiar_titles(first[:2]) * (not any(_familiar_titles([name]) for name in below))
    styled = (all(cell.istitle() for cell in first[:2]) and all(map(str.islower, below))) or (
        all(len(cell) > 2 and cell.isalpha() for cell in first[:2]) and all(len(name) == 1 for name in below)
    )
    evidence = 2 * words_over_numbers + 2 * twins + 2 * familiar + styled + shift
    return SLIGHT * evidence or -SLIGHT


def is_one_short(header: list[str], rows: list[Row]) -> bool:
    """Whether the rows may start with names that have no title, as R and pandas print them."""
    firsts = column(rows[:SAMPLE_ROWS], 0)
    return len(set(firsts)) == len(firsts) and all(
        len(row.cells) == len(header) + 1 for row in rows[:SAMPLE_ROWS]
    )


def _odds_of_numbers(first: list[str], columns: list[list[str]], *, is_short: bool) -> float:
    """pandas numbers the columns that have no names, and people count the vertices above their edges."""
    numbered = counts_up(first) and first[0] == "0"
    if not any(NUMBER.fullmatch(cell) for cells in columns[:2] for cell in cells):
        return STRONG if numbered else SLIGHT
    if numbered and is_short:
        return CLEAR
    if numbered and not all(map(is_numeric, columns[:2])):
        return SLIGHT
    # Nothing can tell pandas' "0,1" from the edge between 0 and 1.
    return -2 * SLIGHT if numbered and isinstance(first, ColumnNumbers) else -math.inf


def _familiar_titles(cells: list[str]) -> int:
    """How many are made of such words alone. “City” is, and “Iowa City” is not."""
    titles = [[word.lower() for word in _TITLE_WORD.findall(cell[:100]) if len(word) > 2] for cell in cells]
    return sum(bool(words) and all(map(_COLUMN_WORD.fullmatch, words)) for words in titles)
