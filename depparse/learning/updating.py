"""Corrects a linear model on a few new examples, without the data that it learned from.

scikit-learn learns a change to the weights, such that each example's class beats its nearest
rivals. The old model's lead over a rival is one more feature, whose weight stays at 1.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix
from sklearn.linear_model import SGDClassifier

from depparse.features.attributes import Hashes
from depparse.learning.linear import LinearClassifier
from depparse.learning.mining import MAX_KEYS

_RIVALS, _SAFE_LEAD = 3, 2.5
_EPOCHS = 10
_STEP = 0.045  # how far one mistake moves its own margin
_KNOWN = 0.13  # a feature that the model already has holds what it knew, so it moves less
_PINNED = 1e-4  # a feature this small is not moved by the steps

Numbers = NDArray[np.intp]


def updated(
    classifier: LinearClassifier,
    keys: Hashes,
    targets: NDArray[np.integer],
    width: int,
    seed: int = 0,
) -> LinearClassifier:
    """The classifier after learning these examples. `width` may add classes after its own."""
    start = result = classifier.widened(width, np.unique(targets))
    if width < 2 or not len(keys):
        return start
    old, rows = start.scores(keys) * start.scale, np.arange(len(keys))
    leads, contested = old[rows, targets, None] - old, np.zeros(old.shape, bool)
    for _ in range(2):  # the first change brings up new rivals
        scores = result.scores(keys) * result.scale
        own = scores[rows, targets]
        scores[rows, targets] = -np.inf
        nearest = np.sort(scores, axis=1)[:, -min(_RIVALS, width - 1)]
        contested |= scores >= np.maximum(nearest, own - _SAFE_LEAD)[:, None]
        pairs = np.argwhere(contested)
        if not len(pairs):
            break
        pairs = np.random.default_rng(seed).permutation(pairs)[: MAX_KEYS // (4 * keys.shape[1])]
        row, rival = pairs.T
        result = _changed(start, keys[row], targets[row], rival, leads[row, rival], seed)
    return result


def _changed(
    start: LinearClassifier,
    keys: Hashes,
    winners: NDArray[np.integer],
    rivals: Numbers,
    leads: NDArray[np.float64],
    seed: int,
) -> LinearClassifier:
    if len(keys) == 1:  # scikit-learn wants two classes
        twice = [0, 0]
        keys, winners, rivals, leads = keys[twice], winners[twice], rivals[twice], leads[twice]
    cells = keys.astype(np.int64) * start.width
    cells = np.hstack([cells + winners[:, None], cells + rivals[:, None]])
    distinct, columns = np.unique(cells, return_inverse=True)
    features, classes = np.divmod(distinct, start.width)
    sizes = np.where(np.isin(features, start.keys), _KNOWN, 1.0) * (features != 0)
    columns = columns.reshape(cells.shape)
    signs = np.resize([1, -1], len(keys))  # every other pair is turned round, for two classes
    values = np.column_stack([sizes[columns] * np.repeat([1, -1], keys.shape[1]), _PINNED * leads])
    indices = np.column_stack([columns, np.full(len(keys), len(distinct))]).astype(np.int32)
    ends = np.arange(len(keys) + 1, dtype=np.int32) * indices.shape[1]
    matrix = csr_matrix(((values * signs[:, None]).ravel(), indices.ravel(), ends))
    learner = SGDClassifier(
        penalty=None,
        fit_intercept=False,
        learning_rate="constant",
        eta0=_STEP / (values**2).sum(axis=1).mean(),
        max_iter=_EPOCHS,
        tol=None,
        random_state=seed,
    )
    learner.fit(matrix, signs, coef_init=np.append(np.zeros(len(distinct)), 1 / _PINNED))
    return start.plus(features.astype(np.uint32), classes, learner.coef_[0, :-1] * sizes)
