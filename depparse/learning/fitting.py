"""Fits a scikit-learn classifier to rows of feature keys."""

import threading
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.base import clone
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model._base import LinearClassifierMixin
from sklearn.utils.validation import has_fit_parameter
from threadpoolctl import ThreadpoolController

from depparse.features.attributes import Hashes
from depparse.learning.classifier import Classifier
from depparse.learning.estimators import Estimator
from depparse.learning.linear import LinearClassifier
from depparse.learning.nonlinear import EstimatorClassifier, features_for
from depparse.learning.vocabulary import Vocabulary
from depparse.progress import track
from depparse.workers.tasks import run_tasks

_THREAD_POOLS = ThreadpoolController()
_ONE_AT_A_TIME = threading.Lock()  # liblinear has one random generator for all threads
_MAX_WEIGHTS = 60_000_000  # scikit-learn holds features times classes as dense doubles
_MAX_NONLINEAR_FEATURES = 10_000
_SMALL_SAMPLE = 5_000  # with fewer examples, even a feature seen once is worth keeping


@dataclass(frozen=True)
class Problem:
    """A classification problem: (rows, templates) keys, and a class below `width` for each row.

    A feature is kept if it occurs `min_count` times. A linear model drops the weights under `prune`
    times a large one, and more until its file takes at most `max_bytes`.
    """

    keys: Hashes
    targets: NDArray[Any]
    width: int
    estimator: Estimator
    min_count: int = 2
    prune: float = 0.0
    weights: NDArray[np.float32] | None = None
    max_bytes: int | None = None

    def select(self, chosen: NDArray[np.bool_]) -> "Problem":
        weights = None if self.weights is None else self.weights[chosen]
        return replace(self, keys=self.keys[chosen], targets=self.targets[chosen], weights=weights)


def is_linear(estimator: Estimator) -> bool:
    return isinstance(estimator, LinearClassifierMixin)


def fit_all(problems: Sequence[Problem], jobs: int | None, title: str) -> list[Classifier]:
    return list(track(run_tasks(fit, problems, jobs), title, len(problems)))


def fit_linear(problems: Sequence[Problem], jobs: int | None, title: str) -> list[LinearClassifier]:
    return list(track(run_tasks(_fit_weights, problems, jobs), title, len(problems)))


def fit(problem: Problem) -> Classifier:
    if is_linear(problem.estimator) or len(np.unique(problem.targets)) < 2:
        return _fit_weights(problem)
    vocabulary = _vocabulary(problem, _MAX_NONLINEAR_FEATURES)
    return EstimatorClassifier(_fitted(problem, vocabulary), vocabulary, problem.width)


def _fit_weights(problem: Problem) -> LinearClassifier:
    classes, width = np.unique(problem.targets), problem.width
    if len(classes) < 2:
        return LinearClassifier.constant(int(classes[0]) if len(classes) else 0, width)
    vocabulary = _vocabulary(problem, _MAX_WEIGHTS // len(classes))
    weights, bias = _weights(_fitted(problem, vocabulary))
    return LinearClassifier.from_weights(
        vocabulary.keys, weights, bias, classes, width, problem.prune, problem.max_bytes
    )


def _vocabulary(problem: Problem, most: int) -> Vocabulary:
    min_count = problem.min_count if len(problem.keys) > _SMALL_SAMPLE else 1
    return Vocabulary.from_examples(problem.keys, min_count, most)


def _fitted(problem: Problem, vocabulary: Vocabulary) -> Estimator:
    estimator, weights = clone(problem.estimator), problem.weights
    is_weighted = weights is not None and (weights != 1).any()
    takes_weights = has_fit_parameter(estimator, "sample_weight")
    options = {"sample_weight": weights} if is_weighted and takes_weights else {}
    # One BLAS thread: sums in another order would make the model depend on the machine's cores.
    with _ONE_AT_A_TIME, warnings.catch_warnings(), _THREAD_POOLS.limit(limits=1):
        warnings.simplefilter("ignore", ConvergenceWarning)  # stopping early is deliberate
        warnings.filterwarnings("ignore", "The number of unique classes|Got `batch_size`")
        estimator.fit(features_for(estimator, vocabulary, problem.keys), problem.targets, **options)
    return estimator


def _weights(estimator: Estimator) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    weights = np.atleast_2d(estimator.coef_).T
    bias = np.broadcast_to(estimator.intercept_, weights.shape[1:])
    if weights.shape[1] == 1:  # two classes share one weight vector
        return weights * [-0.5, 0.5], bias * [-0.5, 0.5]
    return weights, bias
