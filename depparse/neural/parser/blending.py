"""A network's scorers with a linear model's as a second opinion, which pays on little data."""

from depparse.batch.batch import Batch
from depparse.files.archive import State
from depparse.neural.encoder import Encoder
from depparse.neural.loading import load_encoder
from depparse.neural.parser.blend import BlendedGuide
from depparse.neural.parser.scorers import NeuralScorers
from depparse.parser.guide import Guide
from depparse.parser.scheme import Scheme
from depparse.parser.scorers import FeatureScorers
from depparse.startup import holder


@holder
class BlendedScorers:
    """The weights bring an SVM's margins to the scale of the network's log probabilities."""

    network: NeuralScorers
    linear: FeatureScorers
    move_weight: float = 5.0
    label_weight: float = 3.0

    def guide(self, batch: Batch, scheme: Scheme) -> Guide:
        network, linear = self.network.guide(batch, scheme), self.linear.guide(batch, scheme)
        if not isinstance(linear, Guide):
            raise ValueError("only a linear model can be blended with a network")
        return BlendedGuide(network, linear, self.move_weight, self.label_weight)

    @classmethod
    def from_state(cls, state: State, scheme: Scheme) -> "BlendedScorers":
        network = NeuralScorers(load_encoder(state["network"]))
        linear = FeatureScorers.from_state(state["linear"], scheme)
        return cls(network, linear, float(state["move_weight"]), float(state["label_weight"]))

    def to_state(self) -> State:
        return {
            "kind": "neural",
            "network": self.network.encoder.to_state(),
            "linear": self.linear.to_state(),
            "move_weight": self.move_weight,
            "label_weight": self.label_weight,
        }


def encoder_of(scorers: object) -> Encoder | None:
    """None for a linear parser's."""
    network = scorers.network if isinstance(scorers, BlendedScorers) else scorers
    return network.encoder if isinstance(network, NeuralScorers) else None
