"""From the names in a table's rows to vertices and edges."""

import re
from collections import Counter, defaultdict

from mkcs_core import limits
from mkcs_core.csv_text import unguard_cell
from mkcs_core.graphs.files.draft import NOTHING, SLIGHT, Draft, at, clean_label, quote, some
from mkcs_core.graphs.files.tables.cells import NUMBER, TUPLE, Row, number_in
from mkcs_core.graphs.files.tables.suspicion import examine

_INTEGER = re.compile(r"-?[0-9]{1,18}")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]000")
_ANY_SEPARATOR = re.compile(r" ?(?:[,;\t]|-+>?|[–—→]) ?| +")
_MISSING = (
    "NA",
    "<NA>",
    "N/A",
    "#N/A",
    "NaN",
    "nan",
    "NULL",
    "null",
    "None",
    "-",
    "#REF!",
    "#DIV/0!",
    "#VALUE!",
)


def settle_lone_names(rows: list[Row], draft: Draft, *, has_header: bool) -> list[Row]:
    """A row with one name is a vertex without edges, unless it is an edge in another style or stray text."""
    ends = Counter(cell for row in rows if len(row.cells) == 2 for cell in row.cells)
    if not (ends or has_header or draft.index or "format" in draft.answers):
        shown = quote(" ".join(rows[0].cells))
        raise at(rows[0].line, f"found no edges in {shown}; write one a line, such as “a, b” or “1 - 2”.")
    numeric = sum(count for cell, count in ends.items() if NUMBER.fullmatch(cell)) > 0.8 * ends.total()
    spaced_names = any(" " in cell for cell in ends) and ends.total() > len(rows)
    settled: list[Row] = []
    lone = []
    for line, cells in _without_missing(rows, ends, numeric, draft):
        if len(cells) == 1 and cells[0] not in ends and ends and not re.fullmatch(TUPLE, cells[0]):
            parts = _ANY_SEPARATOR.split(cells[0])
            known = sum(part in ends or (numeric and part.isdigit()) for part in parts)
            if len(parts) == 2 and all(parts) and known >= (2 if numeric or spaced_names else 1):
                draft.note("Some lines use another separator than the rest; they were read as edges too.")
                cells = parts
            elif not NUMBER.fullmatch(cells[0]) and (numeric or (len(parts) > 2 and not spaced_names)):
                if not has_header:
                    raise at(line, f"{quote(cells[0])} is neither an edge nor a vertex like the others.")
                if settled and line == rows[-1].line:
                    draft.note(f"Skipped line {line}, {quote(cells[0])}, as a footnote.")
                    continue
        if len(cells) == 1:
            lone.append(Row(line, cells))
        settled.append(Row(line, cells))
    if lone:
        where = f"Line {lone[0].line} names" if len(lone) == 1 else f"{len(lone):,} lines name"
        stray = sum(row.cells[0] not in ends for row in lone)
        say = draft.warn if 2 * stray > len(rows) and not draft.titled else draft.note
        say(f"{where} one vertex and no edge: {some(row.cells[0] for row in lone)}.")
    if numeric and (odd := [cell for cell in ends if not NUMBER.fullmatch(cell) and cell not in _MISSING]):
        draft.warn(f"Most vertices are numbers, but not {some(odd)}.")
    return settled


def _without_missing(rows: list[Row], ends: Counter[str], numeric: bool, draft: Draft) -> list[Row]:
    missing = [cell for cell in _MISSING if cell in ends]
    draft.heeded.add("missing")
    odds = -SLIGHT if missing == ["NA"] and not numeric else SLIGHT  # NA is also Namibia
    question = f"Is {some(missing)} a missing value?"
    if missing and draft.decide("missing", question, "a missing value", "a vertex's name", odds):
        return [Row(line, [cell for cell in cells if cell not in missing]) for line, cells in rows]
    return rows


def add_named_rows(rows: list[Row], draft: Draft) -> None:
    """Join the first name of each row to the others. Numbers go in order, other names as they come."""
    examine(rows, draft)
    draft.heeded.add("merge")
    spellings = Counter(cell for row in rows for cell in row.cells)
    if len(spellings) > 4 * limits.MAX_VERTICES:  # no merging will help, so go straight to the line at fault
        label = {cell: cell for cell in spellings}
    else:
        label = _merged(
            _without_decimals({cell: clean_label(unguard_cell(cell)) for cell in spellings}, draft),
            spellings,
            draft,
        )
    names = list(dict.fromkeys(label.values()))
    if len(names) <= limits.MAX_VERTICES and all(map(_INTEGER.fullmatch, names)):
        for name in sorted(names, key=int):
            draft.vertex(name)
    for line, cells in rows:
        for cell in cells[:1]:
            draft.vertex(label[cell], line)
        for cell in cells[1:]:
            draft.edge(label[cells[0]], label[cell], line)
    if not draft.index:
        raise at(rows[0].line if rows else None, NOTHING.lower())


def _without_decimals(label: dict[str, str], draft: Draft) -> dict[str, str]:
    """NumPy and pandas write the vertex 3 as 3.0."""
    if not all(map(NUMBER.fullmatch, label.values())) or any(map(_THOUSANDS.fullmatch, label.values())):
        return label
    values = {cell: number_in(name) for cell, name in label.items() if re.search(r"[.,]|[eE]\+", name)}
    if not values or not all(value.is_integer() and abs(value) < 1e15 for value in values.values()):
        return label
    draft.note(f"Whole numbers such as {quote(next(iter(values)))} were read without their decimals.")
    return label | {cell: str(int(value)) for cell, value in values.items()}


def _merged(label: dict[str, str], spellings: Counter[str], draft: Draft) -> dict[str, str]:
    """Ann and ANN are most likely one person, but a and A may well be two vertices."""
    alike: dict[str, list[str]] = defaultdict(list)
    for name in dict.fromkeys(label[cell] for cell, _ in spellings.most_common()):
        alike[name.lstrip("0") if name.isdigit() else name.casefold()].append(name)
    groups = [names for names in alike.values() if len(names) > 1]
    if not groups:
        return label
    question = f"Are {quote(groups[0][0])} and {quote(groups[0][1])} the same vertex?"
    likely = all(len(names[0]) > 2 and not names[0].isdigit() for names in groups)
    same = "one vertex, whatever the case or leading zeros"
    if not draft.decide("merge", question, same, "different vertices", SLIGHT if likely else -SLIGHT):
        return label
    commonest = {name: names[0] for names in groups for name in names}
    return {cell: commonest.get(name, name) for cell, name in label.items()}
