"""H(s) as a plain matrix, built from the dimod model: the slow check on everything else here."""

import numpy as np
from scipy import sparse

from mkcs_core.annealing.schedules.curves import DEFAULT_SCHEDULE, Schedule, as_schedule
from mkcs_core.arrays import Floats
from mkcs_core.problem import Problem
from mkcs_core.qubo.model import build_qubo
from mkcs_core.threads import single_threaded_blas


def hamiltonian_terms(problem: Problem) -> tuple[sparse.csr_array, Floats]:
    """Σσx, and the diagonal of H_f. Bit q of a state's number is variable q."""
    ising = build_qubo(problem).spin.copy()
    ising.offset = 0
    qubits = len(ising)
    states = np.arange(1 << qubits)
    spins = (2 * (states[:, None] >> np.arange(qubits) & 1) - 1).astype(np.int8)
    flipped = (states[:, None] ^ 1 << np.arange(qubits)).ravel()
    flips = sparse.csr_array(
        (np.ones(len(flipped)), (states.repeat(qubits), flipped)), shape=(len(states),) * 2
    )
    return flips, ising.energies((spins, list(ising.variables)), dtype=np.float64)


def dense_levels(problem: Problem, s: Floats, schedule: Schedule | str = DEFAULT_SCHEDULE) -> Floats:
    """Every level in GHz at each s. The time grows eightfold with each qubit: 12 take seconds a point."""
    flips, energies = hamiltonian_terms(problem)
    x, h_f = flips.toarray(), np.diag(energies)
    coefficients = zip(*as_schedule(schedule)(s), strict=True)
    with single_threaded_blas():
        return np.array([np.linalg.eigvalsh(-a / 2 * x + b / 2 * h_f) for a, b in coefficients])
