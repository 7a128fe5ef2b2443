"""Learns a tokenizer from the text that a treebank's tokens and SpaceAfter marks spell out."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from depparse.batch.column import Flags, Rows
from depparse.corpus.sentence import MultiwordToken, Sentence, space_after
from depparse.features.attributes import Hashes, spellings
from depparse.features.spelling import SPELLING
from depparse.features.window import Columns, Window, segment_numbers
from depparse.language.lists import Language
from depparse.language.text_counts import TextCounts
from depparse.learning.classifier import WindowClassifier
from depparse.learning.estimators import make_estimator
from depparse.learning.fitting import Problem, fit_linear
from depparse.learning.updating import updated
from depparse.tokenizer.characters import Characters
from depparse.tokenizer.multiwords import MAX_CLITICS, Expansion, MultiwordExpander, choices_among
from depparse.tokenizer.respelling import Respeller
from depparse.tokenizer.rules.matches import RuleMatches
from depparse.tokenizer.rules.rules import BaseRules, Rules
from depparse.tokenizer.rules.training import train_rules
from depparse.tokenizer.splitter import (
    ROW_COLUMNS,
    TOKEN_COLUMNS,
    Splitter,
    Tokens,
    initial_pairs,
    prose_tokens,
    row_columns,
    segments_of,
    token_columns,
    token_end_choices,
)
from depparse.tokenizer.tokenizer import Tokenizer
from depparse.tokenizer.typography import PARAGRAPH_BREAK

_SOLID = 2_000  # a pair of kinds is solid if fewer than one in this many is parted
_RUNNING = 500  # the same for pairs of tokens, and sentence ends
_EVEN = 25  # the same for marks, and cuts on one side alone
_MANY_TOKENS = 100_000  # with fewer, each example must count for more
_MAX_EXPANSIONS = 1_000
_TOKEN_END = Window(
    """
    char, char@1, char@-1, char@2, char + char@1, char@-1 + char, char@1 + char@2,
    char@-1 + char + char@1, char + char@1 + char@2, char@-2 + char@-1 + char,
    kind + kind@1, kind + char@1, char + kind@1, kind@-1 + kind + kind@1 + kind@2,
    kind@-2 + kind@-1 + kind + kind@1 + kind@2 + kind@3,
    kind@-4 + kind@-3 + kind@-2 + kind@-1 + kind + kind@1,
    run + run_place + kind@1, run@1 + run_place@1 + kind, run + run@1 + run_place@1,
    run@-1 + char + kind@1, char@1 + run@2, run + char@1 + run@2, run@-1 + char + run@1,
    run + char@1 + kind@2 + kind@3, run_place + char@1 + kind + kind@2 + kind@3,
    chunk + chunk_place, chunk_shape + kind + kind@1,
    char + before + after + kind@1, char@1 + before@1 + after@1 + kind@2,
    char + before, char@1 + before@1
    """,
    ROW_COLUMNS,
)
_SENTENCE_END = Window(
    """
    lower, form@1, lower@-1, lower@2, shape + shape@1 + space, lower + initial@1 + space,
    lower + form@1, shape + form@1, lower@-1 + lower, form@1 + lower@2, lower + shape@1 + shape@2,
    lower@-1 + lower + initial@1, shape@-1 + shape + shape@1, shape@-1 + lower + space@-1 + space,
    shape + shape@1 + shape@2 + space + space@1, shape@-2 + shape@-1 + shape + shape@1,
    shape + shape@1 + shape@2 + shape@3, shape@1 + lower@2, suffix2 + initial@1,
    initial + initial@1 + suffix2@1, initial + initial@1 + lower@2, lower@-1 + initial + initial@1,
    since_stop + shape + initial@1, until_stop@1 + shape + initial@1, since_stop + form@1,
    until_stop@1 + closing@1 + initial + initial@1, opening + initial + initial@1,
    opening + since_stop, opening + lower, since_stop + lower, closing@1 + form@1,
    initial + initial@1 + opens@1 + usual_case@1, closes + initial + initial@1 + opens@1,
    shape + space + initial@1 + opens@1, closes@-1 + usual_case@-1 + shape + initial@1,
    initial + usual_case + initial@1 + usual_case@1 + initial@2 + usual_case@2,
    shape + shape@1 + initial@2 + opens@2
    """,
    TOKEN_COLUMNS,
)
_EXPANSION = Window(
    """
    lower, suffix1, suffix2, suffix3, suffix4, shape, shape + suffix2, lower + lower@-1,
    lower + lower@1, lower + suffix2@-1, lower + suffix2@1, lower + suffix3@-1, lower + shape@-1,
    lower + shape@1, lower + lower@-2, lower + suffix1@-1
    """,
    SPELLING,
)


def shows_spacing(sentences: Sequence[Sentence]) -> bool:
    """Whether the treebank says how its text was written. CoNLL-X does not."""
    return any(
        sentence.metadata("text") or not all(map(space_after, sentence.tokens()))
        for sentence in sentences
    )


def train_tokenizer(
    sentences: Sequence[Sentence],
    seed: int = 0,
    jobs: int | None = None,
    *,
    language: Language | None = None,
    counts: TextCounts | None = None,
) -> Tokenizer:
    """Learns a tokenizer. `counts` are those of unlabelled text."""
    text, tokens, closes = running_text(sentences)
    rules = train_rules(text, tokens, closes, language or Language(), counts or TextCounts())
    matches = rules.read(text)
    inner_spaces = any(" " in word.form for sentence in sentences for word in sentence)
    cuts = _Cuts.of(matches.text, tokens, inner_spaces, rules)
    solid_pairs, token_ends = _token_end_problem(cuts, seed)
    running_pairs, sentence_ends = _sentence_end_problem(matches, tokens, closes, rules, seed)
    expansions, expanding = _expansion_problem(sentences, seed)
    linears = fit_linear([token_ends, sentence_ends, expanding], jobs, "Tokenizer")
    classifiers = list(map(WindowClassifier, (_TOKEN_END, _SENTENCE_END, _EXPANSION), linears))
    even_marks = _even_marks(cuts)
    return Tokenizer(
        Splitter(
            classifiers[0],
            classifiers[1],
            inner_spaces,
            solid_pairs,
            running_pairs,
            even_marks,
            rules,
        ),
        MultiwordExpander(expansions, classifiers[2], clitic_limit=MAX_CLITICS),
        Respeller.of(rules.language.respellings),
    )


def update_tokenizer(parent: Tokenizer, sentences: Sequence[Sentence], seed: int) -> Tokenizer:
    """Corrects the ends of tokens. A sample does not show how sentences follow each other."""
    splitter, (text, tokens, _) = parent.splitter, running_text(sentences)
    text = splitter.rules.read(text).text
    cuts = _Cuts.of(text, tokens, splitter.inner_spaces, splitter.rules)
    window, linear = splitter.token_ends.window, splitter.token_ends.linear
    keys, is_end = cuts.examples(window, splitter.solid_pairs)
    if np.array_equal(linear.scores(keys).argmax(axis=1), is_end):
        return parent
    classifier = WindowClassifier(window, updated(linear, keys, is_end, width=2, seed=seed))
    return replace(parent, splitter=replace(splitter, token_ends=classifier))


def running_text(sentences: Sequence[Sentence]) -> tuple[str, Tokens, NDArray[np.bool_]]:
    """The treebank as a text, its tokens, and which of them close a sentence."""
    pieces: list[str] = []
    rows: list[tuple[int, int, int, bool]] = []
    length = paragraph = 0
    for sentence in sentences:
        if pieces and any(line.startswith(("# newpar", "# newdoc")) for line in sentence.comments):
            pieces.append("\n\n")
            length, paragraph = length + 2, paragraph + 1
        tokens, gaps = sentence.tokens(), _gaps(sentence)
        for token, gap in zip(tokens, gaps, strict=True):
            rows.append((length, length + len(token.form), paragraph, token is tokens[-1]))
            pieces.append(token.form + gap)
            length += len(pieces[-1])
    starts, ends, paragraphs, closes = np.array(rows, np.intp).T
    return "".join(pieces), Tokens(starts, ends, paragraphs.astype(np.int32)), closes == 1


class _Cuts(NamedTuple):
    """After each character: whether a token may end there, and whether one does."""

    characters: Characters
    columns: Columns
    segments: NDArray[np.int32]
    is_open: Flags
    is_end: Flags

    @classmethod
    def of(cls, text: str, tokens: Tokens, inner_spaces: bool, rules: BaseRules) -> "_Cuts":
        segments = segments_of(characters := Characters.of(text), PARAGRAPH_BREAK)
        _, is_open = token_end_choices(characters, segments, inner_spaces)
        is_end = np.isin(characters.offsets[1:], tokens.ends)
        return cls(characters, row_columns(characters, rules), segments, is_open, is_end)

    def examples(self, window: Window, solid_pairs: Hashes) -> tuple[Hashes, Rows]:
        asked = self.is_open & ~np.isin(self.characters.kind_pairs(), solid_pairs)
        keys = window.keys(self.columns, self.segments, asked)
        return keys, self.is_end[asked].astype(np.intp)


def _token_end_problem(cuts: _Cuts, seed: int) -> tuple[Hashes, Problem]:
    pairs, is_open = cuts.characters.kind_pairs(), cuts.is_open
    solid_pairs = _seldom_parted(pairs[is_open], cuts.is_end[is_open], _SOLID)
    svm_c, min_count = (0.05, 2) if cuts.is_end.sum() > _MANY_TOKENS else (0.1, 1)
    svm = make_estimator("svm", seed, svm_c=svm_c)
    keys, targets = cuts.examples(_TOKEN_END, solid_pairs)
    return solid_pairs, Problem(
        keys, targets, width=2, estimator=svm, min_count=min_count, prune=0.02
    )


def _sentence_end_problem(
    matches: RuleMatches, tokens: Tokens, closes: NDArray[np.bool_], rules: Rules, seed: int
) -> tuple[Hashes, Problem]:
    in_prose, owners = prose_tokens(matches, tokens)
    in_prose |= not in_prose.any()
    prose, closes = tokens.select(in_prose), np.bincount(owners, closes, len(closes))[in_prose] > 0
    columns = token_columns(matches.text, prose, rules)
    pairs, is_open = initial_pairs(columns), ~prose.closes_segment()
    running_pairs = _seldom_parted(pairs[is_open], closes[is_open], _RUNNING)
    is_open &= ~np.isin(pairs, running_pairs)
    keys = _SENTENCE_END.keys(columns, prose.segments, is_open)
    svm = make_estimator("svm", seed, svm_c=0.05).set_params(class_weight={1: 2})
    return running_pairs, Problem(
        keys, closes[is_open].astype(int), width=2, estimator=svm, prune=0.02
    )


def _even_marks(cuts: _Cuts) -> Hashes:
    characters, marks, is_end = cuts.characters, cuts.characters.joining_marks(), cuts.is_end
    return _seldom_parted(characters.values[marks], is_end[marks - 1] != is_end[marks], _EVEN)


def _seldom_parted(pairs: Hashes, is_end: NDArray[np.bool_], one_in: int) -> Hashes:
    distinct, numbers, counts = np.unique(pairs, return_inverse=True, return_counts=True)
    return distinct[(np.bincount(numbers, is_end) + 1) * one_in < counts]


def _gaps(sentence: Sentence) -> list[str]:
    """The space after each token, from the `text` comment wherever the tokens spell it."""
    tokens, text, position = sentence.tokens(), sentence.metadata("text") or "", 0
    gaps = [" " * space_after(token) for token in tokens]
    for index, token in enumerate(tokens[:-1]):
        if not text.startswith(token.form, position):
            break
        position += len(token.form)
        gaps[index] = " " * text[position : position + 1].isspace()
        while text[position : position + 1].isspace():
            position += 1
    return gaps


def _expansion_problem(sentences: Sequence[Sentence], seed: int) -> tuple[list[Expansion], Problem]:
    token_lists = [sentence.tokens() for sentence in sentences]
    forms = [token.form for tokens in token_lists for token in tokens]
    gold = [
        Expansion.between(
            token.form, [w.form for w in sentence.words[token.first - 1 : token.last]]
        )
        if isinstance(token, MultiwordToken) and token.last > token.first
        else None
        for sentence, tokens in zip(sentences, token_lists, strict=True)
        for token in tokens
    ]
    counts = Counter(rule for rule in gold if rule)
    expansions = [rule for rule, _ in counts.most_common(_MAX_EXPANSIONS)]
    classes = {rule: number for number, rule in enumerate(expansions, 1)}
    choices = choices_among(expansions)
    is_open = np.array([bool(choices[form]) for form in forms], bool)
    keys = _EXPANSION.keys(spellings(forms), segment_numbers(token_lists), is_open)
    targets = np.array([classes.get(rule, 0) if rule else 0 for rule in gold])[is_open]
    svm = make_estimator("svm", seed, svm_c=0.3)
    return expansions, Problem(keys, targets, len(expansions) + 1, svm, min_count=1, prune=0.01)
