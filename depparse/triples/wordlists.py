"""The few words that the rules need to know, kept as data for each language."""

import tomllib
from dataclasses import dataclass, fields
from functools import cache
from pathlib import Path

from depparse.corpus.word import Word
from depparse.errors import InputError
from depparse.features.spelling import plain
from depparse.files.reading import read_lines

_LANGUAGES = {path.stem: path for path in sorted(Path(__file__).parent.glob("languages/*.toml"))}


class WordList(frozenset[str]):
    def has(self, word: Word) -> bool:
        return word.lemma.lower() in self or plain(word.form).lower() in self


@dataclass(frozen=True)
class WordLists:
    negations: WordList
    negative_pronouns: WordList
    restrictors: WordList
    distant_restrictors: WordList
    contrasts: WordList
    relatives: WordList
    agent_markers: WordList
    modals: WordList
    subject_control: WordList
    intransitives: WordList
    circumstances: WordList


@cache
def load_word_lists(language: str | None) -> WordLists:
    """For a language code or a TOML file's path; None joins all the bundled languages."""
    lists: dict[str, list[str]] = {field.name: [] for field in fields(WordLists)}
    if language and language not in _LANGUAGES and not Path(language).exists():
        raise InputError(f"neither a file nor one of {', '.join(_LANGUAGES)}", language)
    for path in [_LANGUAGES.get(language, Path(language))] if language else _LANGUAGES.values():
        try:
            table = tomllib.loads("\n".join(read_lines(path)))
        except tomllib.TOMLDecodeError as error:
            raise InputError(str(error), str(path)) from None
        for name, words in table.items():
            if name not in lists or not isinstance(words, list):
                raise InputError(f"{name!r} is not one of the lists {', '.join(lists)}", str(path))
            lists[name] += [str(word).lower() for word in words]
    return WordLists(**{name: WordList(words) for name, words in lists.items()})
