"""A sentence as CoNLL-U, CoNLL-X or JSON text."""

import json
from collections import defaultdict
from collections.abc import Callable

from depparse.corpus.rows import word_lines
from depparse.corpus.sentence import MultiwordToken, Sentence
from depparse.corpus.word import Word


def to_conllu(sentence: Sentence) -> str:
    lines = word_lines(sentence.words)
    if sentence.multiwords or sentence.empty_nodes:
        inserted = defaultdict(list)
        for node in sentence.empty_nodes:
            inserted[node.after].append(node.line)
        for token in sentence.multiwords:
            inserted[token.first - 1].append(range_line(token))
        for position in sorted(inserted, reverse=True):
            lines[position:position] = inserted[position]
    return "\n".join([*sentence.comments, *lines, "\n"])


def range_line(token: MultiwordToken) -> str:
    return "\t".join([f"{token.first}-{token.last}", token.form, *token.middle_columns, token.misc])


def to_conllx(sentence: Sentence) -> str:
    return "\n".join([*word_lines(sentence.words, conllx=True), "\n"])


def to_json(sentence: Sentence) -> str:
    """One line of JSON, with null for an empty column."""
    words = [word_record(word) for word in sentence.words]
    multiwords = [
        {"first": token.first, "last": token.last, "form": token.form, "misc": _filled(token.misc)}
        for token in sentence.multiwords
    ]
    record: dict[str, object] = {
        "id": sentence.id,
        "text": sentence.text,
        "logprob": sentence.logprob,
        "comments": sentence.comments,
        "words": words,
        "multiwords": multiwords,
        "document": sentence.document,
    }
    if (mentions := sentence.mentions) is not None:
        record["mentions"] = [m._asdict() | {"entity": m.entity._asdict()} for m in mentions]
    return json_line(record)


def word_record(word: Word) -> dict[str, object]:
    return {
        "id": word.id,
        "form": word.form,
        "lemma": word.lemma if word.form == "_" else _filled(word.lemma),
        "upos": _filled(word.upos),
        "xpos": _filled(word.xpos),
        "feats": _filled(word.feats),
        "head": word.head,
        "deprel": _filled(word.deprel),
        "misc": _filled(word.misc),
        "confidence": word.confidence,
    }


def json_line(record: object) -> str:
    line = json.dumps(record, ensure_ascii=False)
    for separator in "\x85\u2028\u2029":  # some readers of JSON Lines split at these
        line = line.replace(separator, f"\\u{ord(separator):04x}")
    return line + "\n"


FORMATS: dict[str, Callable[[Sentence], str]] = {
    "conllu": to_conllu,
    "conllx": to_conllx,
    "json": to_json,
}


def _filled(column: str) -> str | None:
    return None if column == "_" else column
