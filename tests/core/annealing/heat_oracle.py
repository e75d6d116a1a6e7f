"""The master equation on all levels, written plainly: dense matrices, even steps of s, and no symmetry."""

from itertools import pairwise

import numpy as np
from scipy.linalg import expm
from scipy.optimize import linear_sum_assignment
from scipy.special import exprel


def ising_table(model):
    """The energy of every state of a dimod model, and its spins. Bit q of a state is variable q."""
    spins = 2 * (np.arange(2 ** len(model.variables))[:, None] >> np.arange(len(model.variables)) & 1) - 1
    energies = model.spin.energies((spins, list(model.variables)))
    return energies - energies.min(), spins


class AllLevels:
    """Levels are followed by overlap alone, so a narrow crossing needs many `steps`."""

    def __init__(self, model, schedule, scale=1.0, steps=400):
        energies, spins = ising_table(model)
        flips = (spins @ spins.T == spins.shape[1] - 2).astype(float)
        self.steps, self.optimal, self.points = steps, energies < 1e-9, []
        previous = None
        for s in (np.arange(steps) + 0.5) / steps:
            a, b = (float(value) / 2 for value in schedule(s))
            levels, vectors = np.linalg.eigh(scale * b * np.diag(energies) - max(a, 1e-5) * flips)
            previous = vectors if previous is None else previous
            order = linear_sum_assignment((previous.T @ vectors) ** 2, maximize=True)[1]
            previous = vectors = vectors[:, order]
            couplings = sum((vectors.T * column @ vectors) ** 2 for column in spins.T)
            self.points.append((levels[order], couplings))
        self.last = vectors**2

    def success(self, points, temperature_mk=15.4, coupling=0.1, start=None):
        kt, first = 0.020837 * temperature_mk, self.points[0][0]
        p = np.exp(-(first - first.min()) / kt) if start is None else self.last[start]
        p = p / p.sum()
        for (t0, s0), (t1, s1) in pairwise(points):
            count = max(1, round(abs(s1 - s0) * self.steps))
            for s in s0 + (s1 - s0) * (np.arange(count) + 0.5) / count:
                levels, couplings = self.points[min(int(s * self.steps), self.steps - 1)]
                x = np.clip((levels - levels[:, None]) / kt, -600, None)
                x[np.abs(x) < 1e-9] = 1e-9
                rates = coupling * couplings * kt * x / -np.expm1(-x)
                np.fill_diagonal(rates, 0)
                step = (rates - np.diag(rates.sum(axis=0))) * 1000 * (t1 - t0) / count
                p = expm(step) @ p if s0 == s1 or len(p) <= 32 else np.linalg.solve(np.eye(len(p)) - step, p)
        return float(self.last[self.optimal].sum(axis=0) @ p / p.sum())


def bloch_redfield(model, schedule, scale, ns, coupling, temperature_mk, tolerance):
    """Success by QuTiP's solver, which keeps the phases. Its frequencies are angular."""
    import qutip

    energies, spins = ising_table(model)
    flips = qutip.Qobj((spins @ spins.T == spins.shape[1] - 2).astype(float))
    kt, times = 0.020837 * temperature_mk, np.linspace(0, ns, 401)
    a, b = schedule(times / ns)
    terms = [[flips, -np.pi * a], [qutip.Qobj(np.diag(energies)), np.pi * scale * b]]
    hamiltonian = qutip.QobjEvo(terms, tlist=times)
    frequencies = np.linspace(-60, 60, 12_001)
    noise = qutip.coefficient(coupling * kt / exprel(-frequencies / kt), tlist=2 * np.pi * frequencies)
    baths = [
        (qutip.Qobj(np.diag(column.astype(float))), qutip.core.blochredfield.SpectraCoefficient(noise))
        for column in spins.T
    ]
    gibbs = (-hamiltonian(0) / (2 * np.pi * kt)).expm()
    options = {"rtol": tolerance, "atol": tolerance / 100, "nsteps": 10**8}
    try:
        result = qutip.brmesolve(hamiltonian, gibbs / gibbs.tr(), [0, ns], a_ops=baths, options=options)
    except qutip.IntegratorException:  # at too loose a tolerance
        return np.nan
    return float(result.states[-1].diag().real[energies < 1e-9].sum())
