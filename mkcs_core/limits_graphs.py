"""Limits on generated graphs, graph files, the editor and the exact solver."""

# Graphs and files
MAX_REGULAR_DEGREE = 32  # the pairing method restarts ever more often above this, and names arrive in links
MAX_SEED = 2**32 - 1
MAX_STRESS_LAYOUT_VERTICES = 250  # stress majorisation is quadratic, and layouts run in the server
MAX_LISTED_EDGES = 500_000  # rows of a table, where each edge may come twice
MAX_UNPACKED_BYTES = 100 * 2**20  # of a spreadsheet, whose XML is about ten times its packed size
MAX_SHEET_CELLS = 4_100_000  # a labelled matrix of the largest graph
MAX_NESTING = 50  # of brackets in DOT and pasted lists; real files nest four or five deep
MAX_EDITED_VERTICES = 300  # larger graphs are shown, but their vertices are too small to hit

# The true optimum
SOLVE_SECONDS = 10.0
SHORT_SOLVE_SECONDS = 2.5  # the Graph page starts this search unasked
LONG_SOLVE_SECONDS = 60.0
MAX_INSTANT_VERTICES = 20  # proved in a few milliseconds, so the server need not watch the clock
FIRST_LOOK_SECONDS = 0.02  # of the server's own time, for the first colouring of a larger drawing
MAX_STABLE_SETS = 150_000  # with more maximal stable sets than this, choosing among them is hopeless
MAX_BRANCHING_VERTICES = 400  # in a larger sparse graph, stable sets are too large to branch on
MAX_CP_SAT_LITERALS = 400_000  # a larger model takes most of the time limit to load
