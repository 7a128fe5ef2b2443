"""Text in, sentences of words out."""

from depparse.batch.batch import Batch
from depparse.batch.component import DEFAULTS, Component, Options
from depparse.corpus.sentence import Sentence
from depparse.files.archive import State
from depparse.startup import light_dataclass
from depparse.tokenizer.batching import token_batch
from depparse.tokenizer.multiwords import MultiwordExpander
from depparse.tokenizer.passages import Origin, passages
from depparse.tokenizer.respelling import Respeller
from depparse.tokenizer.rules.rules import Rules
from depparse.tokenizer.splitter import Splitter


@light_dataclass
class Tokenizer(Component):
    """The component that turns text into words.

    Its splitter finds the tokens and sentences, and so makes the rows of a batch; the reader of
    input calls it. As a step of the pipeline, it then respells informal words and expands
    the multiword tokens.
    """

    name, needs, fills = "tokenizer", (), ("forms",)

    splitter: Splitter
    expander: MultiwordExpander
    respeller: Respeller

    def __call__(self, batch: Batch, options: Options = DEFAULTS) -> Batch:
        if not batch.unexpanded:
            return batch
        return self.expander.expand(self.respeller(batch.changed(unexpanded=False)))

    def tokenize(self, text: str) -> list[Sentence]:
        parts = passages([text], "text", self.splitter, Origin())
        return [sentence for part in parts for sentence in self(token_batch(part)).sentences()]

    @classmethod
    def from_state(cls, state: State) -> "Tokenizer":
        splitter = Splitter.from_state(state["splitter"])
        rules = splitter.rules
        listed = rules.language.respellings if isinstance(rules, Rules) else frozenset()
        return cls(splitter, MultiwordExpander.from_state(state["expander"]), Respeller.of(listed))

    def to_state(self) -> State:
        return {"splitter": self.splitter.to_state(), "expander": self.expander.to_state()}
