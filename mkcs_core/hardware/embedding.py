"""Embed a problem's QUBO on a chip."""

from collections.abc import Callable
from dataclasses import dataclass
from numbers import Integral

from mkcs_core import limits
from mkcs_core.errors import InputError
from mkcs_core.hardware.bounds import why_too_large
from mkcs_core.hardware.embedded import Embedding, Placement
from mkcs_core.hardware.interactions import interactions_of
from mkcs_core.hardware.race import Race
from mkcs_core.hardware.working_graph import WorkingGraph, working_graph
from mkcs_core.problem import Problem
from mkcs_core.progress import Progress, silent


@dataclass(frozen=True)
class Method:
    summary: str
    run: Callable[[Race], None]


METHODS: dict[str, Method] = {
    "best": Method("races the other two and shortens the winner's chains", Race.run_best),
    "minorminer": Method("Ocean's heuristic with its defaults, as in the paper", Race.run_minorminer),
    "clique": Method("a ready pattern in which every chain meets every other", Race.run_clique),
}


def check_seed(seed: int) -> int:
    if isinstance(seed, bool) or not isinstance(seed, Integral) or not 0 <= seed <= limits.MAX_SEED:
        raise InputError(f"The seed must be a whole number from 0 to {limits.MAX_SEED}, not {seed}.")
    return int(seed)


def embed(
    problem: Problem,
    topology: str | WorkingGraph = "pegasus",
    *,
    method: str = "best",
    seed: int = 0,
    time_limit: float = limits.EMBEDDING_SECONDS,
    dead_share: float = 0.0,
    progress: Progress = silent,
) -> Embedding:
    """Find a chain of qubits for each variable. Check `found`: a failure is a result and not an error.

    The penalties play no part, so one embedding serves every c1 and c2. The seed drives the search and
    picks the dead qubits. `time_limit` is in seconds; with `math.inf` no clock is read and no process
    started. `progress` gets each better embedding as its partial result.
    """
    if method not in METHODS:
        raise InputError(f"The method must be one of {', '.join(METHODS)}, not {method!r}.")
    if not time_limit > 0:
        raise InputError(f"The time limit must be a positive number of seconds, not {time_limit}.")
    seed = check_seed(seed)
    if isinstance(topology, WorkingGraph) and dead_share:
        raise InputError("A working graph has its own dead qubits; leave dead_share out.")
    chip = topology if isinstance(topology, WorkingGraph) else working_graph(topology, dead_share, seed)
    if evident := evident_embedding(problem, chip, method):
        return evident
    race = Race(interactions_of(problem), chip, method, seed, time_limit, progress)
    METHODS[method].run(race)
    return race.result()


def place(
    problem: Problem, placement: Placement, chip: WorkingGraph | None = None, *, progress: Progress = silent
) -> Embedding:
    """`embed` with its settings as one value. A `chip` overrides their topology and dead share."""
    return embed(
        problem,
        chip or placement.topology,
        method=placement.method,
        seed=placement.seed,
        time_limit=placement.time_limit,
        dead_share=0.0 if chip else placement.dead_share,
        progress=progress,
    )


def first_embedding(problem: Problem, placement: Placement) -> Embedding:
    """What the method "best" has before it shortens any chain, usually within a tenth of a second."""
    chip = working_graph(placement.topology, placement.dead_share, placement.seed)
    if evident := evident_embedding(problem, chip, "best"):
        return evident
    seconds = min(placement.time_limit, limits.FIRST_EMBEDDING_SECONDS)
    race = Race(interactions_of(problem), chip, "best", placement.seed, seconds, silent)
    race.run_opening()
    return race.result()


def evident_embedding(problem: Problem, chip: WorkingGraph, method: str) -> Embedding | None:
    """The result, if it takes no search: the problem has no variables, or plainly cannot fit."""
    if not problem.variable_count:
        return Embedding(chip, method, "found")
    reason = why_too_large(problem, chip)
    return Embedding(chip, method, "cannot_fit", reason=reason) if reason else None


def embedding_seconds(problem: Problem, placement: Placement) -> float:
    """A rough forecast for one core, fitted to runs of minorminer on random graphs."""
    if placement.method == "clique":
        return 1.0
    searching = ((problem.variable_count + problem.coupler_count) / 260) ** 1.8
    refining = min(2.5, problem.coupler_count / 200) if placement.method == "best" else 0.0
    return min(placement.time_limit, 0.3 + searching + refining)
