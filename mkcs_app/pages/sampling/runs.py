"""Asking for the runs that a view shows, from this computer, a QPU or a file."""

from mkcs_app.pages.sampling.local_runs import local_runs
from mkcs_app.pages.sampling.plans import plan_of, plans_of
from mkcs_app.pages.sampling.qpu_runs import qpu_runs
from mkcs_app.pages.sampling.saved_runs import opened_run
from mkcs_app.pages.sampling.settings import SAMPLE_FILE, SHOW
from mkcs_app.pages.sampling.status import RunStatus
from mkcs_app.shell.facts import note_fact
from mkcs_app.shell.view.view import View
from mkcs_core.errors import InputError
from mkcs_core.sampling.samplers import SAMPLERS
from mkcs_core.sampling.series import SERIES, Plan


def shows_file(view: View) -> bool:
    """A file holds one run, so a series comes from the sampler even while one is open."""
    return bool(view[SAMPLE_FILE]) and view[SHOW] not in SERIES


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
    if shows_file(view):
        return plans, opened_run(wanted[0], view[SAMPLE_FILE])
    return plans, (local_runs if SAMPLERS[wanted[0].sampler].simulated else qpu_runs)(wanted)


def note_success(view: View, status: RunStatus) -> None:
    """For an exercise: that of the view's own run, once it is whole and beyond doubt."""
    for result in status.results:
        run, sound = result.run, not (result.early or result.file) and result.run.optimum.proved
        if sound and result.plan == plan_of(view):
            share = run.ground
            note_fact("success", share.p, max(share.p - share.low, share.high - share.p))
