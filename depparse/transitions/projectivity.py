"""Pseudo-projective parsing (Nivre and Nilsson 2005): lift crossing arcs, then lower them.

`heads[i]` and `labels[i]` belong to word i + 1. A lifted word's label records the relation of
its true head, as in `nmod↑obj`: the paper's Head encoding.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from depparse.corpus.trees import dependents

LIFTED = "↑"


class Arcs(NamedTuple):
    """A tree, as the head and the label of each word."""

    heads: list[int]
    labels: list[str]


Admits = Callable[[Arcs, int, int], bool]  # whether a word may have a head


def is_projective(heads: Sequence[int]) -> bool:
    return not non_projective_words(heads)


def lift(heads: Sequence[int], labels: Sequence[str]) -> Arcs:
    """Move the shortest non-projective arc up to the grandparent, until none is left."""
    lifted = Arcs(list(heads), list(labels))
    while words := non_projective_words(lifted.heads):
        index = min(words, key=lambda word: abs(lifted.heads[word - 1] - word)) - 1
        lifted.heads[index] = lifted.heads[lifted.heads[index] - 1]
        lifted.labels[index] = labels[index] + LIFTED + labels[heads[index] - 1]
    return lifted


def lower(heads: Sequence[int], labels: Sequence[str], admits: Admits | None = None) -> Arcs:
    """Give each lifted word to the nearest word below its head that has the recorded relation.

    If there is none, it stays, or goes to the nearest word that `admits` it.
    """
    lowered = Arcs(list(heads), [unlifted(label) for label in labels])
    waiting = [word for word, label in enumerate(labels, 1) if LIFTED in label]
    children = dependents(heads) if waiting else []

    def settle(word: int, candidates: Iterable[int]) -> bool:
        for head in candidates:
            if not admits or admits(lowered, word, head):
                children[lowered.heads[word - 1]].remove(word)
                children[head].append(word)
                lowered.heads[word - 1] = head
                return True
        return False

    def recorded_heads(word: int) -> Iterator[int]:
        below, wanted = _below(lowered.heads[word - 1], word, children), labels[word - 1]
        return (head for head in below if lowered.labels[head - 1] == wanted.partition(LIFTED)[2])

    for _ in range(2):  # a word's true head may itself have to be lowered first
        waiting = [word for word in waiting if not settle(word, recorded_heads(word))]
    for word in waiting if admits else ():
        if head := lowered.heads[word - 1]:
            above = filter(None, [lowered.heads[head - 1]])
            settle(word, chain([head], _below(head, word, children), above))
    return lowered


def unlifted(label: str) -> str:
    return label.partition(LIFTED)[0]


def _below(start: int, word: int, children: list[list[int]]) -> Iterator[int]:
    """The words below `start`, breadth first, outside `word`'s subtree so that no cycle forms."""
    queue = deque([start])
    while queue:
        for child in sorted(children[queue.popleft()], key=lambda child: abs(child - word)):
            if child != word:
                yield child
                queue.append(child)


def non_projective_words(heads: Sequence[int]) -> list[int]:
    """The words whose arc passes over a word that their head does not dominate."""
    children = dependents(heads)
    preorder, stack = [], [0]
    while stack:
        preorder.append(stack.pop())
        stack += children[preorder[-1]]
    rank, size = [0] * len(preorder), [1] * len(preorder)
    for position in range(len(preorder) - 1, 0, -1):
        word = preorder[position]
        rank[word] = position
        size[heads[word - 1]] += size[word]
    return [
        word
        for word, head in enumerate(heads, 1)
        if (between := rank[min(word, head) + 1 : max(word, head)])
        and (min(between) < rank[head] or max(between) >= rank[head] + size[head])
    ]
