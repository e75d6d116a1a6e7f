"""The table of samplers, and the settings of a run. Light to import."""

import math
from dataclasses import dataclass
from numbers import Integral

from mkcs_core import limits
from mkcs_core.errors import InputError

ANNEAL_US = 20.0
DEFAULT_READS = 1_000
DEFAULT_TEMPERATURE_MK = 15.4


@dataclass(frozen=True)
class Sampler:
    """`draw` names the function that takes the reads, as "module.function" in this package.

    `sweeps` is the default effort of one read, and `step_ns` roughly what a sweep costs for each spin.
    """

    title: str
    summary: str
    draw: str
    sweeps: int
    step_ns: float
    on_chip: bool = False
    simulated: bool = True
    max_variables: float = math.inf


SAMPLERS: dict[str, Sampler] = {
    "sa": Sampler(
        "Simulated annealing",
        "Ocean's neal cools the QUBO itself, with no chip",
        "classical.anneal",
        1_000,
        17,
    ),
    "tabu": Sampler(
        "Tabu search",
        "a local search that may not undo its recent flips",
        "classical.tabu",
        1_000,
        12,
        max_variables=limits.MAX_TABU_VARIABLES,
    ),
    "sqa": Sampler(
        "Simulated quantum annealing",
        "path-integral Monte Carlo under a falling transverse field",
        "classical.path_integral",
        100,
        900,
    ),
    "emulated": Sampler(
        "Emulated annealer",
        "chains, limited ranges, control noise, heat and freeze-out, without quantum dynamics",
        "emulator.reads.emulate",
        200,
        0.8,
        on_chip=True,
    ),
    "qpu": Sampler(
        "D-Wave QPU",
        "a real annealer, through your Ocean configuration",
        "qpu.orders.submit",
        1,
        0,
        on_chip=True,
        simulated=False,
    ),
}


def sampler_named(name: str) -> Sampler:
    if name not in SAMPLERS:
        raise InputError(f"The sampler must be one of {', '.join(SAMPLERS)}, not {name!r}.")
    return SAMPLERS[name]


@dataclass(frozen=True, kw_only=True)
class Controls:
    """The settings of a run on a chip. Noise and temperature apply to the emulated annealer only.

    Chains are held by `chain_factor` times `chain_strength`, which is in the units of the Ising model
    and defaults to Ocean's uniform torque compensation. `noise` multiplies the documented control errors.
    `temperature_mk` is the fridge's, and `anneal_us` is the length of one anneal in microseconds.
    """

    chain_strength: float | None = None
    chain_factor: float = 1.0
    noise: float = 1.0
    temperature_mk: float = DEFAULT_TEMPERATURE_MK
    anneal_us: float = ANNEAL_US

    def __post_init__(self) -> None:
        if self.chain_strength is not None:
            _check_range("The chain strength", self.chain_strength, 0, limits.MAX_CHAIN_STRENGTH)
        _check_range("The chain factor", self.chain_factor, 0, limits.MAX_CHAIN_FACTOR)
        _check_range("The noise", self.noise, 0, limits.MAX_NOISE)
        _check_range(
            "The temperature in mK",
            self.temperature_mk,
            limits.MIN_TEMPERATURE_MK,
            limits.MAX_TEMPERATURE_MK,
        )
        _check_range("The anneal time in µs", self.anneal_us, limits.MIN_ANNEAL_US, limits.MAX_ANNEAL_US)


def check_count(name: str, count: int, most: int) -> int:
    if isinstance(count, bool) or not isinstance(count, Integral) or not 1 <= count <= most:
        raise InputError(f"The number of {name} must be a whole number from 1 to {most:,}, not {count}.")
    return int(count)


def _check_range(name: str, value: float, low: float, high: float) -> None:
    if not (math.isfinite(value) and low <= value <= high):
        raise InputError(f"{name} must lie between {low:g} and {high:g}, not {value}.")
