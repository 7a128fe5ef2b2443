"""The probability that an arc is right, from the log probabilities of the moves around it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from depparse.startup import light_dataclass
from depparse.transitions.configuration import Configuration

EVIDENCE = 20
_FLOOR = 1e-4


def evidence(state: Configuration, neg_logprobs: NDArray[np.float64]) -> NDArray[np.float64]:
    """The (words, EVIDENCE) features of each word's arc.

    They are the negative log probabilities of the word, its head and its neighbours, as `replay`
    gives them, and the arc's length and direction.
    """
    heads, words = np.array(state.heads()), np.arange(1, state.size + 1)
    totals = np.concatenate([[0], neg_logprobs[:, 2] + neg_logprobs[:, 3], [0]])
    running = np.cumsum(totals)
    spanned = np.abs(
        running[np.where(heads, heads, state.size)] - running[np.where(heads, words, 0)]
    )
    around = totals[words - 1] + totals[words + 1]
    average = np.full(state.size, totals.sum() / state.size)
    raw = np.column_stack([neg_logprobs, totals[heads], spanned, around, average])
    length = np.log(np.where(heads, np.abs(heads - words), state.size))
    shape = [length, heads < words, np.log(totals[words] + _FLOOR), np.log(state.size + 0 * words)]
    return np.column_stack([np.log(raw + _FLOOR), np.log1p(raw), *shape])


@light_dataclass
class Calibration:
    """A logistic model over the evidence, with a bias for each label."""

    weights: NDArray[np.float64]
    biases: NDArray[np.float64]

    def probabilities(self, state: Configuration, neg_logprobs: NDArray[np.float64]) -> list[float]:
        logits = (evidence(state, neg_logprobs) * self.weights).sum(axis=1) + self.biases[
            state.labels()
        ]
        return list(map(float, 0.5 + 0.5 * np.tanh(logits / 2)))

    @classmethod
    def from_state(cls, state: Any, labels: int) -> "Calibration":
        if (state["weights"].shape, state["biases"].shape) != ((EVIDENCE,), (labels,)):
            raise ValueError("the calibration does not fit the parser")
        return cls(state["weights"], state["biases"])
