"""From typed or saved text to rows of cells."""

import csv
import re

from mkcs_core import limits
from mkcs_core.errors import TooLargeError
from mkcs_core.graphs.files.draft import Draft, at, quote
from mkcs_core.graphs.files.tables.cells import QUOTED, Lines, Neighbors, Row, unquote
from mkcs_core.graphs.files.tables.dashes import ARROW, dashed_rows
from mkcs_core.graphs.files.tables.separators import DELIMITERS, SEPARATORS, fitting_separators
from mkcs_core.wording import counted

_WORD = re.compile(rf"{QUOTED}|'[^']*+'(?!\S)|\{{.*|\S+")
_BULLET = re.compile(r"\s*(?:[-*•]|\d+\)|\d+\.(?=.*[^\d\s.]))\s+")
_RULE = re.compile(r"[\s|:+=-]*+")
_COMMENT = re.compile(r"\s*(?:%|//|#(?!N/A|[A-Z/0]+[!?]))")  # but #REF! is a spreadsheet's error
_HASH_NAME = re.compile(r"#\w[^\s,;]*+[ ,;\t]+[^\s,;]++(?:$|[,;\t])")


def split_rows(text: str, draft: Draft) -> list[Row]:
    if "," not in text:
        text = text.replace("，", ",")
    lines = [(line, row) for line, row in enumerate(text.split("\n"), 1) if row.strip(" \t,;")]
    check_row_count(len(lines))
    lines = _without_decoration(_without_comments(lines, draft))
    if lines and (declared := re.fullmatch(r'"?sep=([\t;,|])"?\s*', lines[0][1], re.I)):
        return _delimited(lines[1:], declared[1])
    lines = _unfolded(lines)
    separator, *others = fitting_separators([row for _, row in lines])
    if others or "separator" in draft.answers:
        offered = (separator, *others, draft.answers.get("separator"))
        options = {name: words for name, words in SEPARATORS.items() if name in offered}
        separator = draft.choose(
            "separator", "What stands between the two ends of an edge?", options, separator
        )
    if separator == "dash":
        return dashed_rows(lines, draft)
    if separator == "colon":
        return [_neighbor_row(line, row) for line, row in lines]
    if separator == "space":
        draft.spaced = True
        return _spaced(lines)
    return _delimited(lines, DELIMITERS[separator])


def check_row_count(count: int) -> None:
    if count > limits.MAX_LISTED_EDGES:
        raise TooLargeError(f"There are {count:,} rows; the limit is {limits.MAX_LISTED_EDGES:,}.")


def _without_comments(lines: Lines, draft: Draft) -> Lines:
    comments = {line: row for line, row in lines if _COMMENT.match(row)}
    # "#metoo,#news" is an edge between hashtags.
    if doubtful := [line for line, row in comments.items() if _HASH_NAME.match(row)]:
        is_name = any(re.search(r"[,;\t ]#\w", row) for _, row in lines) or doubtful[0] > len(comments) + 1
        question = f"Is {quote(comments[doubtful[0]])} a comment?"
        options = {"yes": "a comment", "no": "names that start with #"}
        if draft.choose("comments", question, options, "no" if is_name else "yes") == "no":
            for line in doubtful:
                del comments[line]
    draft.directed |= any(re.search(r"\bdirected graph", row, re.I) for row in comments.values())
    kept, count = [], len(comments)
    for line, row in lines:
        if line not in comments:
            remark = "# " in row and '"' not in row and re.search(r"(?<=[^,;])[ \t]# ", row)
            kept.append((line, row[: remark.start()] if remark else row))
            count += bool(remark)
    if count:
        draft.note(f"Skipped {counted(count, 'comment')}.")
    return kept


def _without_decoration(lines: Lines) -> Lines:
    """Drop a table's ruled lines, and the bullets or numbers of a list."""
    lines = [
        (line, row) for line, row in lines if not ("--" in row or "==" in row) or not _RULE.fullmatch(row)
    ]
    if len(lines) > 1 and all(_BULLET.match(row) for _, row in lines[len(lines) > 2 :]):
        return [(line, row[found.end() :] if (found := _BULLET.match(row)) else row) for line, row in lines]
    return lines


def _unfolded(lines: Lines) -> Lines:
    """Split lines that hold several edges, as in "1 2, 2 3, 3 1" or "a,b; b,c" or "1,2 2,3"."""
    if len(lines) > 100 or any(len(row) > 100_000 or '"' in row or ARROW.search(row) for _, row in lines):
        return lines
    alone = len(lines) == 1
    styles = [(";" if alone else "; ", r"\s*,\s*|\s+"), (",", r"\s+"), *[(None, ",")] * alone]
    for between, within in styles:
        items = [
            (line, item.strip(" ,;"))
            for line, row in lines
            for item in row.split(between)
            if item.strip(" ,;")
        ]
        words = [re.split(within, item) for _, item in items]
        short = all(len(word) == 1 or word.isdigit() for item in words for word in item)
        numbered = all(item[0].isdigit() for item in words)
        if len(items) > len(lines) and ((short and (alone or numbered)) or (alone and len(items) > 2)):
            widths = set(map(len, words))
            if len(widths) == 1 and widths != {1}:
                return items
    return lines


def _neighbor_row(line: int, row: str) -> Row:
    vertex, _, rest = row.partition(":")
    rest = rest.strip(" \t,[]{}")
    around = re.split("[,;\t]", rest) if re.search("[,;\t]", rest) else _WORD.findall(rest)
    return Row(line, Neighbors(unquote(cell.strip()) for cell in (vertex, *around) if cell.strip()))


def _spaced(lines: Lines) -> list[Row]:
    """Single spaces separate, unless names hold them and wider gaps set every line in columns."""
    body = [row.strip() for _, row in lines[1:] or lines]
    in_columns = (
        all("  " in row for row in body)
        and any(re.search(r"[^\W\d] \w", row) for row in body)
        and len({len(re.split(" {2,}", row)) for row in body}) == 1
    )
    rows = []
    for line, row in lines:
        row = row.strip(" \t,;")
        if in_columns:
            cells = re.split(" {2,}", row)
        elif "'" in row or '"' in row or "{" in row:
            cells = list(map(unquote, _WORD.findall(row)))
        else:
            cells = row.split()
        rows.append(Row(line, cells))
    return rows


def _delimited(lines: Lines, delimiter: str) -> list[Row]:
    ending = " " if delimiter == ";" else " ;"
    texts = (row.rstrip(ending) + "\n" for _, row in lines)
    reader = csv.reader(texts, delimiter=delimiter, skipinitialspace=True)
    rows, used = [], 0
    try:
        for cells in reader:
            line, text = lines[used]
            if '"' in text and _has_runaway_quote(cells, lines[used : reader.line_num], delimiter):
                raise at(line, "a quotation mark is never closed.")
            if '"' not in text and ("'" in text or "“" in text):
                cells = [unquote(cell.strip()) for cell in cells]
            rows.append(Row(line, [cell.strip() for cell in cells]))
            used = reader.line_num
    except csv.Error as error:
        raise at(lines[used][0], "a cell is too long, or a quotation mark is never closed.") from error
    return rows


def _has_runaway_quote(cells: list[str], spanned: Lines, delimiter: str) -> bool:
    """A remark in quotation marks may run over several lines, but a name that swallows rows is a slip."""
    unbalanced = sum(row.count('"') for _, row in spanned) % 2
    return any("\n" in cell and (unbalanced or (i < 2 and delimiter in cell)) for i, cell in enumerate(cells))
