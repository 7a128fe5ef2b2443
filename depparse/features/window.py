"""Templates over a sequence of words or characters: `lower@-1 + shape` reads two neighbours."""

from collections.abc import Mapping, Sequence, Sized
from typing import Any

import numpy as np
from numpy.typing import NDArray

from depparse.features.attributes import Hashes
from depparse.features.sliding import window_keys
from depparse.features.spelling import hash_text
from depparse.features.templates import MAX_TEMPLATES

Columns = Mapping[str, NDArray[Any]]


class Window:
    def __init__(self, templates: str, available: Sequence[str]) -> None:
        """`templates` are apart by commas, and may read the columns named in `available`."""
        parsed = [
            [atom.strip().partition("@") for atom in template.split("+")]
            for template in templates.split(",")
        ]
        parsed.sort(key=len)  # which makes the compiled loop's branches predictable
        names = [" + ".join(map("".join, template)) for template in parsed]
        atoms = [(int(offset or 0), name) for template in parsed for name, _, offset in template]
        self.templates = ", ".join(names)
        self.columns = sorted({name for _, name in atoms})
        if not set(self.columns) <= set(available) or len(names) > MAX_TEMPLATES:
            raise ValueError("window templates read an unknown column, or are too many")
        self._atoms = np.array([(at, self.columns.index(name)) for at, name in atoms], np.int32)
        self._ends = np.cumsum([len(template) for template in parsed], dtype=np.int32)
        self._seeds = np.array([hash_text(name) for name in names], np.uint32)

    def keys(
        self, columns: Columns, segments: NDArray[np.int32], chosen: NDArray[np.bool_] | None = None
    ) -> Hashes:
        """For each chosen row. Rows see only those with the same number in `segments`."""
        values = np.empty((len(segments), len(self.columns)), np.uint32)
        for index, name in enumerate(self.columns):
            values[:, index] = columns[name]
        rows = np.arange(len(segments))
        rows = rows if chosen is None else rows[chosen]
        return window_keys(values, segments, rows, self._atoms, self._ends, self._seeds)


def segment_numbers(segments: Sequence[Sized]) -> NDArray[np.int32]:
    return np.repeat(np.arange(len(segments), dtype=np.int32), [len(each) for each in segments])
