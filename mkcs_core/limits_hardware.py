"""Limits of embedding and sampling."""

# Ocean's samplers take seeds below 2³¹.
MAX_SEED = 2**31 - 1
EMBEDDING_SECONDS = 30.0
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
# What a viewer's session keeps: rows of the table of runs, and whole runs that were paid for.
MAX_TABLE_RUNS = 200
MAX_KEPT_QPU_RUNS = 32
