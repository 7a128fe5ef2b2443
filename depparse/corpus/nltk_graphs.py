"""Conversion to and from NLTK, which is not needed until it is asked for."""

from typing import Any

from depparse.corpus.sentence import EMPTY, Sentence
from depparse.corpus.trees import tree_heads
from depparse.corpus.word import Word

_NLTK_COLUMNS = {"form": "word", "lemma": "lemma", "upos": "ctag", "xpos": "tag", "feats": "feats"}


def to_nltk(sentence: Sentence) -> Any:
    """The sentence's tree as an `nltk.parse.DependencyGraph`."""
    from nltk.parse import DependencyGraph

    graph = DependencyGraph()
    for word, head in zip(sentence, tree_heads(sentence), strict=True):
        columns = {theirs: getattr(word, ours) for ours, theirs in _NLTK_COLUMNS.items()}
        graph.nodes[word.id].update(columns, address=word.id, head=head, rel=word.deprel)
        graph.nodes[head]["deps"][word.deprel].append(word.id)
        if not head and graph.root is None:
            graph.root, graph.top_relation_label = graph.nodes[word.id], word.deprel
    return graph


def from_nltk(graph: Any) -> Sentence:
    """The Sentence for an `nltk.parse.DependencyGraph`."""
    nodes = [node for address, node in sorted(graph.nodes.items()) if address]
    return Sentence(
        [
            Word(
                number,
                head=node["head"],
                deprel=node["rel"] or EMPTY,
                **{ours: node[theirs] or EMPTY for ours, theirs in _NLTK_COLUMNS.items()},
            )
            for number, node in enumerate(nodes, 1)
        ]
    )
