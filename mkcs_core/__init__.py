"""The maximum k-colourable subgraph problem, its QUBOs, and what they do to a quantum annealer.

The names here are the public interface, described in docs/python.md. The modules below are private.
Each is imported on first use, since together they take seconds.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from mkcs_core.annealing.dynamics.evolution import evolve as evolve
    from mkcs_core.annealing.schedules.files import read_schedule as read_schedule
    from mkcs_core.annealing.spectrum import minimum_gap as minimum_gap
    from mkcs_core.annealing.spectrum import spectrum as spectrum
    from mkcs_core.errors import InputError as InputError
    from mkcs_core.errors import MkcsError as MkcsError
    from mkcs_core.errors import TooLargeError as TooLargeError
    from mkcs_core.exact.solve import solve as solve
    from mkcs_core.formulations.compare import compare_formulations as compare_formulations
    from mkcs_core.graphs.files.read import parse_graph as parse_graph
    from mkcs_core.graphs.files.read import read_graph as read_graph
    from mkcs_core.graphs.graph import Graph as Graph
    from mkcs_core.hardware.embedding import embed as embed
    from mkcs_core.problem import Problem as Problem
    from mkcs_core.qubo.model import build_qubo as build_qubo
    from mkcs_core.qubo.penalties.map_search import penalty_map as penalty_map
    from mkcs_core.qubo.penalties.verdict import judge as judge
    from mkcs_core.qubo.repair import repair as repair
    from mkcs_core.qubo.states import score as score
    from mkcs_core.sampling.sample import sample as sample
    from mkcs_core.sampling.samplers import Controls as Controls
    from mkcs_core.studies.presets import study_grid as study_grid
    from mkcs_core.studies.run import run_study as run_study

_HOMES = {
    "Controls": "sampling.samplers",
    "Graph": "graphs.graph",
    "InputError": "errors",
    "MkcsError": "errors",
    "Problem": "problem",
    "TooLargeError": "errors",
    "build_qubo": "qubo.model",
    "compare_formulations": "formulations.compare",
    "embed": "hardware.embedding",
    "evolve": "annealing.dynamics.evolution",
    "judge": "qubo.penalties.verdict",
    "minimum_gap": "annealing.spectrum",
    "parse_graph": "graphs.files.read",
    "penalty_map": "qubo.penalties.map_search",
    "read_graph": "graphs.files.read",
    "read_schedule": "annealing.schedules.files",
    "repair": "qubo.repair",
    "run_study": "studies.run",
    "sample": "sampling.sample",
    "score": "qubo.states",
    "solve": "exact.solve",
    "spectrum": "annealing.spectrum",
    "study_grid": "studies.presets",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
