"""Derive the emulated annealer's constants and its accuracy from runs recorded on real annealers.

    python -m scripts.fit_emulator fit FOLDER      one chip's constants, from the training graphs alone
    python -m scripts.fit_emulator score FOLDER    the installed constants, on the held-out graphs

The graphs are sorted by density and size, and every second one is held out. Each command takes a few minutes.

The recordings are not part of the project. The stable sets are Alejandro Garcia Rivas's (repository
Jandro0/Quantum-Annealing-and-the-Clique-Problem), and the authors' runs are model-transcribed from the
repository bernalde/kcolor_qubo_code. The folder holds these files, with these columns:

    stable-set-edges.csv       n, p, u, v
    stable-set-chain-scan.csv  n, p, topology, chain_strength, anneal_us, reads, reads_verified, hits
    stable-set-time-scan.csv   n, p, topology, anneal_us, reads, hits
    authors-edges.csv          graph_set, n, u, v
    authors-runs.csv           graph_set, n, drop_isolated, k, form, c1, c2, topology, anneal_us, reads,
                               hits_at_lowest_seen
"""

import argparse
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any
from unittest.mock import patch

import networkx as nx
import numpy as np
import pandas as pd
from scipy import stats

from mkcs_core import Controls, Problem, build_qubo, embed, sample, solve
from mkcs_core.arrays import Floats
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.sampling.emulator.accuracy import Agreement, Closeness
from mkcs_core.sampling.emulator.calibration import FREEZE_OUTS, FreezeOut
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
# From this many vertices on, few reads succeed, and the accuracy is given apart.
LARGE = 35
# What the fit tries. The last two act through β alone, so it runs each point at BETAS and interpolates.
HOLDS = (1.0, 0.8, 0.65)
SHARES = (np.arange(160, 320, 5) / 1000).tolist()
EXPONENTS = (np.arange(10, 62, 2) / 100).tolist()
BETAS = np.geomspace(1.4, 3.4, 4)
# Added to a point's hits and to a graph's number of points, so that chance in a few does not steer the fit.
DAMPING_HITS, DAMPING_POINTS = 3, 10


@dataclass(frozen=True, eq=False)
class Point:
    """The recorded run in one row of a file, with one of our embeddings for it."""

    row: int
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

    def hits_at(self, beta: float, chain_hold: float) -> int:
        colder = beta / freeze_out_beta(self.embedding, self.controls)
        tried = replace(FREEZE_OUTS[self.topology], chain_hold=chain_hold)
        with patch.dict(FREEZE_OUTS, {self.topology: tried}):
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
        yield Point(row.Index, problem, embedding, seed, controls, Share(hits, row.reads))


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


def on_chip(points: list[Point], topology: str) -> list[Point]:
    return [point for point in points if point.topology == topology]


def fit(folder: Path, topology: str) -> FreezeOut:
    """Least absolute errors. Of the time scan, whose chain strength is lost, only the shape counts."""

    def training(scan: str) -> list[Point]:
        points = on_chip(stable_set_points(folder, scan, held_out=False), topology)
        return [point for point in points if point.seed == point.row % len(EMBEDDING_SEEDS)]

    @cache
    def curve(point: Point, chain_hold: float) -> Floats:
        return np.log([point.hits_at(beta, chain_hold) + 0.5 for beta in BETAS])

    def errors(points: list[Point], tried: FreezeOut) -> Floats:
        betas = [tried.beta(topology, typical_chain_length(p.embedding), p.controls) for p in points]
        logs = [np.interp(b, BETAS, curve(p, tried.chain_hold)) for b, p in zip(betas, points, strict=True)]
        recorded = np.array([point.recorded.hits for point in points])
        return np.log10((np.exp(logs) - 0.5 + DAMPING_HITS) / (recorded + DAMPING_HITS))

    # A large graph has few points with hits, and each of them weighs more.
    chain_scan, time_scan = training("chain"), training("time")
    telling = Counter(point.problem for point in chain_scan if point.recorded.hits >= ENOUGH_HITS)
    weights = [1 / (telling[point.problem] + DAMPING_POINTS) for point in chain_scan]
    best = min(
        (FreezeOut(share, 0, exponent, hold) for hold, share, exponent in product(HOLDS, SHARES, EXPONENTS)),
        key=lambda tried: float(np.abs(errors(chain_scan, tried)) @ weights),
    )

    def time_loss(tried: FreezeOut) -> float:
        ratios = errors(time_scan, tried)
        return float(np.abs(ratios - np.median(ratios)).mean())

    # A longer anneal cannot freeze earlier, so the exponent is not negative.
    return min((replace(best, time_exponent=step / 1000) for step in range(100)), key=time_loss)


def emulated(points: list[Point]) -> pd.DataFrame:
    """A row for each point, with our hits beside the recorded ones. Both have the same number of reads."""
    return pd.DataFrame(
        {"graph": hash(p.problem.graph), "n": p.problem.graph.n, "form": p.problem.form, "chip": p.topology}
        | {"row": p.row, "seed": p.seed, "strength": p.controls.chain_strength, "time": p.controls.anneal_us}
        | {"ours": p.emulate().ground.hits, "recorded": p.recorded.hits}
        | {"low": p.recorded.low, "high": p.recorded.high}
        for p in points
    )


def graph_errors(table: pd.DataFrame) -> pd.DataFrame:
    """Each graph's median error and bias over its recordings. A recording's embeddings count as one."""
    table = table[table[["ours", "recorded"]].max(axis=1) >= ENOUGH_HITS]
    bias = np.log10((table.ours + 0.5) / (table.recorded + 0.5))
    recordings = table.assign(bias=bias, error=bias.abs()).groupby(["graph", "row"])[["error", "bias"]]
    by_graph = recordings.mean().groupby("graph")
    return by_graph.median().assign(recordings=by_graph.size())


def names_the_better_chip(table: pd.DataFrame) -> list[bool]:
    """For each pair of recordings that differ only in the chip, and whose 95% intervals do not meet."""
    recordings = table.groupby(["graph", "strength", "chip"])[["ours", "low", "high"]].mean()
    pairs = (pair.sort_values("low") for _, pair in recordings.groupby(["graph", "strength"]))
    return [
        pair.ours.iloc[1] > pair.ours.iloc[0]
        for pair in pairs
        if len(pair) == 2 and pair.low.iloc[1] > pair.high.iloc[0]
    ]


def report(title: str, table: pd.DataFrame) -> Closeness:
    graphs = graph_errors(table)
    ranks = table.groupby("seed").apply(lambda part: stats.spearmanr(part.ours, part.recorded)[0])
    print(
        f"# {title}: error {graphs.error.median():.2f}, bias {graphs.bias.median():+.2f}, on {len(graphs)} "
        f"graphs and {graphs.recordings.sum()} of {table.row.nunique()} recordings; "
        f"rank correlation on all {ranks.mean():.2f}"
    )
    return Closeness(int(table.n.min()), int(table.n.max()), round(float(graphs.error.median()), 2))


def score(folder: Path, method: str) -> None:
    chain_scan, time_scan = (
        emulated(stable_set_points(folder, scan, held_out=True, method=method)) for scan in ("chain", "time")
    )
    report("chain scan", chain_scan)
    report(f"chain scan, from {LARGE} vertices", chain_scan[chain_scan.n >= LARGE])
    by_size = {
        chip: tuple(
            report(f"chain scan, {chip}, {'large' if large else 'small'}", part)
            for large, part in table.groupby(table.n >= LARGE)
        )
        for chip, table in chain_scan.groupby("chip")
    }
    for chip, table in time_scan.groupby("chip"):
        report(f"time scan, {chip}", table)
        gains = 10 ** np.polyfit(np.log10(table.time), np.log10(table[["ours", "recorded"]] + 0.5), 1)[0]
        print("#   ten times the anneal multiplies success by {:.2f}; recorded, by {:.2f}".format(*gains))
    for form, table in emulated(authors_points(folder, method)).groupby("form"):
        report(f"the authors' runs, {form}", table)
    right = names_the_better_chip(chain_scan)
    print(Agreement(by_size, int(sum(right)), len(right)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("step", choices=("fit", "score"))
    parser.add_argument("folder", type=Path)
    parser.add_argument("--topology", choices=TOPOLOGIES, default="chimera", help="fit: for which chip")
    parser.add_argument("--method", default="minorminer", help="score: how to embed (default %(default)s)")
    args = parser.parse_args()
    if args.step == "fit":
        print(fit(args.folder, args.topology))
    else:
        score(args.folder, args.method)


if __name__ == "__main__":
    main()
