"""A run's histogram and samples, as assets/widgets/sampling/run_view.js takes them."""

from typing import Any

import numpy as np

from mkcs_app.parts.chip.data import chains_data, packed
from mkcs_app.reports.sampling import origin, run_numbers
from mkcs_core.qubo.repair import repair
from mkcs_core.qubo.states import clash_count, wrong_slack_count
from mkcs_core.sampling.histogram import histogram
from mkcs_core.sampling.run import Run
from mkcs_core.sampling.scored import Kind

# The browser gets this many different samples from each bar, fewer if they would pass the bits in all.
_SAMPLES_PER_BAR = 30
_BITS_IN_ALL = 1_500_000


def run_detail(run: Run) -> dict[str, Any]:
    columns = histogram(run)
    bars = columns.columns * len(Kind) + run.kinds
    width = 2 * run.bits.shape[1] + (run.chip.embedding.qubits if run.chip else 0)
    room = int(np.clip(_BITS_IN_ALL // max(1, width * len(np.unique(bars))), 1, _SAMPLES_PER_BAR))
    # In the picture itself, so that a downloaded copy says so too.
    marks = ["In doubt"] if run.warnings else [f"{run.missing_reads:,} discarded"] * run.discarded
    return {
        "origin": " · ".join([*marks, origin(run)]),
        "numbers": run_numbers(run),
        "reads": run.reads,
        "tops": columns.tops.tolist(),
        "binned": columns.binned,
        "toScale": columns.to_scale,
        "proved": run.optimum.proved,
        "alpha": run.optimum.alpha,
        "alphaProved": run.optimum.alpha_proved,
        "bars": [_bar(run, int(bar), np.flatnonzero(bars == bar), room) for bar in np.unique(bars)],
        "embedded": run.chip and chains_data(run.problem, run.chip.embedding),
    }


def _bar(run: Run, bar: int, reads: Any, room: int) -> dict[str, Any]:
    """The commonest samples first. Some room is kept for those with a broken chain, which are rare."""
    raw = np.packbits(run.chip.qubit_bits[reads] if run.chip else run.bits[reads], axis=1)
    _, first, counts = np.unique(np.pad(raw, ((0, 0), (0, 1))), axis=0, return_index=True, return_counts=True)
    ranking = np.lexsort((first, -counts))
    broken = ranking[run.chip.broken[reads[first[ranking]]].any(axis=1)] if run.chip else ranking[:0]
    chosen = list(dict.fromkeys([*broken[: 1 + room // 3].tolist(), *ranking[:room].tolist()]))[:room]
    column, kind = divmod(bar, len(Kind))
    return {
        "column": column,
        "kind": kind,
        "count": len(reads),
        "different": len(first),
        "samples": [
            _sample(run, int(reads[first[i]]), int(counts[i]))
            for i in sorted(chosen, key=lambda i: (-counts[i], first[i]))
        ],
    }


def _sample(run: Run, read: int, count: int) -> dict[str, Any]:
    state, bits = run.state(read), run.bits[read]
    return {
        "count": count,
        "energy": float(run.scores.energies[read]),
        "before": _bits(state),
        "after": _bits(repair(run.problem.graph, state)),
        "clashes": int(clash_count(run.problem.graph, state)),
        "overfull": int((state.sum(axis=1) > 1).sum()),
        "wrongSlacks": int(wrong_slack_count(run.problem, bits)),
        "qubits": run.chip and _bits(run.chip.qubit_bits[read]),
        "broken": np.flatnonzero(run.chip.broken[read]).tolist() if run.chip else [],
    }


def _bits(bits: Any) -> str:
    return packed(np.packbits(bits.ravel()), "u1")
