"""The few words that the rules need to know, kept as data for each language."""

import tomllib
from collections.abc import Sequence
from dataclasses import fields
from functools import cache
from pathlib import Path

from depparse.corpus.word import Word
from depparse.errors import InputError
from depparse.features.spelling import plain
from depparse.files.reading import read_lines
from depparse.startup import light_dataclass

_LANGUAGES = {path.stem: path for path in sorted(Path(__file__).parent.glob("languages/*.toml"))}


class WordList(frozenset[str]):
    """A set of lower-case words, matched by lemma or by form."""

    def has(self, word: Word) -> bool:
        return word.lemma.lower() in self or plain(word.form).lower() in self

    def has_pair(self, first: Word, second: str) -> bool:
        """Whether it lists a pair such as `rely on`. A star stands for any word."""
        starts = first.lemma.lower(), first.form.lower(), "*"
        return any(f"{start} {end}" in self for start in starts for end in (second.lower(), "*"))


@light_dataclass
class WordLists:
    """The word lists that the rules consult. docs/triples.md explains each."""

    negations: WordList
    negative_pronouns: WordList
    restrictors: WordList
    distant_restrictors: WordList
    contrasts: WordList
    alternatives: WordList
    fillers: WordList
    examples: WordList
    relatives: WordList
    agent_markers: WordList
    modals: WordList
    subject_control: WordList
    oblique_control: WordList
    refusals: WordList
    light_verbs: WordList
    intransitives: WordList
    transitives: WordList
    bound_prepositions: WordList
    settings: WordList
    ranges: WordList
    pro_forms: WordList
    joint_words: WordList
    set_pairs: WordList
    circumstances: WordList
    vague_nouns: WordList
    quantifiers: WordList
    definites: WordList
    honorifics: WordList
    connectives: WordList
    hedges: WordList
    directions: WordList
    false_participles: WordList
    conditions: WordList
    concessions: WordList
    times: WordList
    semblances: WordList
    denials: WordList
    questions: WordList
    reporting: WordList
    hearsay: WordList
    possibilities: WordList
    certainties: WordList
    supplied_copula: WordList
    common_words: WordList


@cache
def load_word_lists(language: str | None) -> WordLists:
    """The lists of a language or a TOML file. None joins all the bundled languages."""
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


def supplied_copula(words: Sequence[Word], language: str | None) -> str | None:
    """The verb for an apposition: that of the language whose common words the sentence has."""
    choices = map(load_word_lists, [language] if language else _LANGUAGES)
    best = max(choices, key=lambda lists: sum(map(lists.common_words.has, words)))
    return min(best.supplied_copula, default=None)
