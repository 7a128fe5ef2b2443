import numpy as np
import pytest

from depparse.learning import mining
from depparse.learning.estimators import make_estimator
from depparse.learning.fitting import Problem, fit
from depparse.learning.linear import LinearClassifier
from depparse.learning.updating import updated

TEMPLATES, VALUES = 6, 150


def examples(count, classes, seed):
    """The class is the best under one fixed linear model."""
    truth = np.random.default_rng(0).normal(size=(TEMPLATES * VALUES + 1, classes)) ** 3
    values = np.random.default_rng(seed).integers(0, VALUES, (count, TEMPLATES))
    rows = 1 + values + VALUES * np.arange(TEMPLATES)
    return (rows * 2654435761 % 2**32).astype(np.uint32), truth[rows].sum(axis=1).argmax(axis=1)


def accuracy(classifier, keys, targets):
    return (classifier.scores(keys).argmax(axis=1) == targets).mean()


def problem(count, classes, **settings):
    return Problem(*examples(count, classes, 1), classes, make_estimator("svm", 0), **settings)


def held(miner):
    return [np.concatenate(column) for column in zip(*miner._parts, strict=True)]


def test_sifting_keeps_fewer_examples_and_learns_as_well():
    whole, test = problem(24_000, 3), examples(5_000, 3, 2)
    first = whole.select(np.arange(24_000) < 8_000)
    miner = mining.HardExampleMiner(first, start := fit(first))
    miner.add(whole.keys[8_000:], whole.targets[8_000:], np.ones(16_000, np.float32))
    assert len(held(miner)[0]) < 0.8 * 24_000
    sifted = accuracy(miner.refit(), *test)
    assert sifted > accuracy(start, *test) + 0.02
    assert sifted == pytest.approx(accuracy(fit(whole), *test), abs=0.01)


def test_over_the_limit_silver_is_thinned_and_gold_is_not(monkeypatch):
    monkeypatch.setattr(mining, "MAX_KEYS", 2_000 * TEMPLATES)
    first = problem(1_000, 3)
    miner = mining.HardExampleMiner(first, fit(first))
    gold = len(held(miner)[0])
    miner.add(*examples(9_000, 3, 2), np.full(9_000, 0.5, np.float32))
    weights = held(miner)[2]
    assert 1_800 < len(weights) <= 2_000 and (weights == 1).sum() == gold


@pytest.mark.parametrize("classes", [3, 12])
def test_a_table_is_pruned_to_its_size_and_saved_as_bytes(classes):
    classifier, (keys, targets) = (
        fit(problem(6_000, classes, max_bytes=5_000)),
        examples(500, classes, 2),
    )
    state = classifier.to_state()
    size = sum(state[name].nbytes for name in ("keys", "weights", "counts", "classes"))
    assert 3_500 < size <= 5_000 and state["weights"].dtype == np.int8
    assert (
        LinearClassifier.from_state(state, classes).scores(keys) == classifier.scores(keys)
    ).all()
    assert accuracy(classifier, keys, targets) > 0.5


@pytest.mark.parametrize("classes", [2, 4, 12])
def test_an_update_learns_a_new_class_and_keeps_the_old(classes):
    parent, test = fit(problem(6_000, classes)), examples(2_000, classes, 2)
    keys, targets = examples(300, classes, 3)
    keys[:100, 0], targets[:100] = 12345, classes
    child = updated(parent, keys, targets, classes + 1)
    assert accuracy(child, *test) > accuracy(parent, *test) - 0.05
    test[0][:, 0] = 12345
    assert accuracy(child, test[0], classes) > 0.8
