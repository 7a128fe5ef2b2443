"""Fits classifiers of words, and finds for each word some that never saw its sentence."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import cast

import numpy as np
from numpy.typing import NDArray

from depparse.learning.fitting import Problem, fit_linear
from depparse.learning.linear import LinearScorer
from depparse.learning.sieve import Sieve
from depparse.learning.syllabus import Syllabus
from depparse.progress import track
from depparse.tagger.tags import fold_numbers

_FOLDS = 4
_CHUNK = 100_000

Flags = NDArray[np.bool_]
HeldOut = tuple[NDArray[np.intp], list[LinearScorer]]  # some words, and scorers new to them


class Jackknife:
    """The first stage is split into folds. A later one is new to the scorers of the one before."""

    def __init__(self, syllabus: Syllabus, jobs: int | None) -> None:
        lengths, first = list(map(len, syllabus.sentences)), syllabus.spans()[0]
        self._weights, self._jobs = np.repeat(syllabus.weights, lengths), jobs
        self._stages = np.repeat(syllabus.stages, lengths)
        self._folds = np.full(len(self._stages), -1)
        self._folds[self._stages == 0] = fold_numbers(syllabus.sentences[: first.stop], _FOLDS)

    def fit(
        self, tasks: Sequence[tuple[Problem, Flags]], title: str
    ) -> tuple[list[LinearScorer], list[HeldOut]]:
        """A task is a problem with a row for every word, and the rows that it learns from."""
        problems = [
            replace(problem, weights=self._weights, max_bytes=None).select(
                own & (self._stages == 0) & (self._folds != fold)
            )
            for fold in range(-1, _FOLDS)
            for problem, own in tasks
        ]
        fitted, count = fit_linear(problems, self._jobs, title), len(tasks)
        scorers, *partial = (fitted[at : at + count] for at in range(0, len(fitted), count))
        held_out = [(np.flatnonzero(self._folds == n), part) for n, part in enumerate(partial)]
        if last := int(self._stages[-1]):
            sieves = list(map(Sieve, problems, scorers))
            del problems
            for stage in track(range(1, last + 1), f"{title}, from the rest of the data", last):
                held_out += [(rows, scorers) for rows in _chunks(self._stages == stage)]
                scorers = [
                    self._extended(sieve, problem, own & (self._stages == stage), stage == last)
                    for sieve, (problem, own) in zip(sieves, tasks, strict=True)
                ]
        return scorers, held_out

    def _extended(self, sieve: Sieve, problem: Problem, new: Flags, last: bool) -> LinearScorer:
        for rows in _chunks(new):
            sieve.add(problem.keys[rows], problem.targets[rows], self._weights[rows])
        return cast(LinearScorer, sieve.refit(problem.max_bytes if last else None))


def _chunks(chosen: Flags) -> Iterator[NDArray[np.intp]]:
    rows = np.flatnonzero(chosen)
    return (rows[start : start + _CHUNK] for start in range(0, len(rows), _CHUNK))
