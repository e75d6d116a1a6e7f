"""Exact gaps and anneals of 30 to 128 qubits, for two families of stable-set problems (the N-QUBO, k = 1).

They share only the schedule with the product. `scale` is hardware scaling's factor on H_f.
"""

from dataclasses import dataclass
from functools import cache, reduce
from itertools import combinations, product
from math import comb, prod

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.integrate import solve_ivp
from scipy.linalg import eigvals_banded
from scipy.optimize import minimize_scalar

from mkcs_core.annealing.schedules.curves import as_schedule
from mkcs_core.problem import Problem


class Oracle:
    def ground_count(self, schedule, scale, most=200):
        """d for ε = 1 GHz, or `most` if it is larger."""
        final = self.levels(0.0, scale * as_schedule(schedule)(1.0)[1] / 2, most)
        return int((final - final[0] <= 1 + 1e-9).sum())

    def gap(self, schedule="2000q", scale=1.0):
        """d, the minimum of E_d − E_0, and s*."""

        def heights(s, count):
            a, b = as_schedule(schedule)(s)
            levels = self.levels(a / 2, scale * b / 2, count)
            return levels - levels[0]

        d, s = self.ground_count(schedule, scale), np.linspace(0, 1, 81)
        gaps = np.array([heights(at, d + 1)[d] for at in s])
        beside = np.pad(gaps, 1, constant_values=np.inf)
        found = [(gaps.min(), s[gaps.argmin()])]
        for dip in np.flatnonzero((gaps <= beside[:-2]) & (gaps <= beside[2:])):
            bounds = s[max(dip - 1, 0)], s[min(dip + 1, len(s) - 1)]
            bottom = minimize_scalar(lambda at: heights(at, d + 1)[d], bounds=bounds, options={"xatol": 1e-7})
            found.append((bottom.fun, bottom.x))
        return d, *map(float, min(found))


@dataclass(frozen=True)
class Ring(Oracle):
    """A cycle at c1 = 1 is the Ising ring b/4·Σσzσz − a·Σσx, which Jordan–Wigner turns into free fermions."""

    n: int

    @property
    def problem(self):
        return Problem(f"cycle:{self.n}", 1, c1=1)

    def levels(self, a, b, count):
        found = []
        for parity in (0, 1):  # an even number of fermions has antiperiodic momenta
            k = np.pi * (2 * np.arange(self.n) + 1 - parity) / self.n
            along, across = a + b / 4 * np.cos(k), b / 4 * np.sin(k)
            modes = 2 * np.where(np.abs(np.sin(k)) < 1e-9, along, np.hypot(along, across))
            sums = [np.array([-modes.sum() / 2]), np.empty(0)]  # with an even and an odd number filled
            for mode in np.sort(modes):
                sums = [np.sort(np.append(sums[p], sums[1 - p] + mode))[:count] for p in (0, 1)]
            found.append(sums[parity])
        return np.sort(np.concatenate(found))[:count]

    def success(self, time_ns, schedule="2000q", scale=1.0):
        """Each pair of momenta ±k is a two-level system, and every pair must end in its lower level."""
        k = np.pi * (2 * np.arange(self.n // 2) + 1) / self.n
        coupling = np.array([[np.cos(k), np.sin(k)], [np.sin(k), -np.cos(k)]]).transpose(2, 0, 1) / 2
        field = sparse.diags_array(np.tile([2.0, -2.0], len(k)))
        start = np.tile([0, 1], len(k))
        end = _annealed(start, field, sparse.block_diag(coupling), time_ns, schedule, scale)
        lower = np.linalg.eigh(coupling).eigenvectors[:, :, 0]
        return float(np.prod(np.abs((lower * end.reshape(-1, 2)).sum(axis=1)) ** 2))


@dataclass(frozen=True)
class Groups(Oracle):
    """Groups of vertices with the same neighbours. Each group adds up to one large spin.

    The groups in `cliques` have all edges within, and the others none. Pairs in `joined` have all between.
    Put the largest group first, which keeps the matrices' bands narrow.
    """

    sizes: tuple
    cliques: tuple = ()
    joined: tuple = ()
    c1: float = 2

    @property
    def problem(self):
        starts = np.cumsum([0, *self.sizes]).tolist()
        groups = [range(start, start + size) for start, size in zip(starts, self.sizes, strict=False)]
        graph = nx.empty_graph(starts[-1])
        graph.add_edges_from(edge for group in self.cliques for edge in combinations(groups[group], 2))
        graph.add_edges_from(edge for i, j in self.joined for edge in product(groups[i], groups[j]))
        return Problem(graph, 1, c1=self.c1)

    def levels(self, a, b, count):
        """A block's levels rise as a spin gets shorter, so the search stops at blocks that add nothing."""
        found, blocks = np.empty(0), [(0,) * len(self.sizes)]
        for shortened in blocks:
            flips, energies = self._block(shortened)
            lower = sparse.tril(-a * flips, format="coo")
            band = np.zeros((1 + max(lower.row - lower.col, default=0), len(energies)))
            band[lower.row - lower.col, lower.col] = lower.data
            band[0] = b * energies
            own = eigvals_banded(band, lower=True)[:count]
            if len(found) == count and own[0] >= found[-1]:
                continue
            ways = (comb(n, r) - (r and comb(n, r - 1)) for n, r in zip(self.sizes, shortened, strict=True))
            found = np.sort(np.append(found, own.repeat(min(prod(ways), count))))[:count]
            for group, r in enumerate(shortened):
                further = (*shortened[:group], r + 1, *shortened[group + 1 :])
                if 2 * (r + 1) <= self.sizes[group] and further not in blocks:
                    blocks.append(further)
        return found

    def success(self, time_ns, schedule="2000q", scale=1.0):
        flips, energies = self._block((0,) * len(self.sizes))
        start = reduce(np.kron, [np.sqrt([comb(n, m) / 2**n for m in range(n + 1)]) for n in self.sizes])
        energies = energies - energies.min()
        end = _annealed(start, -flips, sparse.diags_array(energies), time_ns, schedule, scale)
        return float(np.sum(np.abs(end[energies < 1e-9]) ** 2))

    @cache  # noqa: B019  (the oracles are few and small)
    def _block(self, shortened):
        """Σσx and the QUBO's energy, where each group's spin is so much shorter than the longest."""
        flips, ranges = sparse.csr_array((1, 1)), []
        for n, r in zip(self.sizes, shortened, strict=True):
            steps = np.sqrt([(m + 1) * (n - 2 * r - m) for m in range(n - 2 * r)])
            own = sparse.csr_array(np.diag(steps, 1) + np.diag(steps, -1))
            flips = sparse.kronsum(own, flips, format="csr")
            ranges.append(np.arange(r, n - r + 1))
        chosen = [m.ravel() for m in np.meshgrid(*ranges, indexing="ij")]
        clashes = sum(chosen[i] * (chosen[i] - 1) / 2 for i in self.cliques)
        clashes += sum(chosen[i] * chosen[j] for i, j in self.joined)
        return flips, float(self.c1) * clashes - sum(chosen)


def _annealed(start, field, problem, time_ns, schedule, scale):
    """The state after i·dψ/dt = 2π·(A/2·field + scale·B/2·problem)·ψ."""

    def slope(s, state):
        a, b = as_schedule(schedule)(s)
        return -1j * np.pi * time_ns * (a * (field @ state) + scale * b * (problem @ state))

    return solve_ivp(slope, (0, 1), start.astype(complex), "DOP853", [1], rtol=1e-6, atol=1e-7).y[:, -1]
