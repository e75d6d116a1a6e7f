"""Limits of the spectrum and the dynamics."""

# Each further qubit doubles time and memory; at 22 the memory limit is already near.
MAX_COMPONENT_QUBITS = 22
MAX_SPECTRUM_BYTES = 4 * 2**30
MAX_SPECTRUM_SECONDS = 1_800
# Every level up to d is computed, and within a component each one costs a vector.
MAX_COMPONENT_LEVELS = 1_200
MAX_GROUND_LEVELS = 100_000
MAX_SPECTRUM_LEVELS = 1_024
MAX_SPECTRUM_POINTS = 2_001
MAX_EPSILON_GHZ = 100.0
MAX_ANNEAL_NS = 1_000_000.0
# D-Wave's tables have about 1,000 rows and stay below 20 GHz; far more means another unit.
MAX_SCHEDULE_ROWS = 20_000
MAX_SCHEDULE_GHZ = 1_000.0
MAX_WORKBOOK_UNPACKED_BYTES = 50 * 2**20
# The page leaves out its slowest anneals rather than keep a room waiting for longer.
MAX_PAGE_DYNAMICS_SECONDS = 120
