"""Prepares the gold data: GUM is rewritten to follow EWT where the two differ by convention.

python -m scripts.english.conventions CORPORA FOLDER
"""

import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

import depparse
from depparse import Sentence, Word

_MIN_SIGHTINGS = 5
_OPEN_CLASSES = ("NOUN", "PROPN", "VERB", "AUX")  # their features depend on more than the form


def in_conventions_of(model: Iterable[Sentence], other: Iterable[Sentence]) -> Iterator[Sentence]:
    usual_tags: dict[tuple[str, ...], Counter[tuple[str, str]]] = defaultdict(Counter)
    for word in (word for sentence in model for word in sentence):
        usual_tags[_use(word)][word.xpos, word.feats] += 1
    for sentence in other:
        for word in sentence:
            _convert_by_rule(word, sentence.words[word.head - 1] if word.head else word)
            seen = usual_tags[_use(word)]
            is_settled = word.upos not in _OPEN_CLASSES and seen.total() >= _MIN_SIGHTINGS
            if is_settled and not seen[word.xpos, word.feats] and "Typo" not in word.feats:
                word.xpos, word.feats = seen.most_common(1)[0][0]
        yield sentence


def _use(word: Word) -> tuple[str, ...]:
    """Only punctuation differs in its XPOS."""
    return word.form.lower(), word.upos, word.deprel, "" if word.upos == "PUNCT" else word.xpos


def _convert_by_rule(word: Word, head: Word) -> None:
    if word.xpos == "LS":  # a list item's number
        word.upos = "NUM"
        word.feats = "NumForm=Digit|NumType=Card" if word.form[0].isdigit() else "_"
    elif (word.upos, word.xpos, word.deprel) == ("VERB", "NNP", "amod"):  # United States
        word.upos, word.feats, word.lemma = "ADJ", "Degree=Pos", word.form
    elif (word.upos, word.feats) == ("ADV", "Degree=Pos") and word.form.endswith("ly"):
        word.feats = "_"
    elif (word.upos, word.deprel, head.upos) == ("PROPN", "compound", "NUM"):  # March 4
        word.deprel = "nmod:unmarked"


def _has_whole_words(sentence: Sentence) -> bool:
    """A valid `goeswith` needs tags and lemmas that are chosen before the tree is known."""
    return all(word.deprel != "goeswith" for word in sentence)


def main(corpora: Path, folder: Path) -> None:
    ewt = list(depparse.read(corpora / "en_ewt/train.conllu"))
    gum, gum_dev = (
        in_conventions_of(ewt, depparse.read(corpora / f"gum/{part}.conllu"))
        for part in ("train", "dev")
    )
    for name, trees in ("ewt", ewt), ("gum", gum):
        whole = [tree for tree in trees if _has_whole_words(tree)]
        depparse.write(whole, folder / f"{name}-train.conllu")
    depparse.write([*depparse.read(corpora / "en_ewt/dev.conllu"), *gum_dev], folder / "dev.conllu")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
