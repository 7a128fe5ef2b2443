"""Makes new sentences from a treebank's, by replacing words with others of their kind."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import accumulate
from random import Random

from depparse import Sentence, Word

_OPEN_CLASSES = ("NOUN", "PROPN", "VERB", "ADJ")
_COMPLEMENTS = frozenset(["obj", "iobj", "ccomp", "xcomp", "compound:prt"])
_SMOOTHING = 0.5  # the power of a word's count, so that rare words are drawn more often

_Kind = tuple[str, str, str, frozenset[str]]


class Substitution:
    """Replaces a content word with one that has the same tags and takes the same complements."""

    def __init__(self, sentences: Iterable[Sentence], chance: Random) -> None:
        self._chance = chance
        counts: dict[_Kind, Counter[tuple[str, str]]] = defaultdict(Counter)
        for sentence in sentences:
            for word in sentence.words[1:]:  # the first has a capital
                if word.upos in _OPEN_CLASSES:
                    counts[_kind(word, sentence)][word.form, word.lemma] += 1
        self._choices = {
            kind: (list(words), list(accumulate(n**_SMOOTHING for n in words.values())))
            for kind, words in counts.items()
        }

    def __call__(self, sentence: Sentence, share: float) -> Sentence:
        """A copy with the same tree, and about that share of its content words replaced."""
        copy = Sentence(sentence.copy().words)
        for word in copy:
            choices = self._choices.get(_kind(word, copy))
            if choices and self._chance.random() < share:
                ((form, word.lemma),) = self._chance.choices(choices[0], cum_weights=choices[1])
                word.form = form[0].upper() + form[1:] if word.id == 1 else form
        return copy


def _kind(word: Word, sentence: Sentence) -> _Kind:
    relations = (each.deprel for each in sentence.children(word))
    return word.upos, word.xpos, word.feats, _COMPLEMENTS.intersection(relations)
