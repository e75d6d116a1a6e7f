"""Which of the L-QUBO's two kinds of slack narrows its gap? Gaps of all 34 graphs on five vertices, at c = 2.

Run `python -m scripts.which_slacks`. It takes some minutes, and prints the table in docs/results.md.
"""

from statistics import fmean

import networkx as nx

from mkcs_core import Gap, Problem, minimum_gap

FORMS = {
    "none (N-QUBO)": "nonlinear",
    "on vertices": "x*y; (m+t-1)^2",
    "on edges": "(x+y+s-1)^2; m*(m-1)/2",
    "both (L-QUBO)": "linear",
}
# For a gap that is too large to compute exactly: the first limit that gives it to 5%.
_SECONDS = (6, 25, 120)


def gap_of(problem: Problem) -> Gap:
    return next(gap for limit in _SECONDS if (gap := minimum_gap(problem, time_limit=limit)).is_within(0.05))


def size(gap: Gap) -> float:
    assert gap.value is not None
    return gap.value


def main() -> None:
    graphs = [graph for graph in nx.graph_atlas_g() if len(graph) == 5]
    print("| k | slacks | mean gap (GHz) | mean error | estimated | narrower than N's | than with t alone |")
    for k in (1, 2):
        gaps = {name: [gap_of(Problem(graph, k, form)) for graph in graphs] for name, form in FORMS.items()}
        for name, own in gaps.items():
            narrower = [
                sum(
                    size(a) + a.error + b.error + 0.001 < size(b)
                    for a, b in zip(own, gaps[other], strict=True)
                )
                for other in list(FORMS)[:2]
            ]
            means = f"{fmean(map(size, own)):.3f}", f"{fmean(gap.error for gap in own):.3f}"
            print("|", " | ".join(map(str, (k, name, *means, sum(g.estimated for g in own), *narrower))), "|")


if __name__ == "__main__":
    main()
