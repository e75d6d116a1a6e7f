"""The limits on size, time and memory that users meet."""

from fractions import Fraction

# --- Graphs and files

MAX_VERTICES = 2_000
MAX_EDGES = 200_000
MAX_LABEL_LENGTH = 200
MAX_FILE_BYTES = 10 * 2**20
MAX_REGULAR_DEGREE = 32  # the pairing method restarts ever more often above this, and names arrive in links
MAX_GRAPH_SEED = 2**32 - 1
MAX_STRESS_LAYOUT_VERTICES = 250  # stress majorisation is quadratic
MAX_LISTED_EDGES = 500_000  # rows of a table, where each edge may come twice
MAX_UNPACKED_BYTES = 100 * 2**20  # of a spreadsheet, whose XML is about ten times its packed size
MAX_SHEET_CELLS = 4_100_000  # a labelled matrix of the largest graph
MAX_NESTING = 50  # of brackets in DOT and pasted lists; real files nest four or five deep
MAX_EDITED_VERTICES = 300  # larger graphs are shown, but their vertices are too small to hit

# --- The problem and its QUBO

MAX_COLORS = 16
MIN_PENALTY = Fraction(1, 1_000)
MAX_PENALTY = Fraction(100_000)
MAX_PENALTY_DENOMINATOR = 10**9
MAX_FORM_LENGTH = 200
# Together these keep a form's charges on the largest graph exact, in the browser's doubles too.
MAX_FORM_COEFFICIENT, MAX_FORM_DENOMINATOR = 1_000, 100_000
MAX_QUBO_TERMS = 15_000_000

# --- The true optimum

SOLVE_SECONDS = 10.0
SHORT_SOLVE_SECONDS = 2.5  # the Graph page starts this search unasked
LONG_SOLVE_SECONDS = 60.0
MAX_INSTANT_VERTICES = 20  # proved in a few milliseconds, so the server need not watch the clock
FIRST_LOOK_SECONDS = 0.02  # of the server's own time, for the first colouring of a larger drawing
MAX_STABLE_SETS = 150_000  # with more maximal stable sets than this, choosing among them is hopeless
MAX_BRANCHING_VERTICES = 400  # in a larger sparse graph, stable sets are too large to branch on
MAX_CP_SAT_LITERALS = 400_000  # a larger model takes most of the time limit to load

# --- Verdicts and the matrix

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

# --- Spectrum and dynamics

# Each further qubit doubles time and memory; at 22 the memory limit is already near.
MAX_COMPONENT_QUBITS = 22
MAX_SPECTRUM_BYTES = 4 * 2**30
MAX_SPECTRUM_SECONDS = 1_800
# Every level up to d is computed, and within a component each one costs a vector.
MAX_COMPONENT_LEVELS = 1_200
MAX_GROUND_LEVELS = 100_000
# An estimate reaches this many qubits, over the distinct components. Its gap reaches fewer, and a smaller d.
MAX_ESTIMATED_QUBITS = 320
MAX_ESTIMATED_GAP_QUBITS = 128
MAX_ESTIMATED_GROUND_LEVELS = 128
# Partial states tried while counting d: about a second.
MAX_COUNTING_STEPS = 20_000_000
# How long an estimate goes on sharpening, unless told otherwise: up to 40 qubits, and above.
SMALL_ESTIMATE_QUBITS, SMALL_ESTIMATE_SECONDS, ESTIMATE_SECONDS = 40, 25.0, 55.0
# Numbers in the centre tensor of an estimate. A sweep holds about twelve such, and two run at once.
MAX_CENTRE_ENTRIES = 9_000_000
# The Spectrum page sends its measurements ahead, so that the button needs no server.
MAX_MEASURED_BITS = 200_000
MAX_SPECTRUM_LEVELS = 1_024
MAX_SPECTRUM_POINTS = 2_001
MAX_EPSILON_GHZ = 100.0
MAX_ANNEAL_NS = 1_000_000.0
# D-Wave's tables have about 1,000 rows and stay below 20 GHz; far more means another unit.
MAX_SCHEDULE_ROWS = 20_000
MAX_SCHEDULE_GHZ = 1_000.0
# Behind an estimate, the exact engine starts unasked if it should take no longer.
MAX_UNASKED_SPECTRUM_SECONDS = 12.0
# The page leaves out its slowest anneals rather than keep a room waiting for longer.
MAX_PAGE_DYNAMICS_SECONDS = 120
# With heat: up to so many qubits in a component, at most so many levels. Each takes up to about a minute.
MAX_HEAT_LEVELS = {10: 1_024, 13: 256, 14: 128, 16: 64}
# The browser solves a linear system of this size at every step, while a handle is dragged.
MAX_PAGE_HEAT_RUNGS = 128
# The master equation knows no phases, so it does not hold for anneals of a few nanoseconds.
MIN_HEAT_ANNEAL_US, MAX_HEAT_ANNEAL_US = 0.02, 1e6
MAX_BATH_COUPLING = 10.0

# --- Embedding and sampling

# Ocean's samplers take seeds below 2³¹.
MAX_SEED = 2**31 - 1
EMBEDDING_SECONDS = 30.0
FIRST_EMBEDDING_SECONDS = 3.0  # for something to show while the search goes on
MAX_PAGE_EMBEDDING_SECONDS = 600.0
# Real chips lose a few per cent; past a half the lattice falls apart.
MAX_DEAD_SHARE = 0.5

MAX_READS = 100_000
MAX_SWEEPS = 100_000
# A run keeps one byte for each read and variable, and one for each read and qubit.
MAX_SAMPLE_BITS = 50_000_000
# Ocean's tabu search copies the QUBO into a dense matrix for every read.
MAX_TABU_VARIABLES = 2_000
MAX_CHAIN_FACTOR = 100.0
MAX_CHAIN_STRENGTH = 1e7
MAX_NOISE = 50.0
MIN_TEMPERATURE_MK = 0.1
MAX_TEMPERATURE_MK = 1_000.0
MIN_ANNEAL_US = 0.5  # the range of Advantage's standard anneal
MAX_ANNEAL_US = 2_000.0
# A sample set of the most reads and bits is about 30 MB as JSON.
MAX_SAMPLE_FILE_BYTES = 64 * 2**20
# How long a lost connection to D-Wave is tried again before the problem is left to be fetched.
QPU_RECONNECT_SECONDS = 20.0
MAX_TABLE_RUNS = 200
MAX_LISTED_PAID_RUNS = 200
MAX_OPENED_SAMPLE_FILES = 50
# The page shows this much sampling at once, while the embedding, the optimum and the rest are under way.
FIRST_READS_SECONDS = 0.15
MIN_FIRST_READS = 10
# With first reads on show, a run up to this long goes on without a click.
MAX_UNASKED_SAMPLING_SECONDS = 30.0

# --- Studies and formulations

# The gap study sorts graphs into isomorphism classes by trying every vertex order.
MAX_GAP_STUDY_VERTICES = 7
# Past the exact engine, each of its gaps gets this much processor time: enough for up to this many qubits.
GAP_STUDY_ESTIMATE_SECONDS, MAX_GAP_STUDY_QUBITS = 12.0, 40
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

# --- The dashboard

QUICK_SECONDS = 3.0  # work expected to take longer waits for a button, and runs at low priority
QUICK_JOBS = 2
LONG_JOBS = 2
AHEAD_JOBS = 1  # quick jobs of a tour's next steps, at low priority
OVERRUN_JOBS = 3  # quick jobs that took too long, and go on at low priority
MAX_WORKERS = QUICK_JOBS + LONG_JOBS + AHEAD_JOBS + OVERRUN_JOBS
WORKERS_PER_CORE = 4
# What is set aside for the server with the libraries that all processes share, and for each worker.
SERVER_BYTES, WORKER_BYTES = 400 * 2**20, 300 * 2**20
MAX_IDLE_WORKER_BYTES = 600 * 2**20  # a worker that has grown past this is not kept
SPARE_WORKER_SECONDS = 20.0  # on a small machine, a slowed worker with nothing to do ends after this
MAX_JOB_SECONDS = 30 * 60.0
MAX_JOB_BYTES = 6 * 2**30
MAX_JOB_MEMORY_SHARE = 0.6
MAX_TOTAL_MEMORY_SHARE = 0.85  # for the server and all its workers; the rest is for their libraries
MAX_CACHE_MEMORY_SHARE = 1 / 16
CLOSED_TAB_SECONDS = 8.0  # long enough for a reload to pick its job up again
CACHE_BYTES = 160 * 2**20  # results, graphs, layouts and all else that a process remembers
WORKER_CACHE_BYTES = 32 * 2**20
DISK_CACHE_BYTES = 512 * 2**20
MAX_SCRIPT_GRAPH_ITEMS = 300  # vertices and edges that "As Python" spells out
MAX_LINK_VALUE_LENGTH = 6_000  # common proxies and mail programs cut addresses near 8,000
LONG_VALUE_STORE_BYTES = 64 * 2**20
MAX_QR_LINK_LENGTH = 1_200  # a finer code does not scan from a projector
MAX_TOUR_STEPS = 100
MAX_GOAL_CONDITIONS = 24
MAX_STEP_CHOICES = 48  # views of one step in a tour's HTML file
TOUR_STEPS_AHEAD = 3
MAX_AHEAD_SECONDS = 45.0  # longer work of a tour's step still waits for Compute
# Larger graphs take more than a twentieth of a second to build or to lay out, so a worker does it.
MAX_SERVER_VERTICES = 120
MAX_SERVER_EDGES = 10_000
MAX_DRAWN_EDGES = 6_000  # more only blacken the picture
MAX_START_BITS = 300  # the start page draws every bit
