"""A real server and a real Chromium, shared by the browser tests of one pytest process."""

import os

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.browser.driver import Dashboard, Server, launch_chromium, new_context

expect.set_options(timeout=90_000)  # a cold machine is slow, and a passing test never waits this long


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        try:
            chromium = launch_chromium(playwright)
        except Error as error:
            if os.environ.get("CI"):
                raise
            pytest.skip(f"Chromium does not start; ./check installs it. {error.message.splitlines()[0]}")
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def shared_cache(tmp_path_factory):
    """Lets the servers and exports of all pytest processes find each other's results."""
    own = tmp_path_factory.getbasetemp()
    return {
        "MKCS_CACHE_FOLDER": str((own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "results")
    }


@pytest.fixture(scope="session")
def server(shared_cache):
    with Server(env=shared_cache) as running:
        yield running


@pytest.fixture(scope="session")
def warm_context(browser):
    """It has Streamlit's scripts in its cache, which halves the time that a page takes to load."""
    return new_context(browser)


@pytest.fixture
def open_dashboard(browser):
    """Opens another viewer of a server. Each must end without console errors or outside requests."""
    viewers = []

    def open_viewer(server, **options):
        viewers.append(Dashboard(browser, server.url, **options))
        return viewers[-1]

    yield open_viewer
    faults = [fault for viewer in viewers for fault in viewer.faults]
    for viewer in viewers:
        viewer.close()
    assert not faults, "\n".join(faults)


@pytest.fixture
def dashboard(server, open_dashboard, warm_context):
    logged, viewer = len(server.log()), open_dashboard(server, context=warm_context)
    warm_context.set_offline(False)
    warm_context.clear_permissions()
    stored = {"origin": server.url, "storageTypes": "local_storage,indexeddb"}
    warm_context.new_cdp_session(viewer.page).send("Storage.clearDataForOrigin", stored)
    yield viewer
    log = server.log()[logged:]
    assert "Traceback" not in log, log
