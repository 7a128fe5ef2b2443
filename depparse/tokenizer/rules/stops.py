"""Reads the stops that need not end a sentence: after abbreviations, and before a speaker."""

from enum import Enum, auto
from functools import cached_property

from depparse.batch.column import Memo
from depparse.language.lists import Language
from depparse.startup import lazy_pattern, light_dataclass
from depparse.tokenizer.rules.matches import GAP, Rule, RuleMatches
from depparse.tokenizer.rules.statistics import SpellingStatistics
from depparse.tokenizer.symbols import matches_at

# A stop after a letter; then space, and the next word behind any opening quote or bracket.
_STOP = lazy_pattern(rf"""\.(?<=[^\W\d_]\.)(?![^\W\d]|\.)(?=({GAP})["“‘'(\[$§]{{0,2}}(\w*)(\.?))""")
_LAST_WORDS = lazy_pattern(rf"(?:([^\W\d_]+){GAP})?(?<![\w.'’&/@])((?:[^\W\d_]+\.)*[^\W\d_]+)$")
_DOTTED = lazy_pattern(r"(?:[^\W\d_]{1,2}\.)+[^\W\d_]")
_NUMBER = lazy_pattern(r"[A-Z]{0,2}\d\w*|[IVXL]{2,}|[ivx]{2,}|[B-HJ-Z]")
_CLOSING_NUMBER = lazy_pattern(rf"\d[\d–-]{{0,8}}\.(?=\s)(?={GAP}(\w+))")
_CLOSING_QUOTES = "\"”’'»"
_QUOTATION_END = lazy_pattern(
    rf"""[{_CLOSING_QUOTES}](?<=[?!.…—].)(?=\s)(?={GAP}((?:[\w'’.-]+{GAP}){{1,6}})(.?))"""
)
_REACH = 32  # characters before a stop that are read


class _Kind(Enum):
    WORD = auto()
    ABBREVIATION = auto()
    LEADING = auto()
    CLOSING = auto()
    LETTER = auto()


@light_dataclass
class StopReader:
    """Decides what a full stop or a closing quote means, by word lists and statistics."""

    language: Language
    statistics: SpellingStatistics

    def find_abbreviations(self, prose: str, matches: RuleMatches) -> None:
        offsets, opens_sentence = matches.offsets, self._opens_sentence
        is_plain, plain = self._is_plain, _Kind.WORD
        for match in _STOP.finditer(prose):
            stop, (gap, following, its_stop) = match.start(), match.groups()
            reach = prose[stop - _REACH if stop > _REACH else 0 : stop]
            if is_plain[reach.rpartition(" ")[2]]:
                kind = plain
            else:
                before, word = _last_words(reach)
                if not word:
                    continue
                kind = self._kind(before, word, following)
            is_initial = len(following) == 1 and bool(its_stop)
            opens = bool(gap) and not is_initial and opens_sentence[following]
            if kind is plain:
                if opens or (matches.text[stop + 1 : stop + 2] != gap[:1] and gap):
                    offsets[Rule.FULL_STOP].append(stop)
                continue
            if kind in (_Kind.CLOSING, _Kind.LETTER):
                opens = bool(gap) and following[:1].isupper()
            if opens and kind is not _Kind.LEADING:
                offsets[Rule.OPENER].append(stop + 1)
                if "." not in word:
                    offsets[Rule.FULL_STOP].append(stop)
            elif following or prose[match.end(1) : match.end(1) + 1].strip():
                offsets[Rule.ABBREVIATION] += range(stop - len(word) + 1, stop + 1)
                offsets[Rule.CONTINUATION].append(stop + 1)
                if following and not gap:
                    offsets[Rule.MARK_EDGE].append(stop + 1)
                # In `Oct. 3. Then`, the number would look like that of a list item.
                if (number := _CLOSING_NUMBER.match(prose, match.end(1))) and number[1].istitle():
                    offsets[Rule.FULL_STOP].append(number.end() - 1)
                    offsets[Rule.OPENER].append(number.end())

    def find_speakers(self, prose: str, matches: RuleMatches) -> None:
        for match in matches_at(_QUOTATION_END, prose, _CLOSING_QUOTES):
            if self._is_speaker(match[1].split(), match[2], prose[match.start() - 1] == "."):
                matches.offsets[Rule.SPEAKER] += match.span()

    def _kind(self, before: str, word: str, following: str) -> _Kind:
        language = self.language
        is_plain = len(word) > 1 and "." not in word and word.casefold() not in self._listed
        if is_plain or word in language.not_abbreviations:
            return _Kind.WORD
        if len(word) == 1 and word.isupper():
            if following.isdigit() and word.lower() in language.abbreviations:
                return _Kind.ABBREVIATION
            is_label = before in language.lettered_nouns or (
                before.lower() in language.lettered_nouns and self.statistics.is_common(following)
            )
            return _Kind.LETTER if is_label and following[:1].isupper() else _Kind.ABBREVIATION
        spellings = {word}
        in_one_case = word.islower() or (word.isupper() and following.isupper())
        if in_one_case and len(word) > 1 and not self.statistics.is_common(word):
            spellings |= {word.lower(), word.capitalize()}
        if word[1:].islower() and word[0].isupper():
            spellings |= {word.lower()} & language.leading_abbreviations
        if not spellings.isdisjoint(language.leading_abbreviations):
            return _Kind.LEADING
        if not spellings.isdisjoint(language.closing_abbreviations):
            return _Kind.CLOSING
        if not spellings.isdisjoint(language.abbreviations) or _DOTTED.fullmatch(word):
            return _Kind.ABBREVIATION
        numbered = language.number_abbreviations
        if (word in numbered or word.lower() in numbered) and _NUMBER.fullmatch(following):
            return _Kind.LEADING
        return _Kind.WORD

    @cached_property
    def _is_plain(self) -> Memo[str, bool]:
        return Memo(
            lambda word: len(word) > 1 and word.isalpha() and word.casefold() not in self._listed
        )

    @cached_property
    def _opens_sentence(self) -> Memo[str, bool]:
        return Memo(self.statistics.opens_sentence)

    @cached_property
    def _listed(self) -> set[str]:
        """Every listed word, so that most words are settled by one look-up."""
        return {word.casefold() for words in self.language.word_lists().values() for word in words}

    def _is_speaker(self, words: list[str], after: str, after_full_stop: bool) -> bool:
        """Whether the words go on the sentence, or are a name and then a verb of speech."""
        if words[0].islower():
            return not after_full_stop
        small_words = 0
        for place, word in enumerate(words):
            bare = word.removesuffix(".")
            if place and bare in self.language.speech_verbs:
                # "He said nothing" is a sentence of its own, but "He said." is none.
                if bare != word:
                    return True
                is_last = place == len(words) - 1 and after in ",;"
                return not after_full_stop and (
                    is_last or not self.statistics.opens_sentence(words[0])
                )
            small_words += word.islower()
            if small_words > 1 or (bare != word and self._kind("", bare, "") is _Kind.WORD):
                break
        return False


def _last_words(text: str) -> tuple[str, str]:
    """The word that ends the text, with any stops inside it, and the one before if it matters."""
    word = text.rpartition(" ")[2]
    if len(word) > 1 and word.isalpha():
        return "", word
    if (match := _LAST_WORDS.search(text, len(text) - len(word))) and len(match[2]) > 1:
        return "", match[2]
    match = _LAST_WORDS.search(text)
    return (match[1] or "", match[2]) if match else ("", "")
