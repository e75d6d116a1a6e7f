"""A dimod sample set becomes a scored run.

Reads are refused if their variables do not fit, or if the file names another graph, k, form or penalty. All
others are scored by their bits, with a `Doubt` if their energies are not ours. Reads that are all feasible
cannot reveal other penalties, nor edges that the problem here lacks.
"""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import dimod
import numpy as np

from mkcs_core import limits
from mkcs_core.annealing.schedules.points import AnnealSchedule
from mkcs_core.arrays import Bits
from mkcs_core.checks import check_type
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.problem import Problem, check_problem
from mkcs_core.progress import Progress
from mkcs_core.qubo.model import variable_names
from mkcs_core.qubo.naming import name_text, namings
from mkcs_core.qubo.penalties.verdict import judge
from mkcs_core.sampling.draw import Draw
from mkcs_core.sampling.optimum import Optimum
from mkcs_core.sampling.run import Run
from mkcs_core.sampling.sample_sets.anneals import Losses, ocean_losses, our_losses
from mkcs_core.sampling.sample_sets.description import SAMPLES_VERSION, problem_from_json
from mkcs_core.sampling.sample_sets.energies import Disagreement, compare_energies
from mkcs_core.sampling.sample_sets.mismatch import check_same_problem, other_problem
from mkcs_core.sampling.sample_sets.origin import ocean_origin, our_origin
from mkcs_core.sampling.sample_sets.table import TABLE_FACTS
from mkcs_core.sampling.sample_sets.variables import other_variables
from mkcs_core.sampling.scored import Doubt, score_reads
from mkcs_core.wording import counted


def run_from_sample_set(
    problem: Problem,
    samples: dimod.SampleSet,
    *,
    optimum: Optimum | None = None,
    progress: Progress | bool = True,
) -> Run:
    """Score anyone's reads of a problem against its true optimum.

    Parameters
    ----------
    problem : Problem
        The graph, the number of colours, the form and the penalties.
    samples : dimod.SampleSet
        Spins or bits, aggregated or not. `info["num_reads"]` may give the number of anneals.
    optimum : Optimum, optional
        The `optimum` of an earlier run of this very problem, which spares the search for it.
    progress : bool or Progress
        Whether a long call shows a bar, or a function to report to.

    Returns
    -------
    Run
        Its `warnings` say if the energies are not this problem's or the number of anneals is unknown,
        and its `notes` explain.

    Raises
    ------
    InputError
        If the variables do not fit, or the sample set names another problem. The message says how.

    Examples
    --------
    >>> import dimod
    >>> from mkcs_core import Problem, build_qubo, run_from_sample_set
    >>> problem = Problem("path:2", k=1)
    >>> run_from_sample_set(problem, dimod.ExactSolver().sample(build_qubo(problem)))
    <Run Another sampler: 4 reads, success 50.0%, feasible 75.0%>
    """
    check_problem(problem)
    check_type("The samples", samples, dimod.SampleSet, "a dimod SampleSet")
    check_type("The optimum", optimum, Optimum | None, "the `optimum` of an earlier run")
    return scored_run(problem, samples, optimum, progress)


def scored_run(
    problem: Problem,
    samples: dimod.SampleSet,
    optimum: Optimum | None,
    progress: Progress | bool,
    requested: int | None = None,
) -> Run:
    """A caller that took the reads itself gives the number `requested`, or 0 if it could not choose one."""
    samples, notes = _first_method(samples)
    counts, facts = _checked_counts(samples), samples.info.get("mkcs")
    if facts is not None:
        check_same_problem(problem_of(samples, problem), problem)
    with _damage_named():
        told = facts or samples.info.get(TABLE_FACTS)
        losses = our_losses(told) if told else ocean_losses(samples, int(counts.sum()), requested)
    _check_reads(int(counts.sum()), losses, len(samples.variables))
    disagreement, places, rows = _best_naming(problem, samples)
    if facts and "graph" not in facts and disagreement.gravity > 2:  # we wrote those energies ourselves
        raise other_problem(f"their energies {disagreement.how}")
    bits = np.repeat(rows, counts, axis=0)
    reads = len(bits) + losses.missing
    doubts = tuple(dict.fromkeys((Doubt.ENERGIES_DISAGREE,) * bool(disagreement.gravity) + losses.doubts))
    notes += _explanations(doubts, disagreement, losses.missing, reads)
    notes += _renaming(problem, [name_text(samples.variables[place]) for place in places])
    with _damage_named():
        origin = ocean_origin(samples, reads) if facts is None else our_origin(samples, problem, bits)
        if facts and reads < (whole := int(facts.get("reads_ordered") or facts.get("reads") or 0)):
            notes.append(f"It holds {reads:,} of the run's {whole:,} reads.")
            doubts += (Doubt.ROWS_PICKED,) * (reads < int(facts["reads"]) and Doubt.ROWS_PICKED not in doubts)
    if points := origin.controls.anneal_schedule:
        notes.append(f"Its anneals followed the schedule {AnnealSchedule(points)}.")
    unconfirmed = requested is None and Doubt.ENERGIES_DISAGREE not in doubts
    if unconfirmed and "graph" not in (facts or {}):
        notes.append("It does not name its graph, but its variables and energies agree with this problem.")
    optimum = optimum or Optimum.of(judge(problem, progress=progress))
    if facts and facts.get("alpha_proved") and optimum.alpha_proved and facts.get("alpha") != optimum.alpha:
        raise other_problem(f"a graph with α_k = {str(facts.get('alpha'))[:20]}, not {optimum.alpha}")
    scores, optimum = score_reads(problem, Draw(bits, origin.t_run_us), optimum)
    priced = {"c1": scores.h1, "c2": scores.h2} if problem.k > 1 else {"c1": scores.h1}
    if (
        unconfirmed
        and facts is None
        and (unseen := [name for name, term in priced.items() if not term.any()])
    ):
        notes.append(f"No read pays {' or '.join(unseen)}, so the file cannot confirm that setting.")
    return Run(
        problem,
        origin.sampler,
        origin.seed,
        origin.sweeps,
        origin.controls,
        optimum,
        origin.t_run_us,
        bits,
        scores,
        origin.chip,
        told_of_chip=origin.summary,
        notes=tuple(notes),
        missing_reads=losses.missing,
        warnings=tuple(map(str, doubts)),
    )


def problem_of(samples: dimod.SampleSet, otherwise: Problem | None = None) -> Problem:
    """The problem that one of our own sample sets names. An early one takes the graph of `otherwise`."""
    with _damage_named():
        facts = samples.info["mkcs"]
        version = facts["version"]
    if version != SAMPLES_VERSION:
        raise InputError(
            f"The sample set has version {str(version)[:20]}, and this MkCS reads version {SAMPLES_VERSION}."
        )
    with _damage_named():
        return problem_from_json(facts, otherwise.graph if otherwise else None)


def _first_method(samples: dimod.SampleSet) -> tuple[dimod.SampleSet, list[str]]:
    """Given a list of chain break methods, Ocean returns every anneal once for each."""
    methods = samples.data_vectors.get("chain_break_method")
    if methods is None or methods.ndim != 1 or methods.dtype.kind not in "fiu" or not methods.any():
        return samples, []
    first = samples.record[methods == methods.min()]
    note = "Its chains were resolved by several methods, and only the first is scored."
    return dimod.SampleSet(first, samples.variables, samples.info, samples.vartype), [note]


def _checked_counts(samples: dimod.SampleSet) -> Any:
    """How many reads each row stands for."""
    record = samples.record
    # A constrained model's answer calls its values integers or reals, though they are all bits.
    if not any(np.isin(record.sample, values).all() for values in ((0, 1), (-1, 1))):
        raise InputError("A read has a value that is not binary: all must be bits or spins.")
    for name in ("energy", "num_occurrences"):
        if (
            record[name].ndim != 1
            or record[name].dtype.kind not in "fiu"
            or not np.isfinite(record[name]).all()
        ):
            raise InputError(f"The sample set's {name} must be a number for every row.")
    counts = record.num_occurrences.astype(float)
    if (counts < 0).any() or (counts % 1).any():
        raise InputError("The sample set's num_occurrences must be whole numbers, and not negative.")
    return counts.clip(max=1e13).astype(np.intp)


def _check_reads(kept: int, losses: Losses, variables: int) -> None:
    reads = kept + losses.missing
    if not kept:
        lost = f": all {reads:,} were discarded, so success is 0. Try stronger chains" if reads else ""
        raise InputError(f"The sample set holds no reads{lost}.")
    if reads > limits.MAX_READS or reads * variables > limits.MAX_SAMPLE_BITS:
        raise TooLargeError(
            f"The sample set holds {reads:,} reads of {counted(variables, 'variable')}; "
            f"the limits are {limits.MAX_READS:,} reads and {limits.MAX_SAMPLE_BITS:,} bits."
        )


def _best_naming(problem: Problem, samples: dimod.SampleSet) -> tuple[Disagreement, list[int], Bits]:
    """With the rows in the model's order. Where the names can be read in two ways, the energies decide."""
    found = []
    for places in namings(problem, samples.variables):
        rows = (samples.record.sample[:, places] > 0).astype(np.int8)
        found.append((compare_energies(problem, rows, samples.record.energy.astype(float)), places, rows))
    if not found:
        raise other_variables(problem, samples.variables)
    return min(found, key=lambda each: each[0].gravity)


def _renaming(problem: Problem, theirs: list[str]) -> list[str]:
    """An example that shows how both the vertices and the colours were understood."""
    ours, example = variable_names(problem), (problem.graph.n - 1) * problem.k
    return (
        [] if theirs == ours else [f"Its variable {theirs[example][:60]} is taken for {ours[example][:60]}."]
    )


def _explanations(
    doubts: tuple[Doubt, ...], disagreement: Disagreement, missing: int, reads: int
) -> list[str]:
    notes = []
    if Doubt.ENERGIES_DISAGREE in doubts:
        how = disagreement.how or "disagreed with this problem's when it was first opened"
        notes.append(f"Its energies {how}. The reads are scored by their bits, as reads of this problem.")
    if Doubt.ANNEALS_UNKNOWN in doubts:
        notes.append(
            "It does not tell the number of anneals. If reads with broken chains were discarded, "
            "the shares are too high and the time to solution too short."
        )
    if missing:
        fate = "have no row" if Doubt.READS_MISSING in doubts else "were discarded for a broken chain"
        notes.append(f"{missing:,} of its {reads:,} reads {fate}, and count as failures.")
    return notes


@contextmanager
def _damage_named() -> Iterator[None]:
    try:
        yield
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError, zlib.error) as error:
        cause = f"it has no {error}" if isinstance(error, KeyError) else str(error).rstrip(".")
        raise InputError(f'The sample set\'s info["mkcs"] is damaged: {cause[:160]}.') from None
