"""From typed or saved text to rows of cells, whatever separates them."""

import csv
import re
from collections import Counter
from typing import NamedTuple

from mkcs_core import limits_graphs
from mkcs_core.errors import TooLargeError
from mkcs_core.graphs.files.draft import Draft, at, counted, quote

NUMBER = re.compile(r"[+−-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|"}

_QUOTED = r'"(?:[^"]|"")*+"'
_ARROW = r"<?-{2,3}>?|<?->|<-|<?=>|[—→←↔⟶]| [-–−] "
_WORD = re.compile(rf"{_QUOTED}|'[^']*'(?!\S)|\{{.*\}}|\S+")
_SAMPLE_LINES = 300


class Row(NamedTuple):
    line: int
    cells: list[str]


Lines = list[tuple[int, str]]


def split_rows(text: str, draft: Draft) -> list[Row]:
    if text.count("\n") > 2 * limits_graphs.MAX_LISTED_EDGES:
        raise at(None, f"the text has more than {2 * limits_graphs.MAX_LISTED_EDGES:,} lines.", TooLargeError)
    lines = _without_comments(
        [(i, row) for i, row in enumerate(text.split("\n"), 1) if row.strip(" \t,;")], draft
    )
    if lines and (declared := re.fullmatch(r'"?sep=([\t;,|])"?\s*', lines[0][1], re.I)):
        return _delimited(lines[1:], declared[1])
    if len(lines) == 1:
        lines = _unfold(*lines[0])
    sample = [row for _, row in lines[:_SAMPLE_LINES]]
    options = _separators(sample)
    separator = options[0]
    if len(options) > 1 or "separator" in draft.answers:
        options = list(dict.fromkeys([*options, draft.answers.get("separator", separator)]))
        words = {name: f"{name}s" for name in (*SEPARATORS, "space", "colon")} | {"dash": "dashes"}
        question = "What stands between the two ends of an edge?"
        separator = draft.choose(
            "separator", question, {key: words[key] for key in options if key in words}, separator
        )
    if separator == "dash":
        return _dashed(lines, draft)
    if separator == "colon":
        return [_neighbor_row(line, row) for line, row in lines]
    if separator == "space":
        draft.spaced = True
        return _spaced(lines)
    return _delimited(lines, SEPARATORS[separator])


def _without_comments(lines: Lines, draft: Draft) -> Lines:
    marked = {line: row for line, row in lines if row.lstrip().startswith(("#", "%", "//"))}
    # "#metoo,#news" is an edge between hashtags, and "#1 #2" one between numbered things.
    doubtful = {
        line: row for line, row in marked.items() if re.match(r"#\w[^\s,;]*[ ,;\t]+[^\s,;]+(?:$|[,;\t])", row)
    }
    if doubtful:
        names = any(re.search(r"[,;\t ]#\w", row) for _, row in lines) or min(doubtful) > len(marked) + 1
        question = f"Is {quote(next(iter(doubtful.values())))} a comment?"
        options = {"yes": "a comment", "no": "names that start with #"}
        if draft.choose("comments", question, options, "no" if names else "yes") == "no":
            marked = {line: row for line, row in marked.items() if line not in doubtful}
    draft.directed |= any(re.search(r"\bdirected graph", row, re.I) for row in marked.values())
    kept = [(line, row) for line, row in lines if line not in marked]
    remarks = [
        i for i, (_, row) in enumerate(kept) if "# " in row and '"' not in row and re.search(r"\s# ", row)
    ]
    for i in remarks:
        kept[i] = (kept[i][0], re.split(r"\s# ", kept[i][1])[0])
    if marked or remarks:
        draft.note(f"Skipped {counted(len(marked) + len(remarks), 'comment')}.")
    return kept


def _unfold(line: int, row: str) -> Lines:
    """A whole graph on one line, as in "1 2, 2 3, 3 1" or "a,b; b,c" or "1,2 2,3"."""
    for between, within in ((";", r"\s*,\s*|\s+"), (",", r"\s+"), (None, ",")):
        items = [item.strip() for item in row.split(between) if item.strip()]
        widths = {len(re.split(within, item.strip(","))) for item in items}
        enough = len(items) > 2 or (len(items) == 2 and not re.search(r"[^\W\d]{2}", row))
        if enough and len(widths) == 1 and widths != {1} and '"' not in row and not re.search(_ARROW, row):
            return [(line, item) for item in items]
    return [(line, row)]


def _separators(sample: list[str]) -> list[str]:
    """The separators that fit the text, likeliest first."""
    bare = [re.sub(rf"{_QUOTED}|\{{.*\}}", "x", row) for row in sample]
    several = [row for row in bare if re.search(r"\w[\W_]+\w", row)] or bare

    def share(pattern: str) -> float:
        return sum(bool(re.search(pattern, row.strip(" "))) for row in several) / max(1, len(several))

    shares = {
        name: share(rf"[^\s{mark}]\s*\{mark}+\s*[^\s{mark}]|^\{mark}") for name, mark in SEPARATORS.items()
    }
    best = max(
        shares, key=lambda name: shares[name] + 0.2 * (name in ("tab", "semicolon") and shares[name] > 0.5)
    )
    columns = best if shares[best] >= 0.34 else "space"
    if columns == "comma" and share(r"^[^\s,]+ +[^\s,]+ +-?\d+,\d+$") > 0.3 and share(r"\S +\S+ +\S") > 0.7:
        columns = "space"  # "a b 0,5" has a decimal comma
    if share(r"^[^\s:,;][^:,;\t]*:(\s|$)|^\w+:\w+([, ]+\w+)*$") > 0.7 and share(":.*:") == 0:
        return ["colon"]
    rows = [_items(row) for row in several]
    if sum(all(len(_chain(item)) > 1 for item in row) for row in rows) < max(0.5 * len(rows), 1):
        if share(r"^[^,;\t]*\S(?:" + _ARROW + r"| ?[-–] ?)\w[^,;\t]*[,;\t] *[\d.,]+$") > 0.7 and all(
            len(row) == 2 for row in rows
        ):
            return ["dash", columns]  # "a-b, 5" has a weight
        return (
            ["dash"] if share(rf"^[^,;\t]+({_ARROW})[^,;\t]+,") > 0.5 and share("->|→") > 0.5 else [columns]
        )
    if share(_ARROW) > 0.5 and columns == "space":
        return ["dash"]
    if len(rows) > 1 and all(len(row) == 2 for row in rows):  # "a-b, b-c" or "Jean-Luc, Anne-Marie"?
        short = all(len(end) == 1 or end.isdigit() for row in rows for item in row for end in _chain(item))
        repeated = max(Counter(item for row in rows for item in row).values()) > 1
        return ["dash", columns] if short and not repeated else [columns, "dash"]
    return (
        ["dash", "space"]
        if share(r"\w \w") > 0.7 and share(r"[^\W\d]{2}") and columns == "space" and len(rows[0]) == 1
        else ["dash"]
    )


def _items(row: str) -> list[str]:
    """The edges or paths on one line."""
    items = [item.strip() for item in re.findall(rf"(?:{_QUOTED}|[^,;\t])+", row) if item.strip()]
    if len(items) == 1 and all(re.search(r"\w[-–—−>→]+\w", word) for word in items[0].split()):
        return items[0].split()
    return items


def _chain(item: str) -> list[str]:
    """The names along "a - b - c". A bare hyphen separates only where nothing clearer does."""
    masked = re.sub(_QUOTED, lambda found: "x" * len(found[0]), item)
    links = list(re.finditer(_ARROW, masked)) or list(
        re.finditer(r"(?<=[^\seE])[-–−] ?|(?<=\D[eE])[-–−] ?|(?<=^[eE])[-–−] ?", masked)
    )
    starts, ends = [0, *(link.end() for link in links)], [*(link.start() for link in links), len(item)]
    return [item[a:b].strip() for a, b in zip(starts, ends, strict=True)]


def _dashed(lines: Lines, draft: Draft) -> list[Row]:
    rows = []
    for line, row in lines:
        draft.directed |= bool(re.search("(?<!<)[-=]>|<-(?!-*>)|[→←⟶]", re.sub("<-+>", "", row)))
        items, tail = _items(row), ""
        for item in items:
            names = _chain(item)
            if len(names) == 1 and tail and re.search("->|→", row):  # "a -> b, c"
                names = [tail, *names]
            elif len(names) == 1 and len(items) == 2 and tail and NUMBER.fullmatch(item):
                draft.weighted = True
                continue
            elif len(names) == 1 and len(items) > 1 and not any(len(_chain(other)) > 1 for other in items):
                rows.append(Row(line, list(map(_unquote, items))))
                break
            if len(names) > 1 and (
                weighted := re.fullmatch(
                    r"(\d+|\S(?= ))\s+-?[\d.]+|(.+?)\s*(?::\s*-?[\d.]+|\(-?[\d.]+\))", names[-1]
                )
            ):
                if weighted[2] or len(names[0].split()) == 1:
                    names[-1], draft.weighted = weighted[1] or weighted[2], True
            if len(names) > 1 and not all(names):
                raise at(line, f"the edge {quote(item)} lacks one of its ends.")
            names = list(map(_unquote, names))
            tail = names[0] if len(names) > 1 else ""
            rows += [Row(line, names[i : i + 2]) for i in range(max(1, len(names) - 1))]
    return rows


class Neighbors(list[str]):
    """The cells of a line that its own punctuation marks as a vertex and its neighbours."""


def _neighbor_row(line: int, row: str) -> Row:
    vertex, _, rest = row.partition(":")
    rest = rest.strip(" \t[]{}")
    around = re.split("[,;\t]", rest) if re.search("[,;\t]", rest) else _WORD.findall(rest)
    return Row(line, Neighbors(_unquote(cell.strip()) for cell in (vertex, *around) if cell.strip()))


def _spaced(lines: Lines) -> list[Row]:
    """Single spaces separate, unless every line is set in columns by wider gaps."""
    wide = all("  " in row.strip() for _, row in lines[1:] or lines) and any(
        re.search(r"[^\W\d] \w", row) for _, row in lines[1:] or lines
    )
    wide = wide and len({len(re.split(" {2,}", row.strip())) for _, row in lines[1:]}) <= 1
    rows = []
    for line, row in lines:
        row = row.strip(" \t,;")
        if wide:
            cells = re.split(" {2,}", row)
        elif "'" in row or '"' in row or "{" in row:
            cells = list(map(_unquote, _WORD.findall(row)))
        else:
            cells = row.split()
        rows.append(Row(line, cells))
    return rows


def _delimited(lines: Lines, separator: str) -> list[Row]:
    ending = " " if separator == ";" else " ;"
    reader = csv.reader(
        (row.rstrip(ending) + "\n" for _, row in lines), delimiter=separator, skipinitialspace=True
    )
    rows, used = [], 0
    try:
        for cells in reader:
            line, text = lines[used]
            if reader.line_num > used + 1 or any(cell.endswith("\n") for cell in cells[-1:]):
                spanned = "".join(row for _, row in lines[used : reader.line_num])
                if spanned.count('"') % 2 or any(
                    cell.count("\n") > 1 and cell.count(separator) > 1 for cell in cells[:2]
                ):
                    raise at(line, "a quotation mark is never closed.")
            if "'" in text or "“" in text:
                cells = [_unquote(cell.strip(), "'“") for cell in cells]
            rows.append(Row(line, [cell.strip() for cell in cells]))
            used = reader.line_num
    except csv.Error as error:
        raise at(lines[used][0], "a cell is too long, or a quotation mark is never closed.") from error
    return rows


def _unquote(cell: str, marks: str = "\"'“") -> str:
    if len(cell) > 1 and cell[0] in marks and cell[-1] == cell[0].replace("“", "”"):
        return cell[1:-1].replace('""', '"')
    return cell
