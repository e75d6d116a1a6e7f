"""A state as it is typed: VERTEX=COLORS for each coloured vertex."""

import re
from collections.abc import Iterable

from mkcs_core.checks import shown
from mkcs_core.errors import InputError
from mkcs_core.problem import Problem

# Labels may hold commas, so only a comma that follows colours ends an entry.
_BETWEEN_ENTRIES = re.compile(r"(=[^=,;\n]*)[,;]")


def typed_coloring(problem: Problem, texts: Iterable[str]) -> dict[str, list[str]]:
    """Label → colours, from texts such as "0=1" or "0=1,3=1+2". `state_of_coloring` checks them."""
    labels = set(problem.graph.labels)
    coloring: dict[str, list[str]] = {}
    for text in texts:
        is_single = text.rpartition("=")[0] in labels
        for entry in [text] if is_single else _BETWEEN_ENTRIES.sub(r"\1\n", text).strip().split("\n"):
            label, _, colors = entry.rpartition("=")
            if label.strip():
                coloring.setdefault(label if label in labels else label.strip(), []).extend(colors.split("+"))
            elif entry.strip() or not text.strip():
                raise InputError(
                    f"A state is written VERTEX=COLORS, such as 0=1 or 3=1+2, not {shown(entry)}."
                )
    return coloring
