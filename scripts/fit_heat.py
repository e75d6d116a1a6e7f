"""Fit the bath coupling and one chip's shift to recorded pauses, and judge them on recorded quenches.

    python -m scripts.fit_heat PAUSES.csv QUENCHES.csv [MORE.csv ...]

The recordings are D-Wave's, from dwave-examples/anneal-schedule-notebook (Apache-2.0), on a problem of 16
qubits after Dickson et al., Nature Communications 4, 1903 (2013). Their columns are anneal_us, s, reads,
hits, and pause_us or slope_per_us. Only the first file is fitted.

The chip is not named. Its A and B at s are taken to be the Advantage's at s − shift. Its temperature is not
known either, so there are two fits: one at 15.4 mK, and one in which that is free too.
"""

import csv
import sys
from collections.abc import Iterator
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


def predict(ladder: Ladder, runs: list[Run], bath: Bath, shift: float) -> Floats:
    return np.array([success_of(ladder, shifted_schedule(run, shift), bath) for run in runs])


def fits(ladder: Ladder, runs: list[Run]) -> Iterator[tuple[Bath, float]]:
    """The bath and the shift with the least mean error: at 15.4 mK, and then with the temperature free.

    Unlike the median, the mean feels the few pauses that show the crossing.
    """

    def meaning(guess: Floats) -> tuple[Bath, float]:
        """Each number is in units of about the step that is worth trying."""
        log_coupling, shift, warmer = (*guess, 0)[:3]
        return Bath(DEFAULT_TEMPERATURE_MK * 1.4**warmer, 2**log_coupling), shift / 200

    def loss(guess: Floats) -> float:
        return float(log_errors(runs, predict(ladder, runs, *meaning(guess))).mean())

    best = min(map(np.array, product((-7.0, -4.0), range(4, 25, 4))), key=loss)
    for size in (2, 3):
        start = np.append(best, 0)[:size]
        options = {"xatol": 0.05, "fatol": 1e-3, "initial_simplex": start + np.eye(size + 1, size, -1)}
        bounds = [(-10, 3), (0.2, 38), (-3, 5)][:size]
        best = minimize(loss, start, method="Nelder-Mead", bounds=bounds, options=options).x
        yield meaning(best)


def report(ladder: Ladder, recordings: dict[str, list[Run]]) -> None:
    """Fits the first recording."""
    fitted = next(iter(recordings.values()))
    constant = np.median([run["hits"] / run["reads"] for run in fitted])
    for bath, shift in fits(ladder, fitted):
        print(
            f"{bath.temperature_mk:.1f} mK, bath coupling {bath.coupling:.3f}, shift {shift:.4f} (simulated)"
        )
        for name, runs in recordings.items():
            ours, guess = (
                np.median(log_errors(runs, shares))
                for shares in (predict(ladder, runs, bath, shift), np.full(len(runs), constant))
            )
            role = "fitted" if runs is fitted else "unseen"
            print(
                f"  {name} ({role}): median error {ours:.3f}; one constant share gives {guess:.3f}",
                flush=True,
            )


def main(paths: list[str]) -> None:
    if len(paths) < 2:
        sys.exit(__doc__)
    recordings = {path: read_runs(path) for path in paths}
    anneal = SpinModel.of(SIXTEEN).hamiltonian("advantage", DEFAULT_EPSILON, None)
    report(
        build_model(anneal, level_counts(anneal, Bath(DEFAULT_TEMPERATURE_MK))).parts[0].ladder, recordings
    )


if __name__ == "__main__":
    main(sys.argv[1:])
