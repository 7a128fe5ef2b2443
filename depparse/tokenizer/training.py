"""Learns a tokenizer from the text that a treebank's tokens and SpaceAfter marks spell out."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from depparse.batch.column import Flags, Rows
from depparse.corpus.sentence import Sentence, space_after
from depparse.features.attributes import Hashes
from depparse.features.window import Columns, Window
from depparse.language.lists import Language
from depparse.language.text_counts import TextCounts
from depparse.learning.classifier import WindowClassifier
from depparse.learning.estimators import make_estimator
from depparse.learning.fitting import Problem, fit_linear
from depparse.learning.updating import updated
from depparse.tokenizer.characters import character_rows
from depparse.tokenizer.lexicon import LEXICON_COLUMNS, Lexicon, learn_lexicon
from depparse.tokenizer.multiword_training import EXPANSION, expansion_problem, train_guesser
from depparse.tokenizer.multiwords import MAX_CLITICS, MultiwordExpander
from depparse.tokenizer.respelling import Respeller
from depparse.tokenizer.rows import CharacterRows
from depparse.tokenizer.rules.matches import RuleMatches
from depparse.tokenizer.rules.rules import BaseRules, Rules
from depparse.tokenizer.rules.training import train_rules, with_clitics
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
)
from depparse.tokenizer.tokenizer import Tokenizer
from depparse.tokenizer.typography import PARAGRAPH_BREAK

_SOLID = 2_000  # a pair of kinds is solid if fewer than one in this many is parted
_RUNNING = 500  # the same for pairs of tokens, and sentence ends
_EVEN = 25  # the same for marks, and cuts on one side alone
_MANY_TOKENS = 100_000  # with fewer, each example must count for more
_UNSPACED = 0.3  # a script has no spaces if a smaller share of its tokens has one after it
_ALL_PARAGRAPHS = 0.9  # if more sentences than this share open one, the marks mean nothing
_MAX_MEAN_PARAGRAPH = 100  # sentences. With fewer marks than that, paragraphs are made up
_MADE_UP_PARAGRAPH = 20  # sentences
_MISTAKE_REACH = 10  # characters on each side of a mistake, which are learned with it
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
_UNSPACED_TOKEN_END = Window(
    """
    char, char@1, char@-1, char@2, char + char@1, char@-1 + char, char@1 + char@2,
    char@-1 + char + char@1, char + char@1 + char@2, char@-2 + char@-1 + char, char@-1 + char@1,
    char + char@2, char@-2 + char@-1, char@2 + char@3, char@1 + char@2 + char@3,
    kind + kind@1, kind + char@1, char + kind@1, kind@-1 + kind + kind@1 + kind@2,
    ending, starting, spanning, ending + starting + spanning, ending + spanning + char@1,
    starting + spanning + char, ending + char, starting + char@1, spanning + kind + kind@1,
    ending@-1 + spanning@-1 + char + starting + spanning,
    ending + spanning + char@1 + starting@1 + spanning@1,
    spanning@-1 + spanning + spanning@1 + ending@-1 + ending + ending@1
    """,
    (*ROW_COLUMNS, *LEXICON_COLUMNS),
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
    language = with_clitics(language or Language(), sentences)
    rules = train_rules(text, tokens, closes, language, counts or TextCounts())
    matches = rules.read(text)
    inner_spaces = any(" " in word.form for sentence in sentences for word in sentence)
    cuts = _Cuts.of(matches.text, tokens, inner_spaces, rules)
    lexicon, window = None, _TOKEN_END
    if not _has_spaces(sentences):
        firsts, stops = (np.searchsorted(cuts.characters.offsets, each) for each in tokens[:2])
        lexicon, columns = learn_lexicon(cuts.characters.values, firsts, stops - firsts)
        cuts, window = cuts._replace(columns={**cuts.columns, **columns}), _UNSPACED_TOKEN_END
    solid_pairs, token_ends = _token_end_problem(cuts, window, seed)
    running_pairs, sentence_ends = _sentence_end_problem(matches, tokens, closes, rules, seed)
    expansions, expanding = expansion_problem(sentences, seed)
    linears = fit_linear([token_ends, sentence_ends, expanding], jobs, "Tokenizer")
    classifiers = list(map(WindowClassifier, (window, _SENTENCE_END, EXPANSION), linears))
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
            lexicon,
        ),
        MultiwordExpander(
            expansions, classifiers[2], MAX_CLITICS, train_guesser(sentences, expansions, seed)
        ),
        Respeller.of(rules.language.respellings),
    )


def update_tokenizer(parent: Tokenizer, sentences: Sequence[Sentence], seed: int) -> Tokenizer:
    """Corrects the ends of tokens. A sample does not show how sentences follow each other."""
    splitter, (text, tokens, _) = parent.splitter, running_text(sentences)
    text = splitter.rules.read(text).text
    cuts = _Cuts.of(text, tokens, splitter.inner_spaces, splitter.rules, splitter.lexicon)
    window, linear = splitter.token_ends.window, splitter.token_ends.linear
    keys, is_end = cuts.examples(window, splitter.solid_pairs)
    is_wrong = linear.scores(keys).argmax(axis=1) != is_end
    if not is_wrong.any():
        return parent
    if splitter.lexicon:
        # In the parent's own data every word is known, so the lexicon would seem never to fail.
        is_near = (
            np.convolve(is_wrong, np.ones(2 * _MISTAKE_REACH + 1))[_MISTAKE_REACH:-_MISTAKE_REACH]
            > 0
        )
        keys, is_end = keys[is_near], is_end[is_near]
    classifier = WindowClassifier(window, updated(linear, keys, is_end, width=2, seed=seed))
    return replace(parent, splitter=replace(splitter, token_ends=classifier))


def running_text(sentences: Sequence[Sentence]) -> tuple[str, Tokens, NDArray[np.bool_]]:
    """The treebank as a text, its tokens, and which of them close a sentence."""
    pieces: list[str] = []
    rows: list[tuple[int, int, int, bool]] = []
    length = paragraph = 0
    marks, has_spaces = ("# newpar", "# newdoc"), _has_spaces(sentences)
    openings = [any(line.startswith(marks) for line in each.comments) for each in sentences]
    has_paragraphs = sum(openings) <= _ALL_PARAGRAPHS * len(openings)
    if not has_paragraphs or sum(openings) < len(openings) // _MAX_MEAN_PARAGRAPH:
        # Or it would never learn what to do with the stop at a text's end.
        openings = [number % _MADE_UP_PARAGRAPH == 0 for number in range(len(openings))]
    for number, (sentence, opens) in enumerate(zip(sentences, openings, strict=True)):
        if pieces and opens:
            pieces.append("\n\n")
            length, paragraph = length + 2, paragraph + 1
        tokens, gaps = sentence.tokens(), _gaps(sentence)
        if not has_spaces:  # whatever the treebank says, text has it both ways
            gaps[-1] = " " * (number % 4 == 3)
        elif not has_paragraphs:
            gaps[-1] = " "
        for token, gap in zip(tokens, gaps, strict=True):
            rows.append((length, length + len(token.form), paragraph, token is tokens[-1]))
            pieces.append(token.form + gap)
            length += len(pieces[-1])
    starts, ends, paragraphs, closes = np.array(rows, np.intp).T
    return "".join(pieces), Tokens(starts, ends, paragraphs.astype(np.int32)), closes == 1


def _has_spaces(sentences: Sequence[Sentence]) -> bool:
    gaps = [
        gap for sentence in sentences[:: len(sentences) // 500 + 1] for gap in _gaps(sentence)[:-1]
    ]
    return sum(map(bool, gaps)) >= _UNSPACED * len(gaps)


class _Cuts(NamedTuple):
    """After each character: whether a token may end there, and whether one does."""

    characters: CharacterRows
    columns: Columns
    segments: NDArray[np.int32]
    is_open: Flags
    is_end: Flags

    @classmethod
    def of(
        cls,
        text: str,
        tokens: Tokens,
        inner_spaces: bool,
        rules: BaseRules,
        lexicon: Lexicon | None = None,
    ) -> "_Cuts":
        segments = segments_of(characters := character_rows(text), PARAGRAPH_BREAK)
        _, is_open = characters.end_choices(segments, inner_spaces)
        is_end = np.isin(characters.offsets[1:], tokens.ends)
        return cls(characters, row_columns(characters, rules, lexicon), segments, is_open, is_end)

    def examples(self, window: Window, solid_pairs: Hashes) -> tuple[Hashes, Rows]:
        asked = self.is_open & ~np.isin(self.characters.kind_pairs(), solid_pairs)
        keys = window.keys(self.columns, self.segments, asked)
        return keys, self.is_end[asked].astype(np.intp)


def _token_end_problem(cuts: _Cuts, window: Window, seed: int) -> tuple[Hashes, Problem]:
    pairs, is_open = cuts.characters.kind_pairs(), cuts.is_open
    solid_pairs = _seldom_parted(pairs[is_open], cuts.is_end[is_open], _SOLID)
    svm_c, min_count = (0.05, 2) if cuts.is_end.sum() > _MANY_TOKENS else (0.1, 1)
    if window is _UNSPACED_TOKEN_END:  # in which most evidence is rare
        svm_c, min_count = 0.05, 1
    svm = make_estimator("svm", seed, svm_c=svm_c)
    keys, targets = cuts.examples(window, solid_pairs)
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
    svm_c = 0.03 if len(closes) > _MANY_TOKENS else 0.05
    svm = make_estimator("svm", seed, svm_c=svm_c).set_params(class_weight={1: 2})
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
