"""Checks that a sentence's heads form a tree."""

from collections.abc import Sequence

from depparse.corpus.sentence import EMPTY, Sentence


def has_relations(sentence: Sentence) -> bool:
    return all(word.deprel != EMPTY for word in sentence.words)


def has_tree(sentence: Sentence) -> bool:
    """Whether it has heads at all. `tree_heads` checks them."""
    return any(word.head is not None for word in sentence.words)


def tree_heads(sentence: Sentence) -> list[int]:
    """Each word's head, in order, or an InputError. Several roots are allowed."""
    heads, size = [], len(sentence.words)
    for word in sentence.words:
        if word.head is None:
            raise sentence.error(f"word {word.id} has no HEAD, and a tree is needed here", word)
        if not 0 <= word.head <= size:
            raise sentence.error(
                f"HEAD {word.head} is out of range: the sentence has {size} words", word
            )
        heads.append(word.head)
    if cycle := find_cycle(heads):
        path = " -> ".join(map(str, [*cycle, cycle[0]]))
        raise sentence.error(f"the heads form a cycle: {path}", sentence.words[cycle[0] - 1])
    return heads


def find_cycle(heads: Sequence[int]) -> list[int]:
    """The IDs of the words on some cycle, or none. `heads[i]` is the head of word i + 1."""
    reached_from = [-1] + [0] * len(heads)
    for start in range(1, len(heads) + 1):
        node = start
        while not reached_from[node]:
            reached_from[node] = start
            node = heads[node - 1]
        if reached_from[node] == start:
            cycle = [node]
            while heads[cycle[-1] - 1] != node:
                cycle.append(heads[cycle[-1] - 1])
            return cycle
    return []


def dependents(heads: Sequence[int]) -> list[list[int]]:
    """For the root (0) and each word ID, the IDs of its dependents from left to right."""
    children: list[list[int]] = [[] for _ in range(len(heads) + 1)]
    for word, head in enumerate(heads, 1):
        children[head].append(word)
    return children
