"""Tags from the encoder's vectors."""

from depparse.batch.batch import Batch
from depparse.batch.column import Column
from depparse.batch.tag import Tag
from depparse.files.archive import State
from depparse.neural.encoder import Encoder, Latest
from depparse.neural.layers import Matrix
from depparse.tagger.tags import best_allowed, given_parts


class NeuralTagger:
    """A joint tag scores the sum of its own output and those of its UPOS, XPOS and features."""

    def __init__(self, encoder: Encoder, tags: list[Tag]) -> None:
        self.encoder, self.tags = encoder, tags
        self._output = encoder.output("tags")
        if self._output.outputs != len(tags):
            raise ValueError("the tagger's output does not fit its tags")
        self.scores = Latest(self._scores)

    def _scores(self, batch: Batch) -> Matrix:
        return self._output(self.encoder.encode(batch))

    def predict(self, batch: Batch) -> Column[Tag]:
        choices = [[tag] for tag in self.tags]
        best = best_allowed(self.scores(batch), given_parts(batch), choices)
        return Column.chosen(self.tags, best)

    def to_state(self) -> State:
        return {"kind": "neural", "tags": self.tags}
