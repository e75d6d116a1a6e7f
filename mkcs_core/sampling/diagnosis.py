"""One sentence on why a run went as it did."""

from dataclasses import dataclass
from typing import Literal

from mkcs_core.qubo.forms import form_named
from mkcs_core.sampling.scored import Kind, ScoredReads
from mkcs_core.sampling.statistics import Share
from mkcs_core.sampling.wording import read_share, signed

Cause = Literal["weak_penalties", "broken_chains", "tied", "missed", "found"]

# Chains are suspected once this share of the reads has a broken one, and blamed outright past the second.
_SUSPECT_SHARE = 0.1
_BLAME_SHARE = 0.9
_MOSTLY = 0.5


@dataclass(frozen=True)
class Diagnosis:
    """The sentence is `finding`, a colon, and `evidence`."""

    cause: Cause
    finding: str
    evidence: str

    def __str__(self) -> str:
        return f"{self.finding}: {self.evidence}"


def diagnose(run: ScoredReads) -> Diagnosis:
    """The first cause that applies. No sampler can make up for a broken QUBO, so that comes first."""
    optimum, ground, scores = run.optimum, run.ground, run.scores
    target = "the optimum" if optimum.proved else "the best energy known"
    reached = f"{ground.hits:,} of {ground.trials:,} reads reached {target}, {signed(-optimum.value)}"
    custom = form_named(run.problem.form).is_custom
    if optimum.broken:
        known = "" if optimum.proved and optimum.alpha_proved else " known"
        if custom:  # its penalties may as well be too strong, and its optimum feasible
            return Diagnosis(
                "weak_penalties",
                "This QUBO is broken, so success is no solution",
                f"{read_share(ground.p)} of the reads reached {target}, {signed(-optimum.value)}, but the "
                f"best maximum colouring{known} has the energy {signed(-optimum.coloring_value)}.",
            )
        return Diagnosis(
            "weak_penalties",
            "The penalties are too weak",
            f"the best state{known} is infeasible, at energy {signed(-optimum.value)} against "
            f"{signed(-optimum.alpha)} for the best colouring{known}, "
            f"and {read_share(ground.p)} of the reads went there.",
        )
    if run.discarded and run.missing_reads >= _SUSPECT_SHARE * run.reads:
        dropped = (
            f"{read_share(run.missing_reads / run.reads)} of the reads were discarded for a broken chain"
        )
        return Diagnosis("broken_chains", "Chains broke", f"{dropped}, and {reached}; try stronger chains.")
    if (broken := run.with_broken_chain) and _chains_to_blame(run, broken):
        return Diagnosis(
            "broken_chains",
            "Chains broke",
            f"{read_share(broken.p)} of the reads had a broken chain, and {reached}; try stronger chains.",
        )
    if others := int((scores.at_ground & (run.kinds != Kind.OPTIMAL)).sum()):
        fault = "no maximum colourings" if custom else "infeasible and need Algorithm 1"
        return Diagnosis(
            "tied",
            "The penalties are on the boundary",
            f"{reached}, but {others:,} of those are {fault}.",
        )
    sound = "a sound optimum" if optimum.proved else "the best colouring known"
    if not ground.hits:
        lowest = signed(scores.energies.min())
        return Diagnosis("missed", f"The sampler missed {sound}", f"{reached}, and the lowest had {lowest}.")
    if ground.p < _MOSTLY:
        return Diagnosis("missed", f"The sampler mostly missed {sound}", f"only {reached}.")
    return Diagnosis(
        "found",
        f"The sampler found {sound}",
        f"{reached}, a colouring of {optimum.alpha:,} of the {run.problem.graph.n:,} vertices.",
    )


def _chains_to_blame(run: ScoredReads, broken: Share) -> bool:
    """Breaks are common, and the reads without one did clearly better, or are too few to tell."""
    if run.broken_chains is None or broken.p < _SUSPECT_SHARE or run.ground.p > _BLAME_SHARE:
        return False
    intact = run.scores.at_ground[run.broken_chains == 0]
    return broken.p > _BLAME_SHARE or Share(int(intact.sum()), len(intact)).low > run.ground.p
