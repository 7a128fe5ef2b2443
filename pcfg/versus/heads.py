"""Turns constituency trees into dependencies, by head rules learned from parallel data.

A rule names more than a head child. UD attaches a comma or a conjunction to the conjunct after it,
so a classifier scores every sibling as the governor of each child, and the best tree is taken.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from depparse.corpus.trees import find_cycle
from depparse.features.attributes import Hashes
from depparse.features.spelling import hash_text
from depparse.features.window import Window
from depparse.learning.estimators import make_estimator
from depparse.learning.fitting import Problem, fit_linear
from depparse.learning.linear import LinearClassifier
from pcfg.trees.tree import Tree
from pcfg.versus.parallel import Pair

_REACH = 8  # a governor is this near, or one of the two children at either edge
_REPEATS = 3  # more copies of one example teach nothing
_COLUMNS = (
    *("rule", "parent", "child", "governor", "child_word", "governor_word", "offset", "side"),
    *("before", "after", "governor_before", "governor_after", "between", "place", "alike"),
    "first_word",
)
_TEMPLATES = Window(
    """
    rule + place + offset, parent + child + side, parent + child + governor + side,
    parent + child + governor + offset, parent + child + governor + side + between,
    parent + child_word + governor + side, parent + child + governor_word + side,
    parent + child_word + governor_word + offset, parent + governor + side + alike,
    parent + child + before + after + offset, child + governor + side + alike + between,
    parent + governor + governor_before + governor_after + side,
    parent + child + governor + governor_after + side, parent + child + governor + before + side,
    parent + child + governor + governor_before + side, parent + child + governor + after + side,
    parent + child + side + alike, parent + child + side + between, child_word + offset,
    parent + child_word + governor + offset, parent + child + governor_word + offset,
    parent + child_word + side + after, parent + child_word + side + before,
    parent + first_word + child + offset, parent + first_word + child + governor + side
    """,
    _COLUMNS,
)


class _Child(NamedTuple):
    label: str
    word: str  # its head word, or for an open-class word its tag


@dataclass(frozen=True)
class HeadRules:
    """Learned head rules, which convert a constituency tree to dependencies."""

    scorer: LinearClassifier

    @classmethod
    def learn(cls, pairs: Sequence[Pair], seed: int = 0) -> "HeadRules":
        examples = Counter(each for pair in pairs for each in _gold_attachments(pair))
        rows, targets = [], []
        for (parent, children, governors), count in examples.items():
            for child, governor, row in _candidates(parent, children):
                if governors[child] is not None:
                    rows += [row] * min(count, _REPEATS)
                    targets += [governors[child] == governor] * min(count, _REPEATS)
        svm = make_estimator("svm", seed, svm_c=0.1)
        problem = Problem(_keys(rows), np.array(targets, int), 2, svm, min_count=1)
        return cls(fit_linear([problem], 1, "Head rules")[0])

    def convert(self, tree: Tree) -> list[int]:
        """The head of each word, with 0 for the root."""
        heads: list[int] = []
        tagged = tree.tagged_words()

        def word(_: str) -> int:
            heads.append(0)
            return len(heads)

        def node(phrase: Tree, head_words: list[int]) -> int:
            governors = (
                self._governors(phrase.label, _children(phrase, head_words, tagged))
                if len(head_words) > 1
                else [0]
            )
            for own, governor in zip(head_words, governors, strict=True):
                heads[own - 1] = head_words[governor - 1] if governor else 0
            return head_words[governors.index(0)]

        tree.fold(node, word)
        return heads

    def _governors(self, parent: str, children: Sequence[_Child]) -> list[int]:
        """The sibling, from 1, that governs each child. Likelier links go first."""
        candidates = list(_candidates(parent, children))
        scores = self.scorer.scores(_keys([row for *_, row in candidates]))
        governors, placed, has_head = [0] * len(children), set(), False
        for index in np.argsort(scores[:, 0] - scores[:, 1], kind="stable").tolist():
            child, governor, _ = candidates[index]
            if child in placed or (has_head and not governor):
                continue
            governors[child] = governor
            if find_cycle(governors):
                governors[child] = 0
            else:
                placed.add(child)
                has_head = has_head or not governor
        top = next(child for child in placed if not governors[child]) + 1
        return [governor if n in placed else top for n, governor in enumerate(governors)]


def _gold_attachments(
    pair: Pair,
) -> Iterator[tuple[str, tuple[_Child, ...], tuple[int | None, ...]]]:
    """For each child: the sibling that its head word attaches into, 0 if it heads the phrase, and
    None if it attaches outside without heading it."""
    spans = {id(node): (start, end) for node, start, end in pair.tree.spans()}
    depths, tagged = [0] * (len(pair.heads) + 1), pair.tree.tagged_words()
    for word, above in enumerate(pair.heads, 1):
        while above:
            depths[word], above = depths[word] + 1, pair.heads[above - 1]
    for phrase in pair.tree.subtrees():
        if len(phrase.children) > 1 and all(id(child) in spans for child in phrase.children):
            words = [range(a + 1, b + 1) for a, b in (spans[id(c)] for c in phrase.children)]
            tops = [min(span, key=depths.__getitem__) for span in words]
            head, owner = (
                min(tops, key=depths.__getitem__),
                {w: n for n, s in enumerate(words, 1) for w in s},
            )
            governors = (0 if top == head else owner.get(pair.heads[top - 1]) for top in tops)
            yield phrase.label, _children(phrase, tops, tagged), tuple(governors)


def _children(
    phrase: Tree, head_words: Sequence[int], tagged: Sequence[tuple[str, str]]
) -> tuple[_Child, ...]:
    """The features of a node's children.

    Most open-class words say little about attachment, and without them many examples merge.
    """
    children = []
    for child, head in zip(phrase.children, head_words, strict=True):
        (word, tag), label = tagged[head - 1], "" if isinstance(child, str) else child.label
        is_open = tag.startswith(("NN", "JJ", "CD") if label == tag else ("NN", "JJ", "CD", "VB"))
        children.append(_Child(label, tag if is_open and label != "NNP" else word.lower()))
    return tuple(children)


def _candidates(parent: str, children: Sequence[_Child]) -> Iterator[tuple[int, int, list[int]]]:
    """(child from 0, governor from 1 or 0 for none, the values of _COLUMNS)"""
    size, above = len(children), hash_text(parent)
    labels = [0, *(hash_text(child.label) for child in children), 0]
    words = [0, *(hash_text(f"{child.label} {child.word}") for child in children)]
    rule = hash_text(" ".join([parent, *(child.label for child in children)]))
    for child in range(1, size + 1):
        near = range(max(child - _REACH, 1), min(child + _REACH, size) + 1)
        for governor in sorted({0, 1, 2, size - 1, size, *near} - {child}):
            pivot, offset = governor or child, governor - child if governor else 0
            low, high = sorted((child, governor)) if governor else (0, child)
            between = sum(set(labels[low + 1 : high]))
            alike = 2 * (labels[pivot] in labels[:pivot]) + (labels[pivot] in labels[pivot + 1 :])
            yield child - 1, governor, [
                *(rule, above, labels[child], labels[governor], words[child], words[governor]),
                *(offset, (offset > 0) - (offset < 0), labels[child - 1], labels[child + 1]),
                *(labels[pivot - 1], labels[pivot + 1], between, child, alike, words[1]),
            ]  # fmt: skip


def _keys(rows: list[list[int]]) -> Hashes:
    values = np.array(rows, np.int64).reshape(-1, len(_COLUMNS))
    return _TEMPLATES.keys(
        dict(zip(_COLUMNS, values.T, strict=True)), np.zeros(len(rows), np.int32)
    )
