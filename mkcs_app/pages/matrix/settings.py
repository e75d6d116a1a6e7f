"""The settings of the Matrix page."""

import re

from mkcs_app.shell.settings.setting import Setting, choice, flag
from mkcs_core.errors import InputError
from mkcs_core.qubo.matrix import CONVENTIONS, GROUPINGS, MatrixView


def _listing(name: str, item: str, example: str) -> Setting[str]:
    """Items joined by "-". Those that the problem has no variable for are ignored."""

    def parse(text: str) -> str:
        if text and not all(re.fullmatch(item, part, re.ASCII) for part in text.split("-")):
            raise InputError(f"{name} must look like {example}, not {text[:40]!r}.")
        return text

    return Setting(name, "", parse)


CONVENTION = choice("convention", tuple(CONVENTIONS), MatrixView.convention)
SYMMETRIC = flag("symmetric")
GROUPING = choice("matrix_order", GROUPINGS, MatrixView.grouping)
STATE = _listing("matrix_state", r"\d+(\.\d+)+", "0.1-3.1.2")  # a vertex's place from 0, then its colours
SLACKS = _listing("matrix_slacks", r"\d+\.[01]", "0.1-4.0")  # a slack's place from 0, then its value

IN_LINK = (CONVENTION, SYMMETRIC, GROUPING, STATE, SLACKS)
