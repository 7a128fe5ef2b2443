"""A trained parser: a feature set, a treebank's scheme, and scorers for moves and labels."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

from depparse.corpus.rows import attach
from depparse.corpus.sentence import Sentence
from depparse.features.attributes import WordEncoder
from depparse.features.extractor import Extractor
from depparse.features.program import Program
from depparse.features.templates import FeatureSet, Template
from depparse.files.archive import State
from depparse.learning.linear import LinearScorer
from depparse.learning.scorer import Scorer, load_scorer
from depparse.parser.greedy import parse_greedily
from depparse.parser.lockstep import parse_in_step
from depparse.parser.scheme import Scheme
from depparse.transitions.arc_eager import MOVE_NAMES


class ParserFeatures:
    """A feature set, compiled for the two classifiers."""

    def __init__(self, templates: FeatureSet) -> None:
        self.templates = templates
        self.encoder = WordEncoder(templates.word_attributes)
        self._moves = Program(_by_size(templates.for_moves), self.encoder.names)
        self._labels = Program(_by_size(templates.for_labels), self.encoder.names)

    def extractors(self, sentences: Sequence[Sentence]) -> tuple[Extractor, Extractor]:
        words = self.encoder.encode([word for sentence in sentences for word in sentence.words])
        return Extractor(self._moves, words), Extractor(self._labels, words)


def _by_size(templates: list[Template]) -> list[Template]:
    """In this order the extractor's branches are predictable."""
    return sorted(templates, key=lambda template: len(template.atoms))


@dataclass(frozen=True)
class GuidedParser:
    features: ParserFeatures
    scheme: Scheme
    moves: Scorer
    labels: Scorer

    def annotate(self, sentences: Sequence[Sentence]) -> None:
        """Set each word's HEAD and DEPREL."""
        states, allowed = self.scheme.start(sentences), self.scheme.allowed_labels
        for_moves, for_labels = self.features.extractors(sentences)
        moves, labels = self.moves, self.labels
        if isinstance(moves, LinearScorer) and isinstance(labels, LinearScorer):
            parse_greedily(states, for_moves, moves.table, for_labels, labels.table, allowed)
        else:
            parse_in_step(states, for_moves, moves, for_labels, labels, allowed)
        for sentence, state in zip(sentences, states, strict=True):
            attach(sentence.words, *self.scheme.arcs(state.heads(), state.labels()))

    @classmethod
    def from_state(cls, state: State) -> "GuidedParser":
        scheme = Scheme.from_state(state["scheme"])
        return cls(
            ParserFeatures(FeatureSet.parse(state["templates"], state["features"])),
            scheme,
            load_scorer(state["moves"], len(MOVE_NAMES)),
            load_scorer(state["labels"], len(scheme.labels)),
        )

    def to_state(self) -> State:
        return {
            "features": self.features.templates.name,
            "templates": self.features.templates.lines(),
            "scheme": asdict(self.scheme),
            "moves": self.moves.to_state(),
            "labels": self.labels.to_state(),
        }
