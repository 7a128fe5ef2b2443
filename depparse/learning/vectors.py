"""Reads pretrained word vectors from a text file, as word2vec, GloVe and fastText write them."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from depparse.errors import InputError
from depparse.features.spelling import plain
from depparse.files.reading import StrPath, read_lines, source_name

MAX_EXTRA_WORDS = 30_000  # such files list the commonest first


def read_vectors(
    path: StrPath,
    forms: Iterable[str],
    width: int,
    encoding: str | None = None,
    cased: bool = False,
) -> dict[str, NDArray[np.float32]]:
    """Vectors of the treebank's words and the file's first others, on `width` principal axes.

    Words are in lower case, unless they are to stay `cased`, and twice as many are then taken.
    """
    wanted, found, size = {plain(form).lower() for form in forms}, {}, 0
    for number, line in enumerate(read_lines(path, encoding), 1):
        fields = line.replace("\t", " ").strip(" ").split(" ")
        if fields == [""] or (number == 1 and len(fields) == 2 and "".join(fields).isdigit()):
            continue
        size = size or len(fields) - 1
        word = plain(" ".join(fields[: -size or None]))
        word, is_late = word if cased else word.lower(), number > MAX_EXTRA_WORDS * (1 + cased)
        if word in found or (word and word not in wanted and is_late):
            continue
        try:
            found[word] = np.array(fields[-size:], np.float32)
            if not word or not size or not np.isfinite(found[word]).all():
                raise ValueError
        except ValueError:
            cause = f"expected a word and {size or 'some'} numbers"
            raise InputError(cause, source_name(path), number) from None
    if not found:
        raise InputError("there are no word vectors", source_name(path))
    matrix = np.array(list(found.values()))
    matrix -= matrix.mean(axis=0)
    reduced = matrix @ np.linalg.eigh(matrix.T @ matrix)[1][:, ::-1][:, :width]
    reduced = np.pad(reduced / (reduced.std() or 1), [(0, 0), (0, width - reduced.shape[1])])
    return dict(zip(found, reduced, strict=True))
