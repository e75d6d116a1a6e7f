"""A table with an edge in each row: find its header, and the two columns that hold the ends."""

import re
from collections import defaultdict
from itertools import combinations

from mkcs_core.graphs.files.draft import Draft, at, quote, some
from mkcs_core.graphs.files.tables.cells import NUMBER, Row, counts_up
from mkcs_core.graphs.files.tables.edge_names import add_named_rows, settle_lone_names
from mkcs_core.wording import counted

_COLUMN_NAMES = {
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
_COLUMN_PAIRS = [(first, second) for first, seconds in _COLUMN_NAMES.items() for second in seconds]
_FILLER = re.compile(r"[\W_]|(?:node|vertex|name|label|id)(?![a-z])|nodeid")
_FIRST_OF_TWO = re.compile(r"(.*[^\W\d_])[ _.-]?(?:1|(?<![^\W\d_])a)")  # "node1", "City A"
_INDEX_TITLES = ("", "id", "#", "index", "no", "edge")
_FIRST_COLUMNS = 6


def named_columns(rows: list[Row]) -> tuple[int, int] | None:
    """The two columns that the first row plainly names as an edge's ends."""
    cells = rows[0].cells[:50]
    names = [_FILLER.sub("", cell[:100].lower()) for cell in cells]
    for first, second in _COLUMN_PAIRS:
        if first in names and second in names:
            a, b = names.index(first), names.index(second)
            below = {
                cell for row in rows[1:] if row.cells != rows[0].cells for cell in row.cells[:_FIRST_COLUMNS]
            }
            among_letters = len(rows) == 1 or any(len(cell) == 1 and cell.isalpha() for cell in below)
            if not (len(first) == 1 and among_letters) and not below.intersection((cells[a], cells[b])):
                return a, b
            if len(first) > 1 and (a, b) == (0, 1) and not below.issuperset(cells[:2]):
                return a, b
    return None


def read_edge_rows(rows: list[Row], draft: Draft) -> None:
    columns = None if draft.answers.get("header") == "no" else named_columns(rows)
    header: list[str] = []
    if columns or _has_header(rows, draft):
        line, header = rows[0]
        draft.note(f"Line {line or 1}, {quote(', '.join(header))}, was read as a header.")
        rows = [row for row in rows[1:] if row.cells != header]
        if not rows:
            raise at(line, "there are no edges below this header.")
    elif (draft.spaced or len(rows) == 1) and "columns" not in draft.answers:
        _refuse_loose_words(rows)
    if not columns or "columns" in draft.answers:
        columns = _choose_columns(rows, header, draft)
    _report_other_columns(rows, header, columns, draft)
    pairs = [Row(line, [cells[i] for i in columns if i < len(cells) and cells[i]]) for line, cells in rows]
    add_named_rows(settle_lone_names(pairs, draft, has_header=bool(header)), draft)


def _has_header(rows: list[Row], draft: Draft) -> bool:
    """A first row that names nothing found below is a header, or else an edge of its own."""
    first, rest = rows[0].cells, rows[1:]
    likely = False
    if "header" not in draft.answers:
        if not rest or len(first) < 2:
            return False
        if not first[0] and len(first) > 2:  # above a column of row numbers
            return True
        below = {cell.casefold() for row in rest for cell in row.cells[:2]}
        if any(cell.casefold() in below for cell in first[:2]) or all(map(NUMBER.fullmatch, first[:2])):
            return False
        words_over_numbers = sum(
            not NUMBER.fullmatch(cell) and _is_numeric(_column(rest[:200], i))
            for i, cell in enumerate(first[:_FIRST_COLUMNS])
        )
        if words_over_numbers > 1 and len(rest) > 1:
            return True
        likely = words_over_numbers > 0 or _are_twin_titles(first, below)
    question = f"Is line {rows[0].line or 1}, {quote(', '.join(first))}, a header?"
    options = {"yes": "a header", "no": "an edge"}
    return draft.choose("header", question, options, "yes" if likely else "no") == "yes"


def _are_twin_titles(cells: list[str], below: set[str]) -> bool:
    titles = [cell[:100].casefold() for cell in cells[:_FIRST_COLUMNS]]
    stems = [found[1] for found in map(_FIRST_OF_TWO.fullmatch, titles) if found]
    return any(
        sum(title.startswith(stem) for title in titles) > 1
        and not any(name.startswith(stem) for name in below)
        for stem in stems
    )


def _column(rows: list[Row], i: int) -> list[str]:
    return [row.cells[i] if i < len(row.cells) else "" for row in rows]


def _is_numeric(column: list[str]) -> bool:
    return any(column) and all(map(NUMBER.fullmatch, filter(None, set(column))))


def _refuse_loose_words(rows: list[Row]) -> None:
    """Between spaces, "New York Boston" cannot be told apart. One word more on every line is a column."""
    regular = len({len(row.cells) for row in rows}) == 1
    for line, cells in rows:
        words = [cell for cell in cells[2:] if not NUMBER.fullmatch(cell) and not cell.startswith("{")]
        if len(words) > regular:
            cause = f"{quote(' '.join(cells))} has {len(cells)} words, and an edge has two."
            raise at(line, f"{cause} Put a comma between names that hold spaces.")


def _choose_columns(rows: list[Row], header: list[str], draft: Draft) -> tuple[int, int]:
    width = min(max(2, *(len(row.cells) for row in rows)), _FIRST_COLUMNS)
    columns = [_column(rows, i) for i in range(width)]
    full = [i for i in range(width) if 2 * columns[i].count("") < len(rows) and columns[i][0][:1] != "{"]
    likely = (full[0], full[1]) if len(full) > 1 else (0, 1)
    texts = [i for i in full if not _is_numeric(columns[i])]
    numbered = len(full) > 2 and counts_up(columns[0])
    only_weights_follow = not numbered and texts in ([], list(likely))
    if (len(full) < 3 or only_weights_follow) and "columns" not in draft.answers:
        return likely

    sharing = [(a, b) for a, b in combinations(texts, 2) if set(columns[a]) & set(columns[b]) - {""}]
    if sharing or len(texts) == 2:
        likely = sharing[0] if sharing else (texts[0], texts[1])
    elif numbered and (texts or (header and header[0].lower() in _INDEX_TITLES)):
        likely = (full[1], full[2])
    titles = [
        quote(header[i]) if header[i : i + 1] not in ([], [""]) else f"column {i + 1}" for i in range(width)
    ]
    pairs = {f"{a + 1},{b + 1}": (a, b) for a, b in combinations(range(width), 2)}
    options = {key: f"{titles[a]} and {titles[b]}" for key, (a, b) in pairs.items()}
    default = f"{likely[0] + 1},{likely[1] + 1}"
    return pairs[draft.choose("columns", "Which columns hold an edge's ends?", options, default)]


def _report_other_columns(rows: list[Row], header: list[str], ends: tuple[int, int], draft: Draft) -> None:
    others: dict[int, set[str]] = defaultdict(set)
    for row in rows:
        for i, cell in enumerate(row.cells):
            if i not in ends and cell not in ("", "{}"):
                others[i].add(cell)
    ignored = []
    for i, cells in sorted(others.items()):
        title = header[i] if i < len(header) else ""
        like_weights = i == max(ends) + 1 and all(
            NUMBER.fullmatch(cell) or "weight" in cell for cell in cells
        )
        if "weight" in title.lower() or (like_weights and not title):
            draft.weighted = True
            if any(NUMBER.fullmatch(cell) and not re.search("[1-9]", cell) for cell in cells):
                draft.note("Edges of weight 0 were kept.")
        else:
            ignored.append(title or f"column {i + 1}")
            draft.directed |= "directed" in map(str.lower, cells)
    if ignored:
        draft.note(f"Ignored {counted(len(ignored), 'other column')}: {some(ignored)}.")
