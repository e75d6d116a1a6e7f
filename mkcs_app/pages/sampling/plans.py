"""Between the view's settings and the plans of runs."""

from dataclasses import astuple, replace
from typing import Any

from mkcs_app.pages.sampling.settings import (
    ANNEAL_TIME,
    CHAIN_FACTOR,
    NOISE,
    PICK,
    READS,
    SAMPLE_SEED,
    SAMPLER,
    SHOW,
    SWEEPS,
    TEMPERATURE,
)
from mkcs_app.parts.chip.searches import placement_of
from mkcs_app.shell.settings.placement import PLACEMENT_SETTINGS, TOPOLOGY
from mkcs_app.shell.settings.setting import Setting
from mkcs_app.shell.settings.shared import C1, C2, FORM, K
from mkcs_app.shell.view.view import View
from mkcs_core.hardware.embedded import Placement
from mkcs_core.sampling.qpu.device import ANY_TOPOLOGY
from mkcs_core.sampling.samplers import SAMPLERS, Controls
from mkcs_core.sampling.series import SERIES, Plan


def plan_of(view: View) -> Plan:
    """Settings that the sampler ignores stay at their defaults, so that changing them starts no run."""
    sampler = SAMPLERS[view[SAMPLER]]
    controls = Controls(chain_factor=view[CHAIN_FACTOR], anneal_us=view[ANNEAL_TIME])
    if not sampler.simulated:
        return Plan(view.problem, view[SAMPLER], view[READS], controls=controls, placement=_on_a_qpu(view))
    local = view.problem, view[SAMPLER], view[READS], view[SAMPLE_SEED], view[SWEEPS] or None
    if not sampler.on_chip:
        return Plan(*local)
    controls = replace(controls, noise=view[NOISE], temperature_mk=view[TEMPERATURE])
    return Plan(*local, controls, placement_of(view))


def _on_a_qpu(view: View) -> Placement:
    """Chimera is in every link as the page's default, and no such QPU is left, so it stands for any."""
    placement = placement_of(view)
    return replace(placement, topology=ANY_TOPOLOGY) if placement.topology == TOPOLOGY.default else placement


def plans_of(view: View) -> dict[str, Plan]:
    """The runs that the view shows, each under its value in the series."""
    plan = plan_of(view)
    return SERIES[view[SHOW]].plans(plan) if view[SHOW] in SERIES else {"": plan}


def settings_of(plan: Plan, *, problem_only: bool = False) -> dict[Setting[Any], Any]:
    """What makes a view of the plan's graph that of this one run."""
    problem, controls = plan.problem, plan.controls
    changes: dict[Setting[Any], Any] = {SHOW: "run", PICK: ""}
    changes |= {K: problem.k, FORM: problem.form, C1: problem.c1, C2: problem.c2}
    if problem_only:
        return changes
    changes |= {SAMPLER: plan.sampler, READS: plan.reads, SAMPLE_SEED: plan.seed, SWEEPS: plan.sweeps or 0}
    if SAMPLERS[plan.sampler].on_chip:
        changes |= {
            CHAIN_FACTOR: controls.chain_factor,
            NOISE: controls.noise,
            TEMPERATURE: controls.temperature_mk,
            ANNEAL_TIME: controls.anneal_us,
        }
        changes |= dict(zip(PLACEMENT_SETTINGS, astuple(plan.placement), strict=True))
    return changes
