import ast
from pathlib import Path

import pytest

from mkcs_app.page_table import PAGES

ROOT = Path(__file__).parents[1]


def importers(folder, *packages):
    """The files under a folder that import any of these packages."""
    found = set()
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            names += [node.module or ""] if isinstance(node, ast.ImportFrom) else []
            if any(f"{name}.".startswith(f"{package}.") for name in names for package in packages):
                found.add(path.relative_to(ROOT).as_posix())
    return found


def test_imports_run_one_way():
    assert importers("mkcs_app", "mkcs_core")
    assert importers("mkcs_core", "mkcs_app", "pages", "app", "streamlit", "plotly") == set()
    assert importers("mkcs_app", "pages", "app", "tests") == set()
    assert importers("mkcs_app/jobs", "streamlit") == set()


@pytest.mark.parametrize("package", ["dwave_networkx", "neal"])
def test_packages_that_are_being_renamed_have_one_importer(package):
    assert len(importers("mkcs_core", package) | importers("mkcs_app", package)) == 1


def test_the_page_table_lists_the_pages():
    assert {path.stem for path in (ROOT / "pages").glob("*.py")} == set(PAGES) - {"start"}
