"""Pictures, figures and progress bars in a real JupyterLab, which is told to contact no other host."""

import sys

import nbformat
import psutil
import pytest
from playwright.sync_api import expect

from mkcs_app import show
from mkcs_core import Problem
from tests.browser.driver import ROOT, Server

CELLS = [
    "import sys, time\n"
    "from mkcs_app import figure, show\n"
    "from mkcs_core import *\n"
    "graph = Graph(['</script><b>', *'bcde'], [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)])\n"
    "problem = Problem(graph, k=1)\n"
    "show(problem)",
    "show(penalty_map(graph, 1))",
    "show(spectrum(problem))",
    "embedding = embed(problem, 'chimera', method='clique')\nshow(embedding)",
    "run = sample(problem, 'emulated', embedding=embedding, controls=Controls(noise=8))\nshow(run)",
    "figure(run)",
    "import dimod, os\n"
    "class Slow(dimod.ExactSolver):\n"
    "    def sample(self, model):\n"
    "        while not os.path.exists('seen'): time.sleep(0.1)\n"
    "        return super().sample(model)\n"
    "print(sample(problem, Slow()), 'streamlit' in sys.modules)",
]


@pytest.fixture
def lab(tmp_path):
    cells = [nbformat.v4.new_code_cell(cell) for cell in CELLS]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python"}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), tmp_path / "pictures.ipynb")
    settings = tmp_path / "settings/@jupyterlab"
    for name, text in {
        "apputils-extension/notification": '{"fetchNews": "false", "checkForUpdates": false}',
        "notebook-extension/tracker": '{"windowingMode": "none"}',
    }.items():
        (settings / name).parent.mkdir(parents=True)
        (settings / f"{name}.jupyterlab-settings").write_text(text)
    flags = [
        *("--no-browser", "--allow-root", "--ip=127.0.0.1", "--port-retries=0", "--expose-app-in-browser"),
        "--IdentityProvider.token=test",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
        "--LanguageServerManager.autodetect=False",
    ]
    folders = (
        "JUPYTER_CONFIG_DIR",
        "JUPYTER_DATA_DIR",
        "JUPYTER_RUNTIME_DIR",
        "JUPYTERLAB_WORKSPACES_DIR",
        "IPYTHONDIR",
    )
    env = {name: str(tmp_path / name) for name in folders}
    env |= {"JUPYTERLAB_SETTINGS_DIR": str(settings.parent), "PYTHONPATH": str(ROOT)}
    command = (sys.executable, "-m", "jupyterlab", "--port", "{port}")
    with Server(*flags, command=command, cwd=tmp_path, env=env) as server:
        yield server
        for kernel in psutil.Process(server.process.pid).children(recursive=True):
            kernel.kill()


def test_pictures_are_live_in_jupyterlab(lab, open_dashboard, tmp_path):
    viewer = open_dashboard(lab)
    page = viewer.page
    page.goto(f"{lab.url}/lab/tree/pictures.ipynb?token=test")
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext"
        "?.session?.kernel?.connectionStatus === 'connected'"
    )
    page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
    expect(page.locator(".jp-OutputArea").last).to_contain_text("Waiting for Slow")
    (tmp_path / "seen").touch()
    expect(page.locator(".jp-OutputArea").last).to_contain_text("32 reads")
    expect(page.locator(".jp-OutputArea").last).to_contain_text("> False")

    def picture(title):
        frame = page.locator(f'iframe[title="{title}"]')
        frame.scroll_into_view_if_needed()
        return frame.content_frame

    matrix = picture("a problem")
    expect(matrix.get_by_role("status")).to_contain_text("Exact")
    matrix.get_by_role("slider", name="c1").press("Home")
    expect(matrix.get_by_role("status")).to_contain_text("Broken")
    matrix.get_by_role("button", name="Ising").click()
    expect(matrix.get_by_role("button", name="Ising")).to_have_attribute("aria-pressed", "true")

    penalties = picture("a penalty map")
    expect(penalties.get_by_role("status").first).to_contain_text("Exact")  # its own penalties
    penalties.get_by_role("button", name="Too large: the noise").click()
    expect(penalties.get_by_role("combobox", name="Chip")).to_be_visible()

    expect(picture("a spectrum").get_by_text("2.23").first).to_be_visible()

    chip = picture("an embedding")
    chip.locator(".graph-box [data-vertex]").first.click()
    expect(chip.locator(".readout")).to_contain_text("Vertex </script><b>")

    run = picture("a run")
    expect(run.locator("main > p")).to_contain_text("simulated")
    expect(run.get_by_text("Time to solution")).to_be_visible()
    expect(page.locator(".js-plotly-plot .gtitle")).to_contain_text("simulated: success")
    expect(page.get_by_text("is not drawn here").filter(visible=True)).to_have_count(0)


def test_an_untrusted_notebook_says_what_it_does_not_draw(lab, open_dashboard, tmp_path):
    notebook = nbformat.read(tmp_path / "pictures.ipynb", as_version=4)
    stored = {"text/html": show(Problem("path:2"))._repr_html_()}
    notebook.cells[0].outputs = [nbformat.v4.new_output("display_data", stored)]
    nbformat.write(notebook, tmp_path / "mailed.ipynb")  # with no signature
    page = open_dashboard(lab).page
    page.goto(f"{lab.url}/lab/tree/mailed.ipynb?token=test")
    expect(page.get_by_text("picture of a problem is not drawn here. Trust this notebook")).to_be_visible()
