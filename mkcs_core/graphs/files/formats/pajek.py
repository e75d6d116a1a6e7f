"""Pajek networks, with the list and matrix sections that NetworkX skips or misreads."""

import re

from mkcs_core.graphs.files.draft import Draft, at, quote, whole_number

_WORD = re.compile(r'"[^"]*"|\S+')
_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_OTHER_DATA = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def is_pajek(text: str) -> bool:
    return bool(re.search(r"^[ \t]*\*vertices[ \t]+\d", text[:20_000], re.I | re.M))


def read_pajek(text: str, draft: Draft) -> None:
    section, matrix_row, first_mode, in_other_data, previous = "", 0, 0, False, ""
    for line, content in enumerate(text.split("\n"), 1):
        words = _WORD.findall(content)
        if not words or words[0][0] in "%#":
            continue
        keyword = words[0].lower()
        # A partition has a *Vertices line of its own, right below its name.
        starts_network = keyword == "*network" or (keyword == "*vertices" and previous not in _OTHER_DATA)
        in_other_data = not section and (keyword in _OTHER_DATA or (in_other_data and not starts_network))
        previous = keyword
        if keyword == "*vector":
            draft.drop_vertex_data(word.strip('"').removesuffix(".vec") for word in words[1:])
        if in_other_data:
            draft.note("Skipped the partitions and vectors before the network.")
            continue
        if keyword in ("*network", "*vertices", *_OTHER_DATA) and section:
            draft.note(f"Read the first network only, and nothing from line {line} on.")
            break
        if keyword == "*vertices":
            draft.declare(whole_number("".join(words[1:2]), line, "the number of vertices"), line)
            first_mode = whole_number(words[2], line, "the size of the first mode") if len(words) > 2 else 0
            section = keyword
        elif keyword in _SECTIONS and section:
            section, matrix_row = keyword, 0
        elif keyword.startswith("*") and keyword != "*network":
            raise at(line, f"Pajek has no section {quote(words[0])} here.")
        elif section == "*vertices":
            v = draft.declared(words[0], line)
            draft.labels[v] = "".join(words[1:2]).strip('"')
            draft.drop_vertex_data(words[2:])
            if len(words) > 3:
                draft.place(v, *words[2:4])
        elif section == "*matrix":
            matrix_row += 1
            _add_matrix_row(draft, words, matrix_row, first_mode, line)
        elif section:
            _add_links(draft, words, section, line)
        elif keyword != "*network":
            draft.note(f"Skipped line {line}, {quote(content)}, as a title.")
    if not section:
        raise at(1, "Pajek needs a network, with a line such as “*Vertices 5”.")


def _add_links(draft: Draft, words: list[str], section: str, line: int) -> None:
    if words[0].endswith(":"):  # the number of a relation
        words = words[1:]
    if section.endswith("list") and words:
        words = [word.removeprefix("-") for word in words]
    elif len(words) < 2:
        raise at(line, "an edge needs two vertices.")
    else:
        draft.weighted |= words[2:3] not in ([], ["1"], ["1.0"])
        words = words[:2]
    draft.directed |= section.startswith("*arcs")
    u = draft.declared(words[0], line)
    for word in words[1:]:
        draft.edge(u, draft.declared(word, line), line)


def _add_matrix_row(draft: Draft, words: list[str], row: int, first_mode: int, line: int) -> None:
    """A two-mode matrix has a row for each vertex of the first mode and a column for each of the second."""
    width = len(draft.index) - first_mode
    if len(words) != width:
        raise at(line, f"this row of the matrix has {len(words)} values, not {width}.")
    u = draft.declared(str(row), line)
    draft.directed |= not first_mode
    for v, word in enumerate(words, first_mode + 1):
        try:
            value = float(word)
        except ValueError:
            raise at(line, f"expected a number, not {quote(word)}.") from None
        if value:
            draft.weighted |= value != 1
            draft.edge(u, v, line)
