"""The exact solver against `scipy.optimize.milp` on the paper's integer program, over its random graphs.

python -m benchmarks.optimum [--sizes 10,20,30,40,50] [--cap SECONDS]
"""

import argparse
import time
from itertools import product

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from mkcs_core.exact.solve import solve
from mkcs_core.graphs.graph import Graph
from mkcs_core.graphs.names import graph_from_name

DENSITIES = (0.25, 0.5, 0.75)
COLOR_COUNTS = (1, 2, 5)
SEEDS = range(5)


def integer_program(graph: Graph, k: int, seconds: float) -> tuple[int, bool]:
    """The best value that HiGHS finds, and whether it proved it."""
    edges = len(graph.edges)
    ends = (np.repeat(np.arange(edges), 2), graph.edge_array.ravel())
    incidence = sparse.coo_array((np.ones(2 * edges), ends), shape=(edges, graph.n))
    rows = sparse.vstack(
        [sparse.kron(incidence, sparse.eye(k)), sparse.kron(sparse.eye(graph.n), np.ones((1, k)))]
    )
    ones = np.ones(graph.n * k)
    result = milp(
        -ones,
        integrality=ones,
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(rows.tocsr(), ub=1),
        options={"time_limit": seconds},
    )
    return round(-(result.fun or 0)), result.status == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", default="10,20,30,40,50", help="numbers of vertices")
    parser.add_argument(
        "--cap", type=float, default=10.0, help="seconds that milp gets for a graph; 0 skips it"
    )
    args = parser.parse_args()
    sizes = [int(size) for size in args.sizes.split(",")]

    print("p     k  graphs  proved  total s  slowest s  milp proved  milp total s")
    ours_in_all = theirs_in_all = 0.0
    for p, k in product(DENSITIES, COLOR_COUNTS):
        ours, theirs, proved, they_proved = [], 0.0, 0, 0
        for n, seed in product(sizes, SEEDS):
            graph = graph_from_name(f"gnp:{n}:{p}:{seed}")
            # Processor time, over all threads: it charges for CP-SAT's thread, and not for other programs.
            start = time.process_time()
            solution = solve(graph, k)
            ours.append(time.process_time() - start)
            proved += solution.proved
            if args.cap:
                start = time.process_time()
                value, optimal = integer_program(graph, k, args.cap)
                theirs += time.process_time() - start
                they_proved += optimal
                if value > solution.bound or (optimal and value < solution.alpha):
                    raise SystemExit(
                        f"On {graph.name} with k = {k}, milp gives {value} but we have {solution}."
                    )
        own_columns = f"{len(ours):6}  {proved:6}  {sum(ours):7.2f}  {max(ours):9.2f}"
        print(f"{p:<5} {k}  {own_columns}  {they_proved:11}  {theirs:12.1f}", flush=True)
        ours_in_all, theirs_in_all = ours_in_all + sum(ours), theirs_in_all + theirs
    print(f"in all: {ours_in_all:.1f} s")
    if args.cap:
        print(f"milp: {theirs_in_all:.0f} s, {theirs_in_all / ours_in_all:.0f} times as long")


if __name__ == "__main__":
    main()
