"""A feature set with its two trained classifiers."""

from depparse.batch.batch import Batch
from depparse.errors import ModelError
from depparse.features.attributes import WordEncoder
from depparse.features.extractor import Extractor
from depparse.features.program import CompiledTemplates
from depparse.features.templates import FeatureSet
from depparse.files.archive import State
from depparse.learning.classifier import Classifier, load_classifier
from depparse.learning.linear import LinearClassifier
from depparse.parser.lockstep import Lockstep
from depparse.parser.scheme import Scheme
from depparse.parser.state_scorer import GivenScores, LinearStateScorer, StateScorer
from depparse.startup import light_dataclass
from depparse.transitions.systems import MOVES


class ParserFeatures:
    """A feature set, compiled for the two classifiers."""

    def __init__(self, templates: FeatureSet) -> None:
        self.templates = templates
        self.encoder = WordEncoder(templates.word_attributes)
        self.for_moves = CompiledTemplates(templates.for_moves, self.encoder.names)
        self.for_labels = CompiledTemplates(templates.for_labels, self.encoder.names)

    def extractors(self, batch: Batch) -> tuple[Extractor, Extractor]:
        words = self.encoder.encode(batch)
        return Extractor(self.for_moves, words), Extractor(self.for_labels, words)


@light_dataclass
class FeatureModel:
    """The parser's model in the linear tier: a classifier of moves, and one of labels."""

    needs = ("forms", "tags", "lemmas")

    features: ParserFeatures
    moves: Classifier
    labels: Classifier

    def scorer(self, batch: Batch, scheme: Scheme) -> StateScorer | Lockstep:
        (for_moves, for_labels), allowed = self.features.extractors(batch), scheme.allowed_labels
        if isinstance(self.moves, LinearClassifier) and isinstance(self.labels, LinearClassifier):
            return LinearStateScorer(allowed, for_moves, self.moves, for_labels, self.labels)
        return Lockstep(GivenScores(allowed), for_moves, self.moves, for_labels, self.labels)

    def with_probabilities(self, trees: Batch, scheme: Scheme) -> Batch:
        raise ModelError("only a network has probabilities to teach, and this model is linear")

    @classmethod
    def from_state(cls, state: State, scheme: Scheme) -> "FeatureModel":
        return cls(
            ParserFeatures(FeatureSet.parse(state["templates"], state["features"])),
            load_classifier(state["moves"], MOVES),
            load_classifier(state["labels"], len(scheme.labels)),
        )

    def to_state(self) -> State:
        return {
            "kind": "features",
            "features": self.features.templates.name,
            "templates": self.features.templates.lines(),
            "moves": self.moves.to_state(),
            "labels": self.labels.to_state(),
        }
