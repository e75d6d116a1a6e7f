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
from mkcs_app.pages.sampling.work import cancel_orders, fetch_orders, files_of, receipts_of, send_orders
from mkcs_app.shell.compute import background, compute
from mkcs_app.shell.view.state import current_view
from mkcs_app.shell.viewer import viewer_jobs
from mkcs_app.site import qpu_allowed
from mkcs_core.errors import InputError
from mkcs_core.hardware.chips import CHIPS
from mkcs_core.sampling.qpu.fitting import typical_access_us
from mkcs_core.sampling.qpu.paid_files import READS
from mkcs_core.sampling.qpu.receipts import Receipt
from mkcs_core.sampling.series import Plan
from mkcs_core.wording import counted


@dataclass(frozen=True)
class _Errand:
    """One click's worth of sending or fetching. `ticket` keeps it from sharing any earlier result."""

    work: Callable[..., bool]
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
            _end(
                account, errand, ("The QPU run did not finish", str(outcome.error)) if outcome.error else None
            )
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
        notice, remark, button = ("The QPU is off", how), "", None
    else:
        notice, remark, button = _offer(plans)
    ending = account.ending if set(account.ended) & set(plans) else None
    missing = notice if len(files) < len(plans) else None
    return replace(
        status,
        notice=ending or status.notice or missing,
        remark=f"{notes} {remark}".strip(),
        buttons=[button | {"primary": bool(missing)}] if button else [],
    )


def receive_order(token: object) -> None:
    """The token names the order, so that a click never sends one that was changed since."""
    try:
        plans = tuple(plans_of(current_view()).values())
    except InputError:
        return
    work, wanted = _next_step(plans)
    if token == _token(work, wanted) and not _account().errand and not _errand_for(plans):
        errand = _Errand(work, wanted, uuid.uuid4().hex)
        _under_way.add(errand)
        st.session_state.qpu_account = _Account(errand, unstarted=True)


def _next_step(plans: tuple[Plan, ...]) -> tuple[Callable[..., bool], tuple[Plan, ...]]:
    """What was paid for is fetched before anything is sent, and a series sends only the runs it lacks."""
    if receipts_of(plans):
        return fetch_orders, plans
    return send_orders, tuple(plan for plan in plans if not files_of(plan, READS)) or plans


def _offer(plans: tuple[Plan, ...]) -> tuple[tuple[str, str], str, dict[str, object]]:
    """A notice for when reads are missing, what the button will do, and the button."""
    work, wanted = _next_step(plans)
    button: dict[str, object] = {"order": _token(work, wanted)}
    if work is fetch_orders:
        names = ", ".join(Receipt.read(path).job_name for path in receipts_of(plans))
        notice = ("An answer is waiting at D-Wave", f"Problem {names} was sent earlier.")
        return notice, "Fetching the answer spends no quota.", button | {"label": "Fetch the answer"}
    first, chip = wanted[0], CHIPS.get(wanted[0].placement.topology)
    seconds = 1e-6 * len(wanted) * typical_access_us(first.reads, first.controls.anneal_us)
    again = bool(files_of(first, READS))
    cost = (
        f"{'These reads are kept on disk. A new order' if again else 'This'} "
        f"sends {counted(len(wanted), 'problem')} of {counted(first.reads, 'read')} to "
        f"{f'a {chip.title} QPU' if chip else 'D-Wave'} and spends up to about {seconds:.2g} s of the quota."
    )
    label = "Send again" if again else "Send to the QPU"
    title = "Nothing has been sent" if wanted == plans else "Some runs are missing"
    return (title, "The QPU runs only when you ask."), cost, button | {"label": label}


def _token(work: Callable[..., bool], plans: tuple[Plan, ...]) -> str:
    return f"{hash((work, plans)):x}"


def _errand_for(plans: tuple[Plan, ...]) -> _Errand | None:
    return next((errand for errand in list(_under_way) if set(errand.plans) & set(plans)), None)


def _end(account: _Account, errand: _Errand, ending: tuple[str, str] | None) -> None:
    _under_way.discard(errand)
    account.errand, account.cancelling, account.ended, account.ending = None, False, errand.plans, ending
