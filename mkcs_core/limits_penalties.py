"""Limits of the verdicts and the matrix."""

# Every state is tried up to here, in a few hundredths of a second.
MAX_ENUMERATED_VARIABLES = 24
PENALTY_SEARCH_SECONDS = 10.0
# Once the map's border is proved, this much more goes on proving the optimum inside the broken region.
PENALTY_INTERIOR_SECONDS = 1.5
# Branch and bound keeps a table of candidates for each depth: 16 bytes times the square of this.
MAX_BRANCHING_VARIABLES = 2_000
# Past this, building the CP-SAT model alone would use up the time limit.
MAX_PROOF_COUPLERS = 60_000
# Each piece of the map sends its winning state to the browser.
MAX_MAP_PIECES = 400
MAX_MAP_STATE_ENTRIES = 60_000
# A larger matrix does not fit a printed page.
MAX_LATEX_VARIABLES = 30
# Text files list every term, one Python object each.
MAX_WRITTEN_TERMS = 2_000_000
# The Matrix page sends every term to the browser and redraws them all during a drag.
MAX_DRAWN_TERMS = 150_000
