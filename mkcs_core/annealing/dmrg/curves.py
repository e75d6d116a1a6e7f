"""One component's levels through the anneal: its anchors, and the work that would sharpen them."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise, zip_longest
from math import ceil, log, sqrt

import numpy as np

from mkcs_core import limits
from mkcs_core.annealing.components import ClassicalLevels
from mkcs_core.annealing.dmrg.anchors import ROUGH_SWEEPS, Anchor
from mkcs_core.annealing.dmrg.block_state import BlockState
from mkcs_core.annealing.dmrg.chain import Chain
from mkcs_core.annealing.dmrg.intervals import Interval, between, to_end
from mkcs_core.annealing.dmrg.sweep import WIDENING
from mkcs_core.annealing.sums import of_copies
from mkcs_core.arrays import Floats

# The first anchors' fields run from here to a few times the strongest in H_f, each this many times the last.
_WEAKEST_FIELD, _FIELD_RATIO, _MOST_ANCHORS = 0.06, 1.55, 16
# So many at the strong end are left to the pass that starts there. No transition lies among them.
_UNSHARED_ANCHORS = 3
# A new anchor goes in where its neighbours disagree by this share of their errors: early, while it is cheap.
_SPLIT_SHARE = 0.25
# Where the minimum may lie, no field is more than this many times the last, or a dip could hide between them.
_WIDEST_SUSPECT = 1.35
# A pass with a smaller bond can settle on the wrong levels, and later sweeps are slow to undo that.
_FIRST_BOND_SIZE, _FIRST_GROUND_BOND_SIZE = 24, 6
_MOST_BOND_SIZE, _MOST_GROUND_BOND_SIZE = 400, 40
# The pass from the end starts with this many classical states for each level, and keeps those that sink.
SEEDS_PER_LEVEL = 3


@dataclass(frozen=True)
class Refinement:
    """Work that gives `curves` a new or better anchor at `field`, in about `seconds`."""

    curves: "LevelCurves"
    run: Callable[[], Anchor]
    field: float
    bond_size: int
    sweeps: int = 0
    seconds: float = 0.0


def level_weights(count: int, band: int, d: int) -> Floats:
    """The gap needs the ground level and those just above the band. The others need only keep their side.

    A component's own `band` is smaller than d if other components have several ground states.
    """
    weights = np.full(count, 0.1)
    weights[band + 1 :], weights[max(0, band - 1 - band // 10) : band + 1] = 0.2 if band == d else 0.4, 1
    weights[0] = 0.15 * weights.sum()
    return weights


class LevelCurves:
    """Follows a level for each of `weights`. `band` of them end as ground states, in the first `seeds`."""

    def __init__(self, chain: Chain, seeds: ClassicalLevels, band: int, weights: Floats) -> None:
        self._chain, self._seeds, self._band, self._weights = chain, seeds, band, weights
        self._anchors: dict[float, Anchor] = {}
        self._intervals: dict[tuple[Anchor | None, Anchor | None], Interval] = {}
        count, self.qubits = len(weights), seeds.bits.shape[1]
        most = min(_MOST_BOND_SIZE, int(sqrt(limits.MAX_CENTRE_ENTRIES / count) / (1 + WIDENING)))
        self._most_bond_size = most if count > 1 else _MOST_GROUND_BOND_SIZE
        # The pass from the end must hold every state of the band, or it would lose some for good.
        halves = max(len(np.unique(seeds.bits[:band, half.variables], axis=0)) for half in chain.halves)
        self._up_bond_size = max(_FIRST_BOND_SIZE, count // 3) if count > 1 else _FIRST_GROUND_BOND_SIZE
        self.bond_size = max(self._up_bond_size, halves + 4) if count > 1 else self._up_bond_size
        strongest = max(2.5 * chain.strongest_field, 2)
        # An even number, so that the two passes are never at one anchor together.
        anchors = min(2 * ceil(log(strongest / _WEAKEST_FIELD, _FIELD_RATIO) / 2), _MOST_ANCHORS)
        self.fields: list[float] = np.geomspace(_WEAKEST_FIELD, strongest, anchors).tolist()

    @property
    def anchors(self) -> list[Anchor]:
        return [self._anchors[field] for field in sorted(self._anchors)]

    @property
    def final_band(self) -> ClassicalLevels:
        return ClassicalLevels(self._seeds.energies[: self._band], self._seeds.bits[: self._band])

    @property
    def covered(self) -> bool:
        return len(self._anchors) >= len(self.fields)

    def adopt(self, anchor: Anchor) -> None:
        self._anchors[anchor.state.field] = anchor

    def passes(self) -> Iterator[list[Refinement]]:
        """The steps through the anneal from both ends at once, every anchor starting from the one before.

        Either pass lags at a sharp transition, so the second to reach an anchor joins what the first found.
        """
        down, up = (
            self._pass(self.fields[:-_UNSHARED_ANCHORS], from_end=True),
            self._pass(self.fields[::-1], from_end=False),
        )
        for steps in zip_longest(down, up):
            yield [step for step in steps if step]

    def intervals(self) -> list[Interval]:
        """From the mixture 0 to 1."""
        pairs = pairwise([None, *self.anchors, None])
        self._intervals = {pair: self._intervals.get(pair) or self._interval(*pair) for pair in pairs}
        return list(self._intervals.values())

    def sharpening(self, mixture: float, level: int, slack: float) -> list[Refinement]:
        """What would narrow a level's error at a mixture, the best first. `slack` is too little to mind."""
        anchors = self.anchors
        place = int(np.searchsorted([anchor.mixture for anchor in anchors], mixture))
        interval = self.intervals()[place]
        if not 0 < place < len(anchors):
            outermost = anchors[min(place, len(anchors) - 1)]
            is_known = interval.doubts[:, level].max() < slack
            return self.sweeps([outermost]) if is_known else [self._outward(outermost, at_end=place == 0)]
        low, high = anchors[place - 1 : place + 1]
        share = (mixture - low.mixture) / (high.mixture - low.mixture)
        doubt, error = (
            np.interp(mixture, interval.mixtures, e[:, level]) for e in (interval.doubts, interval.errors)
        )
        nearer_first = (1 - share) * low.errors[level] >= share * high.errors[level]
        sweeps = self.sweeps([low, high] if nearer_first else [high, low])
        if high.state.field > _WIDEST_SUSPECT * low.state.field:
            share = 0.5
        elif doubt < max(_SPLIT_SHARE * error, slack) or min(low.sweeps, high.sweeps) < ROUGH_SWEEPS:
            return sweeps
        middle = low.mixture + min(max(share, 0.05), 0.95) * (high.mixture - low.mixture)
        like = min(low, high, key=lambda anchor: anchor.sweeps)
        field = middle / (1 - middle)
        return [self._new_anchor(lambda: low.start.joined(high.start, field), field, like), *sweeps]

    def sweeps(self, anchors: list[Anchor]) -> list[Refinement]:
        """One more for each of these anchors that can still gain from it."""
        return [
            Refinement(
                self,
                partial(anchor.refined, self._weights, self._most_bond_size),
                anchor.state.field,
                anchor.bond_size,
                anchor.sweeps,
                anchor.next_seconds,
            )
            for anchor in anchors
            if not anchor.spent
        ]

    def _interval(self, low: Anchor | None, high: Anchor | None) -> Interval:
        """None stands for the end of the anneal or its start, where the levels are known."""
        if low and high:
            return between(low, high, self._band)
        count, seeds = len(self._weights), self._seeds
        if high:
            return to_end(high, 0, np.append(self._chain.energy(seeds.bits[0]), seeds.energies[1:count]))
        assert low
        flipped = of_copies(np.array([[0.0, 2.0]]), self.qubits, count)[0, 1:]
        return to_end(low, 1, np.append(-self.qubits, flipped))

    def _outward(self, outermost: Anchor, at_end: bool) -> Refinement:
        """A new anchor beyond all others, since the minimum may lie there."""
        field = outermost.state.field * _FIELD_RATIO ** (-1 if at_end else 1)

        def start() -> BlockState:
            fresh = self._swept(self._fresh(field, at_end), at_end, np.random.default_rng(0))
            return fresh.joined(outermost.start, field)

        return self._new_anchor(start, field, outermost)

    def _pass(self, fields: list[float], from_end: bool) -> Iterator[Refinement]:
        state, rng = None, np.random.default_rng(from_end)

        def step(field: float) -> Anchor:
            nonlocal state
            started = time.thread_time()
            state = self._swept(state.moved(field) if state else self._fresh(field, from_end), from_end, rng)
            other = self._anchors.get(field)
            anchor = Anchor.starting(state.joined(other.state, field) if other else state, self.bond_size)
            # Without its time, the clock would take the next work on it to be free.
            return replace(anchor, seconds=time.thread_time() - started)

        return (Refinement(self, partial(step, field), field, self.bond_size) for field in fields)

    def _fresh(self, field: float, from_end: bool) -> BlockState:
        count = len(self._weights)
        if from_end:
            return BlockState.near_end(self._chain, field, self._seeds.bits[: SEEDS_PER_LEVEL * count])
        return BlockState.near_start(self._chain, field, count, round((1 + WIDENING) * self._up_bond_size))

    def _swept(self, state: BlockState, from_end: bool, rng: np.random.Generator) -> BlockState:
        return state.swept(self.bond_size if from_end else self._up_bond_size, self._weights, rng)

    def _new_anchor(self, start: Callable[[], BlockState], field: float, like: Anchor) -> Refinement:
        """It grows as the others did, since its history is what gives its errors."""

        def grow() -> Anchor:
            anchor = Anchor.starting(start(), self.bond_size)
            for _ in range(max(like.sweeps, ROUGH_SWEEPS)):
                anchor = anchor.refined(self._weights, self._most_bond_size)
            return anchor

        return Refinement(self, grow, field, like.bond_size, like.sweeps, 4 * like.seconds)
