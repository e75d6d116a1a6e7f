"""The settings of the Matrix page."""

from mkcs_app.shell.settings.setting import choice, flag, listing, state
from mkcs_core.qubo.matrix import CONVENTIONS, GROUPINGS, MatrixView

CONVENTION = choice("convention", tuple(CONVENTIONS), MatrixView.convention)
SYMMETRIC = flag("symmetric")
GROUPING = choice("matrix_order", GROUPINGS, MatrixView.grouping)
STATE = state("matrix_state")
SLACKS = listing("matrix_slacks", r"\d+\.[01]", "0.1-4.0")  # a slack's place from 0, then its value

IN_LINK = (CONVENTION, SYMMETRIC, GROUPING, STATE, SLACKS)
