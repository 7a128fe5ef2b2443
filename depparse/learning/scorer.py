"""What every trained classifier is reduced to."""

from typing import Any, Protocol

from numpy.typing import NDArray

from depparse.features.attributes import Hashes
from depparse.files.archive import State
from depparse.learning.linear import LinearScorer


class Scorer(Protocol):
    @property
    def width(self) -> int:
        """The number of classes."""

    def scores(self, keys: Hashes) -> NDArray[Any]:
        """(examples, templates) keys to (examples, width) scores, of which the highest wins."""

    def to_state(self) -> State: ...


def load_scorer(state: State, width: int) -> Scorer:
    if state["kind"] == "linear":
        return LinearScorer.from_state(state, width)
    from depparse.learning.nonlinear import EstimatorScorer  # scikit-learn is slow to import

    return EstimatorScorer.from_state(state, width)
