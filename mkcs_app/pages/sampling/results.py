"""The work that the Sampling page gives to a worker: take the runs, and make them ready to show."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from mkcs_app.parts.chip.data import chains_data, packed
from mkcs_app.reports.sampling import origin, run_numbers, time_to_solution
from mkcs_app.site import qpu_allowed
from mkcs_core.errors import InputError, MkcsError
from mkcs_core.hardware.embedded import Embedding
from mkcs_core.penalty import format_penalty
from mkcs_core.progress import Progress, silent
from mkcs_core.qubo.forms import FORMS
from mkcs_core.qubo.repair import repair
from mkcs_core.qubo.states import score, with_best_slacks
from mkcs_core.sampling.diagnosis import Diagnosis, diagnose
from mkcs_core.sampling.histogram import histogram
from mkcs_core.sampling.optimum import Optimum
from mkcs_core.sampling.run import Kind, Run
from mkcs_core.sampling.samplers import SAMPLERS
from mkcs_core.sampling.series import Plan, run_plans
from mkcs_core.sampling.wording import interval, percent

# The browser gets this many different samples from each bar, fewer if they would pass the bits in all.
_SAMPLES_PER_BAR = 30
_BITS_IN_ALL = 1_500_000


@dataclass(frozen=True, eq=False)
class Result:
    """`row` is the run in the table of runs, and `detail` its histogram and samples."""

    plan: Plan
    run: Run
    diagnosis: Diagnosis
    row: dict[str, Any]
    detail: dict[str, Any]


@dataclass(frozen=True, eq=False)
class Results:
    """The runs that are done. `stopped` says why the rest are missing, if any are."""

    done: tuple[Result, ...]
    stopped: str | None = None


def take_runs(
    plans: Sequence[Plan],
    embeddings: Sequence[tuple[str, Embedding]],
    optimum: Optimum | None,
    *,
    progress: Progress = silent,
) -> Results:
    if not qpu_allowed() and not all(SAMPLERS[plan.sampler].simulated for plan in plans):
        raise InputError("The QPU is off: the server was started without --allow-qpu.")
    done: list[Result] = []
    runs = run_plans(plans, embeddings=embeddings, optimum=optimum, progress=progress)
    try:
        for plan, run in zip(plans, runs, strict=True):
            diagnosis = diagnose(run)
            done.append(Result(plan, run, diagnosis, _row(plan, run, diagnosis), _detail(run)))
            if len(done) < len(plans):
                progress(
                    len(done) / len(plans), f"{len(done)} of {len(plans)} runs done", Results(tuple(done))
                )
    except MkcsError as error:
        if not done:
            raise
        return Results(tuple(done), str(error))
    return Results(tuple(done))


def _row(plan: Plan, run: Run, diagnosis: Diagnosis) -> dict[str, Any]:
    problem, controls = run.problem, run.controls
    settings = [f"{run.reads:,} reads"]
    if run.chip:
        settings += [f"{run.chip.embedding.qubits:,} qubits"]
        settings += [f"chains ×{controls.chain_factor:g}"] * (controls.chain_factor != 1)
    if run.chip and run.simulated:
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
        "ttsRange": run.tts_interval_us,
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
