"""What `evolve` does when it is given a temperature."""

import time
from dataclasses import replace
from typing import Any

import numpy as np

from mkcs_core import limits
from mkcs_core.annealing.anneal import Anneal, Hamiltonian
from mkcs_core.annealing.dynamics.result import SUCCESS_TOLERANCE, Evolution
from mkcs_core.annealing.heat.master_equation import Bath
from mkcs_core.annealing.heat.model import (
    HeatModel,
    Starts,
    build_model,
    check_heat_size,
    level_counts,
    start_ranks,
)
from mkcs_core.annealing.schedules.initial_state import initial_bits
from mkcs_core.annealing.schedules.points import AnnealSchedule, check_start
from mkcs_core.annealing.spin_model import SpinModel
from mkcs_core.annealing.symmetry.group import qubit_images
from mkcs_core.checks import check_range
from mkcs_core.graphs.nameless import nameless
from mkcs_core.memory import memory
from mkcs_core.problem import Problem
from mkcs_core.progress import Progress


def anneal_with_heat(
    source: Problem | SpinModel,
    anneal: Hamiltonian,
    schedule: AnnealSchedule,
    bath: Bath,
    *,
    initial_state: Any,
    all_levels: bool,
    populations: bool,
    progress: Progress,
) -> Evolution:
    started = time.perf_counter()
    check_heat_size(anneal)
    length = schedule.duration_us
    check_range(
        "With heat, the anneal time", length, limits.MIN_HEAT_ANNEAL_US, limits.MAX_HEAT_ANNEAL_US, " µs"
    )
    check_start(schedule, has_state=initial_state is not None)
    starts = None if initial_state is None else starts_of(source, anneal, initial_state)
    model = _kept_model(
        source, anneal, level_counts(anneal, bath, start_ranks(anneal, starts), all_levels), progress
    )
    return replace(
        evolution_of(model, schedule, bath, starts, populations), seconds=time.perf_counter() - started
    )


def evolution_of(
    model: HeatModel, schedule: AnnealSchedule, bath: Bath, starts: Starts | None, populations: bool
) -> Evolution:
    success, error = model.success(schedule, bath, starts)
    times = s = shares = None
    if populations:
        times, s, band = model.history(schedule, bath, starts)
        shares = np.column_stack([band, np.full((len(band), 3), np.nan), 1 - band])
    return Evolution(
        *(1000 * schedule.duration_us, success, max(error, SUCCESS_TOLERANCE), s, shares),
        method="exact" if model.is_whole else "approximate",
        temperature_mk=bath.temperature_mk,
        bath_coupling=bath.coupling,
        times_us=times,
    )


def starts_of(source: Problem | SpinModel, anneal: Hamiltonian, initial_state: Any) -> Starts:
    """The initial state, split among the components."""
    if isinstance(source, SpinModel):
        bits, places = source.bits_of(initial_state), [list(part.copies) for part in source.components]
    else:
        assert isinstance(anneal, Anneal)
        bits = initial_bits(source, initial_state)
        places = [
            [qubit_images(source, part.problem.graph, copy, range(source.k)) for copy in part.copies]
            for part in anneal.components
        ]
    return [[sum(int(bits[q]) << bit for bit, q in enumerate(copy)) for copy in part] for part in places]


def _kept_model(
    source: Problem | SpinModel, anneal: Hamiltonian, counts: tuple[int, ...], progress: Progress
) -> HeatModel:
    key = (build_model, nameless(source), anneal.schedule, anneal.scale, counts)
    if (model := memory.get(key)) is None:
        memory.put(key, model := build_model(anneal, counts, progress=progress))
    return model
