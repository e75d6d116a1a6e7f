"""Every limit on size, time and memory."""

from fractions import Fraction

# Graphs and files
MAX_VERTICES = 2_000
MAX_EDGES = 200_000
MAX_LABEL_LENGTH = 200
MAX_FILE_BYTES = 10 * 2**20

# The problem and its QUBO
MAX_COLORS = 16
MIN_PENALTY = Fraction(1, 1_000)
MAX_PENALTY = Fraction(100_000)
MAX_PENALTY_DENOMINATOR = 10**9
MAX_QUBO_TERMS = 15_000_000

# The true optimum

# Verdicts and the matrix

# Spectrum and dynamics

# Embedding and sampling

# Studies and formulations

# The dashboard
QUICK_SECONDS = 3.0  # work expected to take longer waits for a button, and runs at low priority
QUICK_JOBS = 2
LONG_JOBS = 2
MAX_WORKERS = 7
MAX_JOB_SECONDS = 30 * 60.0
MAX_JOB_BYTES = 6 * 2**30
MAX_JOB_MEMORY_SHARE = 0.6
CLOSED_TAB_SECONDS = 8.0  # long enough for a reload to pick its job up again
RESULT_CACHE_BYTES = 192 * 2**20
MAX_LINK_VALUE_LENGTH = 6_000  # common proxies and mail programs cut addresses near 8,000
LONG_VALUE_STORE_BYTES = 64 * 2**20
MAX_TOUR_STEPS = 100
MAX_DRAWN_EDGES = 6_000  # more only blacken the picture
MAX_START_BITS = 300  # the start page draws every bit
