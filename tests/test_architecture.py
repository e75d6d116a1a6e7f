import ast
import re
import sys
from collections import Counter, defaultdict
from functools import cache
from importlib import import_module, metadata
from importlib.util import resolve_name
from inspect import ismodule
from pathlib import Path

import networkx as nx
import pytest
import streamlit

from mkcs_app.jobs import warm_up
from mkcs_app.page_table import PAGES
from mkcs_app.shell.settings.setting import Setting
from mkcs_app.shell.view.table import SETTINGS

ROOT = Path(__file__).parents[1]
OWN = ("app", "pages", "mkcs_app", "mkcs_core")
SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in [ROOT / "app.py", *(path for folder in OWN for path in (ROOT / folder).rglob("*.py"))]
}
MAX_MODULES_IN_A_FOLDER = 16


@cache
def tree(module):
    return ast.parse(SOURCES[module].read_text(encoding="utf-8"))


@cache
def imports(module):
    """All that a module imports, inside functions too. `from a import b` gives `a.b`."""
    package = ".".join(SOURCES[module].relative_to(ROOT).parent.parts)
    names = set()
    for node in ast.walk(tree(module)):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            names |= {f"{source}.{alias.name}" for alias in node.names}
    return names


def within(name, *packages):
    return any(f"{name}.".startswith(f"{package}.") for package in packages)


def importers(folder, *packages):
    """The modules of a package that import any of these packages."""
    modules = [module for module in SOURCES if within(module, folder)]
    assert modules, folder
    return {module for module in modules if any(within(name, *packages) for name in imports(module))}


def import_graph():
    """Which of our modules imports which."""
    graph = nx.DiGraph()
    graph.add_nodes_from(SOURCES)
    for module in SOURCES:
        for name in imports(module):
            if within(name, *OWN):
                graph.add_edge(module, name if name in SOURCES else name.rpartition(".")[0])
    # The package only names its public functions, and imports them on first use.
    graph.remove_edges_from(list(graph.out_edges("mkcs_app")))
    return graph


def first_circle(graph):
    return next(nx.simple_cycles(graph), None)


def test_imports_run_one_way():
    assert importers("mkcs_app", "mkcs_core")
    assert importers("mkcs_core", "mkcs_app", "pages", "app", "streamlit", "plotly") == set()
    assert importers("mkcs_app", "pages", "app", "tests") == set()
    assert importers("mkcs_app.jobs", "streamlit") == set()


@pytest.mark.parametrize("page", PAGES)
def test_only_a_page_itself_imports_its_package(page):
    package, script = f"mkcs_app.pages.{page}", "app" if page == "start" else f"pages.{page}"
    users = set().union(*(importers(folder, package) for folder in OWN))
    assert {module for module in users if not within(module, package)} == {script}


def test_commands_and_reports_need_neither_a_page_nor_streamlit():
    graph = import_graph()
    graph.remove_edge("mkcs_app.cli.serve", "mkcs_app.shell.server")
    graph.remove_node("mkcs_app.cli.commands.tour")  # it runs the pages
    for module in SOURCES:
        if module in graph and within(module, "mkcs_app.cli", "mkcs_app.reports"):
            needed = {name for each in {module} | nx.descendants(graph, module) for name in imports(each)}
            unwanted = ("streamlit", "mkcs_app.pages", "mkcs_app.shell.view")
            assert not [name for name in needed if within(name, *unwanted)], module


def test_no_modules_import_each_other_in_a_circle():
    graph = import_graph()
    # The table of settings imports these by name.
    graph.add_edges_from(("mkcs_app.shell.view.table", f"mkcs_app.pages.{page}.settings") for page in PAGES)
    assert first_circle(graph) is None


def test_no_folders_of_the_app_import_each_other_in_a_circle():
    def folder(module):
        # The commands and their helpers are one unit.
        return "cli" if within(module, "mkcs_app.cli") else str(SOURCES[module].parent)

    modules = [module for module in SOURCES if within(module, "mkcs_app") and module != "mkcs_app.__main__"]
    edges = [(folder(a), folder(b)) for a, b in import_graph().subgraph(modules).edges]
    assert first_circle(nx.DiGraph((a, b) for a, b in edges if a != b)) is None


def test_the_apps_layers_import_only_downwards():
    layers = ["shell", "parts", "reports", "frame"]
    for place, layer in enumerate(layers):
        assert (
            importers(f"mkcs_app.{layer}", *(f"mkcs_app.{upper}" for upper in layers[place + 1 :])) == set()
        )


def test_one_module_touches_streamlits_private_parts():
    """All others say `import streamlit as st`, and use only what that offers to the public."""

    def is_private(node):
        if isinstance(node, ast.Attribute) and ast.unparse(node.value) == "st":
            member = getattr(streamlit, node.attr)
            return node.attr.startswith("_") or (ismodule(member) and node.attr not in public_modules)
        return isinstance(node, ast.Constant) and re.match(r"streamlit\.(?!css)", str(node.value))

    public_modules = ("components", "column_config")
    users = {
        module
        for module in SOURCES
        if any(name.startswith("streamlit.") for name in imports(module))
        or any(map(is_private, ast.walk(tree(module))))
    }
    assert users == {"mkcs_app.shell.streamlit_private"}


@pytest.mark.parametrize("package", ["dwave_networkx", "neal"])
def test_packages_that_are_being_renamed_have_one_importer(package):
    assert len(importers("mkcs_core", package) | importers("mkcs_app", package)) == 1


def test_the_page_table_lists_the_pages():
    assert {path.stem for path in (ROOT / "pages").glob("*.py")} == set(PAGES) - {"start"}
    assert {path.parent.name for path in (ROOT / "mkcs_app/pages").glob("*/__init__.py")} == set(PAGES)


def test_every_setting_is_in_the_table():
    for module in SOURCES:
        if within(module, "mkcs_app") and "settings" in module.split("."):
            for member in vars(import_module(module)).values():
                assert not isinstance(member, Setting) or SETTINGS.get(member.name) is member, member.name


def test_workers_warm_up_with_modules_that_exist():
    names = [call.args[0] for call in warm_up.IMPORTS]
    assert {name for name in names if within(name, *OWN)} <= set(SOURCES)


def test_no_folder_is_crowded():
    sizes = Counter(
        path.parent
        for folder in (*OWN, "assets", "benchmarks", "tests")
        for path in (ROOT / folder).rglob("*")
        if path.suffix in (".py", ".js") and path.name != "__init__.py"
    )
    assert {folder: size for folder, size in sizes.items() if size > MAX_MODULES_IN_A_FOLDER} == {}


def test_no_class_or_alias_name_means_two_things():
    homes = defaultdict(list)
    for module in SOURCES:
        for node in tree(module).body:
            if isinstance(node, ast.ClassDef):
                homes[node.name].append(module)
            elif isinstance(node, ast.Assign) and not isinstance(node.value, ast.Call):
                homes[ast.unparse(node.targets[0])].append(module)
    types = {name: found for name, found in homes.items() if re.fullmatch(r"[A-Z][a-z]\w*", name)}
    assert {name: found for name, found in types.items() if len(found) > 1} == {}


def test_the_requirements_list_what_the_code_imports():
    listed = re.findall(r"^[\w-]+", (ROOT / "requirements.txt").read_text(encoding="utf-8"), re.M)
    # Two levels, because D-Wave's distributions share the name `dwave`.
    provided = {
        ".".join(file.parts[:2]).removesuffix(".py") for name in listed for file in metadata.files(name)
    }
    provided |= {name.partition(".")[0] for name in provided} - {"dwave"}
    cluster_extra = ("dask", "distributed")
    known = (*OWN, *sys.stdlib_module_names, *provided, *cluster_extra)
    imported = set().union(*map(imports, SOURCES))
    assert {name for name in imported if not within(name, *known)} == set()
