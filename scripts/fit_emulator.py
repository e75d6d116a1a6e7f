"""Derive the numbers in mkcs_core/sampling/emulator/calibration.py from runs recorded on real annealers.

    python scripts/fit_emulator.py fit FOLDER      the constants, from the training graphs alone
    python scripts/fit_emulator.py score FOLDER    the installed constants, on the held-out graphs

docs/emulator.md says which files the folder holds. The graphs are sorted by density and size, and
every second one is held out. Each command takes a few minutes.
"""

import argparse
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from scipy import optimize, stats

from mkcs_core import Controls, Problem, build_qubo, embed, sample, solve
from mkcs_core.arrays import Floats
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.sampling.emulator.calibration import Agreement, FreezeOut
from mkcs_core.sampling.emulator.reads import freeze_out_beta, typical_chain_length
from mkcs_core.sampling.on_chip import largest_coefficient
from mkcs_core.sampling.optimum import Optimum
from mkcs_core.sampling.run import Run
from mkcs_core.sampling.statistics import Share

TOPOLOGIES = ("chimera", "pegasus")
# The recordings' embeddings are lost, so each point is tried on several of ours.
EMBEDDING_SEEDS = (0, 1)
# A point counts towards the error if either side has this many hits.
ENOUGH_HITS = 5
# The time scan's chain strength is lost too. This share of the largest coefficient is its script's last.
TIME_SCAN_RCS = 0.3
# The constants act through β alone. So the fit runs each point at these once, and then interpolates.
BETAS = np.geomspace(1.3, 3.6, 6)


@dataclass(frozen=True)
class Point:
    """One recorded run, with one of our embeddings for it."""

    problem: Problem
    embedding: Embedding
    seed: int
    controls: Controls
    recorded: Share

    @property
    def topology(self) -> str:
        return self.embedding.chip.topology

    def emulate(self, **changes: float) -> Run:
        return sample(
            self.problem,
            "emulated",
            reads=self.recorded.trials,
            seed=hash((self.seed, self.controls.chain_strength, self.controls.anneal_us)) % 2**31,
            controls=replace(self.controls, **changes),
            embedding=self.embedding,
            optimum=optimum_of(self.problem),
        )

    def hits_at(self, beta: float) -> int:
        colder = beta / freeze_out_beta(self.embedding, self.controls)
        return self.emulate(temperature_mk=self.controls.temperature_mk / colder).ground.hits


@cache
def optimum_of(problem: Problem) -> Optimum:
    alpha = solve(problem.graph, problem.k).alpha
    return Optimum(Fraction(alpha), alpha)


@cache
def embedding_of(problem: Problem, topology: str, method: str, seed: int) -> Embedding:
    return embed(problem, topology, method=method, seed=seed, time_limit=math.inf)


def points_of(problem: Problem, row: Any, strength: float, hits: int, method: str) -> Iterator[Point]:
    controls = Controls(chain_strength=strength, anneal_us=row.anneal_us)
    for seed in EMBEDDING_SEEDS:
        embedding = embedding_of(Problem(problem.graph, problem.k, problem.form), row.topology, method, seed)
        yield Point(problem, embedding, seed, controls, Share(hits, row.reads))


def graph_of(n: int, edges: pd.DataFrame) -> nx.Graph:
    graph = nx.empty_graph(n)
    graph.add_edges_from(edges[["u", "v"]].to_numpy().tolist())
    return graph


def stable_set_points(folder: Path, scan: str, *, held_out: bool, method: str = "minorminer") -> list[Point]:
    edges = pd.read_csv(folder / "stable-set-edges.csv").groupby(["p", "n"])
    graphs = sorted(edges.groups)[held_out::2]
    points: list[Point] = []
    for row in pd.read_csv(folder / f"stable-set-{scan}-scan.csv").itertuples():
        # A scan without any hit teaches the fit nothing, and is the slowest to run.
        if (row.p, row.n) in graphs and (held_out or getattr(row, "reads_verified", True)):
            problem = Problem(graph_of(row.n, edges.get_group((row.p, row.n))), 1, c1=2)
            largest = largest_coefficient(build_qubo(problem).spin)
            strength = row.chain_strength if scan == "chain" else TIME_SCAN_RCS * largest
            points += points_of(problem, row, strength, row.hits, method)
    return points


def authors_points(folder: Path, method: str) -> list[Point]:
    edges = pd.read_csv(folder / "authors-edges.csv")
    points: list[Point] = []
    for row in pd.read_csv(folder / "authors-runs.csv").itertuples():
        if row.hits_at_lowest_seen > ENOUGH_HITS:  # or the lowest energy seen is hardly the optimum
            graph = graph_of(row.n, edges[(edges.graph_set == row.graph_set) & (edges.n == row.n)])
            graph.remove_nodes_from(list(nx.isolates(graph)) if row.drop_isolated else [])
            problem = Problem(graph, row.k, row.form, c1=row.c1, c2=row.c2)
            strength = largest_coefficient(build_qubo(problem))
            points += points_of(problem, row, strength, row.hits_at_lowest_seen, method)
    return points


def log_ratios(points: list[Point], hits: Floats) -> Floats:
    """log10(ours / recorded), for the points that count. Both sides have the same number of reads."""
    recorded = np.array([point.recorded.hits for point in points])
    return np.log10((hits + 0.5) / (recorded + 0.5))[np.maximum(hits, recorded) >= ENOUGH_HITS]


def on_chip(points: list[Point], topology: str) -> list[Point]:
    return [point for point in points if point.topology == topology]


def fit(folder: Path) -> None:
    """Least absolute errors. Of the time scan, whose chain strength is lost, only the shape counts."""
    chain_scan, time_scan = (stable_set_points(folder, scan, held_out=False) for scan in ("chain", "time"))
    curves = {
        point: np.log([point.hits_at(beta) + 0.5 for beta in BETAS]) for point in chain_scan + time_scan
    }
    lengths = {point: typical_chain_length(point.embedding) for point in curves}

    def errors(points: list[Point], freeze_out: FreezeOut) -> Floats:
        betas = [freeze_out.beta(point.topology, lengths[point], point.controls) for point in points]
        logs = [np.interp(beta, BETAS, curves[point]) for beta, point in zip(betas, points, strict=True)]
        return log_ratios(points, np.exp(logs) - 0.5)

    def chain_loss(constants: Floats) -> float:
        *shares, chain_exponent = constants
        ratios = [
            errors(on_chip(chain_scan, topology), FreezeOut(share, 0, chain_exponent))
            for topology, share in zip(TOPOLOGIES, shares, strict=True)
        ]
        return float(np.abs(np.concatenate(ratios)).mean())

    def time_loss(topology: str, freeze_out: FreezeOut) -> float:
        ratios = errors(on_chip(time_scan, topology), freeze_out)
        return float(np.abs(ratios - np.median(ratios)).mean())

    best = optimize.differential_evolution(chain_loss, [(0.1, 0.3), (0.1, 0.3), (0, 0.5)], seed=0, tol=1e-3)
    *shares, chain_exponent = best.x.round(3).tolist()
    print(f"# mean error on the training graphs: {best.fun:.2f}")
    for topology, share in zip(TOPOLOGIES, shares, strict=True):
        # A longer anneal cannot freeze earlier, so the exponent is not negative.
        tried = (FreezeOut(share, step / 1000, chain_exponent) for step in range(100))
        print(f'"{topology}": {min(tried, key=lambda freeze_out: time_loss(topology, freeze_out))},')


def score(folder: Path, method: str) -> None:
    chain_scan, time_scan = (
        stable_set_points(folder, scan, held_out=True, method=method) for scan in ("chain", "time")
    )
    authors = authors_points(folder, method)
    ours = {point: point.emulate().ground.hits for point in chain_scan + time_scan + authors}

    def report(title: str, points: list[Point]) -> float:
        hits, recorded = np.array([(ours[point], point.recorded.hits) for point in points]).T
        ratios, counted = log_ratios(points, hits), np.maximum(hits, recorded) >= ENOUGH_HITS
        error = float(np.median(np.abs(ratios)))
        print(
            f"# {title}: error {error:.2f}, bias {np.median(ratios):+.2f}, on {len(ratios)} of {len(points)} "
            f"points; rank correlation {stats.spearmanr(hits, recorded)[0]:.2f} on all, "
            f"{stats.spearmanr(hits[counted], recorded[counted])[0]:.2f} on those"
        )
        return round(error, 2)

    report("chain scan", chain_scan)
    errors = {name: report(f"chain scan, {name}", on_chip(chain_scan, name)) for name in TOPOLOGIES}
    for topology in TOPOLOGIES:
        report(f"time scan, {topology}", points := on_chip(time_scan, topology))
        times = np.log10([point.controls.anneal_us for point in points])
        sides = [ours[point] for point in points], [point.recorded.hits for point in points]
        gains = [10 ** np.polyfit(times, np.log10(np.add(hits, 0.5)), 1)[0] for hits in sides]
        print("#   ten times the anneal multiplies success by {:.2f}; recorded, by {:.2f}".format(*gains))
    report("the authors' runs", authors)
    for form in ("nonlinear", "linear"):
        report(f"the authors' runs, {form}", [point for point in authors if point.problem.form == form])
    right = names_the_better_chip(chain_scan, ours)
    print(Agreement(len({point.problem for point in chain_scan}), errors, sum(right), len(right)))


def names_the_better_chip(points: list[Point], ours: dict[Point, int]) -> list[bool]:
    """For each pair of recordings that differ only in the chip, and whose 95% intervals do not meet."""
    pairs: dict[object, list[Point]] = {}
    for point in points:
        pairs.setdefault((point.problem, point.controls, point.seed), []).append(point)
    ranked = (sorted(pair, key=lambda point: point.recorded.p) for pair in pairs.values() if len(pair) == 2)
    return [
        ours[better] > ours[worse] for worse, better in ranked if better.recorded.low > worse.recorded.high
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("step", choices=("fit", "score"))
    parser.add_argument("folder", type=Path)
    parser.add_argument("--method", default="minorminer", help="score: how to embed (default %(default)s)")
    args = parser.parse_args()
    if args.step == "fit":
        fit(args.folder)
    else:
        score(args.folder, args.method)


if __name__ == "__main__":
    main()
