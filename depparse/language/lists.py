"""A language's word lists and lemma lists: what a treebank shows too little of."""

from collections.abc import Iterable
from dataclasses import fields
from pathlib import Path
from typing import NamedTuple

from depparse.errors import InputError
from depparse.features.spelling import plain
from depparse.files.reading import StrPath, read_lines, source_name
from depparse.startup import light_dataclass

_BUNDLED = Path(__file__).parent / "languages"


@light_dataclass
class Language:
    """The word lists of one language.

    docs/splitting.md explains each list. Abbreviations are kept without their last stop.
    """

    abbreviations: frozenset[str] = frozenset()
    leading_abbreviations: frozenset[str] = frozenset()
    closing_abbreviations: frozenset[str] = frozenset()
    number_abbreviations: frozenset[str] = frozenset()
    not_abbreviations: frozenset[str] = frozenset()
    lettered_nouns: frozenset[str] = frozenset()
    speech_verbs: frozenset[str] = frozenset()
    prefixes: frozenset[str] = frozenset()
    clitics: frozenset[str] = frozenset()
    compounds: frozenset[str] = frozenset()
    suffixes: frozenset[str] = frozenset()
    conjunctions: frozenset[str] = frozenset()
    citation_abbreviations: frozenset[str] = frozenset()
    speaker_labels: frozenset[str] = frozenset()
    markup_words: frozenset[str] = frozenset()
    respellings: frozenset[str] = frozenset()
    lemma_lists: tuple[Path, ...] = ()

    def word_lists(self) -> dict[str, list[str]]:
        return {name: sorted(getattr(self, name)) for name in _WORD_LISTS}

    @classmethod
    def of(cls, lists: dict[str, list[str]], lemma_lists: tuple[Path, ...] = ()) -> "Language":
        words = {name: frozenset(w.removesuffix(".") for w in lists[name]) for name in lists}
        return cls(**words, lemma_lists=lemma_lists)


_NAMES = [field.name for field in fields(Language)]
_WORD_LISTS = [name for name in _NAMES if name != "lemma_lists"]


def load_language(name: StrPath | None) -> Language:
    """The lists of a bundled language or of a TOML file. For None they are empty."""
    if name is None:
        return Language()
    bundled = {path.stem: path for path in sorted(_BUNDLED.glob("*.toml"))}
    path = bundled.get(str(name), Path(name))
    if not path.exists():
        raise InputError(f"neither a file nor a bundled language ({', '.join(bundled)})", str(name))
    import tomllib  # which parsing need not wait for

    try:
        table = tomllib.loads("\n".join(read_lines(path)))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"not valid TOML: {error}", str(path)) from None
    lists = {key: _words(key, value, path) for key, value in table.items()}
    return Language.of(lists, tuple(path.parent / file for file in lists.pop("lemma_lists", [])))


def _words(key: str, value: object, path: Path) -> list[str]:
    if key not in _NAMES:
        raise InputError(f"{key!r} is not one of the lists {', '.join(_NAMES)}", str(path))
    if isinstance(value, str):
        return value.split()
    if isinstance(value, list) and all(isinstance(word, str) for word in value):
        return value
    raise InputError(f"{key!r} must be a list of strings, or one string of words", str(path))


class ListedLemma(NamedTuple):
    """A form with its lemma. `tag` is a part of speech, perhaps with a slash and an XPOS."""

    form: str
    tag: str
    lemma: str
    source: str
    line: int


def read_lemma_lists(paths: Iterable[StrPath]) -> list[ListedLemma]:
    """Reads lines such as `VERB sing sang sung`.

    Tabs separate the fields, or spaces on a line with no tab.
    """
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
