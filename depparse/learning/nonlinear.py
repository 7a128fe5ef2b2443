"""A classifier that no table can stand in for, kept as the scikit-learn object."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.linear_model._base import LinearClassifierMixin
from sklearn.utils import get_tags

from depparse.errors import InputError, warn
from depparse.features.attributes import Hashes
from depparse.files.archive import State
from depparse.learning.estimators import ClassifierSpec, Estimator
from depparse.learning.vocabulary import Vocabulary

_MAX_DENSE_CELLS = 500_000_000
_LOWEST = -1e30


class EstimatorClassifier:
    """A classifier that calls a fitted scikit-learn estimator."""

    def __init__(self, estimator: Estimator, vocabulary: Vocabulary, width: int) -> None:
        self.estimator, self.vocabulary, self.width = estimator, vocabulary, width

    @classmethod
    def from_state(cls, state: State, width: int) -> "EstimatorClassifier":
        from depparse.learning.storage import load_estimator

        vocabulary = Vocabulary(state["keys"])
        classifier = cls(
            load_estimator(state["skops"].tobytes(), len(vocabulary)), vocabulary, width
        )
        classifier.scores(np.ones((1, 1), np.uint32))  # so that a misfit shows now, not mid-parse
        return classifier

    def to_state(self) -> State:
        from depparse.learning.storage import dump_estimator

        stored = np.frombuffer(dump_estimator(self.estimator, len(self.vocabulary)), np.uint8)
        return {"kind": "estimator", "keys": self.vocabulary.keys, "skops": stored}

    def scores(self, keys: Hashes) -> NDArray[np.float64]:
        estimator = self.estimator
        features = features_for(estimator, self.vocabulary, keys)
        if hasattr(estimator, "predict_proba"):
            known = estimator.predict_proba(features)
        elif hasattr(estimator, "decision_function"):
            known = estimator.decision_function(features)
            known = np.column_stack([-known, known]) if known.ndim == 1 else known
        else:
            known = np.asarray(estimator.predict(features))[:, None] == estimator.classes_
        scores = np.full((len(keys), self.width), _LOWEST)
        scores[:, estimator.classes_] = np.nan_to_num(known, nan=_LOWEST, neginf=_LOWEST)
        return scores


def warn_if_unsaveable(classifier: ClassifierSpec) -> None:
    """Warns, before training, of an estimator that will parse but cannot be saved."""
    if isinstance(classifier, str | LinearClassifierMixin):  # a linear one is saved as a table
        return
    from depparse.learning.storage import why_unsaveable

    if reason := why_unsaveable(classifier):
        warn(f"the model will parse, but {reason}")


def features_for(estimator: Estimator, vocabulary: Vocabulary, keys: Hashes) -> Any:
    """The examples as a matrix of the kind that the estimator takes."""
    linear = isinstance(estimator, LinearClassifierMixin)
    matrix = vocabulary.matrix(keys, np.float64 if linear else np.float32)
    if get_tags(estimator).input_tags.sparse:
        return matrix
    if len(keys) * len(vocabulary) > _MAX_DENSE_CELLS:
        raise InputError(
            f"{type(estimator).__name__} takes no sparse input, and {len(keys):,} examples by "
            f"{len(vocabulary):,} features are too many for a dense matrix; use a smaller "
            "feature set, such as pos2"
        )
    return matrix.toarray()
