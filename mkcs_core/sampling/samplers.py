"""The table of samplers, and the settings of a run. Light to import."""

import math
from dataclasses import dataclass

from mkcs_core import limits
from mkcs_core.annealing.schedules.points import AnnealPoint, as_anneal_schedule, check_start
from mkcs_core.checks import check_choice, check_range, shown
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
    check_choice("The sampler", name, SAMPLERS)
    return SAMPLERS[name]


def check_follows_schedules(name: str) -> None:
    if (sampler := sampler_named(name)).simulated:
        raise InputError(
            f"The sampler {name} ({sampler.title.lower()}) cannot follow an anneal schedule, nor start from "
            "an initial state. A QPU can, and evolve simulates both with heat."
        )


@dataclass(frozen=True, kw_only=True)
class Controls:
    """The settings of a run on a chip.

    Parameters
    ----------
    chain_strength : float, optional
        In the units of the Ising model. By default, Ocean's uniform torque compensation.
    chain_factor : float
        Multiplies the chain strength.
    noise : float
        Multiplies the documented control errors. For the emulated annealer only.
    temperature_mk : float
        The fridge's temperature in mK. For the emulated annealer only.
    anneal_us : float
        The length of one anneal in µs. An `anneal_schedule` sets it.
    anneal_schedule : sequence of (float, float), optional
        Ocean's points (time in µs, s). For a QPU only.
    initial_state : tuple of int, optional
        The bits from which a reverse anneal starts, in the model's order. `sample` also takes a colouring.

    Raises
    ------
    InputError
        If a setting is out of range, or two do not go together.

    Examples
    --------
    >>> from mkcs_core import Controls
    >>> Controls(noise=0).anneal_us
    20.0
    """

    chain_strength: float | None = None
    chain_factor: float = 1.0
    noise: float = 1.0
    temperature_mk: float = DEFAULT_TEMPERATURE_MK
    anneal_us: float = ANNEAL_US
    anneal_schedule: tuple[AnnealPoint, ...] | None = None
    initial_state: tuple[int, ...] | None = None

    def __post_init__(self) -> None:
        if self.chain_strength is not None:
            check_range("The chain strength", self.chain_strength, 0, limits.MAX_CHAIN_STRENGTH)
        check_range("The chain factor", self.chain_factor, 0, limits.MAX_CHAIN_FACTOR)
        check_range("The noise", self.noise, 0, limits.MAX_NOISE)
        check_range(
            "The temperature in mK",
            self.temperature_mk,
            limits.MIN_TEMPERATURE_MK,
            limits.MAX_TEMPERATURE_MK,
        )
        if (bits := self.initial_state) is not None:
            if not (isinstance(bits, tuple | list) and all(bit in (0, 1) for bit in bits)):
                raise InputError(f"The initial state in Controls must be a tuple of bits, not {shown(bits)}.")
            object.__setattr__(self, "initial_state", tuple(map(int, bits)))
        schedule = None if self.anneal_schedule is None else as_anneal_schedule(self.anneal_schedule)
        check_start(schedule, has_state=bits is not None)
        if schedule is None:
            check_range("The anneal time in µs", self.anneal_us, limits.MIN_ANNEAL_US, limits.MAX_ANNEAL_US)
        elif self.anneal_us in (ANNEAL_US, schedule.duration_us):
            object.__setattr__(self, "anneal_schedule", schedule.points)
            object.__setattr__(self, "anneal_us", schedule.duration_us)
        else:
            raise InputError(
                f"An anneal schedule sets the time; leave out anneal_us={shown(self.anneal_us)}."
            )
