"""How much of a difference in scores could be chance. Sentences are the unit that is resampled."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

SAMPLES = 2_000
_CELLS = 2_000_000  # drawn at a time


def bootstrap_interval(
    correct: Sequence[int], words: Sequence[float], seed: int
) -> tuple[float, float]:
    """The 95% percentile interval of the percentage of correct words."""
    hits, sizes = np.array(correct), np.array(words)
    scores = [
        hits[rows].sum(axis=1) / np.maximum(sizes[rows].sum(axis=1), 0.5)
        for rows in _draws(len(hits), len(hits), seed)
    ]
    low, high = 100 * np.quantile(np.concatenate(scores), [0.025, 0.975])
    return float(low), float(high)


def paired_p_value(first: Sequence[int], second: Sequence[int], seed: int) -> float:
    """A two-sided randomisation test: swap the two systems' counts on random sentences."""
    differences = np.subtract(first, second)
    observed = abs(differences.sum())
    as_large = sum(
        int((abs((2 * swaps - 1) @ differences) >= observed).sum())
        for swaps in _draws(2, len(differences), seed)
    )
    return (as_large + 1) / (SAMPLES + 1)


def paired_f1_p_value(
    first: Sequence[tuple[int, float]], second: Sequence[tuple[int, float]], seed: int
) -> float:
    """The same test of F1, for systems that split the text differently.

    Each sentence has its correct words, and the mean of its gold and system words.
    """
    ours, theirs = np.array(first, float), np.array(second, float)
    if np.array_equal(ours[:, 1], theirs[:, 1]):
        return paired_p_value([hits for hits, _ in first], [hits for hits, _ in second], seed)

    def gap(moved: NDArray[np.float64]) -> NDArray[np.float64]:
        a, b = ours.sum(axis=0) - moved, theirs.sum(axis=0) + moved
        return np.asarray(abs(a[..., 0] / a[..., 1] - b[..., 0] / b[..., 1]))

    observed = gap(np.zeros(2)) - 1e-12
    as_large = sum(
        int((gap(s @ (ours - theirs)) >= observed).sum()) for s in _draws(2, len(ours), seed)
    )
    return (as_large + 1) / (SAMPLES + 1)


def _draws(below: int, sentences: int, seed: int) -> Iterator[NDArray[np.int64]]:
    random, step = np.random.default_rng(seed), max(_CELLS // sentences, 1)
    for done in range(0, SAMPLES, step):
        yield random.integers(0, below, (min(step, SAMPLES - done), sentences))
