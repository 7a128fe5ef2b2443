"""Pseudo-projective parsing (Nivre and Nilsson 2005): lift crossing arcs, then lower them.

`heads[i]` and `labels[i]` belong to word i + 1. A lifted word's label records the relation of
its true head, as in `nmod↑obj`: the paper's Head encoding.
"""

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

from depparse.corpus.trees import dependents

LIFTED = "↑"


class Arcs(NamedTuple):
    heads: list[int]
    labels: list[str]


def is_projective(heads: Sequence[int]) -> bool:
    return not _non_projective_words(heads)


def lift(heads: Sequence[int], labels: Sequence[str]) -> Arcs:
    """Move the shortest non-projective arc up to the grandparent, until none is left."""
    lifted = Arcs(list(heads), list(labels))
    while words := _non_projective_words(lifted.heads):
        index = min(words, key=lambda word: abs(lifted.heads[word - 1] - word)) - 1
        lifted.heads[index] = lifted.heads[lifted.heads[index] - 1]
        lifted.labels[index] = labels[index] + LIFTED + labels[heads[index] - 1]
    return lifted


def lower(heads: Sequence[int], labels: Sequence[str]) -> Arcs:
    """Give each lifted word to the nearest word below its head that has the recorded relation."""
    lowered = Arcs(list(heads), [unlifted(label) for label in labels])
    waiting = [word for word, label in enumerate(labels, 1) if LIFTED in label]
    children = dependents(heads) if waiting else []
    for _ in range(2):  # a word's true head may itself have to be lowered first
        homeless = []
        for word in waiting:
            old = lowered.heads[word - 1]
            wanted = labels[word - 1].partition(LIFTED)[2]
            if new := _find_head(word, old, wanted, lowered.labels, children):
                children[old].remove(word)
                children[new].append(word)
                lowered.heads[word - 1] = new
            else:
                homeless.append(word)
        waiting = homeless
    return lowered


def unlifted(label: str) -> str:
    return label.partition(LIFTED)[0]


def _find_head(
    word: int, start: int, wanted: str, labels: Sequence[str], children: list[list[int]]
) -> int | None:
    """Search breadth first, outside the word's own subtree, so that no cycle can form."""
    queue = deque([start])
    while queue:
        for child in sorted(children[queue.popleft()], key=lambda child: abs(child - word)):
            if child != word:
                if labels[child - 1] == wanted:
                    return child
                queue.append(child)
    return None


def _non_projective_words(heads: Sequence[int]) -> list[int]:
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
