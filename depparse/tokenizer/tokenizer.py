"""Text in, sentences of words out."""

from depparse.batch.batch import Batch
from depparse.corpus.sentence import Sentence
from depparse.files.archive import State
from depparse.startup import holder
from depparse.tokenizer.batching import token_batch
from depparse.tokenizer.multiwords import MultiwordExpander
from depparse.tokenizer.passages import Origin, Passage, passages
from depparse.tokenizer.splitter import Splitter


@holder
class Tokenizer:
    splitter: Splitter
    expander: MultiwordExpander

    def tokenize(self, text: str) -> list[Sentence]:
        parts = passages([text], "text", self.splitter, Origin())
        return [sentence for passage in parts for sentence in self.words(passage).sentences()]

    def words(self, passage: Passage) -> Batch:
        batch = token_batch(passage)
        return batch if passage.mode == "tokens" else self.expander.expand(batch)

    @classmethod
    def from_state(cls, state: State) -> "Tokenizer":
        return cls(
            Splitter.from_state(state["splitter"]), MultiwordExpander.from_state(state["expander"])
        )

    def to_state(self) -> State:
        return {"splitter": self.splitter.to_state(), "expander": self.expander.to_state()}
