"""Runs made ready to show."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from mkcs_app.parts.chip.data import chains_data, packed
from mkcs_app.reports.sampling import origin, run_numbers, time_to_solution
from mkcs_core.penalty import format_penalty
from mkcs_core.qubo.forms import FORMS
from mkcs_core.qubo.repair import repair
from mkcs_core.qubo.states import score, with_best_slacks
from mkcs_core.sampling.diagnosis import Diagnosis, diagnose
from mkcs_core.sampling.export import run_facts
from mkcs_core.sampling.histogram import histogram
from mkcs_core.sampling.run import Kind, Run
from mkcs_core.sampling.series import Plan
from mkcs_core.sampling.wording import interval, percent
from mkcs_core.wording import counted

# The browser gets this many different samples from each bar, fewer if they would pass the bits in all.
_SAMPLES_PER_BAR = 30
_BITS_IN_ALL = 1_500_000


@dataclass(frozen=True, eq=False)
class Result:
    """`row` is the run in the table of runs, `facts` its figures, and `detail` its histogram and samples.

    An `early` result stands in for the plan's run until that is done. `file` names saved reads.
    """

    plan: Plan
    run: Run
    diagnosis: Diagnosis
    row: dict[str, Any]
    facts: dict[str, Any]
    detail: dict[str, Any]
    early: bool = False
    file: str = ""


@dataclass(frozen=True, eq=False)
class Results:
    """The runs that are done. `stopped` says why the rest are missing, if any are."""

    done: tuple[Result, ...]
    stopped: str | None = None

    @property
    def cut_short(self) -> bool:
        """Whether a quieter machine might have given more."""
        proved = all(result.run.optimum.proved for result in self.done)
        return bool(self.stopped) or not self.done or not proved


def result_of(plan: Plan, run: Run, *, early: bool = False, file: str = "") -> Result:
    diagnosis = diagnose(run)
    row, detail = _row(plan, run, diagnosis), _detail(run)
    if early:  # in the picture itself, so that a downloaded copy says so too
        row["origin"] = detail["origin"] = f"First {counted(run.reads, 'read')} · {origin(run)}"
    return Result(plan, run, diagnosis, row, run_facts(run), detail, early, file)


def _row(plan: Plan, run: Run, diagnosis: Diagnosis) -> dict[str, Any]:
    problem, controls = run.problem, run.controls
    settings = [f"{run.reads:,} reads"]
    if run.chip_summary and run.chip_summary.qubits:
        settings += [f"{run.chip_summary.qubits:,} qubits"]
        settings += [f"chains ×{controls.chain_factor:g}"] * (controls.chain_factor != 1)
        settings += [f"{controls.anneal_us:g} µs"] * (controls.anneal_us != type(controls).anneal_us)
    if run.method.on_chip and run.simulated:
        settings += [f"noise ×{controls.noise:g}"] * (controls.noise != 1)
        settings += [f"{controls.temperature_mk:g} mK"] * (
            controls.temperature_mk != type(controls).temperature_mk
        )
    if run.simulated:
        settings += [f"{run.sweeps:,} sweeps"] * bool(plan.sweeps) + [f"seed {run.seed}"] * bool(run.seed)
    return {
        "problem": f"{FORMS[problem.form].letter}, k = {problem.k}",
        "penalties": f"{format_penalty(problem.c1)}, {format_penalty(problem.c2)}",
        "origin": origin(run),
        "settings": ", ".join(settings),
        "counts": np.bincount(run.kinds, minlength=len(Kind)).tolist(),
        "p": run.ground.p,
        "success": percent(run.ground.p),
        "interval": interval(run.ground),
        "proved": run.optimum.proved,
        "feasible": percent(run.feasible.p),
        "repaired": percent(run.optimal_after_repair.p),
        "breaks": None if run.chain_break_rate is None else percent(run.chain_break_rate),
        "tts": run.tts_us,
        "ttsRange": run.tts_interval_us if run.timed else None,
        "ttsText": time_to_solution(run),
        "cause": diagnosis.cause,
        "finding": diagnosis.finding,
    }


def _detail(run: Run) -> dict[str, Any]:
    columns = histogram(run)
    bars = columns.columns * len(Kind) + run.kinds
    width = 2 * run.bits.shape[1] + (run.chip.embedding.qubits if run.chip else 0)
    room = int(np.clip(_BITS_IN_ALL // max(1, width * len(np.unique(bars))), 1, _SAMPLES_PER_BAR))
    return {
        "origin": origin(run),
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
    order = np.lexsort((first, -counts))
    broken = order[run.chip.broken[reads[first[order]]].any(axis=1)] if run.chip else order[:0]
    chosen = list(dict.fromkeys([*broken[: 1 + room // 3].tolist(), *order[:room].tolist()]))[:room]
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
        "clashes": score(run.problem, state).h1,
        "overfull": int((state.sum(axis=1) > 1).sum()),
        "wrongSlacks": int((bits != with_best_slacks(run.problem, state)).sum()),
        "qubits": run.chip and _bits(run.chip.qubit_bits[read]),
        "broken": np.flatnonzero(run.chip.broken[read]).tolist() if run.chip else [],
    }


def _bits(bits: Any) -> str:
    return packed(np.packbits(bits.ravel()), "u1")
