"""How much the edges that a reading yields look like a mistake, whichever layout they came from."""

import re

from mkcs_core.graphs.files.draft import CLEAR, SLIGHT, STRONG, Draft, quote, some
from mkcs_core.graphs.files.tables.cells import NUMBER, SAMPLE_ROWS, TUPLE, Row, is_numeric, number_in

_MATCHING = 1.5 * SLIGHT
_SAMPLE_NEIGHBORS = 30
_BALANCED = re.compile(rf"{TUPLE}|(?<=\w)\[[^\[\]]*\]")
_DEBRIS = re.compile(r"[(){}\[\]\"]|^[,;:|]|[,;:|]$|->|<-|--")
_MARKUP = re.compile(
    r"</?[a-zA-Z]\w*(?:/?>|$| )|\\[a-z]{3}|\w=|[\u2500-\u257f]|(?:^| )[|=\\<>]+\.?(?: |$)|^[&$]+$"
)
_SEPARATOR = re.compile(r"[;|\t]|,(?! )|^\d+ \d")


def examine(rows: list[Row], draft: Draft) -> None:
    """Weigh rows whose first name is joined to the others."""
    sample = [row.cells[:_SAMPLE_NEIGHBORS] for row in rows[:SAMPLE_ROWS]]
    names = list(dict.fromkeys(cell for cells in sample for cell in cells))
    bare = {name: _BALANCED.sub("", name[:200]) for name in names}
    debris = [name for name in names if _DEBRIS.search(bare[name])]
    unsplit = [name for name in names if _SEPARATOR.search(bare[name])]
    numbers = [name for name in names if NUMBER.fullmatch(name)]
    fractions = [name for name in numbers if not number_in(name).is_integer()]
    draft.suspect(
        shape_doubt([[cells[0], cell] for cells in sample for cell in cells[1:]])
        + sum(SLIGHT + STRONG * len(odd) / len(names) for odd in (debris, unsplit) if odd)
        + CLEAR * bool(fractions)
        + 1.5 * SLIGHT * (0 < len(numbers) < len(names))
    )
    if not draft.titled:
        if 3 * sum(cells[1:] == cells[:1] for cells in sample) > len(sample):
            draft.warn("Many rows join a vertex to itself, which suggests that they are not edges.")
        _check_names(rows, names, [name for name in names if name in debris or _MARKUP.search(name)], draft)


def _check_names(rows: list[Row], names: list[str], marked: list[str], draft: Draft) -> None:
    """One odd name may be meant. Many are markup, unless separators set them in two tidy columns."""
    widths = [len(row.cells) for row in rows[:SAMPLE_ROWS]]
    is_tidy = draft.taken.get("separator") not in ("space", "dash") and 2 * widths.count(2) > len(widths)
    code = [name for name in marked if not is_tidy or _is_broken(name)]
    if code and 3 * len(code) >= len(names):
        line = next(row.line for row in rows if code[0] in row.cells)
        draft.reject(line, f"{quote(code[0])} looks like a piece of code or markup, not like a name.")
    elif marked:
        draft.warn(f"Punctuation is left in names such as {some(marked[:2])}.")
    known = set(names)
    if joined := [name for name in names if _joins_names(name[:200].split(), known)]:
        draft.warn(f"Names such as {some(joined[:2])} may be several names run together.")


def _joins_names(words: list[str], known: set[str]) -> bool:
    halves = ({" ".join(words[:i]), " ".join(words[i:])} for i in range(1, len(words)))
    return len(words) > 1 and (known.issuperset(words) or any(map(known.issuperset, halves)))


def check_ignored_cells(
    rows: list[Row], header: list[str], ends: tuple[int, ...], draft: Draft, *, are_named: bool
) -> None:
    """Columns beside the ends may be ignored. Cells that form no columns show that this is no such table."""
    if nameless := next((row for row in rows if row.cells[max(ends) :] and not row.cells[min(ends)]), None):
        draft.warn(f"Line {nameless.line} lacks its first name; if the one above is meant, fill it in.")
    if "columns" in draft.answers:
        return
    widths = [sum(bool(cell) and cell[0] != "{" for cell in row.cells) for row in rows]
    line, widest = rows[widths.index(max(widths))]
    shapes = len(set(widths) - {0, 1})
    untitled = widest[len(header) :]
    if header and draft.spaced and shapes > 1 and untitled and not is_numeric(untitled):
        draft.reject(line, f"{quote(' '.join(widest))} has more words than the header has columns.")
    if are_named:
        return
    ignored = sum(max(0, width - 2) for width in widths)
    share = f"{ignored:,} of {sum(widths):,} values."
    if 2 * ignored > sum(widths) and shapes > 1 and (draft.spaced or not header):
        draft.reject(line, f"reading each row as an edge would ignore {share}")
    elif 2 * ignored > sum(widths) or (shapes > 2 and not header):
        draft.warn(f"Reading each row as an edge ignored {share}")


def _is_broken(name: str) -> bool:
    return bool(re.search("->|^[^<]*</", name)) or any(
        name.count(opening) != name.count(closing) for opening, closing in ("()", "[]", "{}")
    )


def shape_doubt(pairs: list[list[str]]) -> float:
    """Loops, repeats and a perfect matching are rare in a graph, and common in a misreading."""
    arcs = [(pair[0], pair[1]) for pair in pairs if len(pair) == 2]
    if not arcs:
        return CLEAR
    proper = [(u, v) for u, v in arcs if u != v]
    distinct = set(proper)
    mirrored = sum((v, u) in distinct for u, v in distinct)
    edges = set(map(frozenset, distinct))
    is_matching = len(set().union(*edges)) == 2 * len(edges)
    flaws = (
        STRONG * (len(arcs) - len(proper))
        + 2 * CLEAR * (len(proper) - len(distinct))
        + CLEAR * min(mirrored, len(distinct) - mirrored)  # all edges come both ways, or none
    )
    return flaws / len(arcs) + _MATCHING * is_matching
