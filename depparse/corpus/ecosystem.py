"""Conversion to and from spaCy and NLTK, neither of which is needed until it is asked for."""

from collections.abc import Iterable
from typing import Any

from depparse.corpus.sentence import EMPTY, Sentence, space_after
from depparse.corpus.trees import tree_heads
from depparse.corpus.word import Word

_NLTK_COLUMNS = {"form": "word", "lemma": "lemma", "upos": "ctag", "xpos": "tag", "feats": "feats"}


def to_spacy(sentences: Sentence | Iterable[Sentence], vocab: Any = None) -> Any:
    """One Doc, with a token for each word. Roots are labelled `ROOT`, as spaCy labels them."""
    from spacy.parts_of_speech import IDS
    from spacy.tokens import Doc
    from spacy.vocab import Vocab

    words: list[Word] = []
    heads, spaces = [], []
    for sentence in [sentences] if isinstance(sentences, Sentence) else sentences:
        own = enumerate(tree_heads(sentence), 1)
        heads += [len(words) + (head or number) - 1 for number, head in own]
        spaces += _spaces_after_words(sentence)
        words += sentence.words

    def column(name: str) -> list[str]:
        return ["" if getattr(word, name) == EMPTY else getattr(word, name) for word in words]

    return Doc(
        Vocab() if vocab is None else vocab,
        [word.form for word in words],
        spaces,
        lemmas=column("lemma"),
        pos=[tag if tag in IDS else "" for tag in column("upos")],  # spaCy takes UD's tags only
        tags=column("xpos"),
        morphs=[feats if "=" in feats else "" for feats in column("feats")],
        heads=heads,
        deps=[word.deprel if word.head else "ROOT" for word in words],
    )


def from_spacy(doc: Any) -> list[Sentence]:
    """A Sentence for each of a Doc's. Tokens of white space are left out."""
    parsed, sentences = doc.has_annotation("DEP"), []
    for span in doc.sents if doc.has_annotation("SENT_START") else [doc[:]]:
        tokens = [token for token in span if not token.is_space]
        ids, words = {token.i: number for number, token in enumerate(tokens, 1)}, []
        for token in tokens:
            columns = (token.lemma_, token.pos_, token.tag_, str(token.morph))
            word = Word(ids[token.i], " ".join(token.text.split()))
            word.lemma, word.upos, word.xpos, word.feats = (each or EMPTY for each in columns)
            if parsed:
                word.head = next((ids[above.i] for above in token.ancestors if above.i in ids), 0)
                word.deprel = (token.dep_ or EMPTY) if word.head else "root"
            if not token.whitespace_ and not (token.i + 1 < len(doc) and token.nbor().is_space):
                word.misc = "SpaceAfter=No"
            words.append(word)
        if words:
            sentences.append(Sentence(words))
    return sentences


def to_nltk(sentence: Sentence) -> Any:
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


def _spaces_after_words(sentence: Sentence) -> list[bool]:
    """`don't` stays joined, but `de le` for `du` needs a space."""
    spaces = list(map(space_after, sentence))
    for token in sentence.multiwords:
        forms = [word.form for word in sentence.words[token.first - 1 : token.last]]
        inner = ["".join(forms) != token.form] * (len(forms) - 1)
        spaces[token.first - 1 : token.last] = [*inner, space_after(token)]
    return spaces
