"""Runs on a real QPU. Nothing is sent without a click for that very order: no link, reload or slider can."""

import math
import uuid
from dataclasses import dataclass, field

import streamlit as st

from mkcs_app.pages.sampling import history
from mkcs_app.pages.sampling.results import Result, Results, take_runs
from mkcs_app.pages.sampling.status import RunStatus
from mkcs_app.shell.compute import compute
from mkcs_app.site import qpu_allowed
from mkcs_app.text import markdown_text
from mkcs_core import limits
from mkcs_core.sampling.series import Plan
from mkcs_core.wording import counted

# Typical figures for programming a QPU once, and for one anneal with its readout.
_PROGRAMMING_SECONDS = 0.015
_READ_SECONDS = 0.0002


@dataclass
class _Account:
    """One viewer's dealings with the QPU. `ticket` keeps an order from sharing any earlier result."""

    ordered: tuple[Plan, ...] = ()
    ticket: str = ""
    unsent: bool = False
    failure: tuple[tuple[Plan, ...], str] | None = None
    paid: dict[Plan, Result] = field(default_factory=dict)


def _account() -> _Account:
    account: _Account = st.session_state.setdefault("qpu_account", _Account())
    return account


def follow_order() -> bool:
    """Keep up with an order under way, whatever the view has become. True while there is one."""
    account = _account()
    if not account.ordered:
        return False
    start, account.unsent = account.unsent, False
    outcome = compute(
        take_runs,
        account.ordered,
        (),
        None,
        label="QPU",
        seconds=math.inf,
        start=start,
        variant=account.ticket,
    )
    _keep(account, outcome.latest)
    if outcome.running:
        return True
    failure = outcome.value.stopped if outcome.value else str(outcome.error or "Cancelled.")
    account.failure = (account.ordered, failure) if failure else None
    account.ordered = ()
    st.rerun()  # without the job's own Compute button, which would spend quota without saying so


def qpu_runs(plans: tuple[Plan, ...]) -> RunStatus:
    account = _account()
    results = [account.paid[plan] for plan in plans if plan in account.paid]
    with st.container(key="job-qpu-offer"):
        if not qpu_allowed():
            how = "Start the server with mkcs --allow-qpu to let its viewers spend your D-Wave quota."
            return RunStatus(notice=("The QPU is off", how))
        if account.ordered:
            return RunStatus(results, ("Waiting for the QPU", "The reads will be listed under All runs."))
        seconds = len(plans) * (_PROGRAMMING_SECONDS + plans[0].reads * _READ_SECONDS)
        cost = (
            f"This sends {counted(len(plans), 'problem')} of {counted(plans[0].reads, 'read')} to D-Wave "
            f"and spends about {seconds:.2g} s of the account's quota."
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            # The key names the order, so that a click never sends one that was changed since.
            st.button(
                "Send to the QPU", key=f"qpu-{hash(plans)}", type="primary", on_click=_order, args=(plans,)
            )
            st.markdown(markdown_text(cost))
    if account.failure and account.failure[0] == plans:
        return RunStatus(results, ("The QPU run did not finish", account.failure[1]), rows=1)
    missing = ("Nothing has been sent", "The QPU runs only when you ask, and each run spends quota.")
    return RunStatus(results, None if len(results) == len(plans) else missing, rows=1)


def _order(plans: tuple[Plan, ...]) -> None:
    account = _account()
    if not account.ordered:
        account.ordered, account.ticket, account.unsent, account.failure = plans, uuid.uuid4().hex, True, None


def _keep(account: _Account, results: Results | None) -> None:
    for result in results.done if results else ():
        account.paid.pop(result.plan, None)
        account.paid[result.plan] = result
        history.remember([result])
    while len(account.paid) > limits.MAX_KEPT_QPU_RUNS:
        del account.paid[next(iter(account.paid))]
