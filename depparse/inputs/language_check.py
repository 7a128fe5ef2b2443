"""Notices text in another language than the model's, by how few of its words the model knows."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import cache
from itertools import islice

from depparse.batch.column import Column, Memo, Rows
from depparse.corpus.document import Document
from depparse.corpus.spacing import as_read
from depparse.errors import warn
from depparse.files.bundled import bundled_models
from depparse.language.names import language_name
from depparse.startup import lazy_pattern
from depparse.tokenizer.passages import Passage
from depparse.tokenizer.spans import log_odds_bound

_LEAST_ENTRIES = 5_000  # a smaller dictionary lacks too many words of its own language
_SAMPLE = 200  # tokens of each passage
_SHORT = 4  # letters. Such words are mostly function words, which any topic shares
_OWN_SCRIPT = 500  # letters. A syllabary or the like has more, and tells its language by itself
_FUNCTION_TAGS = frozenset(["ADP", "AUX", "CCONJ", "DET", "PART", "PRON", "SCONJ"])
_OF_ANY_LANGUAGE = frozenset(["PROPN", "X"])
# Roughly the log odds of another language that each kind of word gives.
_FUNCTION_WORD, _KNOWN_SHORT, _KNOWN_LONG = -2.0, -0.3, -1.5
_UNKNOWN_SHORT, _UNKNOWN_LONG, _STRANGE_LETTER = 2.8, 1.1, 1.5
_LEAST_LOG_ODDS = 6.0
_ROUNDING = 1e-6  # by which a sum in another order may differ
_PHONETIC = lazy_pattern("[ˈˌːəʃʒʊɪɑɐɜɲɹʁ]")
_LEAST_LETTERS, _WORD_LETTERS = 12, 10
_LEAST_FAMILIARITY = 0.6  # a model of a small treebank knows little more of its own language


class Vocabulary:
    """A view of a lemmatizer's entries, which start with a form, a tab and a part of speech.

    `contractions` are tokens such as Spanish `al`, which have no entry of their own.
    """

    def __init__(self, entries: Collection[str], contractions: Collection[str] = ()) -> None:
        self._entries, self._contractions = entries, contractions
        sample = [entry.partition("\t") for entry in islice(entries, 0, None, 10)]
        tags = Counter(tag for *_, tag in sample if "\t" not in tag and tag not in _OF_ANY_LANGUAGE)
        content = [
            (f"\t{tag}", False) for tag, _ in tags.most_common() if tag not in _FUNCTION_TAGS
        ]
        function = [(f"\t{tag}", True) for tag in sorted(_FUNCTION_TAGS)]
        self._endings = content + function, function + content  # the likelier first, long and short
        letters = Counter("".join(each[0] for each in sample).lower())
        self._has_own_script = len(letters) > _OWN_SCRIPT
        self._letters = {letter for letter, count in letters.items() if count > 2}
        if self._has_own_script:
            self._letters = {letter for letter in letters if not letter.isascii()}
        self._alphabet = "".join(self._letters)
        self._odds = Memo(self._log_odds)

    def may_look_foreign(self, text: str, starts: Rows, ends: Rows) -> bool:
        """A quick test of the tokens at these spans, which is true wherever `looks_foreign` is."""
        if self._has_own_script:
            return True
        for_long = _SHORT, _UNKNOWN_LONG, _STRANGE_LETTER
        bound = log_odds_bound(text, starts, ends, self._odds, self._alphabet, *for_long)
        return bound > _LEAST_LOG_ODDS - _ROUNDING

    def looks_foreign(self, tokens: Iterable[str]) -> bool:
        """Whether most words are unknown, and many short ones, which inflection spares."""
        distinct = dict.fromkeys(tokens)
        if (
            not self._has_own_script
            and sum(map(self._odds.__getitem__, distinct)) < _LEAST_LOG_ODDS
        ):
            return False
        words = list(filter(_is_telling, distinct))
        if self._has_own_script:
            letters = "".join(words)
            known = sum(letter in self._letters for letter in letters)
            return len(letters) > _LEAST_LETTERS and known < 0.25 * len(letters)
        odds = {word: self._odds[word] for word in words}
        short = [word for word in words if len(word) <= _SHORT]
        return sum(odds[word] > 0 for word in words) > 0.55 * len(words) and sum(
            odds[word] > 0 for word in short
        ) >= 0.4 * len(short)

    def familiarity(self, tokens: Iterable[str]) -> float:
        """The share of the words that it knows, or in a script of its own that of the letters."""
        words = list(filter(_is_telling, tokens))
        if self._has_own_script:
            known = [letter in self._letters for letter in "".join(words)]
        else:
            known = [self._odds[word] < 0 for word in words]
        return sum(known) / max(len(known), 1)

    def _log_odds(self, word: str) -> float:
        if not _is_telling(word):  # though a function word with a capital is no name
            is_opener = word.istitle() and word.isalpha() and _is_telling(word.lower())
            return (
                _FUNCTION_WORD if is_opener and self._odds[word.lower()] == _FUNCTION_WORD else 0.0
            )
        if word in self._contractions:
            return _FUNCTION_WORD
        is_short = len(word) <= _SHORT
        for ending, is_function_word in self._endings[is_short]:
            if word + ending in self._entries:
                return (
                    _FUNCTION_WORD
                    if is_function_word
                    else _KNOWN_SHORT
                    if is_short
                    else _KNOWN_LONG
                )
        # In a script without spaces, one token may be many words.
        strange = -(-sum(letter not in self._letters for letter in word) // _WORD_LETTERS)
        return (_UNKNOWN_SHORT if is_short else _UNKNOWN_LONG) + _STRANGE_LETTER * strange


def known_words(entries: Collection[str], contractions: Collection[str] = ()) -> Vocabulary | None:
    """The words of a lemmatizer's dictionary, if they are enough to tell its language by."""
    return Vocabulary(entries, contractions) if len(entries) >= _LEAST_ENTRIES else None


@dataclass
class LanguageCheck:
    """Warns once about text in another language. `vocabulary` is called only for text."""

    vocabulary: Callable[[], Vocabulary | None]
    warned: bool = False

    def passage(self, passage: Passage) -> Passage:
        text, tokens = passage.clean or (passage.text, passage.tokens)
        spans = text, tokens.starts[:_SAMPLE], tokens.ends[:_SAMPLE]
        if (known := self._known()) and known.may_look_foreign(*spans):
            self._check(Column.of_spans(*spans).tolist(), passage.source)
        return passage

    def documents(self, documents: list[Document]) -> list[Document]:
        forms = (word.form for each in documents for own in each.sentences for word in as_read(own))
        self._check(islice(forms, _SAMPLE), None)
        return documents

    def _known(self) -> Vocabulary | None:
        return None if self.warned else self.vocabulary()

    def _check(self, tokens: Iterable[str], source: str | None) -> None:
        known, tokens = self._known(), list(tokens)
        if known and known.looks_foreign(tokens):
            self.warned, advice = True, "use a model that was trained on the text's language"
            if fitting := _fitting_model(tokens):
                advice = "it looks like {}, so try the model {}".format(*fitting)
            cause = (
                "the text does not look like the model's language, so its parses may be nonsense"
            )
            warn(f"{cause}; {advice}", source)


def _fitting_model(tokens: list[str]) -> tuple[str, str] | None:
    """The language and the name of the bundled model that knows most of the words, if one does."""
    shares = {key: own.familiarity(tokens) for key, own in _bundled_vocabularies().items()}
    second, best = sorted([0.0, 0.0, *shares.values()])[-2:]
    is_clear = best >= _LEAST_FAMILIARITY and best > second
    return max(shares, key=shares.__getitem__) if is_clear else None


@cache
def _bundled_vocabularies() -> dict[tuple[str, str], Vocabulary]:
    """The vocabulary of each language's first model, by the names of both."""
    found: dict[tuple[str, str], Vocabulary] = {}
    for name, state in bundled_models():
        language = language_name(state["info"]["language"])
        if all(language != other for other, _ in found):
            found[language, name] = Vocabulary(state["lemmatizer"]["dictionary"])
    return found


def _is_telling(token: str) -> bool:
    """Whether a token says anything of its language. Names, codes, letters and IPA do not."""
    is_code = token.isascii() and (len(token) == 1 or not token.isalpha())
    is_word = token[0].isalpha() and token == token.lower() and not is_code
    return is_word and (token.isascii() or not _PHONETIC.search(token))
