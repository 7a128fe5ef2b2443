"""Reads lists of lemmas, whose lines are such as `VERB sing sang sung`."""

from collections.abc import Iterable
from typing import NamedTuple

from depparse.errors import InputError
from depparse.features.spelling import plain
from depparse.files.reading import StrPath, read_lines, source_name


class ListedLemma(NamedTuple):
    """`tag` is a part of speech, or one and an XPOS with a slash between."""

    form: str
    tag: str
    lemma: str
    source: str
    line: int


def read_lemma_lists(paths: Iterable[StrPath]) -> list[ListedLemma]:
    """Fields are apart by tabs, or on a line with no tab by spaces."""
    listed = []
    for path in paths:
        source = source_name(path)
        for number, line in enumerate(read_lines(path), 1):
            fields = [field.strip() for field in line.split("\t" if "\t" in line.strip() else None)]
            if not (fields := list(filter(None, fields))) or fields[0].startswith("#"):
                continue
            if len(fields) < 3:
                cause = "expected a tag, a lemma and its forms, such as `VERB sing sang sung`"
                raise InputError(cause, source, number)
            tag, lemma, *forms = map(plain, fields)
            listed += [ListedLemma(form, tag, lemma, source, number) for form in forms]
    return listed
