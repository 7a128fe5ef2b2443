"""An LSTM for parsing, which steps through many sentences together."""

from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate, pairwise, starmap
from typing import NamedTuple

import numpy as np

from depparse.batch.column import Rows
from depparse.neural.kernels import arithmetic
from depparse.neural.layers import Linear, Matrix, Weights

_BATCH_SENTENCES = 128  # sentences: a step's sums then stay in the processor's cache


class Schedule(NamedTuple):
    """The `rows` of some sentences' words in order of time, and each step's slice of that order.

    In each step the longest sentences come first, so a sentence keeps its place.
    """

    rows: Rows
    steps: list[slice]


def schedules(lengths: Rows) -> Iterator[Schedule]:
    """Groups sentences of about the same length, and gives each group's schedule."""
    starts = np.cumsum(lengths) - lengths
    order = np.argsort(-lengths, kind="stable")[: np.count_nonzero(lengths)]
    for first in range(0, len(order), _BATCH_SENTENCES):
        own = order[first : first + _BATCH_SENTENCES]
        is_real = np.arange(lengths[own[0]])[:, None] < lengths[own]
        times, places = np.nonzero(is_real)
        edges = accumulate(is_real.sum(axis=1).tolist(), initial=0)
        yield Schedule(starts[own][places] + times, list(starmap(slice, pairwise(edges))))


class Lstm:
    """One direction of one LSTM layer, with the weights of `torch.nn.LSTM`."""

    def __init__(
        self, weights: Weights, name: str, linear: type[Linear], for_input: type[Linear]
    ) -> None:
        bias = np.add(
            weights[f"{name}.bias_ih_l0"], weights[f"{name}.bias_hh_l0"], dtype=np.float32
        )
        self.input = for_input.named(weights, f"{name}.weight_ih_l0", bias)
        self._recurrent = linear.named(weights, f"{name}.weight_hh_l0", 0.0)
        self.size = self.input.outputs // 4
        if (self._recurrent.outputs, self._recurrent.inputs) != (self.input.outputs, self.size):
            raise ValueError("an LSTM's weights do not fit together")

    def __call__(
        self, fill_gates: Callable[[slice, Matrix], None], steps: Iterable[slice], outputs: Matrix
    ) -> None:
        """Fills the (words, size) `outputs`, for steps that may run backwards.

        `fill_gates` writes a step's projected input into the (sentences, 4 * size) gates.
        """
        memory, hidden = np.zeros((2, _BATCH_SENTENCES, self.size), np.float32)
        room, running = self.input.room(_BATCH_SENTENCES), 0
        for step in steps:
            count = step.stop - step.start
            fill_gates(step, gates := room[:count])
            running = min(running, count)  # the others start here, with nothing to remember
            self._recurrent.add_product(hidden[:running], gates[:running])
            arithmetic.step_cell(gates, memory[:count], hidden[:count])
            outputs[step], running = hidden[:count], count
