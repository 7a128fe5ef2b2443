"""Finds where tokens end, character by character, and then which of those ends close a sentence."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from depparse.batch.column import Column, flagged, run_ends
from depparse.features.attributes import spelling_columns
from depparse.features.sliding import FeatureColumns
from depparse.features.spelling import SPELLING
from depparse.files.archive import State
from depparse.learning.classifier import WindowClassifier
from depparse.startup import light_dataclass
from depparse.tokenizer.characters import CHARACTER_COLUMNS, character_rows, unbreakable_spans
from depparse.tokenizer.lexicon import LEXICON_COLUMNS, Lexicon
from depparse.tokenizer.rows import CharacterRows
from depparse.tokenizer.rules.hyphens import HYPHEN_COLUMNS
from depparse.tokenizer.rules.matches import NO, RuleMatches
from depparse.tokenizer.rules.rules import BaseRules, Rules
from depparse.tokenizer.rules.statistics import STATISTIC_COLUMNS
from depparse.tokenizer.spans import last_in_segments, open_ends, pair_hashes, places_between_stops
from depparse.tokenizer.symbols import matches_at
from depparse.tokenizer.typography import LINE_BREAK, LINE_ENDS, PARAGRAPH_BREAK

MAX_TOKEN_LENGTH = 2_000
_PLACE_COLUMNS = ("space", "since_stop", "until_stop", "opening", "closing")
ROW_COLUMNS = (*CHARACTER_COLUMNS, *HYPHEN_COLUMNS)
TOKEN_COLUMNS = (*SPELLING, *_PLACE_COLUMNS, *STATISTIC_COLUMNS)


class Tokens(NamedTuple):
    """Tokens as offsets into a text. Those of one `segment` lie between the same two breaks.

    `ends_label` flags the last token of each speaker's label, if there is any.
    """

    starts: NDArray[np.intp]
    ends: NDArray[np.intp]
    segments: NDArray[np.int32]
    ends_label: NDArray[np.bool_] | None = None

    def forms(self, text: str) -> Column[str]:
        return Column.of_spans(text, self.starts, self.ends)

    def select(self, chosen: NDArray[np.bool_] | slice) -> "Tokens":
        flags = None if self.ends_label is None else self.ends_label[chosen]
        return Tokens(self.starts[chosen], self.ends[chosen], self.segments[chosen], flags)

    def closes_segment(self) -> NDArray[np.bool_]:
        return last_in_segments(self.segments)


@light_dataclass
class Splitter:
    """Splits text into tokens and sentences: by rules where they apply, and else by classifiers.

    `inner_spaces` says whether the treebank has words with a space in them.
    `solid_pairs` are the pairs of character kinds, such as two small letters, that it all but
    never parts, and `running_pairs` the same for tokens and sentences. Not asking about those
    saves most of the work. `even_marks` are the symbols that it cuts on both sides or on neither.
    A script without spaces has a `lexicon`.
    """

    token_ends: WindowClassifier
    sentence_ends: WindowClassifier
    inner_spaces: bool
    solid_pairs: NDArray[np.uint32]
    running_pairs: NDArray[np.uint32]
    even_marks: NDArray[np.uint32]
    rules: BaseRules
    lexicon: Lexicon | None = None

    def without_cleaning(self) -> "Splitter":
        """A splitter that takes markup for text."""
        if not isinstance(self.rules, Rules):
            return self
        return replace(self, rules=replace(self.rules, native=None))

    def split(self, text: str, by_lines: bool) -> tuple[Tokens, NDArray[np.bool_]]:
        """The tokens, and which of them close a sentence."""
        matches = self.rules.read(text)
        tokens = self._tokens(matches, LINE_BREAK if by_lines else PARAGRAPH_BREAK)
        if matches.label_ends:
            tokens = tokens._replace(ends_label=np.isin(tokens.ends, matches.label_ends))
        if by_lines or not len(tokens.starts):
            return tokens, tokens.closes_segment()
        return tokens, self._closes_sentence(matches, tokens)

    def _tokens(self, matches: RuleMatches, breaks: re.Pattern[str]) -> Tokens:
        rows, decisions = character_rows(matches.text), matches.decisions("token")
        for start, end in unbreakable_spans(rows):
            decisions[start + 1 : end] = NO
        segments = segments_of(rows, breaks, matches.breaks)
        is_end, is_open = rows.end_choices(segments, self.inner_spaces)
        rows.apply_rules(is_end, is_open, decisions, self.solid_pairs)
        columns = row_columns(rows, self.rules, self.lexicon)
        scores = self.token_ends.scores(columns, segments, is_open)
        rows.apply_scores(is_end, is_open, scores, self.even_marks)
        return Tokens(*rows.tokens(segments, is_end, MAX_TOKEN_LENGTH))

    def _closes_sentence(self, matches: RuleMatches, tokens: Tokens) -> NDArray[np.bool_]:
        """Whether each token ends a sentence.

        The classifier reads the prose alone. A trailing mark takes over the break before it.
        """
        is_last = tokens.closes_segment()
        if not (matches.leading or matches.trailing):
            return self._closes_in_prose(matches, tokens, is_last) | is_last
        in_prose, owners = prose_tokens(matches, tokens)
        closes = np.zeros(len(in_prose), bool)
        closes[in_prose] = self._closes_in_prose(
            matches, tokens.select(in_prose), is_last[in_prose]
        )
        return np.asarray((closes[owners] & run_ends(owners)) | is_last)

    def _closes_in_prose(
        self, matches: RuleMatches, prose: Tokens, is_last: NDArray[np.bool_]
    ) -> NDArray[np.bool_]:
        """The classifier is not asked about a token that `is_last` in its segment."""
        columns = spelling_columns(prose.forms(matches.text))
        closes, is_open = open_ends(
            prose.ends, matches.decisions("sentence"), initial_pairs(columns), self.running_pairs
        )
        if len(rows := flagged(is_open & ~is_last)):
            _add_context(columns, prose, self.rules)
            scores = self.sentence_ends.scores_at(rows, columns, prose.segments)
            closes[rows] = scores.argmax(axis=1)
        return closes

    @classmethod
    def from_state(cls, state: State) -> "Splitter":
        has_rules = bool(state["rules"])
        by_row: Sequence[str] = ROW_COLUMNS if has_rules else CHARACTER_COLUMNS
        lexicon = None
        if state.get("lexicon") is not None:
            lexicon = Lexicon(np.array(state["lexicon"], np.uint32).ravel())
            by_row = (*by_row, *LEXICON_COLUMNS)
        by_token = TOKEN_COLUMNS if has_rules else (*SPELLING, *_PLACE_COLUMNS)
        return cls(
            WindowClassifier.from_state(state["token_ends"], by_row, width=2),
            WindowClassifier.from_state(state["sentence_ends"], by_token, width=2),
            bool(state["inner_spaces"]),
            np.array(state["solid_pairs"], np.uint32).ravel(),
            np.array(state["running_pairs"], np.uint32).ravel(),
            np.array(state["even_marks"], np.uint32).ravel(),
            Rules.from_state(state["rules"]) if has_rules else BaseRules(),
            lexicon,
        )

    def to_state(self) -> State:
        return {
            "token_ends": self.token_ends.to_state(),
            "sentence_ends": self.sentence_ends.to_state(),
            "inner_spaces": self.inner_spaces,
            "solid_pairs": self.solid_pairs,
            "running_pairs": self.running_pairs,
            "even_marks": self.even_marks,
            "rules": self.rules.to_state(),
            "lexicon": self.lexicon and self.lexicon.hashes,
        }


def split_at_spaces(text: str, breaks: re.Pattern[str]) -> Tokens:
    segments = segments_of(rows := character_rows(text), breaks)
    is_end, _ = rows.end_choices(segments, inner_spaces=False)
    return Tokens(*rows.tokens(segments, is_end, MAX_TOKEN_LENGTH))


def segments_of(
    rows: CharacterRows, breaks: re.Pattern[str], more_breaks: Sequence[int] = ()
) -> NDArray[np.int32]:
    """The segment of each row."""
    offsets = map(re.Match.start, matches_at(breaks, rows.text, LINE_ENDS))
    return rows.segments(sorted([*offsets, *more_breaks]))


def row_columns(rows: CharacterRows, rules: BaseRules, lexicon: Lexicon | None) -> FeatureColumns:
    by_offset = rules.character_columns(rows.text)
    features = rows.features(list(by_offset.values()))
    columns = FeatureColumns(features.shape[1])
    columns.add((*CHARACTER_COLUMNS, *by_offset), features)
    if lexicon:
        columns.update(lexicon.columns(rows.values))
    return columns


def prose_tokens(
    matches: RuleMatches, tokens: Tokens
) -> tuple[NDArray[np.bool_], NDArray[np.intp]]:
    """Which tokens are no marks; and for each token itself, or the one that it trails."""
    leads = matches.covered(matches.leading)[tokens.starts]
    trails = matches.covered(matches.trailing)[tokens.starts]
    has_owner = trails & ~leads & (np.diff(tokens.segments, prepend=-1) == 0)
    return ~(leads | trails), np.maximum.accumulate(np.arange(len(leads)) * ~has_owner)


def initial_pairs(columns: FeatureColumns) -> NDArray[np.uint32]:
    """A hash of the kinds of character with which each token and the next one start."""
    return pair_hashes(columns["initial"], 31)


def token_columns(text: str, tokens: Tokens, rules: BaseRules) -> FeatureColumns:
    """The features of each token: spelling, statistics, and its place between stops."""
    columns = spelling_columns(tokens.forms(text))
    _add_context(columns, tokens, rules)
    return columns


def _add_context(columns: FeatureColumns, tokens: Tokens, rules: BaseRules) -> None:
    lower = columns["lower"]
    places = places_between_stops(*tokens[:3], columns["suffix1"], lower, columns["shape"])
    columns.add(_PLACE_COLUMNS, places)
    rules.add_word_columns(columns, lower)
