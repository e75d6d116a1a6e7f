"""A real server and a real Chromium, shared by the browser tests of one pytest process."""

import os

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.browser.driver import Dashboard, Server, launch_chromium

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
def server():
    with Server() as running:
        yield running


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
def dashboard(server, open_dashboard):
    logged = len(server.log())
    yield open_dashboard(server)
    log = server.log()[logged:]
    assert "Traceback" not in log, log
