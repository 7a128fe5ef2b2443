"""Text in, sentences of words out."""

from dataclasses import dataclass

from depparse.corpus.sentence import Sentence
from depparse.files.archive import State
from depparse.text.multiwords import MultiwordExpander
from depparse.text.passages import Origin, Passage, passages
from depparse.text.splitter import Splitter


@dataclass(frozen=True)
class Tokenizer:
    splitter: Splitter
    expander: MultiwordExpander

    def tokenize(self, text: str) -> list[Sentence]:
        parts = passages([text], "text", self.splitter, Origin())
        return [sentence for passage in parts for sentence in self.sentences(passage)]

    def sentences(self, passage: Passage) -> list[Sentence]:
        sentences = passage.sentences()
        if passage.mode != "tokens":
            self.expander.expand(sentences)
        return sentences

    @classmethod
    def from_state(cls, state: State) -> "Tokenizer":
        return cls(
            Splitter.from_state(state["splitter"]), MultiwordExpander.from_state(state["expander"])
        )

    def to_state(self) -> State:
        return {"splitter": self.splitter.to_state(), "expander": self.expander.to_state()}
