"""A dimod sample set becomes a scored run."""

import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import dimod
import numpy as np

from mkcs_core import limits
from mkcs_core.arrays import Bits
from mkcs_core.checks import check_type
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.problem import Problem, check_problem
from mkcs_core.progress import Progress
from mkcs_core.qubo.penalties.verdict import judge
from mkcs_core.sampling.draw import Draw
from mkcs_core.sampling.optimum import Optimum
from mkcs_core.sampling.run import Run, score_reads
from mkcs_core.sampling.sample_sets.description import SAMPLES_VERSION, problem_from_json
from mkcs_core.sampling.sample_sets.energies import check_energies
from mkcs_core.sampling.sample_sets.mismatch import OtherProblemError, check_same_problem, other_problem
from mkcs_core.sampling.sample_sets.origin import ocean_origin, our_origin
from mkcs_core.sampling.sample_sets.variables import column_orders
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
        Spins or bits, aggregated or not, with the energies of this problem's QUBO.
    optimum : Optimum, optional
        The `optimum` of an earlier run of this very problem, which spares the search for it.
    progress : bool or Progress
        Whether a long call shows a bar, or a function to report to.

    Returns
    -------
    Run
        Its `notes` say what had to be assumed.

    Raises
    ------
    InputError
        If the reads are of another problem. The message names the difference.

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
    counts = _checked_counts(samples)
    facts = samples.info.get("mkcs")
    if facts is not None:
        check_same_problem(problem_of(samples, problem), problem)
    rows, notes = _matched_rows(problem, samples)
    bits = np.repeat(rows, counts, axis=0)
    with _damage_named():
        origin = ocean_origin(samples, len(bits)) if facts is None else our_origin(samples, problem, bits)
        notes += _notes(facts or {}, len(bits))
    optimum = optimum or Optimum.of(judge(problem, progress=progress))
    if facts and facts.get("alpha_proved") and optimum.alpha_proved and facts.get("alpha") != optimum.alpha:
        raise other_problem(f"a graph with α_k = {str(facts.get('alpha'))[:20]}, not {optimum.alpha}")
    scores, optimum = score_reads(problem, Draw(bits, origin.t_run_us), optimum)
    priced = {"c1": scores.h1, "c2": scores.h2} if problem.k > 1 else {"c1": scores.h1}
    if facts is None and (unseen := [name for name, term in priced.items() if not term.any()]):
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


def _checked_counts(samples: dimod.SampleSet) -> Any:
    """How many reads each row stands for."""
    if samples.vartype not in (dimod.BINARY, dimod.SPIN):
        raise InputError(f"The reads must be bits or spins, not {samples.vartype.name.lower()} values.")
    record = samples.record
    if not np.isin(record.sample, list(samples.vartype.value)).all():
        raise InputError(f"A read has a value that is not {samples.vartype.name.lower()}.")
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
    reads, variables = int(counts.sum()), len(samples.variables)
    if not reads:
        raise InputError("The sample set holds no reads.")
    if reads > limits.MAX_READS or reads * variables > limits.MAX_SAMPLE_BITS:
        raise TooLargeError(
            f"The sample set holds {reads:,} reads of {counted(variables, 'variable')}; "
            f"the limits are {limits.MAX_READS:,} reads and {limits.MAX_SAMPLE_BITS:,} bits."
        )
    return counts.astype(np.intp)


def _matched_rows(problem: Problem, samples: dimod.SampleSet) -> tuple[Bits, list[str]]:
    """The rows in the model's order. Where the labels can be read in two ways, the energies decide."""
    refusals = []
    for columns in column_orders(problem, samples.variables):
        rows = (samples.record.sample[:, columns] > 0).astype(np.int8)
        try:
            return rows, check_energies(problem, rows, samples.record.energy.astype(float))
        except OtherProblemError as error:
            refusals.append(error)
    raise refusals[0]


def _notes(facts: Mapping[str, Any], reads: int) -> list[str]:
    notes = []
    if "graph" not in facts:
        notes.append("It does not name its graph, but its variables and energies agree with this problem.")
    if reads < (whole := int(facts.get("reads_ordered") or facts.get("reads") or 0)):
        notes.append(f"It holds {reads:,} of the run's {whole:,} reads.")
    return notes


@contextmanager
def _damage_named() -> Iterator[None]:
    try:
        yield
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError, zlib.error) as error:
        cause = f"it has no {error}" if isinstance(error, KeyError) else str(error).rstrip(".")
        raise InputError(f'The sample set\'s info["mkcs"] is damaged: {cause[:160]}.') from None
