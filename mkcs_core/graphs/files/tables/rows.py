"""From typed or saved text to rows of cells."""

import csv
import math
import re

from mkcs_core import limits
from mkcs_core.errors import TooLargeError
from mkcs_core.graphs.files.draft import SLIGHT, Draft, at, quote
from mkcs_core.graphs.files.tables.alignment import spaced_rows
from mkcs_core.graphs.files.tables.cells import TUPLE, WORD, ColumnNumbers, Lines, Neighbors, Row, unquote
from mkcs_core.graphs.files.tables.dashes import ARROW, dashed_rows
from mkcs_core.graphs.files.tables.separators import DELIMITERS, SEPARATORS, separator_doubts
from mkcs_core.wording import counted

_NETWORKX_HEADING = re.compile(r"#.*\n# GMT .*\n#.*")
_WRAPPED_LIST = re.compile(r"^ *\d+ ?:[\d \n]*+;", re.M)
_NUMBER_PAIRS = re.compile(r" *\d+ \d+(?:  \d+ \d+)*+ *")
_COLUMN_NUMBERS = re.compile(r"0([,;\t])1(?:\1\d+)*")
_OPENING = re.compile(r"[(\[{]")
_BULLET = re.compile(r"\s*(?:[-*•]|\d+\)|\d+\.(?=.*[^\d\s.]))\s+")
_RULE = re.compile(r"[\s|:+=\u2500-\u257f-]*+")
_RULED = re.compile("--|==|──|══|━━")
_COMMENT = re.compile(r"\s*(?:%|//|#(?!N/A|[A-Z/0]+[!?]))")  # but #REF! is a spreadsheet's error
_HASH_NAME = re.compile(r"#\w[^\s,;]*+[ ,;\t]+[^\s,;]++(?:$|[,;\t])")


def split_rows(text: str, draft: Draft) -> list[Row]:
    if heading := _NETWORKX_HEADING.match(text):
        draft.expected = ("neighbors", "multiline")
        text = "#\n#\n#" + text[heading.end() :]
    lines = _without_comments(draft.once("lines", lambda: _lines(text)), draft)
    lines = draft.once("undecorated", lambda: _without_decoration(lines))
    if lines and (declared := re.fullmatch(r'"?sep=([\t;,|])"?\s*', lines[0][1], re.I)):
        lines, doubts = lines[1:], {name: 0.0 for name, mark in DELIMITERS.items() if mark == declared[1]}
    else:
        lines = lines if draft.expected or draft.answers.get("format") == "neighbors" else _unfolded(lines)
        doubts = draft.once("separators", lambda: separator_doubts([row for _, row in lines]))
    separator = draft.choose("separator", "What stands between the two ends of an edge?", SEPARATORS, doubts)
    draft.spaced = separator == "space"
    if separator == "dash":
        return dashed_rows(lines, draft)
    return draft.once("rows", lambda: _split(lines, separator))


def _lines(text: str) -> Lines:
    if "," not in text:
        text = text.replace("，", ",")
    if ";" in text:  # a list that ends in a semicolon may run over several lines
        text = _WRAPPED_LIST.sub(
            lambda found: found[0].replace("\n", " ") + "\n" * found[0].count("\n"), text
        )
    lines = [(line, row) for line, row in enumerate(text.split("\n"), 1) if row.strip(" \t,;")]
    check_row_count(len(lines))
    return lines


def _split(lines: Lines, separator: str) -> list[Row]:
    if separator == "colon":
        return [_neighbor_row(line, row) for line, row in lines]
    if separator == "space":
        return spaced_rows(lines)
    rows = _delimited(lines, DELIMITERS[separator])
    if rows and rows[0].line == 1 and _COLUMN_NUMBERS.fullmatch(lines[0][1]):
        rows[0] = Row(1, ColumnNumbers(rows[0].cells))
    return rows


def check_row_count(count: int) -> None:
    if count > limits.MAX_LISTED_EDGES:
        raise TooLargeError(f"There are {count:,} rows; the limit is {limits.MAX_LISTED_EDGES:,}.")


def _without_comments(lines: Lines, draft: Draft) -> Lines:
    comments = dict(draft.once("comments", lambda: [found for found in lines if _COMMENT.match(found[1])]))
    draft.heeded.add("comments")
    # "#metoo,#news" is an edge between hashtags.
    doubtful = [line for line, row in comments.items() if _HASH_NAME.match(row)]
    odds = math.inf
    if doubtful:
        is_name = any(re.search(r"[,;\t ]#\w", row) for _, row in lines) or doubtful[0] > len(comments) + 1
        odds = -SLIGHT if is_name else SLIGHT
    if marked := doubtful or list(comments):
        question = f"Is {quote(comments[marked[0]])} a comment?"
        if not draft.decide("comments", question, "a comment", "names that start with #", odds):
            for line in marked:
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
        (line, row.replace("│", "|"))
        for line, row in lines
        if not _RULED.search(row) or not _RULE.fullmatch(row)
    ]
    if len(lines) > 1 and all(_BULLET.match(row) for _, row in lines[len(lines) > 2 :]):
        return [(line, row[found.end() :] if (found := _BULLET.match(row)) else row) for line, row in lines]
    return lines


def _unfolded(lines: Lines) -> Lines:
    """Split lines that hold several edges, as in "1 2, 2 3, 3 1" or "a,b; b,c" or "1,2 2,3"."""
    if all(_NUMBER_PAIRS.fullmatch(row) for _, row in lines):  # nauty's "1 2  2 3", below its two counts
        wide_spaces = [row.strip().count("  ") for _, row in lines]
        if all(wide_spaces[1:-1]) and (len(wide_spaces) == 1 or len(set(wide_spaces)) > 1):
            return [(line, pair) for line, row in lines for pair in row.strip().split("  ")]
    if len(lines) > 100 or any(
        len(row) > 100_000 or re.search('["({]', row) or ARROW.search(row) for _, row in lines
    ):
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
    rest = rest.strip(" \t,;[]{}")
    delimited = re.search("[,;\t]", re.sub(TUPLE, "", rest))
    around = re.findall(rf"(?:{TUPLE}|[^,;\t])++", rest) if delimited else WORD.findall(rest)
    return Row(line, Neighbors(unquote(cell.strip()) for cell in (vertex, *around) if cell.strip()))


def _delimited(lines: Lines, delimiter: str) -> list[Row]:
    ending = " " if delimiter == ";" else " ;"
    # NetworkX does not quote its tuples and dictionaries, whatever commas they hold.
    mark = re.escape(delimiter)
    group = re.compile(rf"(?<![^{mark}]) ?({TUPLE}|\{{[^{{}}]*+\}}|\[[^\[\]]*+\])(?![^{mark}])")
    texts = (
        (group.sub(r'"\1"', row) if _OPENING.search(row) and '"' not in row else row).rstrip(ending) + "\n"
        for _, row in lines
    )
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
