"""Learns abbreviations and spelling statistics from text, and tries each rule on the treebank."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from depparse.corpus.sentence import Sentence
from depparse.language.lists import Language
from depparse.language.text_counts import TextCounts
from depparse.tokenizer.cleaning.characters import styled_characters
from depparse.tokenizer.rules.matches import YES, Rule
from depparse.tokenizer.rules.rules import Rules
from depparse.tokenizer.rules.statistics import SpellingStatistics
from depparse.tokenizer.splitter import Tokens

_MIN_COUNT = 3
_MAX_LENGTH = 7  # of a learned abbreviation
_MIN_CASES = 10  # with fewer, the treebank says nothing against a rule
_CLITIC_LENGTH, _MAX_CLITICS = 5, 200
_MIN_AGREEMENT = 0.6


def train_rules(
    text: str, tokens: Tokens, closes: NDArray[np.bool_], language: Language, counts: TextCounts
) -> Rules:
    """The rules for a treebank, which is given as its `text`, `tokens` and `closes`."""
    counts = counts.including(text)
    statistics = SpellingStatistics.from_counts(counts)
    learned = learn_abbreviations(counts, statistics) | _marked_abbreviations(
        tokens.forms(text).tolist(), counts
    )
    learned -= {w for w in learned if w.lower() in language.number_abbreviations}
    learned -= language.number_abbreviations | language.citation_abbreviations
    compounds = language.compounds | _compounds(counts, statistics)
    language = replace(
        language, abbreviations=language.abbreviations | learned, compounds=compounds
    )
    rules = Rules(language, statistics)
    native = {each for each in styled_characters(text) if text.count(each) >= _MIN_COUNT}
    shares = agreements(rules, text, tokens, closes)
    contradicted = {
        rule for rule, (share, cases) in shares.items()
        if cases >= _MIN_CASES and share < _MIN_AGREEMENT
    }  # fmt: skip
    return replace(rules, in_force=rules.in_force - contradicted, native=frozenset(native))


def agreements(
    rules: Rules, text: str, tokens: Tokens, closes: NDArray[np.bool_]
) -> dict[Rule, tuple[float, int]]:
    """For each rule, the share of its cases in which the treebank agrees, and their number."""
    ends = {"token": tokens.ends, "sentence": tokens.ends[closes]}
    shares = {}
    for rule, offsets in rules.read(text).offsets.items():
        if rule.unit == "token":  # beside a space there is nothing to decide
            offsets = [at for at in offsets if len(text[at - 1 : at + 1].strip()) == 2]
        if offsets:
            agrees = np.isin(offsets, ends[rule.unit]) == (rule.decision == YES)
            shares[rule] = float(agrees.mean()), len(offsets)
    return shares


def learn_abbreviations(counts: TextCounts, statistics: SpellingStatistics) -> set[str]:
    """Words that seldom lack a stop, after which the sentence mostly goes on."""
    stopped, continued, named = (Counter[str]() for _ in range(3))
    for (word, following), count in counts.stopped.items():
        stopped[word] += count
        first = following.strip()[:1]
        if first.isupper():
            named[word] += count * (not statistics.opens_sentence(following.strip()))
        elif first and not (first.isalpha() and not first.islower()):  # a script may have no case
            continued[word] += count
    return {
        word
        for word, count in stopped.items()
        if _may_be_abbreviation(word, count, counts)
        and (
            continued[word] >= max(2, count / 3)
            or (word.istitle() and continued[word] + named[word] >= max(5, 0.9 * count))
        )
    }


def with_clitics(language: Language, sentences: Sequence[Sentence]) -> Language:
    """Adds the words that may be cut off with the hyphen before them, as in French `dit-il`.

    They are those that the treebank so cuts, and the short ones with the same part of speech.
    """
    words = [word for sentence in sentences for word in sentence]
    cut = [word for word in words if word.form[0] == "-" and word.form.replace("-", "").isalpha()]
    if len(cut) < _MIN_CASES:
        return language
    usual = Counter(word.pos for word in cut).most_common(1)[0][0]
    alike = {word.form for word in words if word.pos == usual and len(word.form) <= _CLITIC_LENGTH}
    is_closed_class = len(alike) <= _MAX_CLITICS
    forms = [*(word.form[1:] for word in cut), *(alike if is_closed_class else ())]
    clitics = language.clitics | {form.lower() for form in forms if form[0].isalpha()}
    tokens = {token.form.lower() for sentence in sentences for token in sentence.tokens()}
    whole = {form for form in tokens if "-" in form[1:] and form.rpartition("-")[2] in clitics}
    return replace(language, clitics=clitics, compounds=language.compounds | whole)


def _compounds(counts: TextCounts, statistics: SpellingStatistics) -> set[str]:
    """The words that are also written solid, but more often with a hyphen, as `full-time` is."""
    return {
        word
        for word, count in counts.hyphenated.items()
        if statistics.is_known(solid := word.replace("-", ""))
        and count
        > counts.words[solid] + counts.words[solid.capitalize()] + counts.words[solid.upper()]
    }


def _marked_abbreviations(forms: Iterable[str], counts: TextCounts) -> set[str]:
    """The words that the treebank keeps with their stop."""
    kept = Counter(form[:-1] for form in forms if form.endswith(".") and form[:-1].isalpha())
    return {word for word, n in kept.items() if len(word) > 1 and 2 * n > counts.words[word] > 1}


def _may_be_abbreviation(word: str, stopped: int, counts: TextCounts) -> bool:
    is_short = 1 < len(word) <= _MAX_LENGTH and not word.isupper()
    return is_short and stopped >= max(_MIN_COUNT, 0.7 * counts.words[word])
