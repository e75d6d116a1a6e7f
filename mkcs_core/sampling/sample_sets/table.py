"""Reads as a CSV table: ours, or that of `sampleset.to_pandas_dataframe().to_csv()`."""

import ast
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import Any

import dimod
import numpy as np

from mkcs_core import limits
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.sampling.scored import LOST_KINDS, Doubt

# In `info`, what the table tells beyond its reads, under the names of `run_facts`.
TABLE_FACTS = "mkcs_table"

_NUMBERS = ("energy", "num_occurrences", "chain_break_fraction", "broken_chains", "chain_break_method")
_OUR_COLUMNS = {
    "read",
    "sampler",
    "simulated",
    "kind",
    "at_ground",
    "size_after_repair",
    "h1",
    "h2",
    "warnings",
}
_OTHER_VECTORS = re.compile(r"|index|unnamed:_\d+|(is|num)_[a-z_]+")
_VALUES = {"true": 1, "false": 0} | {
    f"{value}{decimals}": value for value in (-1, 0, 1) for decimals in ("", ".0", ",0", ".00", ",00")
}
_ENERGY_HEADING = re.compile(r'(^|[,;|\t])[" ]*energy[" ]*([,;|\t]|$)', re.I)
_MOST_TITLE_LINES = 20


def sample_set_of_table(text: str) -> dimod.SampleSet:
    try:
        return _sample_set(_rows(text))
    except csv.Error as error:
        raise InputError(f"The file is neither JSON nor a CSV table: {error}.") from None


def _rows(text: str) -> Iterator[tuple[int, list[str]]]:
    """The filled rows with their line numbers, from the heading on."""
    lines = io.StringIO(text, newline=None)
    for start, heading in enumerate(islice(lines, _MOST_TITLE_LINES)):  # noqa: B007
        if found := _ENERGY_HEADING.search(heading):
            break
    else:
        raise InputError("The file is not JSON, nor a table with a column for each variable and `energy`.")
    delimiter = found[1] or found[2] or ","
    reader = csv.reader(chain([heading], lines), delimiter=delimiter, skipinitialspace=True)
    for row in reader:
        if any(cells := [cell.strip() for cell in row]):
            yield start + reader.line_num, cells


def _sample_set(rows: Iterator[tuple[int, list[str]]]) -> dimod.SampleSet:
    _, heading = next(rows)
    keys = [cell.lower().replace(" ", "_") for cell in heading]
    ours = {"kind", "at_ground"} <= set(keys)
    known = {*_NUMBERS, "sample", *(_OUR_COLUMNS if ours else ())}
    places = {key: place for place, key in enumerate(keys) if key in known}
    columns = [i for i, key in enumerate(keys) if key not in known and not _OTHER_VECTORS.fullmatch(key)]
    names = [heading[i] for i in columns]
    facts: dict[str, Any] = {"missing_reads": 0, "warnings": set()}
    numbers: dict[str, list[float]] = {name: [] for name in _NUMBERS if name in places}
    reads: list[Any] = []
    for line, row in rows:
        if any(row[len(heading) :]) or len(row) <= max(columns, default=0):
            raise InputError(f"Line {line:,} has {len(row):,} cells, under {len(heading):,} headings.")
        cells = {key: row[place] if place < len(row) else "" for key, place in places.items()}
        values = [row[i] for i in columns]
        if ours:
            facts["sampler"] = cells.get("sampler")
            facts["warnings"] |= {doubt for doubt in Doubt if doubt in cells.get("warnings", "")}
        if (kind := cells.get("kind", "").lower()) in LOST_KINDS:
            facts["warnings"] |= {Doubt.READS_MISSING} if kind == "missing" else set()
            facts["missing_reads"] += 1
        elif not reads and columns and not any(cells.values()):  # pandas gives each part of a tuple a line
            names = [f"{name},{part}" for name, part in zip(names, values, strict=True)]
        else:
            if "sample" in cells and not columns:
                names, values = _sample_cell(cells["sample"], names, line)
            reads.append(_bits(values, names, line))
            for name, column in numbers.items():
                column.append(_number(cells[name], name, line))
        if len(reads) > limits.MAX_READS:
            raise TooLargeError(f"The table holds more than the limit of {limits.MAX_READS:,} reads.")
    if "energy" not in numbers or len(set(names)) < len(names):
        raise InputError("The table needs a column `energy`, and one column for each variable.")
    vectors: dict[str, Any] = {name: np.array(column) for name, column in numbers.items()}
    if "broken_chains" in vectors:
        vectors["chain_break_fraction"] = vectors.pop("broken_chains") / max(1, len(names))
    table = np.array(reads, np.int8).reshape(len(reads), len(names))
    vartype, info = "SPIN" if (table < 0).any() else "BINARY", {TABLE_FACTS: facts} if ours else {}
    return dimod.SampleSet.from_samples((table, names), vartype, info=info, sort_labels=False, **vectors)


def _sample_cell(cell: str, names: list[str], line: int) -> tuple[list[str], list[str]]:
    """With `sample_column=True`, a read is one cell that holds a dictionary."""
    with suppress(AttributeError, MemoryError, RecursionError, SyntaxError, TypeError, ValueError):
        read = {str(name): value for name, value in ast.literal_eval(re.sub(r"np\.\w+\(", "(", cell)).items()}
        if not names or set(names) == set(read):
            return names or list(read), [str(read[name]) for name in names or read]
    raise InputError(f"Line {line:,}: the sample must be a dictionary of every variable, not {cell[:40]!r}.")


def _bits(cells: list[str], names: list[str], line: int) -> Any:
    values = [_VALUES.get(cell.lower()) for cell in cells]
    if None in values:
        name, cell = names[values.index(None)], cells[values.index(None)]
        raise InputError(f"Line {line:,}: {name[:40]!r} must be a bit or a spin, not {cell[:20]!r}.")
    return np.array(values, np.int8)


def _number(cell: str, name: str, line: int) -> float:
    if not cell and "chain" in name:
        return np.nan
    # A count has no decimals, so its comma could only group thousands.
    text = cell if name == "num_occurrences" else cell.replace(",", ".")
    try:
        return float(text.replace("−", "-"))
    except ValueError:
        raise InputError(f"Line {line:,}: {name} must be a number, not {cell[:20]!r}.") from None
