"""Conversion to and from the `conllu` package's TokenList."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeAlias

from depparse.corpus.formatting import to_conllu
from depparse.corpus.reader import parse_lines
from depparse.corpus.sentence import Sentence
from depparse.corpus.trees import tree_heads
from depparse.corpus.word import COLUMNS
from depparse.errors import InputError

if TYPE_CHECKING:
    from conllu import TokenList

SentenceLike: TypeAlias = "Sentence | TokenList"


def is_sentence(value: object) -> bool:
    """Whether it is a Sentence or a TokenList. Duck typing spares the import of `conllu`."""
    return isinstance(value, Sentence) or (isinstance(value, list) and hasattr(value, "to_tree"))


def as_sentence(sentence: SentenceLike) -> Sentence:
    return sentence if isinstance(sentence, Sentence) else from_tokenlist(sentence)


def checked_trees(sentences: Iterable[SentenceLike]) -> list[Sentence]:
    """The sentences that have words, checked now so that a fault shows before training."""
    return [sentence for sentence in map(as_sentence, sentences) if tree_heads(sentence)]


def like(original: SentenceLike, result: Sentence) -> Any:
    """`result` in the type of `original`, so that a caller gets back the type that it gave."""
    return result if isinstance(original, Sentence) else to_tokenlist(result)


def to_tokenlist(sentence: Sentence) -> TokenList:
    from conllu import Metadata, Token, TokenList
    from conllu.parser import DEFAULT_FIELD_PARSERS, parse_comment_line

    # Not conllu.parse, which also splits a line at two spaces and drops bare comments.
    tokens = []
    for line in to_conllu(sentence).split("\n")[len(sentence.comments) : -2]:
        columns = line.split("\t")
        token = Token(zip(COLUMNS, columns, strict=True))
        for index, name in enumerate(COLUMNS):
            if name in DEFAULT_FIELD_PARSERS:
                token[name] = DEFAULT_FIELD_PARSERS[name](columns, index)
        tokens.append(token)
    metadata = Metadata()
    for comment in sentence.comments:
        metadata.update(parse_comment_line(comment) or [(comment[1:].strip(), None)])
    return TokenList(tokens, metadata)


def from_tokenlist(tokens: TokenList) -> Sentence:
    from conllu import TokenList
    from conllu.serializer import serialize_field

    if not isinstance(tokens, TokenList):
        raise TypeError(f"expected a Sentence or a conllu.TokenList, not {type(tokens).__name__}")
    if not tokens:
        raise InputError("the TokenList has no words")
    lines = [
        f"# {key} = {value}" if value else f"# {key}"
        for key, value in tokens.metadata.items()
        if key != "global.columns"  # the lines below have CoNLL-U's own ten
    ]
    lines += ["\t".join(serialize_field(token.get(name)) for name in COLUMNS) for token in tokens]
    (sentence,) = parse_lines(lines, check_trees=False)
    sentence.line = None
    return sentence
