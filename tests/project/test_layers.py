"""Imports run one way. docs/architecture.md has the same table."""

import re
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter

import pytest

from tests.helpers import REPOSITORY

LAYERS = {
    "depparse": "version errors startup progress files workers corpus batch transitions features "
    "learning language tokenizer tagger lemmatizer parser neural evaluation model drawing triples "
    "experiments server cli toolkit",
    "pcfg": "trees rules learning spans grammar parsers evaluation training inputs output "
    "versus cli",
}
ORDER = [f"{package}.{layer}" for package, names in LAYERS.items() for layer in names.split()]
CONVENIENCES = "depparse.corpus.sentence"  # its methods may import anything when they are called
IMPORT = re.compile(
    r"^( *)(?:from ((?:depparse|pcfg)\S*) c?import (\([^)]*\)|.*)|import ((?:depparse|pcfg)\S*))",
    re.MULTILINE,
)


@pytest.fixture
def sources():
    found = defaultdict(str)
    for package in LAYERS:
        for path in (REPOSITORY / package).rglob("*.p[yx]*"):
            if path.suffix not in (".pyc", ".pyi") and not path.name.startswith("__"):
                name = ".".join(path.relative_to(REPOSITORY).with_suffix("").parts)
                found[name] += path.read_text("utf-8")
    return dict(found)


def graph(sources):
    imports = defaultdict(set)
    for name, source in sources.items():
        for indent, module, members, whole in IMPORT.findall(source):
            named = {f"{module}.{member}" for member in re.findall(r"\w+", members)}
            if not (indent and name == CONVENIENCES):
                imports[name] |= (named & sources.keys() or {module or whole}) - {name}
    return imports


def layer(module):
    return ".".join(module.split(".")[:2])


def faults(sources):
    for name, others in graph(sources).items():
        for other in others:
            if name.startswith("depparse") and other.startswith("pcfg"):
                yield f"{name} imports pcfg"
            elif name.startswith("pcfg") and other.startswith("depparse."):
                if layer(other) != "depparse.toolkit":
                    yield f"{name} goes round the toolkit"
            elif other not in LAYERS and ORDER.index(layer(other)) > ORDER.index(layer(name)):
                yield f"{name} imports the later {layer(other)}"


def test_each_layer_keeps_its_place(sources):
    assert not list(faults(sources)) and set(map(layer, sources)) == set(ORDER)
    sources["depparse.errors"] += "import pcfg\nfrom depparse.cli import options\n"
    sources["pcfg.output"] += "    from depparse.errors import warn\n"
    assert len(list(faults(sources))) == 3


def test_imports_form_no_circle_even_inside_functions(sources):
    TopologicalSorter(graph(sources)).prepare()
    sources["pcfg.trees.drawing"] += "    from pcfg.trees import tree\n"
    with pytest.raises(CycleError):
        TopologicalSorter(graph(sources)).prepare()
