"""Cuts a treebank's clauses down to short sentences, which users type and treebanks seldom have.

Half of their content words are replaced, so that any verb is met in a short sentence.

python -m scripts.augmentation.clauses OUTPUT TREEBANK...
"""

import sys
from collections.abc import Iterator
from itertools import chain, cycle, islice
from random import Random

import depparse
from depparse import Sentence
from depparse.triples.wordlists import word_lists_for

from .cutting import as_sentence
from .substitution import Substitution

# The chance that a dependent stays. Any other relation goes.
_STAYS = dict.fromkeys(
    ["nsubj", "obj", "iobj", "aux", "expl", "xcomp", "case", "fixed", "clf"], 1.0
) | {
    "det": 1.0,
    "flat": 1.0,
    "compound:prt": 1.0,
    "compound": 0.4,
    "nummod": 0.5,
    "amod": 0.2,
}
_CLAUSES, _REPLACED = 20_000, 0.5
_OF_STATEMENTS = ("root", "conj", "parataxis", "ccomp")
_OPENERS = ("mark", "ccomp")  # a clause with one would not stand without it


def clauses(sentence: Sentence, chance: Random) -> Iterator[Sentence]:
    """Each clause with a subject and an object, or an infinitive that has one, and little else."""
    stop, negations = sentence.words[-1], word_lists_for(sentence.words, None).negations
    for verb in sentence if stop.upos == "PUNCT" and stop.form in ".。" else ():
        below = {word.relation for word in sentence.children(verb)}
        is_statement = verb.upos == "VERB" and verb.relation in _OF_STATEMENTS
        if not (is_statement and "nsubj" in below and below.isdisjoint(_OPENERS)):
            continue
        governed = [word for word in sentence.children(verb) if word.relation == "xcomp"]
        if not any(word.relation == "obj" for word in sentence.children([verb, *governed][-1])):
            continue
        kept = [verb]
        for head in kept:
            for word in sentence.children(head):
                stays = _STAYS.get(word.deprel, _STAYS.get(word.relation, 0.0))
                stays /= 2 if word.relation == "aux" and word.id > head.id else 1  # an aspect
                is_needed = word.relation == "mark" and head in governed
                is_needed |= negations.has(word) and word.upos != "VERB"
                kept += [word] * (is_needed or chance.random() < stays)
        kept.sort(key=lambda word: word.id)
        opener = next(word for word in kept if word is verb or word.head == verb.id)
        if opener.relation == "nsubj":
            yield as_sentence(sentence, kept, stop)


def main(output: str, *treebanks: str) -> None:
    chance, sentences = Random(0), list(chain.from_iterable(map(depparse.read, treebanks)))
    substitution = Substitution(sentences, chance)
    drawn = (clause for each in cycle(sentences) for clause in clauses(each, chance))
    depparse.write((substitution(each, _REPLACED) for each in islice(drawn, _CLAUSES)), output)


if __name__ == "__main__":
    main(*sys.argv[1:])
