"""The rules that decide before the classifiers do, as far as the treebank agrees with them."""

from functools import cached_property

from depparse.files.archive import State
from depparse.language.lists import Language
from depparse.startup import holder
from depparse.tokenizer.rules.findings import Findings, Rule
from depparse.tokenizer.rules.habits import WordHabits
from depparse.tokenizer.rules.layout import find_layout
from depparse.tokenizer.rules.marks import (
    find_broken_words,
    find_footnotes,
    find_markdown,
    find_symbols,
)
from depparse.tokenizer.rules.stops import StopReader
from depparse.tokenizer.typography import with_stand_ins


@holder
class Rules:
    language: Language
    habits: WordHabits
    in_force: frozenset[Rule] = frozenset(Rule)

    def read(self, text: str) -> Findings:
        findings = Findings(with_stand_ins(text))
        find_symbols(findings)
        find_broken_words(findings, self.habits.is_known)
        find_layout(findings, self.habits.opens_sentence)
        find_markdown(findings)
        find_footnotes(findings)
        stops, prose = self._stops, findings.prose()
        stops.find_abbreviations(prose, findings)
        stops.find_speakers(prose, findings)
        findings.keep_only(self.in_force)
        return findings

    @cached_property
    def _stops(self) -> StopReader:
        return StopReader(self.language, self.habits)

    @classmethod
    def from_state(cls, state: State) -> "Rules":
        in_force = frozenset(Rule[name] for name in state["in_force"])
        return cls(Language.of(state["lists"]), WordHabits.from_state(state["habits"]), in_force)

    def to_state(self) -> State:
        return {
            "lists": self.language.word_lists(),
            "habits": self.habits.to_state(),
            "in_force": sorted(rule.name for rule in self.in_force),
        }
