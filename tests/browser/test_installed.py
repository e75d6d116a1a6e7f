"""The ways to start the dashboard other than from a checkout's `mkcs`."""

import subprocess
import sys
import zipfile

import psutil
from playwright.sync_api import expect

from tests.browser.driver import ROOT, Server


def assert_is_the_dashboard(dashboard, server):
    # A page other than the start page, as this server's very first visit.
    page = dashboard.open("/penalties", graph="petersen", k=2, c1=0.5)
    expect(page.get_by_role("status")).to_contain_text("Broken")
    expect(page.get_by_test_id("stApp")).to_have_css("color", "rgb(26, 34, 51)")
    listening = [
        c.laddr.ip for c in psutil.Process(server.process.pid).net_connections() if c.status == "LISTEN"
    ]
    assert listening == ["127.0.0.1"]
    assert "Traceback" not in server.log()


def test_a_wheel_serves_the_dashboard_from_any_folder(tmp_path, open_dashboard):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    site = tmp_path / "site-packages"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    assert {path.name for path in site.iterdir() if path.suffix != ".dist-info"} == {"mkcs_app", "mkcs_core"}
    assert list((site / "mkcs_core/studies").rglob("*.json*"))

    script = f"import sys, mkcs_app.site as s; assert s.SITE.is_relative_to({str(site)!r}); "
    script += "from mkcs_app.cli.main import main; sys.exit(main())"
    with Server(
        command=[sys.executable, "-c", script], cwd=tmp_path, env={"PYTHONPATH": str(site)}
    ) as server:
        dashboard = open_dashboard(server)
        assert_is_the_dashboard(dashboard, server)
        dashboard.page.close()


def test_streamlit_run_works_too(open_dashboard):
    command = [sys.executable, "-m", "streamlit", "run", "app.py", "--server.headless", "true"]
    with Server(command=[*command, "--server.port", "{port}"]) as server:
        dashboard = open_dashboard(server)
        assert_is_the_dashboard(dashboard, server)
        dashboard.page.close()


WITHOUT_PRIVATE_PARTS = """
from mkcs_app.shell import streamlit_private
from tests.browser.light_server import serve

def missing(name):
    raise ImportError(name)

streamlit_private.resolve_name = missing
serve()
"""


def test_the_server_starts_without_streamlits_private_parts(open_dashboard):
    with Server(command=[sys.executable, "-c", WITHOUT_PRIVATE_PARTS]) as server:
        dashboard = open_dashboard(server)
        assert_is_the_dashboard(dashboard, server)
        page = dashboard.open("/graph", graph="petersen", k=2)  # its answer comes from a worker
        expect(page.get_by_test_id("answer")).to_contain_text("7")
        assert "MkCS does without it" in server.log()
        dashboard.page.close()
