"""The lemma of a contraction that stands for several words, as `'s` does for `is` and `has`."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from depparse.batch.tag import NO_TAG, Tag
from depparse.corpus.sentence import EMPTY
from depparse.features.attributes import Hashes
from depparse.features.spelling import hash_text, plain
from depparse.files.archive import State, column_values
from depparse.learning.stage import Stage

_PLACES = ("before", "next", "verb", "after", "second")
CONTEXT_COLUMNS = tuple(
    f"{place}_{field}" for place in _PLACES for field in ("form", "pos", "xpos", "feats")
)
_REACH = 4  # words within which the verb is sought
_NO_WORD = EMPTY, NO_TAG

Context = list[tuple[str, Tag]]  # a word for each of _PLACES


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


def context_of(words: Context, index: int) -> Context:
    """The word's neighbours, the next verb (or else the next word), and the two words after it."""
    following = [*words[index + 1 : index + _REACH + 3], *[_NO_WORD] * 3]
    verbs = (i for i, (_, tag) in enumerate(following[:_REACH]) if tag.upos in ("VERB", "AUX"))
    verb = next(verbs, 0)
    return [words[index - 1] if index else _NO_WORD, following[0], *following[verb : verb + 3]]


def context_columns(contexts: Sequence[Context]) -> dict[str, Hashes]:
    values = [
        [
            hash_text(text)
            for form, tag in words
            for text in (plain(form).lower(), tag.pos, tag.xpos, tag.feats)
        ]
        for words in contexts
    ]
    return dict(zip(CONTEXT_COLUMNS, np.array(values, np.uint32).T, strict=True))
