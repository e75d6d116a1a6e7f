"""A model with ladders so short that a browser can run it while a handle is dragged."""

from mkcs_core import limits
from mkcs_core.annealing.anneal import DEFAULT_EPSILON, Anneal, Hamiltonian
from mkcs_core.annealing.dynamics.result import HEAT_TOLERANCE
from mkcs_core.annealing.heat.grid import heat_grid
from mkcs_core.annealing.heat.master_equation import Bath
from mkcs_core.annealing.heat.model import SHORTER_SHARE, HeatModel, HeatPart, Survey, level_counts, surveys
from mkcs_core.annealing.schedules.curves import Schedule
from mkcs_core.annealing.schedules.points import AnnealSchedule
from mkcs_core.annealing.symmetry.group import commuting_swaps
from mkcs_core.errors import TooLargeError
from mkcs_core.problem import Problem
from mkcs_core.progress import Progress, silent
from mkcs_core.threads import single_threaded_blas

_RUNG_COUNTS = (36, 54, 80, limits.MAX_PAGE_HEAT_RUNGS)
# A ladder is long enough if its error is small in both a quick and a slow anneal.
_TRIALS = (AnnealSchedule.plain(1), AnnealSchedule.plain(limits.MAX_ANNEAL_US))
# A first picture from fewer points and levels comes much sooner at these sizes.
_SKETCHED_QUBITS, _SKETCH_FINENESS, _SKETCH_LEVELS = range(8, 12), 0.3, 64


def compact_model(
    problem: Problem,
    schedule: Schedule,
    chip: str | None,
    bath: Bath,
    ranks: tuple[int, ...],
    progress: Progress = silent,
) -> HeatModel:
    """Good up to the temperature of `bath`. Starts up to `ranks` are held if the browser's limit allows."""
    anneal = Anneal.of(problem, schedule, DEFAULT_EPSILON, chip)
    counts = level_counts(anneal, bath, ranks)

    def build(fineness: float, counts: tuple[int, ...], progress: Progress) -> HeatModel:
        grid = heat_grid(anneal, fineness)
        found = zip(surveys(anneal, grid, counts, progress), ranks, strict=True)
        return HeatModel(grid.s, [_shortest(survey, bath, rank) for survey, rank in found])

    with single_threaded_blas():
        if anneal.most_qubits in _SKETCHED_QUBITS and max(ranks) <= SHORTER_SHARE * _SKETCH_LEVELS:
            sketch = build(_SKETCH_FINENESS, tuple(min(count, _SKETCH_LEVELS) for count in counts), silent)
            progress(0.0, "Sharpening", sketch)
        return build(1.0, counts, progress)


def _shortest(survey: Survey, bath: Bath, rank: int) -> HeatPart:
    states = len(survey.component.energies)
    lengths = sorted({survey.levels_within(rungs) for rungs in _RUNG_COUNTS})
    for levels in lengths[:-1]:
        if rank <= SHORTER_SHARE * levels:
            part = survey.part(levels)
            if all(part.success(trial, bath, None)[1] <= HEAT_TOLERANCE for trial in _TRIALS):
                return part
    part = survey.part(lengths[-1])
    if lengths[-1] < states and part.optima > SHORTER_SHARE * lengths[-1]:
        raise TooLargeError(
            f"{part.optima:,} states are optimal, too many for this page to follow with heat."
        )
    return part


def heat_seconds(anneal: Hamiltonian, counts: tuple[int, ...]) -> float:
    """What the levels take, to about a factor of three: reading them, and the small eigenproblems."""
    seconds = 0.0
    for component, count in zip(anneal.components, counts, strict=True):
        states, sectors = 2**component.qubits, 2 ** len(commuting_swaps(component.generators, 6))
        seconds += 6e-6 * states * count + 6e-9 * sectors * (min(states, 16 * count) / sectors) ** 3
    return seconds
