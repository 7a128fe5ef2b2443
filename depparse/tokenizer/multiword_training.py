"""Learns which tokens are several words: for those that a treebank has, and for new ones."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

import numpy as np

from depparse.corpus.sentence import MultiwordToken, Sentence
from depparse.features.attributes import spellings
from depparse.features.spelling import SPELLING, hash_text, plain
from depparse.features.window import Window, segment_numbers
from depparse.learning.classifier import WindowClassifier
from depparse.learning.estimators import make_estimator
from depparse.learning.fitting import Problem, fit_linear
from depparse.tokenizer.affixes import (
    GUESS_COLUMNS,
    MIN_STEM,
    AffixGuesser,
    AffixRule,
    evidence,
    fitting_rules,
    guess_columns,
)
from depparse.tokenizer.multiwords import Expansion, choices_among

_MAX_EXPANSIONS = _MAX_RULES = 1_000
_RARE = 3  # a token that is seen no more often than this is like a new one
_MIN_RARE = 10  # multiword tokens, below which they are a closed class
EXPANSION = Window(
    """
    lower, suffix1, suffix2, suffix3, suffix4, shape, shape + suffix2, lower + lower@-1,
    lower + lower@1, lower + suffix2@-1, lower + suffix2@1, lower + suffix3@-1, lower + shape@-1,
    lower + shape@1, lower + lower@-2, lower + suffix1@-1
    """,
    SPELLING,
)
_GUESS = Window(
    """
    rule, pos, last, last2, last3, shape, size, rule + pos, rule + last, rule + last2, rule + first,
    rule + first2, outer, outer + pos, outer + last2, outer + last3, pos + last, pos + last2,
    pos + size, shape + pos, outer + shape, size + last2
    """,
    GUESS_COLUMNS,
)


def expansion_problem(sentences: Sequence[Sentence], seed: int) -> tuple[list[Expansion], Problem]:
    pairs = list(_tokens_with_words(sentences))
    forms = [form for form, _ in pairs]
    gold = [Expansion.between(form, words) if len(words) > 1 else None for form, words in pairs]
    counts = Counter(rule for rule in gold if rule)
    expansions = [rule for rule, _ in counts.most_common(_MAX_EXPANSIONS)]
    classes = {rule: number for number, rule in enumerate(expansions, 1)}
    choices = choices_among(expansions)
    is_open = np.array([bool(choices[form]) for form in forms], bool)
    segments = segment_numbers([sentence.tokens() for sentence in sentences])
    keys = EXPANSION.keys(spellings(forms), segments, is_open)
    targets = np.array([classes.get(rule, 0) if rule else 0 for rule in gold])[is_open]
    svm = make_estimator("svm", seed, svm_c=0.3)
    return expansions, Problem(keys, targets, len(expansions) + 1, svm, min_count=1, prune=0.01)


def train_guesser(
    sentences: Sequence[Sentence], expansions: Sequence[Expansion], seed: int
) -> AffixGuesser | None:
    """A guesser, if new multiword tokens keep coming and no apostrophe shows where to cut them.

    It learns from the rare tokens, each as if the treebank lacked it.
    """
    pairs = [
        (plain(form), [plain(w).lower() for w in words])
        for form, words in _tokens_with_words(sentences)
    ]
    counts = Counter(form.lower() for form, _ in pairs)
    rare = {form: words for form, words in pairs if counts[form.lower()] <= _RARE}
    cut = [form for form, words in rare.items() if len(words) > 1]
    if sum("'" not in form for form in cut) < max(_MIN_RARE, len(cut) / 2):
        return None
    gold = {form.lower(): _rule(form.lower(), words) for form, words in pairs if len(words) > 1}
    tally = Counter(filter(None, gold.values()))
    rules = [rule for rule, _ in tally.most_common(_MAX_RULES)]
    uses: dict[str, Counter[str]] = defaultdict(Counter)
    for word in (word for sentence in sentences for word in sentence):
        uses[plain(word.form).lower()][word.pos] += 1
    numbers: dict[str, int] = {}
    pos = {w: numbers.setdefault(n.most_common(1)[0][0], len(numbers) + 1) for w, n in uses.items()}
    rows, targets, fitting = [], [], fitting_rules(rules)
    for form, words in rare.items():
        for rule in fitting(lower := form.lower()):
            own = counts[lower] * ((host := rule.host(lower)) in words)
            is_known = host in uses and uses[host].total() > own
            rows.append(evidence(form, rule, pos[host] if is_known else 0))
            targets.append(rule.apply(lower) == words)
    if not any(targets):
        return None
    keys = _GUESS.keys(guess_columns(rows), np.arange(len(rows), dtype=np.int32))
    svm = make_estimator("svm", seed, svm_c=0.1).set_params(class_weight={1: 2})
    problem = Problem(keys, np.array(targets, int), width=2, estimator=svm, min_count=1, prune=0.01)
    classifier = WindowClassifier(
        _GUESS, fit_linear([problem], 1, "Tokenizer: new multiword tokens")[0]
    )
    listed = set(expansions)
    unlisted = {
        f.lower() for f, words in pairs if words[1:] and Expansion.between(f, words) not in listed
    }
    tokens = np.unique(np.array([hash_text(each) for each in counts.keys() - unlisted], np.uint32))
    by_hash = np.array(sorted({hash_text(w): n for w, n in pos.items()}.items()), np.uint32)
    return AffixGuesser(rules, classifier, tokens, *by_hash.T.copy())


def _tokens_with_words(sentences: Sequence[Sentence]) -> Iterator[tuple[str, list[str]]]:
    for sentence in sentences:
        for token in sentence.tokens():
            if isinstance(token, MultiwordToken) and token.last > token.first:
                yield token.form, [word.form for word in sentence[token.first - 1 : token.last]]
            else:
                yield token.form, [token.form]


def _rule(token: str, words: list[str]) -> AffixRule | None:
    """The rule that keeps most of a token, and of one of its words."""
    spelled = " ".join(words)
    old, new, size = SequenceMatcher(None, token, spelled, autojunk=False).find_longest_match()
    if size < MIN_STEM or any(" " in each for each in (token, *words)):
        return None
    return AffixRule(token[:old], spelled[:new], token[old + size :], spelled[new + size :])
