from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st

import depparse
from depparse.corpus.trees import find_cycle
from depparse.transitions.derivation import gold_arcs
from depparse.transitions.projectivity import is_projective, lift, lower
from tests.helpers import heads


def crosses(tree):
    spans = sorted(sorted(arc) for arc in enumerate(tree, 1))
    return any(a < c < b < d for (a, b), (c, d) in combinations(spans, 2))


@given(heads(single_root=False))
def test_projective_means_no_crossing_and_lifting_gets_there(tree):
    assert is_projective(tree) != crosses(tree)
    assert not crosses(lift(tree, ["dep"] * len(tree)).heads)


def test_lowering_undoes_lifting():
    tree, labels = [2, 0, 2, 1], ["nsubj", "root", "obl", "acl"]
    lifted = lift(tree, labels)
    assert lifted == ([2, 0, 2, 2], ["nsubj", "root", "obl", "acl↑nsubj"])
    assert lower(*lifted) == (tree, labels)


@given(heads(), st.data())
def test_lowering_any_labels_keeps_a_tree(tree, data):
    labels = [data.draw(st.sampled_from(["a", "b", "a↑b", "b↑a", "a↑a"])) for _ in tree]
    lowered = lower(tree, labels)
    assert not find_cycle(lowered.heads) and lowered.heads.count(0) == 1
    assert set(lowered.labels) <= {"a", "b"}


def test_latin_heads_are_restored(corpora):
    for path in (corpora / "la_perseus/train.conllu", corpora / "la_perseus/test.conllu"):
        restored = [
            word.head == head
            for sentence in depparse.read(path)
            for word, head in zip(sentence, lower(*gold_arcs(sentence)).heads, strict=True)
        ]
        assert sum(restored) / len(restored) >= 0.99
