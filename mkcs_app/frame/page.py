"""The frame that every page script runs inside."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from mkcs_app.frame.chrome import note_delivery, show_chrome
from mkcs_app.frame.exercises import send_facts
from mkcs_app.frame.rehearsal import look_ahead
from mkcs_app.frame.watch import watch_jobs
from mkcs_app.page_table import PAGES
from mkcs_app.shell.facts import noted_facts
from mkcs_app.shell.recording import record_omission
from mkcs_app.shell.streamlit_private import keep_downloads_awhile, trusting_only_the_last_run
from mkcs_app.shell.view.state import current_view
from mkcs_app.shell.view.view import View
from mkcs_app.shell.viewer import viewer_jobs
from mkcs_app.site import ASSETS
from mkcs_app.text import markdown_text
from mkcs_core.errors import MkcsError

_ICON = (ASSETS / "page/icon.svg").read_text(encoding="utf-8")


@contextmanager
def page(name: str) -> Iterator[View]:
    """Set up all that a page needs, so that any page can be the first one a server shows.

    Leave a page early with `return` from a function, not `st.stop()`, which would skip the clean-up.
    """
    st.set_page_config(page_title=f"{PAGES[name]} · MkCS", page_icon=_ICON, layout="wide")
    keep_downloads_awhile()
    st.session_state.page, st.session_state.explained_terms = name, set()
    noted_facts().clear()
    jobs, view = viewer_jobs(), current_view()
    jobs.begin_run(name, view.problem)
    with trusting_only_the_last_run(st.session_state):
        show_chrome(view)
        try:
            yield view
        except MkcsError as error:
            record_omission(str(error))
            st.warning(markdown_text(str(error)))
        except Exception:
            logging.getLogger(__name__).exception("The %s page failed", name)
            record_omission("Its page could not be drawn.")
            st.error(
                "This page could not be drawn. Your problem is kept, and the server's log has the details."
            )
        send_facts(view)
        watch_jobs(jobs)
        jobs.end_run()
        look_ahead(view, jobs)
        note_delivery()
