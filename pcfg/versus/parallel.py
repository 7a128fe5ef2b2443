"""Pairs a treebank's constituency trees with the dependency trees of the same sentences."""

from collections.abc import Iterable
from itertools import zip_longest
from typing import NamedTuple

from depparse import Sentence
from depparse.corpus.trees import tree_heads
from depparse.errors import InputError
from depparse.features.spelling import plain
from pcfg.trees.brackets import unescape
from pcfg.trees.normalise import normalise
from pcfg.trees.tree import Tree

_ESCAPES = {"-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}", "\\/": "/", "\\*": "*"}
# Treebanks differ in whether they escape these, and some write every bracket as a round one.
_ALIKE = str.maketrans("[]{}`", "()()'", " _")


class Pair(NamedTuple):
    """One sentence in both treebanks. `original` is its tree as read, and `tree` is normalised."""

    original: Tree
    tree: Tree
    sentence: Sentence
    heads: list[int]


def pair_up(trees: Iterable[Tree], sentences: Iterable[Sentence]) -> list[Pair]:
    pairs = []
    normalised = ((tree, clean) for tree in trees if (clean := normalise(tree)).children)
    for number, (both, sentence) in enumerate(zip_longest(normalised, sentences), 1):
        if both is None:
            raise sentence.error(f"the trees end before sentence {number}")
        original, tree = both
        if sentence is None:
            raise tree.error(f"the dependency file ends before sentence {number}")
        forms = [word.form for word in sentence]
        for ours, theirs in zip_longest(tree.words(), forms, fillvalue=""):
            if ours != theirs and _spelling(ours) != _spelling(theirs):
                there = sentence.error(repr(theirs or "the sentence's end"))
                cause = repr(ours or "the tree's end")
                raise tree.error(f"sentence {number} does not line up: {cause} against {there}")
        pairs.append(Pair(original, tree, sentence, tree_heads(sentence)))
    if not pairs:
        raise InputError("there are no sentences to train on, or none to test on")
    return pairs


def _spelling(word: str) -> str:
    for escape, character in _ESCAPES.items():
        word = word.replace(escape, character)
    return plain(unescape(word)).translate(_ALIKE).replace("''", '"') or word
