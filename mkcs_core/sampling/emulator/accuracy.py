"""How close the emulated annealer comes to real machines, and for which problems that is known.

The figures are the output of `scripts/fit_emulator.py score`, on recorded graphs that the fit never saw.

The recordings are stable sets: the N-QUBO with k = 1. A recording's error is |log10(ours / recorded)|, with
shares taken as (hits + ½) / (reads + 1), and it counts if either side has five hits. Its embedding is lost,
so ours is the mean over two of minorminer's. A figure here is the median over graphs of each graph's median.
One chip did *clearly* better if the two Wilson intervals do not meet.
"""

from dataclasses import dataclass

from mkcs_core.qubo.forms import form_named


@dataclass(frozen=True)
class Closeness:
    """`error` is the typical |log10(ours / recorded)| on graphs of `smallest` to `largest` vertices."""

    smallest: int
    largest: int
    error: float

    @property
    def factor(self) -> str:
        return f"{10**self.error:.{1 if self.error < 0.3 else 0}f}×"


@dataclass(frozen=True)
class Agreement:
    """`by_size` runs from small graphs to large ones, for each chip that has recordings.

    Of `clear_cases` in which one chip did clearly better, the emulator names that chip in `right_chip`.
    """

    by_size: dict[str, tuple[Closeness, ...]]
    right_chip: int
    clear_cases: int


AGREEMENT = Agreement(
    by_size={
        "chimera": (Closeness(15, 30, 0.13), Closeness(35, 50, 0.85)),
        "pegasus": (Closeness(15, 30, 0.18), Closeness(35, 60, 0.44)),
    },
    right_chip=18,
    clear_cases=26,
)


def closeness(topology: str, variables: int) -> Closeness:
    """That of the recordings nearest in size, and between two groups that of the larger."""
    groups = AGREEMENT.by_size[topology]
    return next((group for group in groups if variables <= group.largest), groups[-1])


def unlike_recordings(topology: str, k: int, form: str, vertices: int) -> list[str]:
    """What sets a problem apart from all that the accuracy was measured on."""
    if topology not in AGREEMENT.by_size:
        return [topology.title()]
    largest = AGREEMENT.by_size[topology][-1].largest
    other_form = {form_named(form).title: form != "nonlinear"}
    reasons = {"k > 1": k > 1, **other_form, f"over {largest} vertices": vertices > largest}
    return [reason for reason, applies in reasons.items() if applies]
