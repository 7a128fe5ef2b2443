"""The rules that decide before the classifiers do, as far as the treebank agrees with them."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from depparse.features.attributes import Hashes
from depparse.features.sliding import FeatureColumns
from depparse.files.archive import State
from depparse.language.lists import Language
from depparse.startup import light_dataclass
from depparse.tokenizer.cleaning.cleaner import Cleaner, is_clean
from depparse.tokenizer.cleaning.edits import EditedText
from depparse.tokenizer.rules import informal
from depparse.tokenizer.rules.citations import find_citations
from depparse.tokenizer.rules.hyphens import find_clitics, hyphen_features
from depparse.tokenizer.rules.layout import find_layout
from depparse.tokenizer.rules.marks import (
    find_broken_words,
    find_footnotes,
    find_markdown,
    find_symbols,
)
from depparse.tokenizer.rules.matches import Rule, RuleMatches
from depparse.tokenizer.rules.statistics import STATISTIC_COLUMNS, SpellingStatistics
from depparse.tokenizer.rules.stops import StopReader
from depparse.tokenizer.rules.turns import find_turns
from depparse.tokenizer.typography import with_stand_ins, without_terminal_codes

_LATER_RULES = {
    Rule.MISSING_SPACE: informal.find_missing_spaces,
    Rule.ELISION: informal.find_elisions,
    Rule.EMOTICON: informal.find_emoticons,
    Rule.TECHNICAL: informal.find_technical_words,
    Rule.CLITIC: find_clitics,
    Rule.CITATION: find_citations,
    Rule.TURN: find_turns,
}


class BaseRules:
    """What the splitter asks of its rules, with the answers of a model that has no rules."""

    def clean(self, text: str, by_lines: bool) -> EditedText:
        """The text as the components are to read it."""
        return EditedText(text)

    def read(self, text: str) -> RuleMatches:
        return RuleMatches(text)

    def character_columns(self, text: str) -> dict[str, NDArray[np.uint8]]:
        """More features for the classifier of token ends, with a value for each offset."""
        return {}

    def add_word_columns(self, columns: FeatureColumns, lower: Hashes) -> None:
        """Adds features for the classifier of sentence ends, for words hashed in lower case."""

    def to_state(self) -> State | None:
        return None


@light_dataclass
class Rules(BaseRules):
    """The rules that are in force for one treebank, with the word lists that they consult.

    `native` are the styled characters that the treebank uses. With None, text is not cleaned.
    """

    language: Language
    statistics: SpellingStatistics
    in_force: frozenset[Rule] = frozenset(Rule)
    native: frozenset[str] | None = None

    def clean(self, text: str, by_lines: bool) -> EditedText:
        text = without_terminal_codes(text)
        if self.native is None or is_clean(text):
            return EditedText(text)
        return Cleaner(self.language, self.statistics, self.native).clean(text, by_lines)

    def character_columns(self, text: str) -> dict[str, NDArray[np.uint8]]:
        return hyphen_features(text, self.language, self.statistics)

    def add_word_columns(self, columns: FeatureColumns, lower: Hashes) -> None:
        columns.add(STATISTIC_COLUMNS, self.statistics.columns(lower))

    def read(self, text: str) -> RuleMatches:
        matches = RuleMatches(with_stand_ins(text))
        find_symbols(matches)
        find_broken_words(matches, self.statistics.is_known)
        find_layout(matches, self.statistics.opens_sentence)
        find_markdown(matches)
        find_footnotes(matches)
        stops, prose = self._stops, matches.prose()
        stops.find_abbreviations(prose, matches)
        stops.find_speakers(prose, matches)
        for rule, find in _LATER_RULES.items():
            if rule in self.in_force:  # an older model has none of these
                find(matches, self.language, self.statistics)
        matches.keep_only(self.in_force)
        return matches

    @cached_property
    def _stops(self) -> StopReader:
        return StopReader(self.language, self.statistics)

    @classmethod
    def from_state(cls, state: State) -> "Rules":
        in_force = frozenset(Rule[name] for name in state["in_force"])
        native = None if state.get("native") is None else frozenset(state["native"])
        statistics = SpellingStatistics.from_state(state["habits"])
        return cls(Language.of(state["lists"]), statistics, in_force, native)

    def to_state(self) -> State:
        return {
            "lists": self.language.word_lists(),
            "habits": self.statistics.to_state(),
            "in_force": sorted(rule.name for rule in self.in_force),
            "native": None if self.native is None else "".join(sorted(self.native)),
        }
