"""Writing a tour's HTML file for a viewer. A thread runs the pages, and the workers do the computing."""

import logging
import threading
import time
from typing import Any

import streamlit as st

from mkcs_app.frame.errands import notice_on_failure, send_errand
from mkcs_app.frame.tour import Step, Tour, load_tour, read_tour
from mkcs_app.frame.tour_file import tour_file
from mkcs_app.jobs.job import Call, Job
from mkcs_app.page_table import PAGES
from mkcs_app.shell.settings.shared import TOUR
from mkcs_app.shell.streamlit_private import is_connected, viewer_id
from mkcs_app.shell.view.state import current_view
from mkcs_app.shell.viewer import Wait, viewer_jobs
from mkcs_core import limits
from mkcs_core.errors import MkcsError

_FAILED = "The web page was not written."


class TourExport:
    """Its `job` is in no pool. It lets the page wait for this thread as it does for a worker."""

    def __init__(self, tour: Tour) -> None:
        self.tour = tour
        self.job = Job(Call(tour_file), viewer_id(), long=True, time_cap=0.0, partial="starting")
        self.cancelled = False
        self._seen_at = time.monotonic()
        threading.Thread(target=self._work, name="mkcs-export", daemon=True).start()

    def _work(self) -> None:
        try:
            self.job.value = tour_file(self.tour, self._report)
        except MkcsError as error:
            self.job.error = error
        except Exception:
            logging.getLogger(__name__).exception("A tour could not be exported")
            self.job.error = MkcsError("The server's log has the details.")
        finally:
            self.job.finished.set()

    def _report(self, fraction: float | None, message: str, partial: object = None) -> None:
        if is_connected(self.job.owner):
            self._seen_at = time.monotonic()
        if self.cancelled or time.monotonic() - self._seen_at > limits.CLOSED_TAB_SECONDS:
            raise MkcsError("The connection to the server was lost.")
        if message != self.job.partial:
            self.job.fraction, self.job.partial = fraction, message


def start_export(wanted: object) -> None:
    """`wanted` is "view", "tour" for the one in the address, or a draft."""
    cancel_export()
    view = current_view()
    with notice_on_failure(_FAILED):
        if wanted == "view":
            tour = Tour(f"MkCS {PAGES[view.page]}", (Step.of(view),))
        else:
            tour = load_tour(view[TOUR]) if wanted == "tour" else read_tour(wanted)
        st.session_state.export = TourExport(tour)


def cancel_export(_: object = None) -> None:
    if export := st.session_state.pop("export", None):
        export.cancelled = True


def follow_export() -> dict[str, Any] | None:
    """How far the file is, while it is being written. Then the browser is told to save it."""
    export: TourExport | None = st.session_state.get("export")
    if export is None:
        return None
    job, message = export.job, export.job.partial
    if not job.finished.is_set():
        viewer_jobs().waits.append(Wait(job, message, "The web page"))
        return {"share": job.fraction or 0, "message": message}
    if job.error:
        send_errand("notice", text=f"{_FAILED} {job.error}")
    else:
        send_errand("download", name=f"{export.tour.file_stem}.html", text=job.value.html, type="text/html")
        if job.value.notes:
            send_errand("notice", text="\n".join(["The web page is saved, but not whole.", *job.value.notes]))
    del st.session_state.export
    return None
