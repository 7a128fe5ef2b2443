"""Cuts a part out of a tree, as a sentence of its own."""

from collections.abc import Iterable

from depparse import Sentence, Word
from depparse.corpus.sentence import EMPTY


def subtree_of(sentence: Sentence, kept: Iterable[Word]) -> Sentence:
    """A tree of the `kept` words. They are connected, and their top becomes the root."""
    numbers = {old: new for new, old in enumerate(sorted(word.id for word in kept), 1)}
    words = [word for word in sentence.copy() if word.id in numbers]
    for word in words:
        word.id, word.head = numbers[word.id], numbers.get(word.head or 0, 0)
        word.deprel = word.deprel if word.head else "root"
        word.deps = word.misc = EMPTY  # which were of the whole sentence
    return Sentence(words)


def as_sentence(sentence: Sentence, kept: Iterable[Word], stop: Word) -> Sentence:
    """That subtree with a capital at its start, and a copy of `stop` at its end."""
    clause = subtree_of(sentence, kept)
    first, root = clause.words[0], next(word.id for word in clause if not word.head)
    first.form = first.form[0].upper() + first.form[1:]
    columns = stop.form, stop.lemma, stop.upos, stop.xpos, stop.feats
    clause.words.append(Word(len(clause) + 1, *columns, root, "punct"))
    return clause
