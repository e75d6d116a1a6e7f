"""./run for a user with no home folder, in a read-only checkout that has only the requirements installed."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

import networkx as nx
import pytest
from playwright.sync_api import expect

from mkcs_app.page_table import PAGES
from tests.browser.driver import ROOT, Server
from tests.browser.resilience.relay import away

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="./run is a shell script")

PARTS = ("mkcs_app", "mkcs_core", "pages", "assets", "scripts", ".ci", ".streamlit")
FILES = ("run", "app.py", "requirements.txt", "pyproject.toml")
# Root could write anywhere, so it turns into a user whom the system does not know.
AS_A_STRANGER = """
import os, sys
environment = {"PATH": os.defpath, "TMPDIR": sys.argv[1]}
if os.getuid() == 0:
    os.setgroups([]), os.setgid(54321), os.setuid(54321)
else:
    environment["HOME"] = "/nonexistent"
os.execve(sys.argv[2], sys.argv[2:], environment)
"""


def python_for(stranger, libraries):
    """Ours, or if it lies in a private folder the system's of the same version."""
    for python in (sys.executable, f"/usr/bin/python3.{sys.version_info.minor}"):
        probe = [*stranger, python, "-c", f"import os, venv; os.listdir({str(libraries)!r})"]
        if subprocess.run(probe, capture_output=True).returncode == 0:
            return python
    pytest.skip("another user can reach no Python of this version, or not our libraries")


@pytest.fixture
def locked_run():
    """The command, and the only folder that it may write to."""
    with tempfile.TemporaryDirectory() as folder:  # pytest's own are closed to other users
        project, scratch = Path(folder, "José's copy"), Path(folder, "tmp")
        scratch.mkdir()
        scratch.chmod(0o1777)
        Path(folder).chmod(0o755)
        stranger = [sys.executable, "-c", AS_A_STRANGER, scratch]
        libraries = Path(sysconfig.get_path("purelib"))
        python = python_for(stranger, libraries)
        for part in PARTS:
            shutil.copytree(ROOT / part, project / part, ignore=shutil.ignore_patterns("*.nb[ic]*"))
        for name in FILES:
            shutil.copy(ROOT / name, project)
        subprocess.run([python, "-m", "venv", "--without-pip", project / ".venv"], check=True)
        (packages,) = project.glob(".venv/lib/*/site-packages")
        for library in libraries.iterdir():
            if "mkcs" not in library.name:
                (packages / library.name).symlink_to(library)
        (packages / "project.pth").write_text("../../../..")
        for path, _, _ in os.walk(project):
            Path(path).chmod(0o555)
        yield [*stranger, project / "run"], scratch


@pytest.fixture
def grotzsch_file(tmp_path):
    if reference := os.environ.get("MKCS_REFERENCE_DATA"):
        return Path(reference, "graphs/myciel3.col")
    edges = [f"e {i + 1} {j + 1}" for i, j in nx.mycielski_graph(4).edges]
    (tmp_path / "myciel3.col").write_text("\n".join(["p edge 11 20", *edges]))
    return tmp_path / "myciel3.col"


def every_answer(dashboard):
    answers = {}
    for name, title in PAGES.items():
        dashboard.visit(title)
        expect(dashboard.page.get_by_test_id("stAlertContentError")).to_have_count(0)
        answers[name] = dashboard.answer.text_content()
    assert "GHz" in answers["spectrum"] and "qubits" in answers["embedding"], answers
    assert "5 of the 11 vertices" in answers["sampling"], answers
    return answers


def test_every_page_works_before_and_after_a_lost_connection(locked_run, grotzsch_file, connect):
    command, scratch = locked_run
    with Server(command=command, cwd=scratch) as server:
        dashboard, relay = connect(server)
        page = dashboard.open("/graph", k=1)
        page.get_by_label("Graph file").set_input_files(grotzsch_file)
        expect(dashboard.answer).to_contain_text("5 of 11 vertices")
        before = every_answer(dashboard)
        with away(dashboard, relay):
            pass
        assert every_answer(dashboard) == before

        dashboard.visit("Sampling")
        page.get_by_role("button", name="Saved reads").click()
        reads = {"name": "reads.csv", "mimeType": "text/csv"}
        table = ",".join([*map(str, range(11)), "energy"]) + "\n" + "0," * 11 + "0"
        page.get_by_test_id("stFileUploaderDropzoneInput").set_input_files(reads | {"buffer": table.encode()})
        page.wait_for_url(re.compile("sample_file="))
        page.keyboard.press("Escape")

        grid = "topology:chimera;runs:1;n:4;graphs:1"
        dashboard.go("/studies", study="embedding", study_source="custom", study_embedding_grid=grid)
        expect(page.get_by_text("Computed here: all 2 tasks")).to_be_visible()
        assert "Traceback" not in server.log() and "failed" not in server.log(), server.log()
        (cache,) = scratch.glob("mkcs-*")
        assert {"kernels", "opened", "results-1", "studies"} <= {path.name for path in cache.iterdir()}
        page.close()
