"""Makes the teacher's clean trees as untidy, and as short, as users' sentences are.

The teacher labels the clean sentence, where it is at its best, and the tree is carried over.

python -m scripts.augmentation.variations LABELLED OUTPUT
"""

import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from random import Random

import depparse
from depparse import Sentence, Word
from depparse.corpus.trees import dependents

from .constructions import Constructions
from .cutting import as_sentence, subtree_of

# The chance that a dependent stays when a clause is cut down. Any other relation goes.
_CORE = "nsubj obj iobj aux cop expl xcomp case det flat fixed mark nummod nmod:poss compound:prt"
_STAYS = dict.fromkeys(_CORE.split(), 1.0) | {
    "compound": 0.6,
    "amod": 0.45,
    "obl": 0.35,
    "obl:agent": 1.0,
    "nmod": 0.2,
    "advmod": 0.2,
}
_CLAUSES, _HEADLINES = 0.4, 0.15
_FULL_STOP = Word(1, ".", ".", "PUNCT", ".")
_SHORT = 16  # words of a command that is shown twice
_LOWER_CASE, _NO_STOP, _NO_PUNCTUATION = 0.05, 0.07, 0.03


def varied(sentences: Iterable[Sentence], chance: Random) -> Iterator[Sentence]:
    constructions = Constructions(chance)
    for sentence in sentences:
        yield _untidy(sentence.copy(), chance)
        if _is_rare(sentence):
            articles = [word for word in sentence if word.feature("PronType") == "Art"]
            is_terse = _is_command(sentence) and chance.random() < 0.5  # as a recipe is
            yield _untidy(_without(sentence, articles) if is_terse else sentence.copy(), chance)
        for head in filter(lambda word: _heads_a_statement(word, sentence), sentence):
            if len(clause := _clause(sentence, head, chance)) <= 3:
                continue
            yield from (_untidy(each, chance) for each in constructions.made_from(clause))
            if chance.random() < _CLAUSES:
                is_headline = chance.random() < _HEADLINES
                yield _headline(clause, chance) if is_headline else _untidy(clause.copy(), chance)


def _is_rare(sentence: Sentence) -> bool:
    if any(word.deprel == "orphan" or word.xpos == "NFP" for word in sentence):
        return len(sentence) < 2 * _SHORT
    return len(sentence) < _SHORT and _is_command(sentence)


def _is_command(sentence: Sentence) -> bool:
    return bool(sentence.root and sentence.root.feature("Mood") == "Imp")


def _heads_a_statement(head: Word, sentence: Sentence) -> bool:
    """A verb after its subject, with no gap or clause that cutting would leave a hole for."""
    below = [word for word in sentence if word.head == head.id]
    is_finite = any(word.feature("VerbForm") == "Fin" for word in (head, *below))
    return (
        head.upos == "VERB"
        and is_finite
        and head.relation in ("root", "ccomp", "advcl", "conj", "parataxis")
        and any(word.relation == "nsubj" for word in below)
        and all(word.id < head.id for word in below if word.relation == "nsubj")
        and all(word.id > head.id for word in below if word.relation == "obj")
        and all(word.relation != "ccomp" and word.xpos[0] != "W" for word in below)
    )


def _clause(sentence: Sentence, head: Word, chance: Random) -> Sentence:
    below = dependents([word.head or 0 for word in sentence])
    kept, waiting = [], [head]
    while waiting:
        kept.append(word := waiting.pop())
        own = [sentence.words[number - 1] for number in below[word.id]]
        is_whole = any(each.xpos == "HYPH" for each in own)
        for each in own:
            stays = _STAYS.get(each.deprel, _STAYS.get(each.relation, 0.0))
            if word is head and each.relation == "mark":
                stays = 0.0
            elif each.feature("Polarity") == "Neg" or (is_whole and (stays or each.xpos == "HYPH")):
                stays = 1.0
            waiting += [each] * (chance.random() < stays)
    return as_sentence(sentence, kept, _FULL_STOP)


def _headline(clause: Sentence, chance: Random) -> Sentence:
    def is_dropped(word: Word) -> bool:
        is_small = word.feature("PronType") == "Art" or word.deprel == "aux:pass"
        return is_small or word is clause.words[-1]

    headline = _without(clause, filter(is_dropped, clause))
    has_capitals = chance.random() < 0.3
    for word in headline:
        if word.id == 1 or (has_capitals and word.upos not in ("ADP", "CCONJ", "PART")):
            word.form = word.form[0].upper() + word.form[1:]
    return headline


def _untidy(sentence: Sentence, chance: Random) -> Sentence:
    is_casual = chance.random() < _LOWER_CASE
    for word in sentence if is_casual else ():
        word.form = word.form.lower()
    marks, factor = [word for word in sentence if word.xpos in (".", ",")], 6 if is_casual else 1
    if chance.random() < factor * _NO_PUNCTUATION:
        return _without(sentence, marks)
    if chance.random() < factor * _NO_STOP:
        return _without(sentence, [word for word in marks if word is sentence.words[-1]])
    return sentence


def _without(sentence: Sentence, words: Iterable[Word]) -> Sentence:
    """The root and other heads stay."""
    heads = {word.head for word in sentence}
    dropped = {word.id for word in words if word.head and word.id not in heads}
    if not dropped:
        return sentence.copy()
    return subtree_of(sentence, [word for word in sentence if word.id not in dropped])


if __name__ == "__main__":
    labelled, output = sys.argv[1:]
    depparse.write(varied(depparse.read(labelled), Random(Path(labelled).name)), output)
