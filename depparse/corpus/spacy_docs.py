"""Conversion to and from spaCy's Doc. spaCy is imported only when one is made."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from depparse.corpus.chunks import chunk_spans
from depparse.corpus.entities import NAME
from depparse.corpus.sentence import EMPTY, MultiwordToken, Sentence
from depparse.corpus.spacing import spaces_around, typed_form
from depparse.corpus.trees import tree_heads
from depparse.corpus.word import Word

if TYPE_CHECKING:
    from spacy.tokens import Doc, Span, Token
    from spacy.vocab import Vocab


def to_spacy(sentences: Sentence | Iterable[Sentence], vocab: Vocab | None = None) -> Doc:
    """One Doc with the original text. Roots are labelled `ROOT`, as spaCy labels them.

    As in spaCy's own Docs, white space other than a single space is a token.
    """
    from spacy.language import BaseDefaults
    from spacy.tokens import Doc
    from spacy.vocab import create_vocab

    sentences = [sentences] if isinstance(sentences, Sentence) else list(sentences)
    texts: list[str] = []
    spaces: list[bool] = []
    places: list[list[int]] = []
    for sentence in sentences:
        places.append([])
        for before, text, after, words in _pieces(sentence):
            texts += [before] * bool(before)
            places[-1] += [len(texts)] * words
            texts += [text, *filter(None, [after.removeprefix(" ")])]
            spaces += [False] * (len(texts) - len(spaces))
            spaces[places[-1][-1]] = after.startswith(" ")
    doc = Doc(create_vocab("xx", BaseDefaults) if vocab is None else vocab, texts, spaces)
    annotate(doc, sentences, places)
    return doc


def annotate(doc: Any, sentences: Sequence[Sentence], places: Sequence[Sequence[int]]) -> None:
    """Set what the sentences say. `places` has each word's token; the rest are white space.

    A token of several words takes the analysis of the one nearest the root.
    """
    import numpy as np
    from spacy.parts_of_speech import IDS

    add, rows = doc.vocab.strings.add, {}
    for sentence, own in zip(sentences, places, strict=True):
        heads = tree_heads(sentence)
        words = sentence.words
        if len(set(own)) < len(own):
            words = sorted(words, key=lambda word: -_depth(word.id, heads))
        for word in words:
            place = own[word.id - 1]
            rows[place] = (
                add(_filled(word.lemma)),
                IDS.get(word.upos, 0),  # spaCy takes UD's tags only
                add(_filled(word.xpos)),
                doc.vocab.morphology.add(word.feats if "=" in word.feats else ""),
                (own[word.head - 1] - place if word.head else 0) % 2**64,
                add(word.deprel if word.head else "ROOT"),
            )
    first = min(rows, default=0)
    for place in range(len(doc)):
        if place not in rows:
            step = first - place if place <= first else -1
            space = add(doc[place].text), IDS["SPACE"], add("_SP"), doc.vocab.morphology.add("")
            rows[place] = (*space, step % 2**64, add("dep" if step else "ROOT"))
    if rows:
        columns = ["LEMMA", "POS", "TAG", "MORPH", "HEAD", "DEP"]
        doc.from_array(columns, np.array([rows[place] for place in range(len(doc))], np.uint64))
    doc.noun_chunks_iterator = noun_chunks
    if any(sentence.mentions is not None for sentence in sentences):
        _set_entities(doc, sentences, places)


def _set_entities(doc: Any, sentences: Sequence[Sentence], places: Sequence[Sequence[int]]) -> None:
    """Adds the names to `doc.ents`, where it has none yet, and each chain to `doc.spans`."""
    from spacy.tokens import Span

    names, chains = list(doc.ents), dict[str, list[Span]]()
    taken = {token.i for span in names for token in span}
    for sentence, own in zip(sentences, places, strict=True):
        for first, last, _, kind, _, entity in sentence.mentions or ():
            span = Span(doc, own[first - 1], own[last - 1] + 1, entity.type or "")
            chains.setdefault(entity.id, []).append(span)
            if kind == NAME and taken.isdisjoint(tokens := range(span.start, span.end)):
                names.append(span)
                taken.update(tokens)
    doc.ents = names
    for number, spans in enumerate(chains.values(), 1):
        doc.spans[f"coref_clusters_{number}"] = spans


def from_spacy(doc: Doc) -> list[Sentence]:
    """A Sentence for each of a Doc's. Tokens of white space are left out."""
    spans = doc.sents if doc.has_annotation("SENT_START") else [doc[:]]
    parsed = doc.has_annotation("DEP")
    return [sentence for span in spans if (sentence := _sentence(span, parsed)).words]


def visible_tokens(span: Doc | Span) -> list[Token]:
    return [token for token in span if not token.is_space and token.pos_ != "SPACE"]


def bare_word(number: int, token: Token) -> Word:
    doc, after = token.doc, token.i + 1
    is_spaced = token.whitespace_ or (after < len(doc) and doc[after].is_space)
    return Word(number, " ".join(token.text.split()), misc=EMPTY if is_spaced else "SpaceAfter=No")


def noun_chunks(tokens: Doc | Span) -> Iterator[tuple[int, int, int]]:
    """The noun chunks, as spaCy's iterator gives them."""
    doc, start = tokens.doc, tokens[0].i if len(tokens) else 0
    inside = range(start, start + len(tokens))
    heads = [t.head.i - start + 1 if t.head.i != t.i and t.head.i in inside else 0 for t in tokens]
    for first, stop in chunk_spans([t.pos_ for t in tokens], [t.dep_ for t in tokens], heads):
        yield start + first, start + stop, doc.vocab.strings.add("NP")


def _sentence(span: Span, parsed: bool) -> Sentence:
    tokens = visible_tokens(span)
    ids, words = {token.i: number for number, token in enumerate(tokens, 1)}, []
    for token in tokens:
        # UD orders features without regard to case, so Number comes before NumType.
        feats = sorted(str(token.morph).split("|"), key=lambda each: each.lower().partition("="))
        columns = (token.lemma_, token.pos_, token.tag_, "|".join(feats))
        word = bare_word(ids[token.i], token)
        word.lemma, word.upos, word.xpos, word.feats = (each or EMPTY for each in columns)
        if parsed:
            word.head = next((ids[above.i] for above in token.ancestors if above.i in ids), 0)
            word.deprel = (token.dep_ or EMPTY) if word.head else "root"
        words.append(word)
    return Sentence(words)


def _pieces(sentence: Sentence) -> Iterator[tuple[str, str, str, int]]:
    """Each spaCy token with the space before and after it, and the number of its words.

    `don't` is cut into its words, but `du` does not spell `de le`, and stays whole.
    """
    for token in sentence.tokens():
        before, after = spaces_around(token)
        typed = typed_form(token)
        words = (
            sentence.words[token.first - 1 : token.last]
            if isinstance(token, MultiwordToken)
            else [token]
        )
        if "".join(word.form for word in words) != typed:
            yield before, typed, after, len(words)
        else:
            for word in words:
                yield before * (word is words[0]), word.form, after * (word is words[-1]), 1


def _depth(word: int, heads: Sequence[int]) -> int:
    depth = 0
    while word := heads[word - 1]:
        depth += 1
    return depth


def _filled(column: str) -> str:
    return "" if column == EMPTY else column
