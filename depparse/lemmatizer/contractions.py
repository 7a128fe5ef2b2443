"""The lemma of a contraction that stands for several words, as `'s` does for `is` and `has`."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from depparse.batch.batch import NO_TAG, Tag
from depparse.corpus.sentence import EMPTY
from depparse.features.attributes import Hashes
from depparse.features.spelling import hash_text, plain
from depparse.files.archive import State, column_values
from depparse.learning.classifier import WindowClassifier
from depparse.startup import light_dataclass

_PLACES = ("before", "next", "verb", "after", "second")
CONTEXT_COLUMNS = tuple(
    f"{place}_{field}" for place in _PLACES for field in ("form", "pos", "xpos", "feats")
)
_REACH = 4  # words within which the verb is sought
SPAN = _REACH + 2  # words after a contraction that its context may hold
_VERB = _PLACES.index("verb")


class Neighbour(NamedTuple):
    """A word near a contraction."""

    form: str = EMPTY
    tag: Tag = NO_TAG
    lemma: str = EMPTY

    def is_false_infinitive(self) -> bool:
        """Whether it is tagged as an infinitive and differs from its lemma.

        A tagger that has never seen `swum` goes by the `'d` before it.
        """
        is_tagged_so = self.tag.upos == "VERB" and "VerbForm=Inf" in self.tag.feats
        return is_tagged_so and self.form.isalpha() and self.form.lower() != self.lemma.lower()


Context = list[Neighbour]  # a word for each of _PLACES
_NO_WORD = Neighbour()


@light_dataclass
class Contraction:
    """The lemmas of one contraction, and the classifier that chooses among them."""

    lemmas: list[str]
    classifier: WindowClassifier

    def choose(self, contexts: Sequence[Context]) -> list[str]:
        """The lemma in each context.

        Where the verb's lemma belies its tag, the lemma that this tag calls for is barred.
        """
        scores = self._scores(contexts)
        for row, context in enumerate(contexts):
            if context[_VERB].is_false_infinitive():
                tag_alone = context_of([_NO_WORD, Neighbour(tag=context[_VERB].tag)], 0)
                scores[row, self._scores([tag_alone]).argmax()] = np.iinfo(scores.dtype).min
        return [self.lemmas[best] for best in scores.argmax(axis=1)]

    def _scores(self, contexts: Sequence[Context]) -> NDArray[np.int32]:
        rows = np.arange(len(contexts), dtype=np.int32)
        return self.classifier.scores(context_columns(contexts), rows)

    @classmethod
    def from_state(cls, state: State) -> "Contraction":
        lemmas = column_values(state["lemmas"])
        return cls(
            lemmas, WindowClassifier.from_state(state["stage"], CONTEXT_COLUMNS, len(lemmas))
        )

    def to_state(self) -> State:
        return {"lemmas": self.lemmas, "stage": self.classifier.to_state()}


def context_of(words: Context, index: int) -> Context:
    """The word's neighbours, the next verb (or else the next word), and the two words after it."""
    following = [*words[index + 1 : index + SPAN + 1], *[_NO_WORD] * 3]
    verbs = (i for i, word in enumerate(following[:_REACH]) if word.tag.upos in ("VERB", "AUX"))
    verb = next(verbs, 0)
    return [words[index - 1] if index else _NO_WORD, following[0], *following[verb : verb + 3]]


def context_columns(contexts: Sequence[Context]) -> dict[str, Hashes]:
    values = [
        [
            hash_text(text)
            for form, tag, _ in words
            for text in (plain(form).lower(), tag.pos, tag.xpos, tag.feats)
        ]
        for words in contexts
    ]
    return dict(zip(CONTEXT_COLUMNS, np.array(values, np.uint32).T, strict=True))
