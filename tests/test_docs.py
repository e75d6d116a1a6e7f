"""The manual's examples run, its links lead somewhere, and it covers the public interface."""

import json
import re
import shlex
from pathlib import Path

import pytest

import mkcs_app
import mkcs_core
from mkcs_app.frame.opening import open_file
from mkcs_app.shell.view.table import SETTINGS
from mkcs_app.shell.view.view import View

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}


def text_of(name):
    return PAGES[name].read_text(encoding="utf-8")


def blocks(language, name):
    return re.findall(rf"^```{language}\n(.*?)^```", text_of(name), re.M | re.S)


@pytest.mark.parametrize("name", [name for name in PAGES if blocks("python", name)])
def test_python_examples_run_on_public_names(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for code in blocks("python", name):
        assert "mkcs_core." not in code
        exec(compile(code, name, "exec"), {})


@pytest.mark.parametrize(
    "command",
    [
        line
        for name in PAGES
        for block in blocks("console", name)
        for line in re.findall(r"^\$ mkcs (.*)", block, re.M)
    ],
)
def test_commands_run(command, mkcs, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, out, err = mkcs(*shlex.split(command, comments=True))
    assert status == 0 and out.strip(), err
    if "--json" in command:
        assert isinstance(json.loads(out), dict)


def test_every_setting_of_a_link_is_named():
    assert [name for name in SETTINGS if f"`{name}`" not in text_of("views.md")] == []


def test_the_example_view_and_tour_open():
    opened = [open_file(block.encode(), View.read("start", {})) for block in blocks("json", "views.md")]
    assert [view.page for view in opened] == ["penalties", "graph"]


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text_of(name)):
        path = PAGES[name].parent / (target or name)
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings], anchor


@pytest.mark.parametrize("package", [mkcs_core, mkcs_app])
def test_every_public_name_exists_and_is_documented(package):
    for name in package.__all__:
        assert getattr(package, name).__name__ == name
        assert re.search(rf"`{name}\b", text_of("python.md")), name
