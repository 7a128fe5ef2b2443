"""A dictionary's longest matches: evidence for the ends of words in a script without spaces."""

import numpy as np
from numpy.typing import NDArray

from depparse.batch.column import Rows
from depparse.features.attributes import Hashes
from depparse.startup import light_dataclass

LEXICON_COLUMNS = ("ending", "starting", "spanning")

_LONGEST = 8  # characters
_FACTOR = np.uint32(0x01000193)
_FOLDS = 10


@light_dataclass
class Lexicon:
    """The sorted hashes of the words with more than one character."""

    hashes: Hashes

    def columns(self, values: Hashes) -> dict[str, NDArray[np.uint8]]:
        """For the place after each character, the length of the longest word that ends there, that
        starts there, and that goes across it."""
        return _longest_matches([_places(self.hashes, each) >= 0 for each in _runs(values)])


def learn_lexicon(
    values: Hashes, firsts: Rows, lengths: Rows
) -> tuple[Lexicon, dict[str, NDArray[np.uint8]]]:
    """The lexicon of a text whose words start at the characters `firsts`, and that text's columns.

    There a word counts as known only if another part of the text has it, as in a new text.
    """
    runs, folds = _runs(values), np.arange(len(values)) * _FOLDS // max(len(values), 1)
    owned = [firsts[lengths == length] for length in range(2, len(runs) + 2)]
    words = np.concatenate([run[own] for run, own in zip(runs, owned, strict=True)])
    hashes, numbers = np.unique(words, return_inverse=True)
    seen_in = np.zeros(len(hashes) + 1, np.uint16)  # a bit for each fold. The last is for no word
    np.bitwise_or.at(seen_in, numbers, (1 << folds[np.concatenate(owned)]).astype(np.uint16))
    known = [seen_in[_places(hashes, run)] & ~(1 << folds) > 0 for run in runs]
    return Lexicon(hashes), _longest_matches(known)


def _runs(values: Hashes) -> list[Hashes]:
    """For each length from 2, the hash of so many characters from each one on."""
    padded, runs = np.pad(values, (0, _LONGEST)), [values]
    for offset in range(1, _LONGEST):
        runs.append(runs[-1] * _FACTOR + padded[offset : offset + len(values)])
    return runs[1:]


def _places(hashes: Hashes, wanted: Hashes) -> Rows:
    places = np.searchsorted(hashes, wanted)
    return (
        np.where(np.append(hashes, 0)[places] == wanted, places, -1) if len(hashes) else places - 1
    )


def _longest_matches(starts_word: list[NDArray[np.bool_]]) -> dict[str, NDArray[np.uint8]]:
    size = len(starts_word[0])
    ending, starting, spanning = columns = np.zeros((3, size + _LONGEST), np.uint8)
    for length, flags in enumerate(starts_word, 2):
        firsts = np.flatnonzero(flags)
        ending[firsts + length - 1] = starting[firsts - 1] = length
        for offset in range(length - 1):
            spanning[firsts + offset] = length
    return dict(zip(LEXICON_COLUMNS, columns[:, :size], strict=True))
