"""Rows that each hold an edge, or a vertex and its neighbours."""

import re
from collections import Counter, defaultdict
from itertools import combinations

from mkcs_core import limits
from mkcs_core.csv_text import unguard_cell
from mkcs_core.errors import InputError
from mkcs_core.graphs.files.draft import INTEGER, Draft, at, clean_label, counted, quote, some
from mkcs_core.graphs.files.rows import NUMBER, Row

_PAIRS = (
    "source target, from to, src dst, src dest, src tgt, src trg, source destination, source dest, source sink, "
    "origin destination, origin dest, tail head, parent child, sender receiver, sender recipient, start end, "
    "quelle ziel, von nach, origen destino, source cible, u v, i j"
)
_COLUMN_NAMES = [tuple(pair.split()) for pair in _PAIRS.split(", ")]
_FILLER = re.compile(r"[\W_]|(?:node|vertex|name|label|id)(?![a-z])|nodeid")
_TWIN = re.compile(r"(.*[^\W\d_])[ _.-]?(?:1|(?<![^\W\d_])a)")
_MISSING = ("NA", "N/A", "#N/A", "NaN", "nan", "NULL", "null", "None", "-")
_FIRST_COLUMNS = 6


def named_columns(rows: list[Row]) -> tuple[int, int] | None:
    """The two columns that the first row plainly names as an edge's ends."""
    cells = rows[0].cells[:50]
    names = [_FILLER.sub("", cell.lower()) for cell in cells]
    for first, second in _COLUMN_NAMES:
        if first in names and second in names:
            a, b = names.index(first), names.index(second)
            below = {
                cell for row in rows[1:] if row.cells != rows[0].cells for cell in row.cells[:_FIRST_COLUMNS]
            }
            lettered = len(first) == 1 and (
                len(rows) == 1 or any(len(cell) == 1 and cell.isalpha() for cell in below)
            )
            if not lettered and not below.intersection((cells[a], cells[b])):
                return a, b
    return None


def read_edge_rows(rows: list[Row], draft: Draft) -> None:
    columns = named_columns(rows)
    header = rows[0] if columns or _has_header(rows, draft) else None
    if header:
        draft.note(f"Line {header.line}, {quote(', '.join(header.cells))}, was read as a header.")
        rows = [row for row in rows[1:] if row.cells != header.cells]
        if not rows:
            raise at(header.line, "there are no edges below this header.")
    if not columns or "columns" in draft.answers:
        columns = _choose_columns(rows, header, draft)
    _report_other_columns(rows, header, columns, draft)
    a, b = columns
    pairs = [Row(line, [cells[i] for i in (a, b) if i < len(cells) and cells[i]]) for line, cells in rows]
    _add(_settle_lone_cells(pairs, draft, bool(header)), draft)


def read_neighbor_rows(rows: list[Row], draft: Draft) -> None:
    draft.note("Each line was read as a vertex and its neighbours.")
    _add([Row(line, [cell for cell in cells if cell]) for line, cells in rows], draft)


def _has_header(rows: list[Row], draft: Draft) -> bool:
    """A first row that names nothing found below is a header, or an edge of its own."""
    first, rest = rows[0].cells, rows[1:]
    likely = False
    if "header" not in draft.answers:
        below = {cell.casefold() for row in rest for cell in row.cells[:2]}
        if not rest or len(first) < 2 or all(NUMBER.fullmatch(cell) for cell in first[:2]):
            return False
        over_numbers = [
            i
            for i, cell in enumerate(first[:_FIRST_COLUMNS])
            if not NUMBER.fullmatch(cell)
            and (column := [row.cells[i] for row in rest[:200] if len(row.cells) > i])
            and all(map(NUMBER.fullmatch, filter(None, column)))
        ]
        if below.intersection(cell.casefold() for cell in first[:2] if cell):
            return False
        if len(rest) > 1 and len(over_numbers) > 1:
            return True
        twin = next(filter(None, (_TWIN.fullmatch(cell.lower()) for cell in first)), None)
        is_twin = twin and not any(cell.startswith(twin[1]) for cell in below)
        is_twin = is_twin and twin and sum(cell.lower().startswith(twin[1]) for cell in first) > 1
        likely = bool(over_numbers or is_twin or not first[0])
    question = f"Is line {rows[0].line or 1}, {quote(', '.join(first))}, a header?"
    return (
        draft.choose("header", question, {"yes": "a header", "no": "an edge"}, "yes" if likely else "no")
        == "yes"
    )


def _choose_columns(rows: list[Row], header: Row | None, draft: Draft) -> tuple[int, int]:
    width = min(max(len(row.cells) for row in rows), _FIRST_COLUMNS)
    columns = [[row.cells[i] if i < len(row.cells) else "" for row in rows] for i in range(width)]
    values = [set(column) - {""} for column in columns]
    full = [i for i in range(width) if 2 * columns[i].count("") < len(rows)]
    if len(full) < 3 and "columns" not in draft.answers:
        return (full[0], full[1]) if len(full) == 2 else (0, 1)

    def is_numeric(i: int) -> bool:
        return all(map(NUMBER.fullmatch, values[i]))

    likely = (full[0], full[1]) if len(full) > 1 else (0, 1)
    counts_rows = len(rows) > 1 and columns[0] in (
        [str(i + first) for i in range(len(rows))] for first in (0, 1)
    )
    if len(full) > 2 and not values[likely[0]] & values[likely[1]]:
        alike = [
            pair
            for pair in combinations(full, 2)
            if values[pair[0]] & values[pair[1]] and not is_numeric(pair[0])
        ]
        likely = alike[0] if alike else likely
    if (
        counts_rows
        and len(full) > 2
        and (
            not is_numeric(full[1])
            or (header and header.cells[0].lower() in ("", "id", "#", "index", "no", "edge"))
        )
    ):
        likely = (full[1], full[2])
    elif likely == (0, 1) and not counts_rows and "columns" not in draft.answers:
        if not is_numeric(0) and not is_numeric(1) and all(is_numeric(i) for i in full[2:]):
            return likely
        if values[0] & values[1] and not any(values[i] <= values[0] | values[1] for i in full[2:]):
            return likely

    def name(i: int) -> str:
        return (
            quote(header.cells[i])
            if header and i < len(header.cells) and header.cells[i]
            else f"column {i + 1}"
        )

    options = {
        f"{a + 1},{b + 1}": f"{name(a)} and {name(b)}" for a, b in combinations(range(max(width, 2)), 2)
    }
    chosen = draft.choose(
        "columns", "Which columns hold an edge's ends?", options, f"{likely[0] + 1},{likely[1] + 1}"
    )
    a, b = chosen.split(",")
    return int(a) - 1, int(b) - 1


def _report_other_columns(
    rows: list[Row], header: Row | None, columns: tuple[int, int], draft: Draft
) -> None:
    others: dict[int, set[str]] = defaultdict(set)
    for line, cells in rows:
        extra = (
            [(i, cell) for i, cell in enumerate(cells) if i not in columns and cell not in ("", "{}")]
            if len(cells) > 2
            else []
        )
        words = [cell for _, cell in extra if not NUMBER.fullmatch(cell) and cell[0] != "{"]
        if (
            words
            and draft.spaced
            and not header
            and "columns" not in draft.answers
            and (len(words) > 1 or len(cells) != len(rows[0].cells) or len(cells) != len(rows[-1].cells))
        ):
            raise at(
                line,
                f"{quote(' '.join(cells))} has {len(cells)} words, and an edge has two. Put a comma between names that hold spaces.",
            )
        for i, cell in extra:
            others[i].add(cell)
    ignored = []
    for i, cells in sorted(others.items()):
        title = header.cells[i] if header and i < len(header.cells) else ""
        if "weight" in title.lower() or (
            not title
            and i == max(columns) + 1
            and all(NUMBER.fullmatch(cell) or "weight" in cell for cell in cells)
        ):
            draft.weighted = True
            if any(NUMBER.fullmatch(cell) and not re.search("[1-9]", cell) for cell in cells):
                draft.note("Edges of weight 0 were kept.")
        else:
            ignored.append(title or f"column {i + 1}")
            draft.directed |= "directed" in map(str.lower, cells)
    if ignored:
        draft.note(f"Ignored {counted(len(ignored), 'other column')}: {some(ignored)}.")


def _settle_lone_cells(rows: list[Row], draft: Draft, has_header: bool) -> list[Row]:
    """A row with one name is a vertex without edges, unless it is an edge typed in another style."""
    ends = Counter(cell for row in rows if len(row.cells) == 2 for cell in row.cells)
    if not ends and not has_header and not draft.answers.get("format") and not draft.index:
        raise at(
            rows[0].line,
            f"found no edges in {quote(' '.join(rows[0].cells))}; write one a line, such as “a, b” or “1 - 2”.",
        )
    numeric = (
        bool(ends)
        and sum(count for cell, count in ends.items() if NUMBER.fullmatch(cell)) > 0.8 * ends.total()
    )
    spaced_names = any(" " in cell for cell in ends)
    missing = [cell for cell in _MISSING if cell in ends]
    if missing:
        options = {"yes": "a missing value", "no": "a vertex's name"}
        if (
            draft.choose(
                "missing",
                f"Is {some(missing)} a missing value?",
                options,
                "yes" if numeric or missing != ["NA"] else "no",
            )
            == "yes"
        ):
            rows = [Row(line, [cell for cell in cells if cell not in missing]) for line, cells in rows]
    settled, lone = [], []
    for line, cells in rows:
        if len(cells) == 1 and cells[0] not in ends:
            parts = re.split(r"\s*(?:[,;\t]|-+>?|[–—→])\s*|\s+", cells[0])
            if (
                len(parts) == 2
                and all(parts)
                and (
                    all(part in ends for part in parts)
                    or (
                        not spaced_names
                        and (all(map(str.isdigit, parts)) if numeric else any(part in ends for part in parts))
                    )
                )
            ):
                draft.note("Some lines use another separator than the rest; they were read as edges too.")
                cells = parts
            elif (
                ends
                and not has_header
                and ((numeric and not NUMBER.fullmatch(cells[0])) or (len(parts) > 2 and not spaced_names))
            ):
                raise at(line, f"{quote(cells[0])} is neither an edge nor a vertex like the others.")
        if len(cells) == 1:
            lone.append((line, cells[0]))
        settled.append(Row(line, cells))
    if lone:
        where = f"Line {lone[0][0]} names" if len(lone) == 1 else f"{len(lone):,} lines name"
        draft.note(f"{where} one vertex and no edge: {some(name for _, name in lone)}.")
    if numeric and (odd := [cell for cell in ends if not NUMBER.fullmatch(cell) and cell not in missing]):
        draft.note(f"Most vertices are numbers, but not {some(odd)}.")
    return settled


def _add(rows: list[Row], draft: Draft) -> None:
    spellings = Counter(cell for row in rows for cell in row.cells)
    if len(spellings) > 4 * limits.MAX_VERTICES:
        label = {
            cell: cell for cell in spellings
        }  # no merging will save it: go straight to the line at fault
    else:
        label = _labels(spellings, draft)
    if len(label) <= limits.MAX_VERTICES and all(map(INTEGER.fullmatch, label.values())):
        for name in sorted(label.values(), key=int):
            draft.vertex(name)
    for line, cells in rows:
        for cell in cells[:1]:
            draft.vertex(label[cell], line)
        for cell in cells[1:]:
            draft.edge(label[cells[0]], label[cell], line)
    if not draft.index:
        raise InputError("The text holds no vertices or edges.")


def _labels(spellings: Counter[str], draft: Draft) -> dict[str, str]:
    """One label for the spellings of each vertex."""
    label = {cell: clean_label(unguard_cell(cell)) for cell in spellings}
    if all(map(NUMBER.fullmatch, label.values())):
        values = {
            cell: float(name.replace(",", ".").replace("−", "-"))
            for cell, name in label.items()
            if re.search(r"[.,]", name)
        }
        if values and all(
            value.is_integer() and abs(value) < 1e15 and not re.fullmatch(r"[1-9]\d{0,2}[.,]000", cell)
            for cell, value in values.items()
        ):
            draft.note(f"Whole numbers such as {quote(next(iter(values)))} were read without their decimals.")
            label |= {cell: str(int(value)) for cell, value in values.items()}

    alike: dict[str, list[str]] = defaultdict(list)
    for name in dict.fromkeys(label[cell] for cell, _ in spellings.most_common()):
        alike[name.lstrip("0") if name.isdigit() else name.casefold()].append(name)
    if groups := [names for names in alike.values() if len(names) > 1]:
        question = f"Are {quote(groups[0][0])} and {quote(groups[0][1])} the same vertex?"
        options = {"yes": "one vertex, whatever the case or leading zeros", "no": "different vertices"}
        likely = "yes" if all(len(names[0]) > 2 and not names[0].isdigit() for names in groups) else "no"
        if draft.choose("merge", question, options, likely) == "yes":
            commonest = {name: names[0] for names in groups for name in names}
            label = {cell: commonest.get(name, name) for cell, name in label.items()}
    return label
