"""UDPipe's input and output formats, and the `name=option;option` that asks for one."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import partial
from itertools import count, groupby

from depparse.corpus.comments import opens, supply_comments
from depparse.corpus.reader import parse_lines
from depparse.corpus.sentence import Sentence
from depparse.corpus.spacing import original_text
from depparse.errors import InputError, warn
from depparse.files.reading import split_lines
from depparse.tokenizer.passages import MAX_SENTENCE_LENGTH, OVER_THE_LIMITS
from depparse.tokenizer.splitter import MAX_TOKEN_LENGTH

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


def read_sentences(data: str, wanted: str) -> Iterator[Sentence]:
    name, _ = _format(wanted, "input", _INPUTS)
    lines = split_lines([data], "data")
    if name == "conllu":
        try:
            sentences: Iterable[Sentence] = list(parse_lines(lines, "data", check_trees=False))
        except InputError as error:
            raise InputError(f"{error}. For plain text, add the parameter tokenizer") from None
    else:
        sentences = _sentences(_horizontal(lines) if name == "horizontal" else _vertical(lines))
    for number, sentence in enumerate(sentences, 1):
        supply_comments(sentence, number)
        yield sentence


def _sentences(lists: Iterable[list[str]]) -> Iterator[Sentence]:
    """Lists of words as sentences, within the limits of raw text. An empty one ends a paragraph."""
    openings, is_warned, numbers = ["# newdoc", "# newpar"], False, count(1)
    for given in lists:
        words = [
            word[n : n + MAX_TOKEN_LENGTH]
            for word in given
            for n in range(0, len(word), MAX_TOKEN_LENGTH)
        ]
        if not is_warned and (is_warned := len(words) > min(len(given), MAX_SENTENCE_LENGTH)):
            warn(OVER_THE_LIMITS, "data")
        for first in range(0, len(words), MAX_SENTENCE_LENGTH):
            sentence = Sentence.from_words(words[first : first + MAX_SENTENCE_LENGTH])
            supply_comments(sentence, next(numbers))
            sentence.comments[:0], openings = openings, []
            yield sentence
        openings = openings or ["# newpar"] * (not words)


def writer(wanted: str) -> Callable[[Iterable[Sentence]], Iterator[str]]:
    name, options = _format(wanted, "output", _OUTPUTS)
    if name == "conllu":
        return partial(map, Sentence.to_conllu)
    if name == "plaintext" and not options:
        return lambda sentences: (original_text([each]) for each in sentences)
    render = {"horizontal": _as_line, "vertical": _as_column, "plaintext": _as_text}[name]

    def write(sentences: Iterable[Sentence]) -> Iterator[str]:
        for number, each in enumerate(sentences):
            opens_paragraph = opens(each.comments, "newpar") or opens(each.comments, "newdoc")
            yield "\n" * bool(number and options and opens_paragraph) + render(each)

    return write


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
        yield list(filter(None, words))


def _vertical(lines: Iterable[str]) -> Iterator[list[str]]:
    words = (line.partition("\t")[0].strip() for line in lines)
    for filled, run in groupby(words, bool):
        if len(found := list(run)) > (not filled):  # one blank line only ends a sentence
            yield found if filled else []


def _as_line(sentence: Sentence) -> str:
    return " ".join(word.form.replace(" ", _NO_BREAK_SPACE) for word in sentence) + "\n"


def _as_column(sentence: Sentence) -> str:
    return "".join(f"{word.form}\n" for word in sentence) + "\n"


def _as_text(sentence: Sentence) -> str:
    return sentence.joined_tokens() + "\n"
