"""Learns constraints: what a treebank never does, although chance would have shown it often."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix

from depparse.corpus.sentence import EMPTY, Sentence
from depparse.parser.constraints import TAG, Constraints, packed, word_class
from depparse.parser.mask import RELATIONS

# How often chance must have shown a thing, for its absence to be a rule. A rule about a whole
# context needs more: where an earlier arc is wrong, it makes further arcs wrong.
_ENOUGH, _ENOUGH_TOGETHER, _ENOUGH_IN_CONTEXT = 2.0, 0.5, 50.0
_LEAF_COUNT, _LEAF_DEPENDENTS = 100, 0.2  # a kind of word that is seldom a head
_SLIP = 0.002  # two relations this rarely together are an annotator's slip
_MANY_UNKNOWN = 0.15
_MAX_CLASSES = 250

Flags = NDArray[np.bool_]
Numbers = NDArray[np.intp]


class _Counts(NamedTuple):
    """Counts, with the axes of the tables of Constraints."""

    classes: Numbers  # by class and relation
    sides: Numbers
    nested: Numbers
    together: Numbers

    @classmethod
    def of(
        cls, sentences: Sequence[Sentence], classes: list[str], relations: list[str]
    ) -> "_Counts":
        words = [word for sentence in sentences for word in sentence]
        kind = _numbers([word_class(TAG(word)) for word in words], classes)
        relation = _numbers([word.deprel for word in words], relations)
        arcs = np.flatnonzero([bool(word.head) for word in words])
        heads = arcs + np.array([word.head - word.id for word in words if word.head], np.intp)
        shape, ones = (len(classes) + 1, RELATIONS), np.ones(len(arcs), np.intp)
        families = csr_matrix((ones, (heads, relation[arcs])), shape=(len(words), RELATIONS))
        return cls(
            _count(shape, kind, relation),
            _count((2, RELATIONS), (heads > arcs).astype(np.intp), relation[arcs]),
            _count((*shape, RELATIONS), kind[heads], relation[heads], relation[arcs]),
            (families.T @ families).toarray() - np.diag(_count((RELATIONS,), relation[arcs])),
        )


def learn_constraints(sentences: Sequence[Sentence], guesses_tags: bool = False) -> Constraints:
    """The constraints of a treebank.

    Where a tagger `guesses_tags` for many unknown words, only its surest classes are constrained.
    """
    classes, relations = _names(sentences)
    frequencies, sides, nested, together = _Counts.of(sentences, classes, relations)
    shares = _pooled_shares(relations, frequencies.sum(axis=0))

    as_class = _never(frequencies, frequencies.sum(axis=1), shares, _ENOUGH)
    as_class |= (frequencies == 0) & _is_narrow(frequencies)[:, None]
    as_class |= (frequencies == 0) & _is_narrow(frequencies.T)
    as_class[-1] = False
    as_side = (sides == 0) & (sides.sum(axis=0) >= _LEAF_COUNT)

    under = np.zeros((len(classes) + 1, RELATIONS + 1, RELATIONS), bool)
    under[:, :-1] = _never(nested, frequencies, shares, _ENOUGH_IN_CONTEXT)
    under[:, :-1] |= _never_under_leaves(nested.sum(axis=0), frequencies.sum(axis=0))
    under |= _never_under_leaves(nested.sum(axis=1), frequencies.sum(axis=1))[:, None]
    under[-1] = under[:, len(relations)] = False

    as_dependent = as_class[:, None] | as_side
    if guesses_tags and _unknown_share(sentences) > _MANY_UNKNOWN:
        as_dependent[~_is_narrow(frequencies)] = under[~_is_narrow(frequencies)] = False

    beside = _never_together(together, shares, frequencies.sum(axis=0))
    return Constraints(classes, relations, *map(packed, (as_dependent, under, beside)))


def _unknown_share(sentences: Sequence[Sentence]) -> float:
    """The share of unknown words in new text, by the Good-Turing estimate."""
    forms = Counter(word.form.lower() for sentence in sentences for word in sentence)
    return sum(count == 1 for count in forms.values()) / forms.total()


def relaxed(constraints: Constraints, sentences: Sequence[Sentence]) -> Constraints:
    """The constraints that these further trees do not break."""
    new_classes, new_relations = _names(sentences)
    classes = list(dict.fromkeys(constraints.classes + new_classes))[:_MAX_CLASSES]
    relations = list(dict.fromkeys(constraints.relations + new_relations))[: RELATIONS - 1]
    seen, more = _Counts.of(sentences, classes, relations), len(classes) - len(constraints.classes)
    as_dependent, under = (
        np.pad(table, ((0, more), (0, 0), (0, 0)))
        for table in (constraints.as_dependent, constraints.under)
    )
    as_dependent &= ~packed((seen.classes > 0)[:, None] & (seen.sides > 0))
    under[:, :-1] &= ~packed(seen.nested > 0)
    under[:, -1] &= ~packed(np.asarray(seen.nested.any(axis=1)))
    return Constraints(
        classes, relations, as_dependent, under, constraints.beside & ~packed(seen.together > 0)
    )


def _names(sentences: Sequence[Sentence]) -> tuple[list[str], list[str]]:
    """The commonest classes and relations."""
    words = [word for sentence in sentences for word in sentence]
    classes, relations = (
        Counter(word_class(TAG(w)) for w in words),
        Counter(w.deprel for w in words),
    )
    del classes[EMPTY], relations[EMPTY]
    return list(dict(classes.most_common(_MAX_CLASSES))), list(
        dict(relations.most_common(RELATIONS - 1))
    )


def _numbers(values: Sequence[str], names: Sequence[str]) -> Numbers:
    numbers = {name: number for number, name in enumerate(names)}
    return np.array([numbers.get(value, len(numbers)) for value in values], np.intp)


def _count(shape: tuple[int, ...], *places: Numbers) -> Numbers:
    flat = np.ravel_multi_index(places, shape)
    return np.bincount(flat, minlength=int(np.prod(shape))).reshape(shape)


def _pooled_shares(relations: Sequence[str], counts: Numbers) -> NDArray[np.float64]:
    """Each label's frequency with its subtypes pooled, since one is too rare to judge alone."""
    wholes = Counter[str]()
    for name, count in zip(relations, counts.tolist(), strict=False):
        wholes[name.partition(":")[0]] += count
    pooled = np.zeros(RELATIONS)
    pooled[: len(relations)] = [wholes[name.partition(":")[0]] for name in relations]
    return pooled / int(counts.sum())


def _never(seen: Numbers, chances: Numbers, shares: NDArray[np.float64], enough: float) -> Flags:
    return np.asarray((seen == 0) & (chances[..., None] * shares >= enough))


def _is_narrow(counts: Numbers) -> Flags:
    """For each row: whether it was often seen, and nearly always with the same partner."""
    totals = counts.sum(axis=1)
    return np.asarray((totals >= _LEAF_COUNT) & (counts.max(axis=1) >= 0.99 * totals))


def _never_under_leaves(seen: Numbers, frequencies: Numbers) -> Flags:
    is_leaf = (frequencies >= _LEAF_COUNT) & (seen.sum(axis=1) <= _LEAF_DEPENDENTS * frequencies)
    return np.asarray((seen == 0) & is_leaf[:, None])


def _never_together(together: Numbers, shares: NDArray[np.float64], counts: Numbers) -> Flags:
    """The pairs that never share a head, among relations that a head has once at most."""
    pairs = together.sum()
    is_rare = together <= _SLIP * np.outer(counts, counts) / counts.sum() ** 2 * pairs
    never = is_rare & (np.outer(shares, shares) * pairs >= _ENOUGH_TOGETHER)
    return np.asarray(never & np.outer(never.diagonal(), never.diagonal()))
