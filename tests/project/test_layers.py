"""Imports run one way. docs/architecture.md has the same table."""

import re

from tests.helpers import REPOSITORY

LAYERS = {
    "depparse": "version errors progress files workers corpus transitions features learning "
    "parser text neural evaluation model drawing triples experiments server cli",
    "pcfg": "trees rules learning spans grammar parsers evaluation training inputs output "
    "versus cli",
}
# Conveniences on the core types, which import what they need only when they are called.
EXCEPTIONS = {
    "depparse/corpus/sentence.py": {"triples", "drawing"},
}
IMPORT = re.compile(r"^( *)(?:from|c?import) (depparse|pcfg)(?:\.| c?import )(\w+)", re.MULTILINE)


def test_no_module_imports_a_later_layer():
    order = [(package, layer) for package, names in LAYERS.items() for layer in names.split()]
    faults, seen = [], set()
    for package in LAYERS:
        for path in (REPOSITORY / package).rglob("*.p[yx]*"):
            name = path.relative_to(REPOSITORY)
            if path.suffix == ".pyc" or name.parts[1].startswith("__"):
                continue
            seen.add(own := (package, name.parts[1].partition(".")[0]))
            for indent, *other in IMPORT.findall(path.read_text("utf-8")):
                excused = indent and other[1] in EXCEPTIONS.get(name.as_posix(), ())
                is_public_name = tuple(other) not in order
                if is_public_name and other[0] == "pcfg" and package == "depparse":
                    faults.append(f"{name} imports pcfg")
                elif not (is_public_name or excused) and order.index(tuple(other)) > order.index(
                    own
                ):
                    faults.append(f"{name} imports {'.'.join(other)}")
    assert not faults and seen == set(order)
