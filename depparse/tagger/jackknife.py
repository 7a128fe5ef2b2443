"""Jack-knifing: each word is classified by a model that never saw its sentence."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import cast

import numpy as np
from numpy.typing import NDArray

from depparse.learning.fitting import Problem, fit_linear
from depparse.learning.linear import LinearClassifier
from depparse.learning.mining import HardExampleMiner
from depparse.learning.stages import TrainingStages
from depparse.progress import track
from depparse.tagger.tagger import fold_numbers

_FOLDS = 4
_CHUNK = 100_000

Flags = NDArray[np.bool_]
HeldOut = tuple[NDArray[np.intp], list[LinearClassifier]]  # some words, and classifiers new to them


class Jackknife:
    """Fits classifiers on all the words, and others that each leave some words out.

    The first stage is split into folds. A later stage is new to the classifiers of the one before.
    """

    def __init__(self, stages: TrainingStages, jobs: int | None) -> None:
        lengths, first = list(map(len, stages.sentences)), stages.spans()[0]
        self._weights, self._jobs = np.repeat(stages.weights, lengths), jobs
        self._stages = np.repeat(stages.stages, lengths)
        self._folds = np.full(len(self._stages), -1)
        self._folds[self._stages == 0] = fold_numbers(stages.sentences[: first.stop], _FOLDS)

    def fit(
        self, tasks: Sequence[tuple[Problem, Flags]], title: str
    ) -> tuple[list[LinearClassifier], list[HeldOut]]:
        """The classifiers for all the words, and the held-out words with those new to them.

        A task is a problem with a row for every word, and the rows that it learns from.
        """
        problems = [
            replace(problem, weights=self._weights, max_bytes=None).select(
                own & (self._stages == 0) & (self._folds != fold)
            )
            for fold in range(-1, _FOLDS)
            for problem, own in tasks
        ]
        fitted, count = fit_linear(problems, self._jobs, title), len(tasks)
        classifiers, *partial = (fitted[at : at + count] for at in range(0, len(fitted), count))
        held_out = [(np.flatnonzero(self._folds == n), part) for n, part in enumerate(partial)]
        if last := int(self._stages[-1]):
            miners = list(map(HardExampleMiner, problems, classifiers))
            del problems
            for stage in track(range(1, last + 1), f"{title}, from the rest of the data", last):
                held_out += [(rows, classifiers) for rows in _chunks(self._stages == stage)]
                classifiers = [
                    self._extended(miner, problem, own & (self._stages == stage), stage == last)
                    for miner, (problem, own) in zip(miners, tasks, strict=True)
                ]
        return classifiers, held_out

    def _extended(
        self, miner: HardExampleMiner, problem: Problem, new: Flags, last: bool
    ) -> LinearClassifier:
        for rows in _chunks(new):
            miner.add(problem.keys[rows], problem.targets[rows], self._weights[rows])
        return cast(LinearClassifier, miner.refit(problem.max_bytes if last else None))


def _chunks(chosen: Flags) -> Iterator[NDArray[np.intp]]:
    rows = np.flatnonzero(chosen)
    return (rows[start : start + _CHUNK] for start in range(0, len(rows), _CHUNK))
