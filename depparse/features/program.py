"""Templates as the integer tables that the compiled extractor runs."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from depparse.features.spelling import hash_text
from depparse.features.templates import GLOBALS, STEPS, TREE_ATTRIBUTES, Template

# In the order of the enums in extractor.pyx.
_LOCATORS = ("s", "q", *STEPS)
_READERS = (*TREE_ATTRIBUTES, *GLOBALS)


class CompiledTemplates:
    """Templates as tables in which each position and atom is listed once.

    positions: rows of (locator, its depth or the position that it steps from)
    readers: for each atom, (position, reader), where word columns follow the built-in readers;
        the `word_atoms` that read those columns come first
    """

    def __init__(self, templates: Sequence[Template], word_attributes: Sequence[str]) -> None:
        self.templates = list(templates)
        readers = [*_READERS, *word_attributes]
        self.atoms = list(dict.fromkeys(atom for each in templates for atom in each.atoms))
        self.atoms.sort(key=lambda atom: atom.attribute in _READERS)
        self.word_atoms = sum(atom.attribute not in _READERS for atom in self.atoms)
        self.width = len(word_attributes)
        paths: dict[tuple[str, ...], int] = {("s0",): 0}
        for atom in self.atoms:
            for length in range(1, len(atom.path) + 1):
                paths.setdefault(atom.path[:length], len(paths))
        self.positions = np.array(
            [
                (_LOCATORS.index(path[-1]), paths[path[:-1]])
                if len(path) > 1
                else (_LOCATORS.index(path[0][0]), int(path[0][1]))
                for path in paths
            ],
            np.int32,
        )
        self.readers = np.array(
            [(paths.get(atom.path, 0), readers.index(atom.attribute)) for atom in self.atoms],
            np.int32,
        )
        index = {atom: number for number, atom in enumerate(self.atoms)}
        self.parts = [[index[atom] for atom in each.atoms] for each in templates]
        self.packed = packed_templates(list(map(str, templates)), self.parts)


def packed_templates(names: Sequence[str], parts: Sequence[Sequence[int]]) -> NDArray[np.uint32]:
    """The `Template`s of hashing.h, end to end. `parts` has the indices of each one's atoms."""
    pairs = zip(names, parts, strict=True)
    return np.array(
        [n for name, own in pairs for n in (len(own), hash_text(name), *own)], np.uint32
    )
