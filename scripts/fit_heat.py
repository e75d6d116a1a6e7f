"""Fit the bath coupling and one chip's shift to recorded pauses, and judge them on recorded quenches.

    python -m scripts.fit_heat PAUSES.csv QUENCHES.csv [MORE.csv ...]

The recordings are D-Wave's, from dwave-examples/anneal-schedule-notebook (Apache-2.0), on a problem of 16
qubits after Dickson et al., Nature Communications 4, 1903 (2013). Their columns are anneal_us, s, reads, hits,
and pause_us or slope_per_us. Only the first file is fitted.

The chip is not named. Its A and B at s are taken to be the Advantage's at s − shift, at 15.4 mK.
"""

import csv
import sys
from itertools import product
from pathlib import Path

import dimod
import numpy as np
from scipy.optimize import minimize

from mkcs_core.annealing.anneal import DEFAULT_EPSILON
from mkcs_core.annealing.heat.ladder import Ladder
from mkcs_core.annealing.heat.master_equation import Bath, success_of
from mkcs_core.annealing.heat.model import build_model, level_counts
from mkcs_core.annealing.schedules.points import AnnealSchedule
from mkcs_core.annealing.spin_model import SpinModel
from mkcs_core.arrays import Floats
from mkcs_core.sampling.samplers import DEFAULT_TEMPERATURE_MK

Run = dict[str, float]

# Eight joined spins, each with one more that hangs from it.
_CORE = [(1, 5), (1, 6), (2, 5), (2, 6), (5, 13), (6, 14), (9, 13), (9, 14), (10, 13), (10, 14)]
_HANGING = {0: 5, 3: 6, 4: 2, 7: 1, 8: 13, 11: 14, 12: 10, 15: 9}
SIXTEEN = dimod.BinaryQuadraticModel.from_ising(
    {spin: 1 if spin in _HANGING else 0 if spin in (6, 13) else -1 for spin in range(16)},
    dict.fromkeys([*_CORE, *_HANGING.items()], -1),
)
_FEW_HITS = 5


def read_runs(path: str) -> list[Run]:
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return [{name: float(cell) for name, cell in row.items()} for row in csv.DictReader(file)]


def shifted_schedule(run: Run, shift: float) -> AnnealSchedule:
    """The run's points, with s lowered by `shift`. What that cuts off the end is frozen, and takes 1 ns."""
    anneal_us, s = run["anneal_us"], run["s"]
    if "pause_us" in run:
        rest = [(anneal_us * s + run["pause_us"], s), (anneal_us + run["pause_us"], 1.0)]
    else:
        rest = [(anneal_us * s + (1 - s) / run["slope_per_us"], 1.0)]
    points = [(t, at - shift) for t, at in [(anneal_us * shift, shift), (anneal_us * s, s), *rest]]
    return AnnealSchedule(((0, 0), *points, (points[-1][0] + 0.001, 1)))


def log_errors(runs: list[Run], shares: Floats) -> Floats:
    """|log10(ours / recorded)|, wherever either has five hits."""
    reads, hits = (np.array([run[name] for run in runs]) for name in ("reads", "hits"))
    errors = np.abs(np.log10((shares * reads + 0.5) / (hits + 0.5)))
    return errors[np.maximum(hits, shares * reads) >= _FEW_HITS]


def predict(ladder: Ladder, runs: list[Run], coupling: float, shift: float) -> Floats:
    bath = Bath(DEFAULT_TEMPERATURE_MK, coupling)
    return np.array([success_of(ladder, shifted_schedule(run, shift), bath) for run in runs])


def fit(ladder: Ladder, runs: list[Run]) -> tuple[float, float]:
    """The coupling and the shift with the least mean error, which unlike the median feels every point."""

    def loss(guess: Floats) -> float:
        return float(log_errors(runs, predict(ladder, runs, 10 ** guess[0], guess[1] / 100)).mean())

    start = min(map(np.array, product((-2.0, -1.0), range(2, 13, 2))), key=loss)
    options = {"xatol": 0.02, "fatol": 1e-3, "initial_simplex": start + np.array([[0, 0], [0.3, 0], [0, 1]])}
    best = minimize(loss, start, method="Nelder-Mead", bounds=[(-3, 1), (0.1, 19)], options=options).x
    return 10 ** best[0], best[1] / 100


def main(paths: list[str]) -> None:
    if len(paths) < 2:
        sys.exit(__doc__)
    recordings = [read_runs(path) for path in paths]
    anneal = SpinModel.of(SIXTEEN).hamiltonian("advantage", DEFAULT_EPSILON, None)
    ladder = build_model(anneal, level_counts(anneal, Bath(DEFAULT_TEMPERATURE_MK))).parts[0].ladder
    coupling, shift = fit(ladder, recordings[0])
    print(f"bath coupling {coupling:.3f}, shift {shift:.4f}, on {ladder.levels} levels (simulated)")
    constant = np.median([run["hits"] / run["reads"] for run in recordings[0]])
    for index, (path, runs) in enumerate(zip(paths, recordings, strict=True)):
        ours, guess = (
            np.median(log_errors(runs, shares))
            for shares in (predict(ladder, runs, coupling, shift), np.full(len(runs), constant))
        )
        role = "unseen" if index else "fitted"
        print(f"{Path(path).name} ({role}): median error {ours:.3f}; one constant share gives {guess:.3f}")


if __name__ == "__main__":
    main(sys.argv[1:])
