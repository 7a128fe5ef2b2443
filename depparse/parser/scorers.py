"""A feature set with its two trained classifiers."""

from depparse.batch.batch import Batch
from depparse.features.attributes import WordEncoder
from depparse.features.extractor import Extractor
from depparse.features.program import Program
from depparse.features.templates import FeatureSet
from depparse.files.archive import State
from depparse.learning.linear import LinearScorer
from depparse.learning.scorer import Scorer, load_scorer
from depparse.parser.guide import Guide, LinearGuide
from depparse.parser.lockstep import Lockstep
from depparse.parser.scheme import Scheme
from depparse.startup import holder
from depparse.transitions.arc_eager import MOVE_NAMES


class ParserFeatures:
    """A feature set, compiled for the two classifiers."""

    def __init__(self, templates: FeatureSet) -> None:
        self.templates = templates
        self.encoder = WordEncoder(templates.word_attributes)
        self._moves = Program(templates.for_moves, self.encoder.names)
        self._labels = Program(templates.for_labels, self.encoder.names)

    def extractors(self, batch: Batch) -> tuple[Extractor, Extractor]:
        words = self.encoder.encode(batch)
        return Extractor(self._moves, words), Extractor(self._labels, words)


@holder
class FeatureScorers:
    features: ParserFeatures
    moves: Scorer
    labels: Scorer

    def guide(self, batch: Batch, scheme: Scheme) -> Guide | Lockstep:
        (for_moves, for_labels), allowed = self.features.extractors(batch), scheme.allowed_labels
        if isinstance(self.moves, LinearScorer) and isinstance(self.labels, LinearScorer):
            return LinearGuide(allowed, for_moves, self.moves, for_labels, self.labels)
        return Lockstep(allowed, for_moves, self.moves, for_labels, self.labels)

    @classmethod
    def from_state(cls, state: State, scheme: Scheme) -> "FeatureScorers":
        return cls(
            ParserFeatures(FeatureSet.parse(state["templates"], state["features"])),
            load_scorer(state["moves"], len(MOVE_NAMES)),
            load_scorer(state["labels"], len(scheme.labels)),
        )

    def to_state(self) -> State:
        return {
            "kind": "features",
            "features": self.features.templates.name,
            "templates": self.features.templates.lines(),
            "moves": self.moves.to_state(),
            "labels": self.labels.to_state(),
        }
