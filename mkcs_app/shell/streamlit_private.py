"""All that relies on Streamlit's private parts.

Each part is looked up by name when it is needed. If a release lacks one, the log says so once, and the
server goes on without that refinement.

refinement                             without it
no look-up of this machine's address   Streamlit may ask an outside service when it checks a foreign origin
Nagle's algorithm is off               the end of every run comes 40 ms later
downloads are kept for a while         a click on one that crosses a run may fail
only the last run is taken as cached   quick changes over a slow network may end the connection
no warning for pages run unseen        a tour fills the log
finding its font file                  a tour's HTML file uses the system's font
knowing when the server is up          the workers and the browser start after two seconds
knowing who is still connected         a departed viewer's jobs run to their end or their time limit
"""

import logging
import socket
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

_UNTRACKED = "untracked-"  # starts the id of a viewer whose session Streamlit does not name
_GUESSED_START_SECONDS = 2.0
_DOWNLOAD_GRACE_SECONDS = 10.0


def forbid_address_lookups() -> None:
    """Streamlit asks an outside service for this machine's address when it checks a foreign origin."""
    for lookup in ("get_external_ip", "get_internal_ip"):
        if _private(f"net_util:{lookup}"):
            setattr(_private("net_util"), lookup, lambda: None)


def send_without_delay() -> None:
    """Streamlit leaves Nagle's algorithm on, which holds the end of every run back by 40 ms."""
    module = "web.server.starlette.starlette_server"
    bind = _private(f"{module}:_bind_socket")

    def bind_without_delay(*args: Any, **kwargs: Any) -> Any:
        listener = bind(*args, **kwargs)
        if isinstance(listener, socket.socket):
            listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # connections inherit it
        return listener

    if bind:
        _private(module)._bind_socket = bind_without_delay


@cache
def keep_downloads_awhile() -> None:
    """Each run renames the download buttons, and Streamlit forgets the old names as the run ends.

    A click on its way at that moment is lost, and a page that follows a job runs often. A finished file
    goes after two runs of any viewer, perhaps before it is fetched. So sweep seldom, and drop a name only at
    its second sweep.
    """
    manager = "runtime.media_file_manager:MediaFileManager"
    sweep, drop = _private(f"{manager}.remove_orphaned_files"), _private(f"{manager}._drop_deferred_id")
    swept_at = time.monotonic()
    outdated: set[str] = set()

    def sweep_seldom(files: Any) -> None:
        nonlocal swept_at
        if time.monotonic() - swept_at >= _DOWNLOAD_GRACE_SECONDS:
            swept_at = time.monotonic()
            sweep(files)

    def drop_next_time(files: Any, name: str) -> None:
        if name in outdated:
            outdated.remove(name)
            drop(files, name)
        else:
            outdated.add(name)

    if sweep and drop:
        _private(manager).remove_orphaned_files = sweep_seldom
        _private(manager)._drop_deferred_id = drop_next_time


@contextmanager
def trusting_only_the_last_run(session_state: Any) -> Iterator[None]:
    """Around a run. Streamlit sends just the hash of an element that the browser says it has cached.

    But while answers are on their way the browser's list goes stale: it drops older elements as each run
    ends, and gives up for good at a hash that it lacks. Those of the last whole run are always still there.
    """
    context, sent = _run_context(), set()
    if not hasattr(context, "cached_message_hashes"):
        yield
        return
    enqueue = context.enqueue

    def note_and_enqueue(message: Any) -> None:
        enqueue(message)
        sent.add(message.hash)

    context.cached_message_hashes &= session_state.get("sent_hashes", set())
    context.enqueue = note_and_enqueue
    try:
        yield
    finally:
        del context.enqueue
    session_state["sent_hashes"] = sent


def wait_until_serving() -> None:
    starting = _private("runtime:RuntimeState.INITIAL")
    if not (starting and _private("runtime:Runtime.state") and _has_runtime_access()):
        time.sleep(_GUESSED_START_SECONDS)
        return
    while (runtime := _runtime()) is None or runtime.state == starting:
        time.sleep(0.05)


def allow_runs_without_a_session() -> None:
    """Streamlit logs a warning for each of its commands that a thread calls outside a session."""
    for module in ("scriptrunner_utils.script_run_context", "state.session_state_proxy"):
        logging.getLogger(f"streamlit.runtime.{module}").disabled = True
    if generators := _private("delta_generator"):
        generators._use_warning_has_been_displayed = True  # the advice to use `streamlit run`


def font_file() -> Path | None:
    """The typeface of the pages, for a file that must look the same without Streamlit."""
    find_folder = _private("file_util:get_static_dir")
    return next(Path(find_folder()).rglob("SourceSans*Upright*.woff2"), None) if find_folder else None


def viewer_id() -> str:
    """Names the viewer whose page is running. Ask once for each viewer."""
    return getattr(_run_context(), "session_id", None) or f"{_UNTRACKED}{uuid.uuid4()}"


def is_connected(viewer: str) -> bool:
    """True if in doubt: then a viewer's jobs run to their end or their time limit."""
    runtime = _runtime()
    if runtime is None or viewer.startswith(_UNTRACKED) or not _private("runtime:Runtime.is_active_session"):
        return True
    return bool(runtime.is_active_session(viewer))


def _run_context() -> Any:
    get_context = _private("runtime.scriptrunner:get_script_run_ctx")
    return get_context() if get_context else None


def _has_runtime_access() -> bool:
    return bool(_private("runtime:exists") and _private("runtime:get_instance"))


def _runtime() -> Any:
    exists = _has_runtime_access() and _private("runtime:exists")()
    return _private("runtime:get_instance")() if exists else None


@cache
def _private(name: str) -> Any:
    """What `module:attribute` names inside Streamlit, or None."""
    try:
        return resolve_name(f"streamlit.{name}")
    except (ImportError, AttributeError):
        logging.getLogger(__name__).warning("This Streamlit has no %s; MkCS does without it.", name)
        return None
