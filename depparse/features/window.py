"""Templates over a sequence of words or characters: `lower@-1 + shape` reads two neighbours."""

from collections.abc import Mapping, Sequence, Sized

import numpy as np
from numpy.typing import NDArray

from depparse.batch.column import Flags, Rows, flagged
from depparse.features.attributes import Hashes
from depparse.features.program import packed_templates
from depparse.features.sliding import CompiledWindow, WindowExtractor
from depparse.features.spelling import SPELLING
from depparse.features.templates import MAX_TEMPLATES

Columns = Mapping[str, NDArray[np.generic]]


class Window:
    """Feature templates over a sliding window of rows."""

    def __init__(self, templates: str, available: Sequence[str]) -> None:
        """Parses comma-separated `templates`, which may read the `available` columns."""
        parsed = [
            [atom.strip().partition("@") for atom in template.split("+")]
            for template in templates.split(",")
        ]
        parsed.sort(key=lambda template: not _reads_own_spelling(template))
        self.size, self.own_templates = len(parsed), sum(map(_reads_own_spelling, parsed))
        names = [" + ".join(map("".join, template)) for template in parsed]
        read = [[(int(offset or 0), name) for name, _, offset in template] for template in parsed]
        shared = {atom for template in read[self.own_templates :] for atom in template}
        rest = {atom for template in read for atom in template} - shared
        atoms, self.shared_atoms = [*sorted(shared), *sorted(rest)], len(shared)
        self.templates, self.columns = ", ".join(names), sorted({name for _, name in atoms})
        if not set(self.columns) <= set(available) or len(names) > MAX_TEMPLATES:
            raise ValueError("window templates read an unknown column, or are too many")
        self.atom_offsets = np.array([offset for offset, _ in atoms], np.int32)
        self.atom_columns = np.array([self.columns.index(name) for _, name in atoms], np.int32)
        parts, own = [list(map(atoms.index, template)) for template in read], self.own_templates
        self.packed = packed_templates(names, parts)
        self.own_end = len(packed_templates(names[:own], parts[:own]))
        self._compiled = CompiledWindow(self)

    def __reduce__(self) -> tuple[type["Window"], tuple[str, list[str]]]:
        return Window, (self.templates, self.columns)

    def over(
        self, columns: Columns, segments: NDArray[np.int32], types: Rows | None = None
    ) -> WindowExtractor:
        """An extractor for these columns.

        Rows see only those with the same number in `segments`. `types` numbers their forms.
        """
        return WindowExtractor(self._compiled, columns, segments, types)

    def keys(
        self, columns: Columns, segments: NDArray[np.int32], chosen: Flags | None = None
    ) -> Hashes:
        return self.over(columns, segments).keys(chosen_rows(segments, chosen))


def _reads_own_spelling(template: Sequence[tuple[str, str, str]]) -> bool:
    return all(name in SPELLING and not offset for name, _, offset in template)


def chosen_rows(segments: NDArray[np.int32], chosen: Flags | None) -> Rows:
    return np.arange(len(segments)) if chosen is None else flagged(chosen)


def segment_numbers(segments: Sequence[Sized]) -> NDArray[np.int32]:
    return np.repeat(np.arange(len(segments), dtype=np.int32), [len(each) for each in segments])
