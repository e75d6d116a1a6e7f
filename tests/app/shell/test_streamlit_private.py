import logging
from types import SimpleNamespace

import pytest
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.media_file_storage import MediaFileStorageError
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage

from mkcs_app.shell import streamlit_private


@pytest.fixture(autouse=True)
def fresh_lookups():
    streamlit_private._private.cache_clear()
    streamlit_private.keep_downloads_awhile.cache_clear()
    yield
    streamlit_private._private.cache_clear()


@pytest.fixture
def installed_parts(monkeypatch):
    """Undoes what a test changes in the installed Streamlit."""
    from streamlit import net_util
    from streamlit.web.server.starlette import starlette_server

    for module, name in [
        (net_util, "get_external_ip"),
        (net_util, "get_internal_ip"),
        (starlette_server, "_bind_socket"),
        (MediaFileManager, "remove_orphaned_files"),
        (MediaFileManager, "_drop_deferred_id"),
    ]:
        monkeypatch.setattr(module, name, getattr(module, name))


def use_every_part(monkeypatch):
    streamlit_private.forbid_address_lookups()
    streamlit_private.send_without_delay()
    streamlit_private.keep_downloads_awhile()
    monkeypatch.setattr(streamlit_private, "_GUESSED_START_SECONDS", 0)
    running = SimpleNamespace(state="running", is_active_session=lambda viewer: viewer == "ann")
    streamlit_private._runtime()
    monkeypatch.setattr(streamlit_private, "_runtime", lambda: running)
    streamlit_private.wait_until_serving()
    viewers = ["ann", "bob", streamlit_private.viewer_id()]
    return [streamlit_private.is_connected(viewer) for viewer in viewers]


def complaints(caplog):
    return [text for name, _, text in caplog.record_tuples if name == streamlit_private.__name__]


def test_the_installed_streamlit_has_every_part(installed_parts, monkeypatch, caplog):
    assert use_every_part(monkeypatch) == [True, False, True]
    assert complaints(caplog) == []


@pytest.mark.parametrize("error", [ImportError, AttributeError])
def test_a_missing_part_is_logged_once_and_no_viewer_loses_a_job(error, monkeypatch, caplog):
    def missing(name):
        raise error(name)

    monkeypatch.setattr(streamlit_private, "resolve_name", missing)
    with caplog.at_level(logging.WARNING):
        assert use_every_part(monkeypatch) == [True, True, True]
    assert streamlit_private.viewer_id() != streamlit_private.viewer_id()
    assert len(complaints(caplog)) == len(set(complaints(caplog))) > 0


def test_a_download_outlasts_any_number_of_runs_but_not_for_ever(installed_parts, monkeypatch):
    clock = SimpleNamespace(now=0.0, monotonic=lambda: clock.now)
    monkeypatch.setattr(streamlit_private, "time", clock)
    streamlit_private.keep_downloads_awhile()
    storage = MemoryMediaFileStorage("/media")
    files = MediaFileManager(storage)

    def run_for(seconds):
        for _ in range(10 * seconds):
            clock.now += 0.1
            files.clear_session_refs()
            button = files.add_deferred(lambda: "text", "text/plain", "the button's place")
            files.remove_orphaned_files()
        return button

    button = run_for(1)
    clock.now += 3600  # the page stands for an hour
    run_for(9)
    name = files.execute_deferred(button).removeprefix("/media/")
    run_for(9)
    assert storage.get_file(name).content == b"text"
    run_for(12)
    for gone in (lambda: files.execute_deferred(button), lambda: storage.get_file(name)):
        with pytest.raises(MediaFileStorageError):
            gone()
