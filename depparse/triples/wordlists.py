"""The few words that the rules need to know, kept as data for each language."""

import tomllib
from collections.abc import Sequence
from dataclasses import fields
from functools import cache, cached_property
from pathlib import Path

from depparse.corpus.word import Word
from depparse.errors import InputError
from depparse.files.reading import read_lines
from depparse.startup import light_dataclass
from depparse.triples.nodes import WordList, most_voted

_LANGUAGES = {path.stem: path for path in sorted(Path(__file__).parent.glob("languages/*.toml"))}
_LONGEST_ONSET = 8
_TELLING = ("common_words", "negations", "conditions")  # the lists that show a language
_OPEN_CLASSES = frozenset(["ADJ", "NOUN", "NUM", "PROPN", "PUNCT", "SYM", "VERB", "X"])


@light_dataclass
class WordLists:
    """The word lists that the rules consult. docs/triples.md explains each."""

    negations: WordList
    negative_pronouns: WordList
    negative_stems: WordList
    negative_heads: WordList
    prohibitions: WordList
    topic_markers: WordList
    restrictors: WordList
    distant_restrictors: WordList
    contrasts: WordList
    alternatives: WordList
    fillers: WordList
    examples: WordList
    relatives: WordList
    agent_markers: WordList
    clitics: WordList
    object_markers: WordList
    verbs_with_marked_objects: WordList
    passive_auxiliaries: WordList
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
    question_particles: WordList
    reporting: WordList
    hearsay: WordList
    possibilities: WordList
    certainties: WordList
    distributives: WordList
    exceptives: WordList
    universals: WordList
    shared_modifiers: WordList
    naming: WordList
    grounds: WordList
    name_links: WordList
    precedence: WordList
    endings: WordList
    completions: WordList
    vowel_articles: WordList
    vowel_onsets: WordList
    consonant_onsets: WordList
    spellings: WordList
    supplied_copula: WordList
    possessive_ending: WordList
    common_words: WordList

    @cached_property
    def verbs_with_grounds(self) -> frozenset[str]:
        return frozenset(pair.split(" ")[0] for pair in self.grounds)

    @cached_property
    def verbs_to_repair(self) -> frozenset[str]:
        return self.verbs_with_grounds | self.passive_auxiliaries

    def spelled_out(self, word: str) -> str:
        """The word that a sign or an abbreviation stands for, such as `and` for `&`."""
        return self._spellings.get(word, word)

    @cached_property
    def _spellings(self) -> dict[str, str]:
        return {short: full for short, _, full in (pair.partition(" ") for pair in self.spellings)}

    def binds(self, verb: Word, preposition: str) -> bool:
        """Whether the verb needs a phrase with this preposition."""
        lists = self.bound_prepositions, self.grounds
        return any(each.has_pair(verb, preposition) for each in lists)

    def article_before(self, article: str, form: str) -> str:
        """The form that an article takes before a word: `a writer`, but `an actor`."""
        for pair in map(str.split, self.vowel_articles):
            if article.lower() in pair:
                onset = f"{form[0]}.".lower() if form.isupper() else form.lower()
                starts = (onset[:stop] for stop in range(min(len(onset), _LONGEST_ONSET), 0, -1))
                known = (s for s in starts if s in self.vowel_onsets or s in self.consonant_onsets)
                chosen = pair[-1] if next(known, "") in self.vowel_onsets else pair[0]
                return chosen if article.islower() else chosen.capitalize()
        return article


_NAMES = [field.name for field in fields(WordLists)]


def word_lists_for(words: Sequence[Word], language: str | None) -> WordLists:
    """The lists of the named language, or else of those that have most of the sentence's words."""
    return _joined((language,) if language else _likeliest(words))


def likeliest_lists(words: Sequence[Word], language: str | None) -> WordLists:
    """The lists of one language alone, for a word to write. In a tie, the fullest lists win."""
    return _joined((language or max(_likeliest(words), key=lambda name: len(_read(name))),))


def _likeliest(words: Sequence[Word]) -> tuple[str, ...]:
    return _languages_in(most_voted(words, _languages_of_common_words(), _OPEN_CLASSES))


@cache
def _languages_in(bits: int) -> tuple[str, ...]:
    return tuple(name for number, name in enumerate(_LANGUAGES) if bits >> number & 1)


@cache
def _languages_of_common_words() -> dict[str, int]:
    """For each word, a bit for each language that has it."""
    languages: dict[str, int] = {}
    for number, name in enumerate(_LANGUAGES):
        for word in (word for each in _TELLING for word in _read(name).get(each, ())):
            for typed in {word, word.replace("'", "’")}:
                languages[typed] = languages.get(typed, 0) | 1 << number
    return languages


@cache
def _joined(languages: tuple[str, ...]) -> WordLists:
    tables = list(map(_read, languages))
    return WordLists(
        **{name: WordList(w for table in tables for w in table.get(name, ())) for name in _NAMES}
    )


@cache
def _read(language: str) -> dict[str, list[str]]:
    """The lists of a bundled language or a TOML file."""
    if not (path := _LANGUAGES.get(language, Path(language))).exists():
        raise InputError(f"neither a file nor one of {', '.join(_LANGUAGES)}", language)
    try:
        table = tomllib.loads("\n".join(read_lines(path)))
    except tomllib.TOMLDecodeError as error:
        raise InputError(str(error), str(path)) from None
    for name, words in table.items():
        if name not in _NAMES or not isinstance(words, list):
            raise InputError(f"{name!r} is not one of the lists {', '.join(_NAMES)}", str(path))
    return {name: [str(word).lower() for word in words] for name, words in table.items()}
