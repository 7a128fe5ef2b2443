"""UDPipe's input and output formats, and the `name=option;option` that asks for one."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import groupby

from depparse.corpus.comments import opens, supply_comments
from depparse.corpus.reader import parse_lines
from depparse.corpus.sentence import Sentence
from depparse.corpus.spacing import original_text
from depparse.errors import InputError
from depparse.files.reading import split_lines

_INPUTS = {"conllu": ["v2"], "horizontal": [], "vertical": []}
_OUTPUTS = {
    "conllu": ["v2"],
    "horizontal": ["paragraphs"],
    "plaintext": ["normalized_spaces"],
    "vertical": ["paragraphs"],
}
_HORIZONTAL_WORD = re.compile(r"[^ \t]+")
_NO_BREAK_SPACE = "\u00a0"  # stands for a space inside a word


def options_of(text: str, what: str, supported: Collection[str]) -> set[str]:
    options = {option.partition("=")[0] for option in text.split(";") if option}
    if unknown := options.difference(supported):
        known = f"it takes {', '.join(supported)}" if supported else "it takes none"
        raise InputError(f"{what} does not support the option {min(unknown)!r:.40}; {known}")
    return options


def read_sentences(data: str, wanted: str) -> list[Sentence]:
    name, _ = _format(wanted, "input", _INPUTS)
    lines = split_lines([data], "data")
    if name == "conllu":
        try:
            sentences = list(parse_lines(lines, "data", check_trees=False))
        except InputError as error:
            raise InputError(f"{error}. For plain text, add the parameter tokenizer") from None
    else:
        lists = _horizontal(lines) if name == "horizontal" else _vertical(lines)
        sentences = list(map(Sentence.from_words, lists))
    for number, sentence in enumerate(sentences, 1):
        supply_comments(sentence, number)
    return sentences


def writer(wanted: str) -> Callable[[list[Sentence]], str]:
    name, options = _format(wanted, "output", _OUTPUTS)
    if name == "conllu":
        return lambda sentences: "".join(map(Sentence.to_conllu, sentences))
    if name == "plaintext" and not options:
        return original_text
    render = {"horizontal": _as_line, "vertical": _as_column, "plaintext": _as_text}[name]
    return lambda sentences: "".join(
        "\n"
        * bool(
            number
            and options
            and (opens(each.comments, "newpar") or opens(each.comments, "newdoc"))
        )
        + render(each)
        for number, each in enumerate(sentences)
    )


def _format(wanted: str, what: str, formats: dict[str, list[str]]) -> tuple[str, set[str]]:
    name, _, options = (wanted or "conllu").partition("=")
    if name not in formats:
        cause = f"the {what} format {name!r:.40} is not supported; choose from {', '.join(formats)}"
        raise InputError(cause + ", or give the parameter tokenizer" * (what == "input"))
    return name, options_of(options, f"the {what} format {name}", formats[name])


def _horizontal(lines: Iterable[str]) -> Iterator[list[str]]:
    for line in lines:
        words = (
            word.replace(_NO_BREAK_SPACE, " ").strip() for word in _HORIZONTAL_WORD.findall(line)
        )
        if filled := list(filter(None, words)):
            yield filled


def _vertical(lines: Iterable[str]) -> Iterator[list[str]]:
    words = (line.partition("\t")[0].strip() for line in lines)
    return (list(run) for filled, run in groupby(words, bool) if filled)


def _as_line(sentence: Sentence) -> str:
    return " ".join(word.form.replace(" ", _NO_BREAK_SPACE) for word in sentence) + "\n"


def _as_column(sentence: Sentence) -> str:
    return "".join(f"{word.form}\n" for word in sentence) + "\n"


def _as_text(sentence: Sentence) -> str:
    return sentence.joined_tokens() + "\n"
