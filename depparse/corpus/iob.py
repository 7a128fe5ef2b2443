"""Reads names from IOB files, which have a word and its tag on each line."""

from collections.abc import Iterator
from typing import NamedTuple

from depparse.corpus.sentence import Sentence
from depparse.errors import InputError
from depparse.files.reading import StrPath, read_lines, source_name
from depparse.startup import lazy_pattern

_TAG = lazy_pattern(r"O|([BIESLU])-(\w+)")
_DOCUMENT_START = "-DOCSTART-"


class Name(NamedTuple):
    """A typed name, with the IDs of its first and last word."""

    first: int
    last: int
    type: str


def read_iob(path: StrPath, encoding: str | None = None) -> Iterator[tuple[Sentence, list[Name]]]:
    """Each sentence with its names. IOB1, IOB2 and BIOES are read alike.

    The word is in the first column, or in the second after its number. The tag is in the last
    column that has one on the first line.
    """
    source, layout = source_name(path), None
    rows: list[tuple[str, str]] = []
    start = 0
    for number, line in enumerate([*read_lines(path, encoding), ""], 1):
        cells = (
            [cell.strip() for cell in line.split("\t")] if "\t" in line.strip() else line.split()
        )
        if not cells or cells[0] == _DOCUMENT_START:
            if rows:
                yield _sentence(rows, source, start)
            rows = []
        elif line.startswith("#") and not rows and ("=" in line or not _TAG.fullmatch(cells[-1])):
            continue
        else:
            form, tag = layout = layout or _layout(cells, source, number)
            if len(cells) <= tag or not cells[form]:
                raise InputError(
                    f"expected a word, and its tag in column {tag + 1}", source, number
                )
            if not _TAG.fullmatch(cells[tag]):
                cause = f"{cells[tag]!r} is not an IOB2 tag, such as O, B-PER or I-PER"
                raise InputError(cause, source, number)
            start = start if rows else number
            rows.append((cells[form], cells[tag]))
    if not layout:
        raise InputError("there are no words with IOB2 tags in it", source)


def _layout(cells: list[str], source: str | None, line: int) -> tuple[int, int]:
    """The columns of the word and of its tag."""
    tags = [place for place, cell in enumerate(cells) if place and _TAG.fullmatch(cell)]
    if not tags:
        raise InputError("expected a word and an IOB2 tag, such as O or B-PER", source, line)
    return int(cells[0] == "1" and tags[-1] > 1), tags[-1]


def _sentence(
    rows: list[tuple[str, str]], source: str | None, line: int
) -> tuple[Sentence, list[Name]]:
    sentence = Sentence.from_words(form for form, _ in rows)
    sentence.source, sentence.line = source, line
    names: list[Name] = []
    open_type = None
    for word, (_, tag) in enumerate(rows, 1):
        place, _, type_ = tag.partition("-")
        if place in "IEL" and type_ == open_type:
            names[-1] = names[-1]._replace(last=word)
        elif type_:
            names.append(Name(word, word, type_))
        open_type = type_ if place in "BI" else None
    return sentence, names
