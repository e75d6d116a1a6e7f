"""Asking for the runs that a view shows, from this computer or from a QPU."""

from mkcs_app.pages.sampling.local_runs import local_runs
from mkcs_app.pages.sampling.plans import plans_of
from mkcs_app.pages.sampling.qpu_runs import qpu_runs
from mkcs_app.pages.sampling.status import RunStatus
from mkcs_app.shell.view.view import View
from mkcs_core.errors import InputError
from mkcs_core.sampling.samplers import SAMPLERS
from mkcs_core.sampling.series import Plan


def ask_for_runs(view: View) -> tuple[dict[str, Plan], RunStatus]:
    try:
        plans = plans_of(view)
    except InputError as error:
        return {}, RunStatus(notice=("This sampler has no chains", str(error)))
    if not view.problem.variable_count:
        return plans, RunStatus(
            notice=("Nothing to sample", "The graph has no vertices, so the QUBO has no variables.")
        )
    wanted = tuple(plans.values())
    return plans, (local_runs if SAMPLERS[wanted[0].sampler].simulated else qpu_runs)(wanted)
