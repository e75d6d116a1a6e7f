"""GDF, as Gephi saves it: a table of vertices under "nodedef>", and one of edges under "edgedef>"."""

import csv
import re

from mkcs_core.graphs.files.draft import Draft, at
from mkcs_core.graphs.files.tables.cells import unquote

_SECTION = re.compile(r"\s*(node|edge)def>", re.I)


def is_gdf(text: str) -> bool:
    return bool(_SECTION.match(text))


def read_gdf(text: str, draft: Draft) -> None:
    section, titles = "", []
    for line, row in enumerate(text.split("\n"), 1):
        if found := _SECTION.match(row):
            section = found[1].lower()
            titles = ["".join(title.lower().split()[:1]) for title in row[found.end() :].split(",")]
        elif row.strip():
            cells = _cells(row, line)
            fields = dict(zip(titles, cells, strict=False))
            if section == "node":
                draft.vertex(cells[0], line)
                draft.drop_vertex_data(fields)
                draft.labels[cells[0]] = fields.get("label", "")
                draft.place(cells[0], fields.get("x"), fields.get("y"), y_up=True)
            elif section == "edge" and len(cells) > 1:
                draft.edge(fields.get("node1", cells[0]), fields.get("node2", cells[1]), line)
                draft.directed |= fields.get("directed") == "true"
                draft.weighted |= fields.get("weight", "1") not in ("1", "1.0")
            else:
                raise at(line, "an edge needs two vertices." if section else "GDF starts with “nodedef>”.")


def _cells(row: str, line: int) -> list[str]:
    mark = "'" if re.search(r"(^|,) ?'", row) and '"' not in row else '"'
    try:
        return [
            unquote(cell.strip()) for cell in next(csv.reader([row], quotechar=mark, skipinitialspace=True))
        ]
    except csv.Error as error:
        raise at(line, "a cell is too long.") from error
