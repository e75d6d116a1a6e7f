"""A table with an edge in each row: which columns hold the ends, and what the others mean."""

import re
from collections import defaultdict
from itertools import combinations

from mkcs_core.graphs.files.draft import CLEAR, SLIGHT, STRONG, Draft, at, quote, some
from mkcs_core.graphs.files.tables.cells import (
    NUMBER,
    SAMPLE_ROWS,
    TUPLE,
    Neighbors,
    Row,
    column,
    counts_up,
    is_numeric,
    unquote,
)
from mkcs_core.graphs.files.tables.edge_names import add_named_rows, settle_lone_names
from mkcs_core.graphs.files.tables.headers import (
    FIRST_COLUMNS,
    INDEX_TITLE,
    NEIGHBOR_TITLE,
    VALUE_TITLE,
    header_odds,
    is_one_short,
    named_columns,
    split_header,
    twin_columns,
)
from mkcs_core.graphs.files.tables.suspicion import check_ignored_cells
from mkcs_core.graphs.files.tables.zeros import without_zeros
from mkcs_core.wording import counted

Ends = tuple[int, ...]  # two columns, or one that holds both ends

# "(a, b)" from pandas and SciPy, and "a (interacts with) b" from Cytoscape
_BOTH_ENDS = re.compile(rf"[(\[]({TUPLE}|[^,()]+), ?({TUPLE}|[^,()]+)[)\]]|([^()]+) \([^()]+\) ([^()]+)")
_NO_EDGES = "Use the table of edges, or name the two columns that hold the ends."
_LISTED = re.compile(rf"(?:{TUPLE}|'[^']*'|[^,;|])++")


def read_edges(rows: list[Row], draft: Draft) -> None:
    if marked := next((row for row in rows if isinstance(row.cells, Neighbors) and row.cells[2:]), None):
        raise at(marked.line, f"this lists {len(marked.cells) - 1} neighbours, and is not one edge.")
    rows = [row if row.cells[-1] else Row(row.line, _trimmed(row.cells)) for row in rows]
    named = named_columns(rows)
    header, rows = split_header(rows, draft, header_odds(rows))
    sample = rows[:SAMPLE_ROWS]
    if header[:2] == ["Id", "Label"] and not named and "columns" not in draft.answers:
        raise at(rows[0].line, f"this is Gephi's table of nodes. {_NO_EDGES}")
    ends, header = _choose_ends(sample, header, named if header else None, draft)
    draft.titled = bool(header and named) and not draft.spaced and header[ends[0]][:1].isalpha()
    if not header and (draft.spaced or len(rows) == 1) and "columns" not in draft.answers:
        _refuse_loose_words(rows, max(*ends, 1))
    _report_other_columns(rows, header, ends, draft)
    check_ignored_cells(
        sample, header, ends, draft, are_named=bool(header and (named or twin_columns(header)))
    )
    if _lists_come_first(sample, ends):
        ends = ends[::-1]
    pairs = [Row(line, [cells[i] for i in ends if i < len(cells) and cells[i]]) for line, cells in rows]
    if len(ends) == 1:
        pairs = [Row(line, _both_ends("".join(cells)) or cells) for line, cells in pairs]
    pairs, absent = without_zeros(pairs, rows, header, ends, draft)
    if _holds_lists(pairs[:SAMPLE_ROWS], "".join(header[ends[-1] :][:1]), draft):
        draft.note("A cell with several names was read as a list of neighbours.")
        spaced = not any(re.search("[,;|[]", row.cells[-1]) for row in pairs if row.cells)
        pairs = [Row(line, cells[:1] + _listed("".join(cells[1:]), spaced)) for line, cells in pairs]
    elif pairs:
        _check_for_vertex_list(pairs, "".join(header[ends[0] :][:1]) if header else None, draft)
        pairs = settle_lone_names(pairs, draft, has_header=bool(header or absent))
    add_named_rows(pairs + absent, draft)


def _trimmed(cells: list[str]) -> list[str]:
    while not cells[-1]:
        cells = cells[:-1]
    return cells


def _refuse_loose_words(rows: list[Row], last_end: int) -> None:
    """Between spaces, "New York Boston" cannot be told apart. One word more on every line is a column."""
    regular = len({len(row.cells) for row in rows}) == 1
    for line, cells in rows:
        rest = cells[last_end + 1 if regular and len(rows) > 1 and len(cells) < 5 else 2 :]
        words = rest and [cell for cell in rest if not NUMBER.fullmatch(cell) and not cell.startswith("{")]
        if len(words) > regular:
            cause = f"{quote(' '.join(cells))} has {len(cells)} words, and an edge has two."
            raise at(line, f"{cause} Put a comma between names that hold spaces.")


def _choose_ends(
    rows: list[Row], header: list[str], named: Ends | None, draft: Draft
) -> tuple[Ends, list[str]]:
    """The columns of the ends, and the header with a title for each column."""
    width = max(2, len(header), *(len(row.cells) for row in rows))
    columns = [column(rows, i) for i in range(min(width, 50))]
    doubts = _end_doubts(columns, header, named)
    shifted: dict[Ends, float] = {}
    if header and is_one_short(header, rows):
        # Either the row names lack a title or the last column does.
        extra = 0 if _are_row_numbers(columns[0], enough=1) else 2 * SLIGHT
        moved = _end_doubts(columns, ["", *header], named and tuple(i + 1 for i in named))
        shifted = {ends: doubt + extra for ends, doubt in moved.items() if 0 not in ends}
        unexplained = SLIGHT if is_numeric(columns[-1]) == is_numeric(columns[1]) else 0
        doubts = {ends: doubt + unexplained for ends, doubt in doubts.items() if 0 in ends} | shifted

    def titled(ends: Ends) -> list[str]:
        return ["", *header] if ends in shifted else header

    def described(ends: Ends) -> str:
        titles = [*titled(ends), *[""] * width]
        if len(ends) == 2 and (shifted or not any(titles[i] for i in ends)):
            return f"columns {ends[0] + 1} and {ends[1] + 1}"
        return " and ".join(quote(titles[i]) if titles[i] else f"column {i + 1}" for i in ends)

    keys = {",".join(str(i + 1) for i in ends): ends for ends in doubts}
    answer = draft.answers.get("columns", "")
    if re.fullmatch(r"[1-9]\d{0,3},[1-9]\d{0,3}", answer):
        a, b = (int(number) - 1 for number in answer.split(","))
        keys |= {answer: (a, b)} if a != b and max(a, b) < width else {}
    options = {key: described(ends) for key, ends in keys.items()}
    ranked = {key: doubts[ends] for key, ends in keys.items() if ends in doubts}
    chosen = keys[draft.choose("columns", "Which columns hold an edge's ends?", options, ranked)]
    draft.suspect(min(CLEAR, *ranked.values()))  # even the best columns may fit badly
    return chosen, titled(chosen)


def _end_doubts(columns: list[list[str]], header: list[str], named: Ends | None) -> dict[Ends, float]:
    """What speaks against each pair of columns, before the edges that it gives are examined."""
    titles = [*header, *[""] * len(columns)]
    full = [i for i, cells in enumerate(columns) if 2 * cells.count("") < len(cells) and cells[0][:1] != "{"]
    unique = [i for i in full[:2] if i < len(header) and len(set(columns[i])) == len(columns[i])]
    indexes = {i for i in unique if INDEX_TITLE.fullmatch(titles[i])}
    values = {i for i in full if VALUE_TITLE.fullmatch(titles[i])}
    titled = [named] if named else _titled_ends(columns, header, full)
    doubts: dict[Ends, float] = {}
    for ends in [*titled, *(list(combinations(full[:FIRST_COLUMNS], 2)) or [(0, 1)])]:
        a, b = sorted(ends)
        if ends in titled:
            doubts[ends] = SLIGHT * titled.index(ends)
        else:
            doubts[ends] = STRONG + CLEAR if named else 2 * CLEAR * bool(titled)
        if ends != named and len(full) > 2:
            skipped = [i for i in full if i < b and i != a and i not in indexes | values]
            doubts[ends] += (ends not in titled) * _position_doubt(columns, a, b, skipped, header)
            doubts[ends] += 2 * CLEAR * (a in indexes) + CLEAR * len(values.intersection(ends))
    whole = [i for i in full if all(map(_both_ends, filter(None, columns[i])))]
    opening = columns[whole[0]][0][:1] if whole else ""
    bracketed = sum(columns[i][0].startswith(("(", "[")) for i in full)
    if not whole or titled or bracketed > 1:
        return doubts
    if opening == "[":  # or else two neighbours each
        return doubts | {(whole[0],): SLIGHT}
    return {ends: doubt + CLEAR for ends, doubt in doubts.items()} | {(whole[0],): 0}


def _titled_ends(columns: list[list[str]], header: list[str], full: list[int]) -> list[Ends]:
    """The columns that their titles pair. Names come first, and ids count if they tell more apart."""
    twins = [(a, b) for a, b in twin_columns(header) if a in full and b in full]
    found: list[Ends] = []
    most = 0
    for a, b in sorted(twins, key=lambda ends: is_numeric(columns[ends[0]])):
        if (count := len({*columns[a], *columns[b]})) > most:
            found.append((a, b))
            most = count
    for b in range(1, min(len(header), FIRST_COLUMNS)):
        is_list = NEIGHBOR_TITLE.search(header[b]) and not INDEX_TITLE.fullmatch(header[b - 1])
        if not found and is_list and _share_names(columns[b - 1], columns[b]):
            found.append((b - 1, b))
    return found


def _names_in(cells: list[str]) -> set[str]:
    """The names in a column, with any lists taken apart."""
    spaced = all(re.fullmatch(r"[\d ]*", cell) for cell in cells)
    return {
        name for cell in set(cells) for name in ([cell] if cell.isalnum() else _listed(cell[:200], spaced))
    }


def _share_names(first: list[str], second: list[str]) -> bool:
    return not _names_in(first).isdisjoint(
        _names_in(second) | {word for cell in second for word in cell.split()[:9]}
    )


def _position_doubt(columns: list[list[str]], a: int, b: int, skipped: list[int], header: list[str]) -> float:
    """The ends come first, are of one kind and share names; row numbers are seldom one of them."""
    numeric = is_numeric(columns[a]), is_numeric(columns[b]) or is_numeric(_names_in(columns[b]))
    shares_names = _share_names(columns[a], columns[b])
    doubt = 2 * SLIGHT * (not shares_names and not all(numeric)) + CLEAR * (numeric[0] != numeric[1])
    for i in skipped:
        if _are_row_numbers(columns[i]):
            doubt += SLIGHT * all(numeric) * (not header)
        elif is_numeric(columns[i]) == numeric[0]:
            doubt += 2 * CLEAR if numeric[0] else 1.5 * SLIGHT
        else:
            doubt += 2 * CLEAR if all(numeric) and i > 0 else 2 * SLIGHT if all(numeric) else 0
    if counts_up(columns[a]) and not _is_path_or_tree(columns[a], columns[b]):
        doubt += min(CLEAR if all(numeric) and not header else 2 * CLEAR, len(columns[a]) / 4)
    if len(columns[b]) > 2 and len(set(columns[b])) == 1 and b > 1:
        doubt += 2 * SLIGHT
    return doubt


def _is_path_or_tree(numbers: list[str], others: list[str]) -> bool:
    """Vertices count up too, if each is listed with the next one or with its parent."""
    if counts_up([numbers[0], *others[:-1]]):
        return True
    seen = {others[0]}
    for number, other in zip(numbers, others, strict=True):
        if other not in seen or number in seen:
            return False
        seen.add(number)
    return True


def _are_row_numbers(cells: list[str], enough: int = 8) -> bool:
    """They count up. With gaps, where rows were filtered out, it takes `enough` of them to tell."""
    if not all(cell.isascii() and cell.isdigit() and len(cell) < 10 for cell in cells):
        return False
    numbers = list(map(int, cells))
    return counts_up(cells) or (len(cells) >= enough and numbers == sorted(set(numbers)))


def _both_ends(cell: str) -> list[str]:
    found = _BOTH_ENDS.fullmatch(cell[:500])
    names = [unquote(name.strip()) for name in found.groups() if name] if found else []
    return names if all(names) else []


def _listed(cell: str, spaced: bool) -> list[str]:
    inner = cell[1:-1] if cell[:1] + cell[-1:] in ("[]", "{}") else cell
    items = inner.split() if spaced else _LISTED.findall(inner)
    return [unquote(item.strip()) for item in items if item.strip()]


def _lists_come_first(rows: list[Row], ends: Ends) -> bool:
    first, second = column(rows, ends[0]), column(rows, ends[-1])
    parts = [name for cell in first if len(names := _listed(cell, spaced=False)) > 1 for name in names]
    return 2 * sum(name in second for name in parts) > len(parts)


def _holds_lists(pairs: list[Row], title: str, draft: Draft) -> bool:
    """Whether "elm, fir" is two neighbours. Then its parts are known as vertices, and the whole is not."""
    draft.heeded.add("lists")
    heads = {row.cells[0] for row in pairs if row.cells}
    cells = [row.cells[1] for row in pairs if len(row.cells) == 2]
    spaced = not any(re.search("[,;|[]", cell) for cell in cells)
    lists = {
        cell: items for cell in cells if len(items := _listed(cell, spaced)) > 1 or cell[0] + cell[-1] == "[]"
    }
    if not lists:
        return False
    names = heads | (set(cells) - lists.keys())
    parts = [item for items in lists.values() for item in items]
    known = sum(part in names for part in parts) / max(1, len(parts))
    if heads & lists.keys() or any(len(_listed(head, spaced)) > 1 for head in heads):
        odds = STRONG * (known - 0.75) if known > 0.5 else -STRONG
    elif all(cell[0] == "[" for cell in lists):
        odds = STRONG
    else:
        doubtful = spaced and not is_numeric(parts)  # many names hold a space
        odds = (
            2 * CLEAR * known
            + 2 * SLIGHT * bool(NEIGHBOR_TITLE.search(title))
            - (5 if doubtful else 2) * SLIGHT
        )
    question = f"Is {quote(max(lists, key=len))} a list of neighbours?"
    return draft.decide("lists", question, "several neighbours", "one name", odds)


def _check_for_vertex_list(pairs: list[Row], title: str | None, draft: Draft) -> None:
    """Row numbers, each matched with a name of its own, are a table of vertices rather than of edges."""
    numbers, names = (column(pairs[:SAMPLE_ROWS], i) for i in (0, 1))
    if not counts_up(numbers) or len({*numbers, *names} - {""}) < 2 * len(numbers):
        return
    draft.suspect(SLIGHT)
    if title is not None and INDEX_TITLE.fullmatch(title) and "columns" not in draft.answers:
        raise at(pairs[0].line, f"these rows only number the vertices. {_NO_EDGES}")
    if not is_numeric(names):
        draft.warn("Each edge joins a row's number to a name, as in a list of vertices.")


def _report_other_columns(rows: list[Row], header: list[str], ends: Ends, draft: Draft) -> None:
    others: dict[int, set[str]] = defaultdict(set)
    for row in rows:
        if len(row.cells) > len(ends) or max(ends) >= len(ends):
            for i, cell in enumerate(row.cells):
                if i not in ends and cell not in ("", "{}"):
                    others[i].add(cell)
    ignored = []
    for i, cells in sorted(others.items()):
        title = header[i] if i < len(header) else ""
        like_weights = i == max(ends) + 1 and all(
            NUMBER.fullmatch(cell) or "weight" in cell for cell in cells
        )
        if "weight" in title.lower() or (
            like_weights and (not title or draft.answers.get("weights") == "yes")
        ):
            draft.weighted = True
        elif i == 0 and INDEX_TITLE.fullmatch(title) and _are_row_numbers(column(rows[:SAMPLE_ROWS], 0)):
            draft.note("The first column was read as the numbers of the rows.")
        else:
            ignored.append(title or f"column {i + 1}")
            draft.directed |= "directed" in map(str.lower, cells)
    if ignored:
        draft.note(f"Ignored {counted(len(ignored), 'other column')}: {some(ignored)}.")
