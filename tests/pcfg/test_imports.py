"""No module or folder of pcfg imports itself by way of others, not even inside a function."""

import ast
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter

import pytest

from tests.helpers import REPOSITORY

MODULES, FOLDERS = 3, 2  # how many parts of a dotted name tell them apart


def imports(source):
    """For `from a import b`, both `a` and `a.b`, since `b` may be a module."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom):
            yield from [node.module, *(f"{node.module}.{each.name}" for each in node.names)]
        elif isinstance(node, ast.Import):
            yield from (each.name for each in node.names)


def check(modules, depth):
    graph = defaultdict(set)
    for name, source in modules.items():
        own = tuple(name.split("."))[:depth]
        graph[own] |= {tuple(other.split("."))[:depth] for other in imports(source)} - {own}
    TopologicalSorter(graph).prepare()


@pytest.mark.parametrize(
    ("depth", "module", "backwards"),
    [
        (MODULES, "pcfg.trees.drawing", "from pcfg.trees import tree"),
        (FOLDERS, "pcfg.learning.estimation", "import pcfg.grammar.integers"),
    ],
)
def test_imports_form_no_circle(depth, module, backwards):
    modules = {
        ".".join(path.relative_to(REPOSITORY).with_suffix("").parts): path.read_text("utf-8")
        for path in (REPOSITORY / "pcfg").rglob("*.py")
    }
    check(modules, depth)
    modules[module] += f"def late():\n    {backwards}\n"
    with pytest.raises(CycleError):
        check(modules, depth)
