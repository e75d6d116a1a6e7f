"""A run as figures, as CSV and as a dimod sample set.

A CSV file has a row for each read: the columns of `Run.columns`, one for each variable, and last `warnings`
if the run has any. H1 and H2 count the slacks as they were read, as the energy does. It holds no times and no
settings.

A sample set has the vectors `is_feasible` and, on a chip, `chain_break_fraction`. Its `info["mkcs"]` holds
`version`, `run_facts` and the problem, and from a chip `controls`, `embedding` and `qubit_reads`. Early files
lack those three, `graph`, `anneal_schedule` and `initial_state`.
"""

import json
from dataclasses import asdict
from itertools import chain, repeat
from typing import Any

import dimod
import numpy as np

from mkcs_core.csv_text import csv_text
from mkcs_core.penalty import format_penalty
from mkcs_core.qubo.model import variable_names
from mkcs_core.sampling.diagnosis import diagnose
from mkcs_core.sampling.sample_sets.description import (
    SAMPLES_VERSION,
    anneal_to_json,
    embedding_to_json,
    problem_to_json,
    qubit_reads_to_json,
)
from mkcs_core.sampling.scored import ScoredReads


def run_facts(run: ScoredReads) -> dict[str, Any]:
    """The settings and statistics of a run, as JSON values. What does not apply is None."""
    problem, chip, diagnosis = run.problem, run.chip_summary, diagnose(run)
    shares = {
        "p_ground": run.ground,
        "p_feasible": run.feasible,
        "p_optimal_after_repair": run.optimal_after_repair,
    }
    emulated = run.method.on_chip and run.simulated and chip and chip.topology
    return {
        "k": problem.k,
        "form": problem.form,
        "c1": format_penalty(problem.c1),
        "c2": format_penalty(problem.c2),
        "sampler": run.sampler,
        "simulated": run.simulated,
        "reads": run.reads,
        "seed": run.seed,
        "sweeps": (run.sweeps or None) if run.simulated else None,
        **{name: share.p for name, share in shares.items()},
        **{f"{name}_interval": [share.low, share.high] for name, share in shares.items()},
        "t_run_us": run.t_run_us if run.timed else None,
        "tts_us": run.tts_us,
        "tts_interval_us": list(run.tts_interval_us) if run.timed else [None, None],
        "ground_energy": float(-run.optimum.value),
        "ground_proved": run.optimum.proved,
        "lowest_energy": float(run.scores.energies.min()),
        "alpha": run.optimum.alpha,
        "alpha_proved": run.optimum.alpha_proved,
        "best_coloring": run.best_coloring,
        "cause": diagnosis.cause,
        "diagnosis": str(diagnosis),
        "chain_break_rate": run.chain_break_rate,
        "chip": chip
        and {
            "topology": chip.topology,
            "solver": chip.solver,
            "problem_ids": list(chip.problem_ids),
            "qubits": chip.qubits,
            "max_chain": chip.max_chain,
            "chain_strength": chip.chain_strength,
            "scale": chip.scale,
            **{
                name: asdict(run.controls)[name] if emulated else None for name in ("noise", "temperature_mk")
            },
        },
        "missing_reads": run.missing_reads,
        "warnings": list(run.warnings),
        "notes": list(run.notes),
        **anneal_to_json(problem, run.controls),
    }


def samples_csv(run: ScoredReads) -> str:
    """A row for each read, in the order in which they were taken."""
    columns, names = run.columns(), variable_names(run.problem)
    facts = zip(*columns.values(), strict=True)
    bits = chain((row.tolist() for row in run.bits), repeat([None] * len(names), run.missing_reads))
    last = {"warnings": "; ".join(run.warnings)} if run.warnings else {}
    rows = ([*row, *read, *last.values()] for row, read in zip(facts, bits, strict=True))
    return csv_text([[*columns, *names, *last]]) + csv_text(rows)


def sample_set(run: ScoredReads) -> dimod.SampleSet:
    """The reads under the names that `build_qubo` uses. `info["mkcs"]` describes the run."""
    vectors: dict[str, Any] = {"is_feasible": run.scores.feasible}
    if run.broken_chains is not None:
        vectors["chain_break_fraction"] = run.broken_chains / max(1, run.bits.shape[1])
    facts = {"version": SAMPLES_VERSION, **run_facts(run), **problem_to_json(run.problem)}
    if chip := run.chip:
        facts["controls"] = asdict(run.controls)
        facts["embedding"] = embedding_to_json(chip.embedding)
        facts["qubit_reads"] = qubit_reads_to_json(run.bits, chip.qubit_bits, chip.embedding)
    return dimod.SampleSet.from_samples(
        (run.bits.astype(np.int8), variable_names(run.problem)),
        dimod.BINARY,
        run.scores.energies,
        info={"mkcs": facts},
        sort_labels=False,
        **vectors,
    )


def samples_json(run: ScoredReads) -> str:
    """What `dimod.SampleSet.from_serializable` reads, after `json.loads`."""
    return json.dumps(sample_set(run).to_serializable(), allow_nan=False)
