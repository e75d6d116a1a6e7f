"""What the Sampling page and `mkcs sample` say."""

from typing import NamedTuple

from mkcs_core.sampling.run import Run
from mkcs_core.sampling.samplers import SAMPLERS
from mkcs_core.sampling.wording import interval, microseconds, percent

QUESTION = "Does a sampler find the optimum?"

NOT_MODELLED = "Not modelled: tunnelling, the gap, freeze-out, crosstalk."

MATHEMATICS = r"""
Samplers minimise the **energy** $-H$, so a colouring of $m$ vertices has energy $-m$.

The **success probability** $p$ is the share of reads at the true optimum of the QUBO, slacks included,
and never at the best energy that happened to be seen. Intervals are Wilson's, at 95%. The time to solution is

$$\mathrm{TTS} = t_\text{run}\,\max\left(1, \frac{\ln(1 - 0.95)}{\ln(1 - p)}\right).$$

For $p = 0$ there is only a lower bound. $t_\text{run}$ is the 20 µs of an anneal on a QPU and, nominally,
on the emulated annealer. For the other samplers it is the measured time of one read.

The **emulated annealer** spreads each variable over its chain, scales everything into the chip's ranges,
adds random errors to every field and coupler, cools to the chip's temperature by Metropolis sweeps, and
reads each chain by majority vote. Large penalties and strong chains force a small scale, at which noise and
heat drown the reward for one vertex.

It is classical. It leaves out tunnelling and the gap, the real anneal time, early freeze-out, crosstalk
and readout errors. Its trends resemble a QPU's; its numbers predict no machine's.
"""


class Number(NamedTuple):
    name: str
    value: str
    remark: str


def origin(run: Run) -> str:
    """Where the reads come from, which must be plain wherever they are shown."""
    title = SAMPLERS[run.sampler].title
    if not run.simulated:
        return f"{title} {run.chip.solver}" if run.chip else title
    place = f" on {run.chip.embedding.chip.title}" if run.chip else ""
    return f"{title}{place}, {'simulated' if SAMPLERS[run.sampler].on_chip else 'on this computer'}"


def time_to_solution(run: Run) -> str:
    return f"> {microseconds(run.tts_interval_us[0])}" if run.tts_us is None else microseconds(run.tts_us)


def run_numbers(run: Run) -> list[Number]:
    nominal = run.simulated and SAMPLERS[run.sampler].on_chip
    per_read = f"{microseconds(run.t_run_us)}/read"
    repaired = "After repair" if run.optimum.alpha_proved else "After repair, unproved"
    numbers = [
        Number(
            "Success" if run.optimum.proved else "Success, unproved",
            percent(run.ground.p),
            interval(run.ground),
        ),
        Number("Time to solution", time_to_solution(run), f"simulated; {per_read}" if nominal else per_read),
        Number("Feasible", percent(run.feasible.p), interval(run.feasible)),
        Number(repaired, percent(run.optimal_after_repair.p), interval(run.optimal_after_repair)),
    ]
    if (broken := run.with_broken_chain) and run.chain_break_rate is not None:
        numbers.append(
            Number("Broken chains", percent(run.chain_break_rate), f"in {percent(broken.p)} of reads")
        )
    return numbers
