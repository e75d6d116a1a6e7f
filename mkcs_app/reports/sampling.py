"""What the Sampling page and `mkcs sample` say about a run."""

from typing import NamedTuple

from mkcs_core.annealing.schedules.points import AnnealSchedule
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.problem import Problem
from mkcs_core.sampling.emulator.accuracy import AGREEMENT, closeness, unlike_recordings
from mkcs_core.sampling.run import Run
from mkcs_core.sampling.scored import OTHER_SAMPLER
from mkcs_core.sampling.wording import interval, read_share
from mkcs_core.wording import microseconds


class Statistic(NamedTuple):
    name: str
    value: str
    remark: str


def origin(run: Run) -> str:
    """Where the reads come from, which must be plain wherever they are shown."""
    points = run.controls.anneal_schedule
    return f"{_sampler_of(run)}, {AnnealSchedule(points).title}" if points else _sampler_of(run)


def _sampler_of(run: Run) -> str:
    method, chip = run.method, run.chip_summary
    if run.sampler == OTHER_SAMPLER:
        return run.sampler_class or "A sampler that the file does not name"
    if not run.simulated and run.sampler_class:
        return f"{method.title}, through {run.sampler_class}"
    if not run.simulated:
        return (
            f"{method.title} {chip.solver}" if chip and chip.solver else f"{method.title}, as the file has it"
        )
    lattice = run.chip.embedding.chip.title if run.chip else chip and chip.topology and chip.topology.title()
    place = f" on {lattice}" if lattice else ""
    return f"{method.title}{place}, {'simulated' if method.on_chip else 'on this computer'}"


def calibration_line(problem: Problem, topology: str) -> str:
    """How close the emulated annealer comes to this chip's machine for such a problem, if that is known."""
    chip = CHIPS[topology]
    if topology not in AGREEMENT.by_size:
        return f"Simulated and unchecked: {chip.title} has no recordings, so it borrows Pegasus’s constants."
    near = closeness(topology, problem.variable_count)
    measured = f"typically {near.factor} off a real {chip.machine}’s"
    sizes = f"{near.smallest} to {near.largest} vertices"
    if unlike := unlike_recordings(topology, problem.k, problem.form, problem.graph.n):
        return (
            f"Simulated and unchecked: no recording is like this ({', '.join(unlike)}). "
            f"With k = 1 and {sizes}, N’s success is {measured}."
        )
    return f"Simulated. Success is {measured}, on recorded graphs of {sizes} that the fit never saw."


def time_to_solution(run: Run) -> str:
    if not run.timed:
        return "unknown"
    return f"> {microseconds(run.tts_interval_us[0])}" if run.tts_us is None else microseconds(run.tts_us)


def run_numbers(run: Run) -> list[Statistic]:
    nominal = run.simulated and run.method.on_chip
    per_read = f"{microseconds(run.t_run_us)}/read" if run.timed else "no time in the file"
    repaired = "After repair" if run.optimum.alpha_proved else "After repair, unproved"
    success = "Success" if run.optimum.proved else "Success, unproved"
    numbers = [
        Statistic(
            success,
            read_share(run.ground.p),
            "not a solution" if run.optimum.broken else interval(run.ground),
        ),
        Statistic(
            "Time to solution", time_to_solution(run), f"simulated; {per_read}" if nominal else per_read
        ),
        Statistic("Feasible", read_share(run.feasible.p), interval(run.feasible)),
        Statistic(repaired, read_share(run.optimal_after_repair.p), interval(run.optimal_after_repair)),
    ]
    if (broken := run.with_broken_chain) and run.chain_break_rate is not None:
        numbers.append(
            Statistic(
                "Broken chains", read_share(run.chain_break_rate), f"in {read_share(broken.p)} of reads"
            )
        )
    return numbers
