"""Imports run one way between the folders, and in no circle between modules."""

import ast
from graphlib import TopologicalSorter
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
LAYERS = ["numeric", "symbolic", "theorems", "reports", "cli"]  # Each may use those before it.
MODULES = {
    path.relative_to(ROOT).with_suffix("").parts: path
    for layer in LAYERS
    for path in (ROOT / layer).rglob("*.py")
}


def imported(module):
    for node in ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            assert not any(alias.name.startswith("lotkacheck") for alias in node.names), module
        elif isinstance(node, ast.ImportFrom) and not node.level:
            assert not node.module.startswith("lotkacheck"), module
        elif isinstance(node, ast.ImportFrom):
            base = (*module[: -node.level], *(node.module.split(".") if node.module else ()))
            for alias in node.names:
                options = [(*base, alias.name), (*base, alias.name, "__init__")]
                options += [base, (*base, "__init__")]
                yield next(option for option in options if option in MODULES)


GRAPH = {module: set(imported(module)) for module in MODULES}


def test_each_folder_imports_only_from_those_before_it():
    upward = [
        (module, target)
        for module, targets in GRAPH.items()
        for target in targets
        if LAYERS.index(target[0]) > LAYERS.index(module[0])
    ]
    assert upward == []


def test_no_import_cycle():
    assert len(list(TopologicalSorter(GRAPH).static_order())) == len(MODULES)


def test_only_papers_import_papers():
    outside = {module for module in GRAPH if "papers" not in module}
    assert [module for module in outside if any("papers" in t for t in GRAPH[module])] == []


def test_no_text_is_run_as_code():
    forbidden = {"eval", "exec", "sympify", "parse_expr", "lambdify"}
    calls = [
        (module, node.lineno)
        for module, path in MODULES.items()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", None) in forbidden
    ]
    assert calls == []


@pytest.mark.parametrize("layer", LAYERS)
def test_every_public_name_exists(layer):
    package = import_module(f"lotkacheck.{layer}")
    assert all(callable(getattr(package, name)) for name in package.__all__)
