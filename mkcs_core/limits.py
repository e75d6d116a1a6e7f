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
