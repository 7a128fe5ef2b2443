"""A teacher's probabilities as arrays, and the loss that learns them (Hinton and others 2015)."""

from array import array
from collections.abc import Callable, Sequence

import numpy as np
import torch
from torch import Tensor

from depparse.batch.column import Rows
from depparse.corpus.sentence import Sentence
from depparse.corpus.word import Word, item_value
from depparse.neural.probabilities import MAX_VALUES, read_item

IGNORED = -100  # the class of a word that has no annotation
_SOFT_SHARE = 0.75  # the rest stays with the value in the tree, which the constraints have checked

ClassOf = Callable[[str, Word, Sentence], int | None]


class SoftTargets:
    """Each word's class, and for some words a few more classes with their probabilities.

    `class_of` gives a value's class, or None if the student lacks it. It raises a ValueError for a
    value that cannot be.
    """

    def __init__(
        self, classes: Rows, sentences: Sequence[Sentence], item: str, class_of: ClassOf
    ) -> None:
        self.classes, self._places = classes, np.zeros(len(classes), np.int32)
        others, shares = array("i", [0] * MAX_VALUES), array("f", [0] * MAX_VALUES)
        row = 0
        for sentence in sentences:
            for word in sentence.words:
                if item in word.misc:
                    self._places[row] = len(others) // MAX_VALUES
                    found = [*_read(word, sentence, item, class_of), *[(0, 0.0)] * MAX_VALUES]
                    for other, share in found[:MAX_VALUES]:
                        others.append(other)
                        shares.append(_SOFT_SHARE * share)
                row += 1
        self._others = np.array(others).reshape(-1, MAX_VALUES)
        self._shares = np.array(shares).reshape(-1, MAX_VALUES)

    def loss(self, scores: Tensor, rows: Rows) -> Tensor:
        """The cross-entropy of the (rows, classes) scores, summed."""
        classes, places = self.classes[rows], self._places[rows]
        chosen = np.column_stack([np.maximum(classes, 0), self._others[places]])
        shares = np.column_stack([1 - self._shares[places].sum(axis=1), self._shares[places]])
        shares[classes == IGNORED] = 0
        picked = (
            scores.float()
            .log_softmax(dim=1)
            .gather(1, torch.as_tensor(chosen, device=scores.device))
        )
        return -(picked * torch.as_tensor(shares, device=scores.device)).sum()


def _read(word: Word, sentence: Sentence, item: str, class_of: ClassOf) -> list[tuple[int, float]]:
    try:
        pairs = [(class_of(value, word, sentence), p) for value, p in read_item(word.misc, item)]
    except ValueError:
        text = f"{item}={item_value(word.misc, item)}"
        cause = (
            f"the probabilities of word {word.id} do not fit its sentence: {text!r:.80}. "
            "Label the text again with `depparse parse --probabilities`"
        )
        raise sentence.error(cause) from None
    return [(number, p) for number, p in pairs if number is not None]
