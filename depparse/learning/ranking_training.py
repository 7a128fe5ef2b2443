"""Trains a listwise ranker with scikit-learn's multilayer perceptron.

The loss is the marginal log-likelihood of a list's right candidates (Durrett and Klein 2013).
scikit-learn has no such loss, but a regressor follows its gradient if each target is the present
score less that gradient.
"""

import numpy as np
from numpy.typing import NDArray
from sklearn.neural_network import MLPRegressor

from depparse.batch.column import Flags, Rows, ranges
from depparse.learning.ranking import ListwiseRanker, totals
from depparse.learning.scorers import MAX_EDGES

_UNITS, _PENALTY, _RATE = 96, 0.3, 1.5e-3
_LISTS = 64  # in a minibatch
_PASSES, _STEPS = 8, (100, 3500)
_SAMPLE = 20_000  # examples, from which the inputs' means are taken


def train_ranker(
    examples: NDArray[np.float32],
    are_right: Flags,
    lists: Rows,
    weights: NDArray[np.float64],
    seed: int,
) -> ListwiseRanker:
    """The examples of a list stand together. It is drawn as often as their weight says."""
    edges = np.array([_edges(column, are_right) for column in examples.T], np.float32)
    features, places = np.nonzero(np.isfinite(edges))
    limits = edges[features, places]
    means = (examples[:: len(examples) // _SAMPLE + 1, features] > limits).mean(axis=0, dtype="f")
    _, starts, sizes = np.unique(lists, return_index=True, return_counts=True)
    steps = int(np.clip(_PASSES * len(starts) // _LISTS, *_STEPS))
    chances = weights[starts] / weights[starts].sum()
    draws = np.random.default_rng(seed).choice(len(starts), (steps, _LISTS), p=chances)
    network = MLPRegressor(
        hidden_layer_sizes=(_UNITS,),
        alpha=_PENALTY,
        learning_rate_init=_RATE,
        shuffle=False,
        random_state=seed,
    )
    sums: list[NDArray[np.float32]] = []  # of the weights, which are averaged over the second half
    for step, drawn in enumerate(draws):
        rows = ranges(starts[drawn], sizes[drawn])
        inputs = (examples[rows].take(features, 1) > limits) - means
        scores = network.predict(inputs).astype(float) if step else np.zeros(len(rows))
        gradient = _gradient(scores, are_right[rows], np.arange(_LISTS).repeat(sizes[drawn]))
        network.batch_size = len(rows)
        network.partial_fit(inputs, (scores - gradient).astype(np.float32))
        if step >= steps // 2:
            own = [each / (steps - steps // 2) for each in (*network.coefs_, *network.intercepts_)]
            sums = list(map(np.add, sums, own)) if sums else own
    first, second, first_bias, bias = sums
    hidden = _by_bin(first, first_bias - means @ first, features, len(edges))
    largest = np.sum([np.abs(each).max(axis=0) for each in hidden], axis=0)
    unit = largest / (np.iinfo(np.int16).max - len(edges))  # so that no sum overflows
    rounded = np.rint(np.concatenate(hidden) / unit.clip(1e-12)).astype(np.int16)
    return ListwiseRanker(edges, rounded, (second[:, 0] * unit).astype(np.float32), bias.item())


def _edges(values: NDArray[np.float32], are_right: Flags) -> NDArray[np.float32]:
    """Where a feature is cut into bins: between all its values, or mostly among the right ones'."""
    if len(edges := np.unique(values)[:-1]) > MAX_EDGES:
        of_right = np.quantile(values[are_right], np.linspace(0.04, 0.96, 9))
        edges = np.union1d(of_right, np.quantile(values, [0.5, 0.8]))
    return np.pad(edges, (0, MAX_EDGES - len(edges)), constant_values=np.inf)


def _gradient(scores: NDArray[np.float64], are_right: Flags, lists: Rows) -> NDArray[np.float64]:
    """Each candidate's probability, less its probability given that a right one is chosen."""
    right = (powers := np.exp(scores)) * are_right
    posterior = right / np.bincount(lists, right).clip(1e-300)[lists]
    return np.asarray(powers / totals(powers, lists) - posterior)


def _by_bin(
    weights: NDArray[np.float32], bias: NDArray[np.float32], features: Rows, width: int
) -> list[NDArray[np.float32]]:
    """For each feature, a row for each bin: the sum of the weights of the edges below it."""
    return [
        np.vstack([bias / width, weights[features == feature]]).cumsum(axis=0)
        for feature in range(width)
    ]
