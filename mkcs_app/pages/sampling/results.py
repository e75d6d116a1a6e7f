"""Runs made ready to show."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from mkcs_app.reports.run_data import run_detail
from mkcs_app.reports.sampling import origin, time_to_solution
from mkcs_core.penalty import format_penalty
from mkcs_core.qubo.forms import form_named
from mkcs_core.sampling.diagnosis import Diagnosis, diagnose
from mkcs_core.sampling.export import run_facts
from mkcs_core.sampling.run import Run
from mkcs_core.sampling.scored import Kind
from mkcs_core.sampling.series import Plan
from mkcs_core.sampling.wording import interval, read_share
from mkcs_core.wording import counted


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
    row, detail = _row(plan, run, diagnosis), run_detail(run)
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
        "problem": f"{form_named(problem.form).letter}, k = {problem.k}",
        "penalties": f"{format_penalty(problem.c1)}, {format_penalty(problem.c2)}",
        "origin": origin(run),
        "settings": ", ".join([*settings, *run.warnings]),
        "counts": np.bincount(run.kinds, minlength=len(Kind)).tolist(),
        "p": run.ground.p,
        "success": read_share(run.ground.p),
        "interval": interval(run.ground),
        "proved": run.optimum.proved,
        "feasible": read_share(run.feasible.p),
        "repaired": read_share(run.optimal_after_repair.p),
        "breaks": None if run.chain_break_rate is None else read_share(run.chain_break_rate),
        "tts": run.tts_us,
        "ttsRange": run.tts_interval_us if run.timed else None,
        "ttsText": time_to_solution(run),
        "cause": diagnosis.cause,
        "finding": diagnosis.finding,
    }
