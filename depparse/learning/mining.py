"""Hard-example mining, which lets a classifier learn from more examples than memory holds.

An SVM depends only on the examples on or inside its margin. So new examples are scored by the
model so far, those that it finds easy are dropped, and it is fitted again on the rest.
"""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from depparse.features.attributes import Hashes
from depparse.learning.classifier import Classifier
from depparse.learning.fitting import Problem, fit
from depparse.learning.linear import LinearClassifier
from depparse.workers.memory import return_freed_memory

MAX_KEYS = 130_000_000  # each costs about 28 bytes while scikit-learn fits
_MARGIN = 1.25  # beyond the SVM's own 1, since the next fit will move the boundary
_CHUNK = 50_000


class HardExampleMiner:
    """Keeps the examples that a classifier finds hard, and refits it on them.

    If even the hard examples are too many, a random share of them stays, gold before silver.
    """

    def __init__(self, problem: Problem, classifier: Classifier) -> None:
        """Starts from a problem, and the classifier that was fitted to it."""
        self._random, self._share = np.random.default_rng(0), 2.0
        self._parts: list[list[NDArray[Any]]] = []
        self._start(problem, classifier)

    def add(self, keys: Hashes, targets: NDArray[np.integer], weights: NDArray[np.float32]) -> None:
        for start in range(0, len(keys), _CHUNK):
            part: list[NDArray[Any]] = [
                each[start : start + _CHUNK] for each in (keys, targets, weights)
            ]
            draws = self._random.random(len(part[0])) + (part[2] < 1)
            kept = self._is_hard(part[0], part[1]) & (draws < self._share)
            self._parts.append([each[kept] for each in (*part, draws)])
            while sum(held[0].size for held in self._parts) > MAX_KEYS:
                self._thin()

    def refit(self, max_bytes: int | None = None) -> Classifier:
        """Fits the examples kept so far. With `max_bytes` it is the last fit."""
        keys, targets, weights, _ = map(np.concatenate, zip(*self._parts, strict=True))
        self._parts = []
        return_freed_memory()
        if not len(keys):
            return self.classifier
        problem = replace(self._empty, keys=keys, targets=targets, weights=weights)
        classifier = fit(replace(problem, max_bytes=max_bytes))
        if max_bytes is None:
            self._share = 2.0
            self._start(problem, classifier)
        return classifier

    def _start(self, problem: Problem, classifier: Classifier) -> None:
        self.classifier, self._empty = classifier, problem.select(np.zeros(len(problem.keys), bool))
        ones = np.ones(len(problem.keys), np.float32)
        self._parts = [[self._empty.keys, self._empty.targets, ones[:0], np.empty(0)]]
        self.add(
            problem.keys, problem.targets, ones if problem.weights is None else problem.weights
        )

    def _is_hard(self, keys: Hashes, targets: NDArray[np.integer]) -> NDArray[np.bool_]:
        """Whether each example is near the margin. With no margin to go by, all are."""
        has_margin = "hinge" in getattr(self._empty.estimator, "loss", "")
        if not (
            has_margin
            and isinstance(self.classifier, LinearClassifier)
            and len(self.classifier.keys)
        ):
            return np.ones(len(keys), bool)
        scores, rows = self.classifier.scores(keys) * self.classifier.scale, np.arange(len(keys))
        own = scores[rows, targets]
        scores[rows, targets] = -np.inf
        return np.asarray(own - scores.max(axis=1) < _MARGIN)

    def _thin(self) -> None:
        self._share = float(np.quantile(np.concatenate([part[3] for part in self._parts]), 0.95))
        for part in self._parts:
            part[:] = [each[part[3] < self._share] for each in part]
