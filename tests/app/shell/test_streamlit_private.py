import logging
from types import SimpleNamespace

import pytest

from mkcs_app.shell import streamlit_private


@pytest.fixture(autouse=True)
def fresh_lookups():
    streamlit_private._private.cache_clear()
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
    ]:
        monkeypatch.setattr(module, name, getattr(module, name))


def use_every_part(monkeypatch):
    streamlit_private.forbid_address_lookups()
    streamlit_private.send_without_delay()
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
