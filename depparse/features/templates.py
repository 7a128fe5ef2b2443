"""The template language: `s0.pos + q0.left.form`, one a line. See docs/features.md."""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from depparse.errors import InputError
from depparse.features.attributes import ATTRIBUTES, find_attribute
from depparse.files.reading import StrPath, read_lines
from depparse.startup import lazy_pattern
from depparse.transitions.systems import ARC_EAGER

STEPS = ("head", "left", "left2", "right", "right2", "prev", "next")
TREE_ATTRIBUTES = ("label", "lvalency", "rvalency", "llabels", "rlabels")
GLOBALS = ("distance", "can_la", "can_re")
LABEL_GROUP = "labels"
MAX_TEMPLATES = 1_000
MAX_ATOMS = 8
MAX_STEPS = 8
_START = lazy_pattern(r"[sq][0-9]")
_HEADING = lazy_pattern(r"\[\s*([^\]]+?)\s*\]")


class Atom(NamedTuple):
    """One value: an attribute of the word at the end of `path`, or a global if that is empty."""

    path: tuple[str, ...]
    attribute: str

    def __str__(self) -> str:
        return ".".join([*self.path, self.attribute])


class Template(NamedTuple):
    """A feature template: atoms whose values together make one feature."""

    atoms: tuple[Atom, ...]
    group: str

    def __str__(self) -> str:
        return " + ".join(map(str, self.atoms))


@dataclass(frozen=True)
class FeatureSet:
    """The templates of the parser's two classifiers, under a name."""

    name: str
    templates: tuple[Template, ...]

    @classmethod
    def parse(cls, lines: Iterable[str], name: str) -> "FeatureSet":
        templates: dict[tuple[bool, tuple[Atom, ...]], Template] = {}
        group = ""
        for number, line in enumerate(lines, 1):
            line = line.partition("#")[0].strip()
            if heading := _HEADING.fullmatch(line):
                group = heading[1]
            elif line:
                try:
                    atoms = tuple(_parse_atom(part.strip()) for part in line.split("+"))
                except ValueError as error:
                    raise InputError(str(error), name, number) from None
                templates.setdefault((group == LABEL_GROUP, atoms), Template(atoms, group))
                if len(atoms) > MAX_ATOMS or len(templates) > MAX_TEMPLATES:
                    limits = f"{MAX_TEMPLATES:,} templates of {MAX_ATOMS} parts each"
                    raise InputError(f"the limit is {limits}", name, number)
        features = cls(name, tuple(templates.values()))
        if not features.for_moves:
            raise InputError("there is no template for choosing moves", name)
        return features

    @property
    def for_moves(self) -> list[Template]:
        return [template for template in self.templates if template.group != LABEL_GROUP]

    @property
    def for_labels(self) -> list[Template]:
        own = [template for template in self.templates if template.group == LABEL_GROUP]
        return own or self.for_moves

    @property
    def word_attributes(self) -> list[str]:
        names = {atom.attribute for template in self.templates for atom in template.atoms}
        return sorted(names.difference(TREE_ATTRIBUTES, GLOBALS))

    def lines(self) -> list[str]:
        lines, group = [], ""
        for template in self.templates:
            if template.group != group:
                group = template.group
                lines.append(f"[{group}]")
            lines.append(str(template))
        return lines


def _parse_atom(text: str) -> Atom:
    if text in GLOBALS:
        return Atom((), text)
    *path, attribute = text.split(".")
    if not path or not _START.fullmatch(path[0]):
        raise ValueError(
            f"{text[:60]!r} should be a position (s0 to s9, q0 to q9) with an attribute, "
            f"as in s0.pos, or one of {', '.join(GLOBALS)}"
        )
    for step in path[1:]:
        if step not in STEPS:
            raise ValueError(f"unknown step {step!r} in {text!r}; choose from {', '.join(STEPS)}")
    if len(path) > MAX_STEPS + 1:
        raise ValueError(f"a path may have {MAX_STEPS} steps at most")
    if attribute not in TREE_ATTRIBUTES and not find_attribute(attribute):
        known = ", ".join([*ATTRIBUTES, "prefix1-9", "suffix1-9", *TREE_ATTRIBUTES])
        raise ValueError(
            f"unknown attribute {attribute!r} in {text!r}; choose from {known}, "
            "or name a morphological feature such as Case"
        )
    return Atom(tuple(path), attribute)


_POS_SET = re.compile(r"pos([123])((?:\+form|\+legal)*)")


def load_features(features: StrPath | FeatureSet, system: str = ARC_EAGER) -> FeatureSet:
    """A named set as it suits the system, or else the template file at that path, as it is."""
    if isinstance(features, FeatureSet):
        return features
    name = os.fspath(features)
    # `lean` was an ordinary path in the first release, so a file of that name still comes first.
    if name == "rich" or (name == "lean" and not os.path.isfile(name)):
        named = _bundled(name)
        return named if system == ARC_EAGER else _on_the_stack(named, _bundled("stack").templates)
    if match := _POS_SET.fullmatch(name):
        positions = [f"{side}{depth}" for side in "sq" for depth in range(int(match[1]))]
        lines = ["[pos]", *(f"{position}.pos" for position in positions)]
        if "+form" in match[2]:
            lines += ["[form]", *(f"{position}.form" for position in positions)]
        if "+legal" in match[2]:
            lines += ["[legal]", "can_la", "can_re"]
        named = FeatureSet.parse(lines, name)
        return named if system == ARC_EAGER else _on_the_stack(named)
    if not os.path.exists(name):
        raise InputError(
            "neither a template file nor a named feature set (rich, lean, or pos1, pos2 or pos3 "
            "with an optional +form and +legal)",
            name,
        )
    return FeatureSet(os.path.basename(name), FeatureSet.parse(read_lines(name), name).templates)


def _bundled(name: str) -> FeatureSet:
    return FeatureSet.parse(read_lines(Path(__file__).with_name(f"{name}.features")), name)


def _on_the_stack(features: FeatureSet, more: Iterable[Template] = ()) -> FeatureSet:
    """An arc-eager set, moved one place for the systems whose arcs join s1 and s0, not s0 and q0.

    No word on their stack has a head yet, so the atoms that ask about one are left out.
    """
    templates = []
    for atoms, group in features.templates:
        asks = ["head" in path or (len(path), name) == (1, "label") for path, name in atoms]
        kept = [_moved(atom) for atom, is_idle in zip(atoms, asks, strict=True) if not is_idle]
        templates += [Template(tuple(kept), group)] * (len(kept) > 1 or not any(asks))
    return FeatureSet.parse(FeatureSet("", (*templates, *more)).lines(), features.name)


def _moved(atom: Atom) -> Atom:
    if not atom.path:
        return atom
    side, depth = atom.path[0][0], int(atom.path[0][1])
    start = f"s{depth + 1}" if side == "s" else f"q{depth - 1}" if depth else "s0"
    return atom._replace(path=(start, *atom.path[1:]))
