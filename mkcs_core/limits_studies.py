"""Limits of the studies and the formulations."""

# The gap study sorts graphs into isomorphism classes by trying every vertex order.
MAX_GAP_STUDY_VERTICES = 7
# No chip embeds the QUBO of a larger random graph, and the paper stops at 50.
MAX_STUDY_VERTICES = 200
# Every trial is held in memory; the paper's largest grid has 18,000.
MAX_STUDY_TRIALS = 200_000
# The dashboard plans a grid while the viewer waits.
MAX_PAGE_STUDY_TRIALS = 20_000
MAX_PAGE_STUDY_GRAPHS = 500
# Runs started from the page that stay on disk, to be resumed.
MAX_KEPT_PAGE_STUDIES = 20
MAX_STUDY_READS = 100_000
# A results file has about 200 bytes for each task.
MAX_STUDY_FILE_BYTES = 64 * 2**20

# The clique QUBOs are dense, and the complement of a larger graph can pass MAX_EDGES.
MAX_FORMULATION_VERTICES = 600
# Keeps the L-QUBO, which is built twice, to about a second.
MAX_FORMULATION_VARIABLES = 200_000
# Up to here every state of a formulation is scored, in about 50 ms.
MAX_ENUMERATED_FORMULATION_VARIABLES = 22
FORMULATION_SECONDS = 10.0
# The page draws its answer unproved rather than keep a room waiting.
FORMULATION_PAGE_SECONDS = 1.5
# Rows of a matrix on a card, which is about 200 pixels wide.
MAX_FORMULATION_MATRIX_CELLS = 80
