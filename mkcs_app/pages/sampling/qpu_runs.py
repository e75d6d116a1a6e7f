"""Runs on a real QPU. Nothing is sent without a click for that very order: no link, reload or slider can.

The reads are always shown from disk, where the worker writes them as they arrive.
"""

import math
import uuid
from collections.abc import Callable
from dataclasses import dataclass, replace

import streamlit as st

from mkcs_app.pages.sampling.plans import plans_of
from mkcs_app.pages.sampling.saved_runs import runs_in_files
from mkcs_app.pages.sampling.status import RunStatus
from mkcs_app.pages.sampling.work import (
    cancel_orders,
    fetch_orders,
    files_of,
    give_up_orders,
    reads_to_send,
    receipts_of,
    send_orders,
)
from mkcs_app.shell.compute import background, compute
from mkcs_app.shell.view.state import current_view
from mkcs_app.shell.viewer import viewer_jobs
from mkcs_app.site import qpu_allowed
from mkcs_core.errors import InputError
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.sampling.qpu.errors import QpuError
from mkcs_core.sampling.qpu.fitting import typical_access_us
from mkcs_core.sampling.qpu.paid_files import READS
from mkcs_core.sampling.series import Plan
from mkcs_core.wording import counted

_AGAIN, _THE_REST = "Send again", "Send the rest"


@dataclass(frozen=True)
class _Step:
    """What a button does. `reads` are those that it will pay for, order by order."""

    label: str
    work: Callable[..., bool | str]
    plans: tuple[Plan, ...]
    reads: tuple[int, ...] = ()

    @property
    def token(self) -> str:
        return f"{hash(self):x}"


@dataclass(frozen=True)
class _Errand:
    """One click's worth of sending or fetching. `ticket` keeps it from sharing any earlier result."""

    work: Callable[..., bool | str]
    plans: tuple[Plan, ...]
    ticket: str


@dataclass
class _Account:
    """One viewer's dealings with the QPU. `ending` is the notice with which the errand `ended`."""

    errand: _Errand | None = None
    unstarted: bool = False
    seen_running: bool = False
    cancelling: bool = False
    ended: tuple[Plan, ...] = ()
    ending: tuple[str, str] | None = None


# Of all viewers, so that a reloaded tab finds its order again and nobody sends the same one meanwhile.
_under_way: set[_Errand] = set()


def _account() -> _Account:
    account: _Account = st.session_state.setdefault("qpu_account", _Account())
    return account


def follow_order() -> bool:
    """Keep up with an order under way, whatever the view has become. True while its progress is shown."""
    account = _account()
    if not (errand := account.errand):
        return False
    if not account.cancelling:
        start, account.unstarted = account.unstarted, False
        outcome = compute(
            errand.work,
            errand.plans,
            label="QPU",
            seconds=math.inf,
            start=start,
            button_in_picture=True,  # and never shown, as it would spend quota without saying so
            variant=errand.ticket,
        )
        if outcome.running:
            account.seen_running = True
            return True
        if outcome.value or outcome.error or not account.seen_running or errand.work is not send_orders:
            _end(account, errand, _ending(outcome.value, outcome.error))
            return isinstance(outcome.error, InputError)  # for which `compute` has put up a warning
        account.cancelling = True
    # Cancel has killed the worker, so another has to tell D-Wave.
    told = background(cancel_orders, errand.plans, variant=errand.ticket, label="Cancelling at D-Wave")
    if not told.running:
        _end(account, errand, ("Cancelled", told.value or f"D-Wave was not told. {told.error}"))
    return False


def qpu_runs(plans: tuple[Plan, ...]) -> RunStatus:
    account = _account()
    if not account.errand and not viewer_jobs().ahead and (errand := _errand_for(plans)):
        st.session_state.qpu_account = _Account(errand)
        st.rerun()
    files = [(plan, paths[0]) for plan in plans if (paths := files_of(plan, READS))]
    status = runs_in_files(files) if files else RunStatus()
    notes = " ".join(note for result in status.results for note in result.run.notes)
    if account.errand:
        notice = ("Waiting for the QPU", "The reads are written to disk as they arrive.")
        return replace(
            status, notice=("Cancelling", "D-Wave is being told.") if account.cancelling else notice
        )
    if not qpu_allowed():
        how = "Start the server with mkcs --allow-qpu to let its viewers spend your D-Wave quota."
        steps, notice, remark = [], ("The QPU is off", how), ""
    else:
        steps = _steps(plans)
        notice, remark = _offer(steps[0], plans)
    ending = account.ending if set(account.ended) & set(plans) else None
    missing = notice if len(files) < len(plans) else None
    return replace(
        status,
        notice=ending or status.notice or missing,
        remark=f"{notes} {remark}".strip(),
        buttons=[
            {
                "order": step.token,
                "label": step.label,
                "primary": step is steps[0] and bool(missing or steps[1:]),
            }
            for step in steps
        ],
    )


def receive_order(token: object) -> None:
    """The token names the order, so that a click never sends one that was changed since."""
    try:
        plans = tuple(plans_of(current_view()).values())
        step = next((step for step in _steps(plans) if step.token == token), None)
    except InputError:
        return
    if step and not _account().errand and not _errand_for(plans):
        errand = _Errand(step.work, step.plans, uuid.uuid4().hex)
        _under_way.add(errand)
        st.session_state.qpu_account = _Account(errand, unstarted=True)


def _steps(plans: tuple[Plan, ...]) -> list[_Step]:
    """What was paid for is fetched before anything is sent, and a series sends only the runs it lacks."""
    if any(receipt.waiting for receipt in receipts_of(plans)):
        return [_Step("Fetch the answer", fetch_orders, plans), _Step("Give it up", give_up_orders, plans)]
    cut_off = [plan for plan in plans if receipts_of([plan])]
    lacking = tuple(plan for plan in plans if plan in cut_off or not files_of(plan, READS))
    if any(len(files_of(plan, READS)) > 1 for plan in cut_off):  # it was "Send again" that was cut off
        lacking = plans
    reads = tuple(filter(None, map(reads_to_send, lacking)))
    if not reads:
        return [_Step(_AGAIN, send_orders, plans, tuple(plan.reads for plan in plans))]
    if not cut_off:
        return [_Step("Send to the QPU", send_orders, lacking, reads)]
    return [_Step(_THE_REST, send_orders, lacking, reads), _Step("Close the order", give_up_orders, plans)]


def _offer(step: _Step, plans: tuple[Plan, ...]) -> tuple[tuple[str, str], str]:
    """A notice for when reads are missing, and what the step will do."""
    if step.work is fetch_orders:
        receipt = next(receipt for receipt in receipts_of(plans) if receipt.waiting)
        if receipt.problem_id:
            notice = ("An answer is waiting at D-Wave", f"Problem {receipt.job_name} was sent earlier.")
        else:
            notice = ("An answer may be waiting at D-Wave", f"Problem {receipt.job_name} may have arrived.")
        return (
            notice,
            "Fetching the answer spends no quota. If you give it up, its reads may be paid for twice.",
        )
    first, chip = step.plans[0], CHIPS.get(step.plans[0].placement.topology)
    seconds = 1e-6 * sum(typical_access_us(reads, first.controls.anneal_us) for reads in step.reads)
    opening = "These reads are kept on disk. A new order" if step.label == _AGAIN else "This"
    load = f"{counted(len(step.reads), 'problem')} of {counted(first.reads, 'read')}"
    if step.label == _THE_REST:
        opening, load = "The order was cut off. Finishing it", counted(sum(step.reads), "read")
    cost = (
        f"{opening} sends {load} to {f'a {chip.title} QPU' if chip else 'D-Wave'} "
        f"and spends up to about {seconds:.2g} s of the quota."
    )
    begun = any(files_of(plan, READS) for plan in plans)
    title = "Some runs are missing" if begun else "Nothing has been sent"
    return (title, "The QPU runs only when you ask."), cost


def _ending(value: object, error: Exception | None) -> tuple[str, str] | None:
    if error:
        return "The QPU run did not finish", error.cause if isinstance(error, QpuError) else str(error)
    return ("Nothing is waiting", value) if isinstance(value, str) else None


def _errand_for(plans: tuple[Plan, ...]) -> _Errand | None:
    return next((errand for errand in list(_under_way) if set(errand.plans) & set(plans)), None)


def _end(account: _Account, errand: _Errand, ending: tuple[str, str] | None) -> None:
    _under_way.discard(errand)
    account.errand, account.cancelling, account.ended, account.ending = None, False, errand.plans, ending
