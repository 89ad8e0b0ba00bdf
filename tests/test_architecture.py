import ast
import doctest
import importlib
import subprocess
import sys

import networkx as nx
import pytest

import netflow
from tests.server import ROOT

MODULES = sorted((ROOT / "netflow").rglob("*.py"))
LAYERS = [
    {"model"},
    {"formats", "algorithms", "verify"},
    {"analysis"},
    {"solving"},
    {"frontier", "compaction"},
    {"solve", "samples"},
    {"transportation", "whatif", "teaching", "networkx_export"},
    {"ui.canvas"},
    {"ui.scenes", "maps"},
    {"reports"},
    {"ui"},
    {"cli"},
]
"""A part imports itself and the layers before its own."""


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def part_named(words):
    """The canvas and the scenes are parts of their own, since reports draw with them."""
    inner = ".".join(words[:2])
    return inner if any(inner in layer for layer in LAYERS) else words[0]


def part_of(path):
    return part_named(path.relative_to(ROOT / "netflow").with_suffix("").parts)


def test_imports_point_towards_the_model():
    rank = {part: number for number, layer in enumerate(LAYERS) for part in layer}
    wrong = [
        f"{path.relative_to(ROOT)} imports {name}"
        for path in MODULES
        if not (own := part_of(path)).startswith("__")
        for name in imports(path)
        if name.startswith("netflow.")
        and (other := part_named(name.split(".")[1:])) != own
        and rank[other] >= rank[own]
    ]
    assert wrong == []


def module_name(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


def test_no_modules_import_each_other_in_a_circle():
    """Imports inside functions and under TYPE_CHECKING count too."""
    modules = {module_name(path): path for path in MODULES}
    graph = nx.DiGraph(
        (module, name if name in modules else name.rpartition(".")[0])
        for module, path in modules.items()
        for name in imports(path)
    )
    assert graph.has_edge("netflow.model.errors", "netflow.model.messages")
    assert [sorted(circle) for circle in nx.strongly_connected_components(graph) if len(circle) > 1] == []


def test_only_the_ui_imports_streamlit_or_plotly():
    users = {part_of(path) for path in MODULES for name in imports(path) if name.startswith(("streamlit", "plotly"))}
    assert users == {"ui", "ui.canvas"}


def test_importing_netflow_its_command_line_and_the_static_site_loads_nothing_heavy():
    heavy = {"streamlit", "plotly", "pandas", "networkx", "highspy"}
    code = f"import sys, netflow.cli, netflow.ui.site.pages; print(*{heavy} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.strip() == ""


def test_every_public_name_exists():
    assert [name for name in netflow.__all__ if not hasattr(netflow, name)] == []


@pytest.mark.parametrize("path", [path for path in MODULES if ">>>" in path.read_text(encoding="utf-8")], ids=str)
def test_the_examples_in_docstrings_hold(path):
    outcome = doctest.testmod(importlib.import_module(module_name(path)))
    assert outcome.attempted
    assert not outcome.failed
