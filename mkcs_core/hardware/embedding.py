"""Embed a problem's QUBO on a chip."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import networkx as nx

from mkcs_core import limits
from mkcs_core.checks import check_choice, check_seed, check_time_limit
from mkcs_core.errors import InputError
from mkcs_core.hardware.bounds import why_too_large
from mkcs_core.hardware.embedded import Embedding, Placement
from mkcs_core.hardware.interactions import interactions_of
from mkcs_core.hardware.race import Race
from mkcs_core.hardware.working_graph import WorkingGraph, as_working_graph, working_graph
from mkcs_core.problem import Problem, check_problem
from mkcs_core.progress import Progress, silent
from mkcs_core.progress_bar import reporting


@dataclass(frozen=True)
class Method:
    summary: str
    run: Callable[[Race], None]


METHODS: dict[str, Method] = {
    "best": Method("races the other two and shortens the winner's chains", Race.run_best),
    "minorminer": Method("Ocean's heuristic with its defaults, as in the paper", Race.run_minorminer),
    "clique": Method("a ready pattern in which every chain meets every other", Race.run_clique),
}


def embed(
    problem: Problem,
    topology: str | WorkingGraph | nx.Graph = "pegasus",
    *,
    method: str = "best",
    seed: int = 0,
    time_limit: float = limits.EMBEDDING_SECONDS,
    dead_share: float = 0.0,
    progress: Progress | bool = True,
) -> Embedding:
    """Find a chain of qubits for each variable of the QUBO.

    Parameters
    ----------
    problem : Problem
        The graph, the number of colours, the form and the penalties.
    topology : str, WorkingGraph or networkx.Graph
        "chimera", "pegasus" or "zephyr" for the full-size chip, the `chip` of an embedding, or a graph
        such as `DWaveSampler().to_networkx_graph()`.
    method : {"best", "minorminer", "clique"}
        "minorminer" is Ocean's heuristic as the paper uses it, and "clique" a ready pattern. "best" races
        them and shortens the winner's chains.
    seed : int
        Drives the search, and picks the dead qubits.
    time_limit : float
        In seconds. With `math.inf` no clock is read and no process started.
    dead_share : float
        The share of a named chip's qubits that do not work.
    progress : bool or Progress
        Whether a long call shows a bar, or a function to report to.

    Returns
    -------
    Embedding
        Check `found`: a failure is a result with a `reason`, and not an error.

    Raises
    ------
    InputError
        If an argument is not valid.

    Notes
    -----
    The penalties play no part, so one embedding serves every c1 and c2.

    Examples
    --------
    >>> from mkcs_core import Problem, embed
    >>> embed(Problem("complete:4", k=1), "chimera", method="clique")
    <Embedding on Chimera C16: 4 variables in 8 qubits, longest chain 2>
    """
    check_problem(problem)
    check_choice("The method", method, METHODS)
    check_time_limit(time_limit)
    seed = check_seed(seed)
    chip = (
        working_graph(topology, dead_share, seed) if isinstance(topology, str) else as_working_graph(topology)
    )
    if dead_share and not isinstance(topology, str):
        raise InputError("A working graph has its own dead qubits; leave dead_share out.")
    with reporting(progress, "Embedding") as report:
        if not (result := evident_embedding(problem, chip, method)):
            race = Race(interactions_of(problem), chip, method, seed, time_limit, report)
            METHODS[method].run(race)
            result = race.result()
    return replace(result, problem=problem)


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
