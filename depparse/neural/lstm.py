"""A bidirectional LSTM for parsing, which steps through many sentences together."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from depparse.batch.column import Rows
from depparse.neural.kernels.arithmetic import MAX_STEP_ROWS, run_lstm
from depparse.neural.layers import Linear, Matrix, Weights


class Schedule(NamedTuple):
    """The `rows` of some sentences' words in order of time, and the `edges` of the steps there.

    In each step the longest sentences come first, so a sentence keeps its place.
    """

    rows: Rows
    edges: Rows


def schedules(lengths: Rows, starts: Rows) -> Iterator[Schedule]:
    """Groups sentences of about the same length, and gives each group's schedule."""
    if len(lengths) == 1 and lengths[0]:  # a lone sentence, which need not wait for a sort
        steps = np.arange(lengths[0] + 1)
        yield Schedule(starts + steps[:-1], steps)
        return
    order = (-lengths).argsort(kind="stable")[: np.count_nonzero(lengths)]
    for first in range(0, len(order), MAX_STEP_ROWS):
        own = order[first : first + MAX_STEP_ROWS]
        steps = np.arange(lengths[own[0]] + 1)
        times, places = (steps[:, None] < lengths[own]).nonzero()
        yield Schedule(starts[own][places] + times, times.searchsorted(steps))


class BiLstm:
    """One layer in both directions, each with the weights of a `torch.nn.LSTM`."""

    def __init__(
        self, weights: Weights, layer: int, linear: type[Linear], for_input: type[Linear]
    ) -> None:
        self.incoming, self._recurrent = [], []
        for name in f"forwards.{layer}", f"backwards.{layer}":
            biases = weights[f"{name}.bias_ih_l0"], weights[f"{name}.bias_hh_l0"]
            bias = np.add(*biases, dtype=np.float32)
            self.incoming.append(for_input.named(weights, f"{name}.weight_ih_l0", bias))
            recurrent = linear.named(weights, f"{name}.weight_hh_l0", 0.0)
            if {recurrent.outputs, self.incoming[-1].outputs} != {4 * recurrent.product.inputs}:
                raise ValueError("an LSTM's weights do not fit together")
            self._recurrent.append(recurrent.product)
        self.size = self._recurrent[0].inputs

    def fill(self, inputs: Matrix, edges: Rows, outputs: Matrix, places: Rows) -> None:
        """Sets `outputs[places]` to the inputs, in the order of a schedule, plus their states."""
        for way, recurrent in enumerate(self._recurrent):
            incoming = self.incoming[way].product
            run_lstm(incoming, recurrent, inputs, None, edges, way > 0, outputs, places)

    def fill_from_gates(
        self, gates: list[Matrix], rows: Rows, edges: Rows, outputs: Matrix, places: Rows
    ) -> None:
        """Sets them to the states alone. Each word has a row in what `incoming` has given."""
        for way, recurrent in enumerate(self._recurrent):
            run_lstm(None, recurrent, gates[way], rows, edges, way > 0, outputs, places)
