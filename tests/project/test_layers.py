"""Imports run one way. docs/architecture.md has the same table."""

import re
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter

import pytest

from tests.helpers import REPOSITORY

LAYERS = {
    "depparse": "version errors startup progress files workers corpus batch transitions features "
    "learning language tokenizer tagger lemmatizer parser neural entities evaluation inputs "
    "pipeline training spacy_component drawing triples enhanced query experiments server cli",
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
            elif other not in LAYERS and ORDER.index(layer(other)) > ORDER.index(layer(name)):
                yield f"{name} imports the later {layer(other)}"


def test_each_layer_keeps_its_place(sources):
    assert not list(faults(sources)) and set(map(layer, sources)) == set(ORDER)
    sources["depparse.errors"] += "import pcfg\nfrom depparse.cli import options\n"
    sources["depparse.inputs.reader"] += "    from depparse.pipeline.model import load\n"
    assert len(list(faults(sources))) == 3


def test_no_module_imports_a_private_name(sources):
    imported = (
        members for source in sources.values() for _, _, members, _ in IMPORT.findall(source)
    )
    assert not [members for members in imported if re.search(r"\b_[a-zA-Z]", members)]


def test_the_docs_list_the_layers_in_the_same_order():
    tables = (REPOSITORY / "docs/architecture.md").read_text("utf-8").split("## Layers")[1]
    rows = re.findall(r"(?m)^\| (`\w+`(?:, `\w+`)*) \|", tables.split("\n## ")[0])
    assert re.findall(r"\w+", " ".join(rows)) == " ".join(LAYERS.values()).split()


def test_imports_form_no_circle_even_inside_functions(sources):
    TopologicalSorter(graph(sources)).prepare()
    sources["pcfg.trees.drawing"] += "    from pcfg.trees import tree\n"
    with pytest.raises(CycleError):
        TopologicalSorter(graph(sources)).prepare()
