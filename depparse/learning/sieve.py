"""Learns from more examples than memory holds.

An SVM depends only on the examples on or inside its margin. So new examples are scored by the
model so far, those that it finds easy are dropped, and it is fitted again on the rest.
"""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from depparse.features.attributes import Hashes
from depparse.learning.fitting import Problem, fit
from depparse.learning.linear import LinearScorer
from depparse.learning.scorer import Scorer
from depparse.workers.memory import return_freed_memory

MAX_KEYS = 130_000_000  # each costs about 28 bytes while scikit-learn fits
_MARGIN = 1.25  # beyond the SVM's own 1, since the next fit will move the boundary
_CHUNK = 50_000


class Sieve:
    """If even the hard examples are too many, a random share of them stays, gold before silver."""

    def __init__(self, problem: Problem, scorer: Scorer) -> None:
        """`scorer` was fitted to `problem`."""
        self._random, self._share = np.random.default_rng(0), 2.0
        self._parts: list[list[NDArray[Any]]] = []
        self._start(problem, scorer)

    def add(self, keys: Hashes, targets: NDArray[np.integer], weights: NDArray[np.float32]) -> None:
        for start in range(0, len(keys), _CHUNK):
            part: list[NDArray[Any]] = [
                each[start : start + _CHUNK] for each in (keys, targets, weights)
            ]
            lots = self._random.random(len(part[0])) + (part[2] < 1)
            kept = self._is_hard(part[0], part[1]) & (lots < self._share)
            self._parts.append([each[kept] for each in (*part, lots)])
            while sum(held[0].size for held in self._parts) > MAX_KEYS:
                self._thin()

    def refit(self, max_bytes: int | None = None) -> Scorer:
        """The last fit names the size of its table, and nothing can be added after it."""
        keys, targets, weights, _ = map(np.concatenate, zip(*self._parts, strict=True))
        self._parts = []
        return_freed_memory()
        if not len(keys):
            return self.scorer
        problem = replace(self._empty, keys=keys, targets=targets, weights=weights)
        scorer = fit(replace(problem, max_bytes=max_bytes))
        if max_bytes is None:
            self._share = 2.0
            self._start(problem, scorer)
        return scorer

    def _start(self, problem: Problem, scorer: Scorer) -> None:
        self.scorer, self._empty = scorer, problem.select(np.zeros(len(problem.keys), bool))
        ones = np.ones(len(problem.keys), np.float32)
        self._parts = [[self._empty.keys, self._empty.targets, ones[:0], np.empty(0)]]
        self.add(
            problem.keys, problem.targets, ones if problem.weights is None else problem.weights
        )

    def _is_hard(self, keys: Hashes, targets: NDArray[np.integer]) -> NDArray[np.bool_]:
        """For a classifier with no margin, and for one that saw a single class, every example."""
        has_margin = "hinge" in getattr(self._empty.classifier, "loss", "")
        if not (has_margin and isinstance(self.scorer, LinearScorer) and len(self.scorer.keys)):
            return np.ones(len(keys), bool)
        scores, rows = self.scorer.scores(keys) * self.scorer.scale, np.arange(len(keys))
        own = scores[rows, targets]
        scores[rows, targets] = -np.inf
        return np.asarray(own - scores.max(axis=1) < _MARGIN)

    def _thin(self) -> None:
        self._share = float(np.quantile(np.concatenate([part[3] for part in self._parts]), 0.95))
        for part in self._parts:
            part[:] = [each[part[3] < self._share] for each in part]
