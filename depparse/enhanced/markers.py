"""Adds case markers and conjunctions to labels: `obl:in`, `advcl:because`, `conj:and`."""

from depparse.triples.morphology import is_relative, lemma_of
from depparse.triples.nodes import Node
from depparse.triples.roles import Role
from depparse.triples.wordlists import WordLists

_WITH_CASE, _WITH_MARKER = ("nmod", "obl"), ("acl", "advcl")


def marked_label(label: str, node: Node, words: WordLists) -> str:
    """The label of an edge to this word. One that has a subtype stays as it is."""
    if label in _WITH_CASE or label in _WITH_MARKER:
        markers = _markers(node, label, words) or (
            node.role is Role.CONJUNCT and _markers(node.parent, label, words)
        )
    elif label == "conj":
        markers = _conjunctions(node)
    else:
        return label
    parts = [part for each in markers or () for part in (each, *each[Role.NAME_PART])]
    marker = "_".join(
        words.spelled_out((part.word.form if part.is_verb else lemma_of(part)).lower())
        for part in parts
    )
    is_valid = all(part.isalpha() and part == part.lower() for part in marker.split("_"))
    return f"{label}:{marker}" if is_valid else label


def _markers(node: Node | None, label: str, words: WordLists) -> list[Node]:
    if node is None:
        return []
    if label in _WITH_CASE:
        return list(node[Role.CASE][-1:])
    adverbs = [each for each in node[Role.ADVERB] if each.id < node.id and is_relative(each, words)]
    return list((node[Role.MARKER] or node[Role.CASE] or adverbs * (label == "advcl"))[-1:])


def _conjunctions(node: Node) -> list[Node]:
    """A conjunct with none of its own has the next one's, as in `a, b and c`."""
    later = (
        [each for each in node.parent[Role.CONJUNCT] if each.id >= node.id] if node.parent else []
    )
    for conjunct in later:
        if own := [cc for cc in conjunct[Role.CONJUNCTION] if cc.word.deprel == "cc"]:
            return own[:1]
    return []
