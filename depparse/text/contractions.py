"""The lemma of a contraction that stands for several words, as `'s` does for `is` and `has`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from depparse.corpus.sentence import Sentence
from depparse.corpus.word import Word
from depparse.features.spelling import hash_text, plain
from depparse.files.archive import State, column_values
from depparse.text.stage import Stage

_PLACES = ("before", "next", "verb", "after", "second")
CONTEXT_COLUMNS = tuple(
    f"{place}_{field}" for place in _PLACES for field in ("form", "pos", "xpos", "feats")
)
_REACH = 4  # words within which the verb is sought
_NO_WORD = Word(0, "_")

Context = list[Word]  # a word for each of _PLACES


@dataclass(frozen=True)
class Contraction:
    """The stage's classes are the lemmas."""

    lemmas: list[str]
    stage: Stage

    def choose(self, contexts: Sequence[Context]) -> list[str]:
        rows = np.arange(len(contexts), dtype=np.int32)
        scores = self.stage.scores(context_columns(contexts), rows)
        return [self.lemmas[best] for best in scores.argmax(axis=1)]

    @classmethod
    def from_state(cls, state: State) -> "Contraction":
        lemmas = column_values(state["lemmas"])
        return cls(lemmas, Stage.from_state(state["stage"], CONTEXT_COLUMNS, len(lemmas)))

    def to_state(self) -> State:
        return {"lemmas": self.lemmas, "stage": self.stage.to_state()}


def context_of(sentence: Sentence, index: int) -> Context:
    """The word's neighbours, the next verb (or else the next word), and the two words after it."""
    following = [*sentence.words[index + 1 : index + _REACH + 3], *[_NO_WORD] * 3]
    verb = next((i for i, w in enumerate(following[:_REACH]) if w.upos in ("VERB", "AUX")), 0)
    before = sentence.words[index - 1] if index else _NO_WORD
    return [before, following[0], *following[verb : verb + 3]]


def context_columns(contexts: Sequence[Context]) -> dict[str, NDArray[Any]]:
    values = [
        [hash_text(text) for w in words for text in (plain(w.form).lower(), w.pos, w.xpos, w.feats)]
        for words in contexts
    ]
    return dict(zip(CONTEXT_COLUMNS, np.array(values, np.uint32).T, strict=True))
