"""A run as users get it: scored reads that can export themselves."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import dimod

from mkcs_core.qubo.model import variable_names
from mkcs_core.sampling.export import sample_set
from mkcs_core.sampling.scored import ScoredReads
from mkcs_core.wording import counted, microseconds, percent

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, eq=False, repr=False)
class Run(ScoredReads):
    """What `sample` gives: reads, scored exactly.

    Attributes
    ----------
    ground, feasible, optimal_after_repair : Share
        The reads at the QUBO's true optimum, those that break no rule, and those that Algorithm 1 turns
        into a maximum colouring.
    t_run_us : float
        The time of one read in µs, or NaN if a sample set does not tell.
    tts_us : float or None
        The time to solution in µs, or None without a success or a time.
    chain_break_rate : float or None
    best_coloring : dict
    simulated : bool
        False only for reads from a real QPU.
    optimum : Optimum
    embedding : Embedding or None
    bits : numpy.ndarray
        A row for each read that is not missing, and a column for each variable, in the model's order.
    reads, missing_reads : int
        All anneals, and those of them that a sample set has no row for, which count as failures.
    warnings : tuple of str
        In a few words each, why the figures of a sample set may mislead.
    notes : tuple of str
        The warnings in full, and what else had to be assumed.
    """

    def to_dataframe(self) -> "pandas.DataFrame":
        """The reads as a table.

        Returns
        -------
        pandas.DataFrame
            A row for each read, with its `energy`, its `kind` ("optimal", "feasible" or "infeasible"),
            further scores, and a column for each variable. A read without bits is "discarded" or "missing".
            A run with `warnings` has them in a last column.

        Examples
        --------
        >>> from mkcs_core import Problem, sample
        >>> float(sample(Problem("cycle:5", k=1), reads=20).to_dataframe().energy.min())
        -2.0
        """
        import pandas

        facts = pandas.DataFrame(self.columns()).astype(
            {"simulated": bool, "at_ground": bool, "broken_chains": "Int64"}
        )
        table = facts.join(pandas.DataFrame(self.bits, columns=variable_names(self.problem), copy=True))
        return table.assign(warnings="; ".join(self.warnings)) if self.warnings else table

    def to_sampleset(self) -> dimod.SampleSet:
        """The reads for Ocean. `run_from_sample_set` is the way back.

        Returns
        -------
        dimod.SampleSet
            A row for each read, with the variables and energies of `build_qubo`. `info["mkcs"]` describes
            the run.

        Examples
        --------
        >>> from mkcs_core import Problem, sample
        >>> float(sample(Problem("cycle:5", k=1), reads=20).to_sampleset().first.energy)
        -2.0
        """
        return sample_set(self)

    def __repr__(self) -> str:
        source = self.sampler_class or self.method.title
        source += ", simulated" if self.simulated and self.method.on_chip else ""
        doubt = "" if self.optimum.proved else " (optimum unproved)"
        shares = f"success {percent(self.ground.p, 1)}{doubt}, feasible {percent(self.feasible.p, 1)}"
        tts = "" if self.tts_us is None else f", time to solution {microseconds(self.tts_us)}"
        reads = counted(self.reads, "read") + f" ({self.missing_reads:,} discarded)" * self.discarded
        warnings = f"; warning: {', '.join(self.warnings)}" if self.warnings else ""
        return f"<Run {source}: {reads}, {shares}{tts}{warnings}>"
