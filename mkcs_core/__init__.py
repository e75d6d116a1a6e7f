"""The maximum k-colourable subgraph problem, its QUBOs, and what they do to a quantum annealer.

The names here are the public interface, described in docs/python.md. The modules below are private.
Each is imported on first use, since together they take seconds.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from mkcs_core.annealing.dynamics.evolution import evolve as evolve
    from mkcs_core.annealing.dynamics.result import Evolution as Evolution
    from mkcs_core.annealing.results import Gap as Gap
    from mkcs_core.annealing.results import Spectrum as Spectrum
    from mkcs_core.annealing.schedules.curves import Schedule as Schedule
    from mkcs_core.annealing.schedules.files import read_schedule as read_schedule
    from mkcs_core.annealing.spectrum import minimum_gap as minimum_gap
    from mkcs_core.annealing.spectrum import spectrum as spectrum
    from mkcs_core.errors import InputError as InputError
    from mkcs_core.errors import MkcsError as MkcsError
    from mkcs_core.errors import TooLargeError as TooLargeError
    from mkcs_core.exact.solve import Solution as Solution
    from mkcs_core.exact.solve import solve as solve
    from mkcs_core.formulations.compare import Comparison as Comparison
    from mkcs_core.formulations.compare import compare_formulations as compare_formulations
    from mkcs_core.graphs.files.draft import Choice as Choice
    from mkcs_core.graphs.files.read import ParsedGraph as ParsedGraph
    from mkcs_core.graphs.files.read import parse_graph as parse_graph
    from mkcs_core.graphs.files.read import read_graph as read_graph
    from mkcs_core.graphs.files.weighing import Rival as Rival
    from mkcs_core.graphs.graph import Graph as Graph
    from mkcs_core.hardware.embedded import Embedding as Embedding
    from mkcs_core.hardware.embedded import Placement as Placement
    from mkcs_core.hardware.embedding import embed as embed
    from mkcs_core.hardware.working_graph import WorkingGraph as WorkingGraph
    from mkcs_core.problem import Problem as Problem
    from mkcs_core.progress import Progress as Progress
    from mkcs_core.qubo.model import build_qubo as build_qubo
    from mkcs_core.qubo.penalties.map_search import penalty_map as penalty_map
    from mkcs_core.qubo.penalties.penalty_map import MapPoint as MapPoint
    from mkcs_core.qubo.penalties.penalty_map import PenaltyMap as PenaltyMap
    from mkcs_core.qubo.penalties.verdict import Verdict as Verdict
    from mkcs_core.qubo.penalties.verdict import judge as judge
    from mkcs_core.qubo.repair import repair as repair
    from mkcs_core.qubo.states import Score as Score
    from mkcs_core.qubo.states import score as score
    from mkcs_core.sampling.optimum import Optimum as Optimum
    from mkcs_core.sampling.run import Run as Run
    from mkcs_core.sampling.sample import sample as sample
    from mkcs_core.sampling.sample_sets.scoring import run_from_sample_set as run_from_sample_set
    from mkcs_core.sampling.samplers import Controls as Controls
    from mkcs_core.sampling.statistics import Share as Share
    from mkcs_core.studies.grid import StudyGrid as StudyGrid
    from mkcs_core.studies.journal import read_results as read_results
    from mkcs_core.studies.presets import study_grid as study_grid
    from mkcs_core.studies.results import StudyResults as StudyResults
    from mkcs_core.studies.run import run_study as run_study
    from mkcs_core.studies.stored_results import stored_results as stored_results

_HOMES = {
    "Choice": "graphs.files.draft",
    "Comparison": "formulations.compare",
    "Controls": "sampling.samplers",
    "Embedding": "hardware.embedded",
    "Evolution": "annealing.dynamics.result",
    "Gap": "annealing.results",
    "Graph": "graphs.graph",
    "InputError": "errors",
    "MapPoint": "qubo.penalties.penalty_map",
    "MkcsError": "errors",
    "Optimum": "sampling.optimum",
    "ParsedGraph": "graphs.files.read",
    "PenaltyMap": "qubo.penalties.penalty_map",
    "Placement": "hardware.embedded",
    "Problem": "problem",
    "Progress": "progress",
    "Rival": "graphs.files.weighing",
    "Run": "sampling.run",
    "Schedule": "annealing.schedules.curves",
    "Score": "qubo.states",
    "Share": "sampling.statistics",
    "Solution": "exact.solve",
    "Spectrum": "annealing.results",
    "StudyGrid": "studies.grid",
    "StudyResults": "studies.results",
    "TooLargeError": "errors",
    "Verdict": "qubo.penalties.verdict",
    "WorkingGraph": "hardware.working_graph",
    "build_qubo": "qubo.model",
    "compare_formulations": "formulations.compare",
    "embed": "hardware.embedding",
    "evolve": "annealing.dynamics.evolution",
    "judge": "qubo.penalties.verdict",
    "minimum_gap": "annealing.spectrum",
    "parse_graph": "graphs.files.read",
    "penalty_map": "qubo.penalties.map_search",
    "read_graph": "graphs.files.read",
    "read_results": "studies.journal",
    "read_schedule": "annealing.schedules.files",
    "repair": "qubo.repair",
    "run_from_sample_set": "sampling.sample_sets.scoring",
    "run_study": "studies.run",
    "sample": "sampling.sample",
    "score": "qubo.states",
    "solve": "exact.solve",
    "spectrum": "annealing.spectrum",
    "stored_results": "studies.stored_results",
    "study_grid": "studies.presets",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
