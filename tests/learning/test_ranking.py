import numpy as np
import pytest

from depparse.learning.ranking import ListwiseRanker
from depparse.learning.ranking_training import train_ranker

SIZE = 4  # of each list


def lists(count, seed):
    """The candidate with the greatest product of two features is right, unless that is small."""
    examples = np.random.default_rng(seed).uniform(-1, 1, (count * SIZE, 3)).astype(np.float32)
    merits = (examples[:, 0] * examples[:, 1]).reshape(count, SIZE)
    are_right = (merits == merits.max(axis=1, keepdims=True)) & (merits > 0.1)
    return examples, are_right.ravel(), np.arange(count).repeat(SIZE)


@pytest.fixture(scope="module")
def ranker():
    return train_ranker(*lists(4000, 0), np.ones(4000 * SIZE), seed=0)


def test_it_learns_which_candidate_to_choose_if_any(ranker):
    examples, are_right, numbers = lists(1000, 1)
    chances = (1 / (1 + np.exp(-ranker.log_odds(examples, numbers)))).reshape(-1, SIZE)
    are_right = are_right.reshape(-1, SIZE)
    has_one, totals = are_right.any(axis=1), chances.sum(axis=1)
    assert (chances.argmax(axis=1) == are_right.argmax(axis=1))[has_one].mean() > 0.8
    assert totals[~has_one].mean() < 0.5 < totals[has_one].mean() and totals.max() < 1


def test_its_scores_are_those_of_its_tables_in_any_batch(ranker):
    examples = lists(50, 2)[0]
    sizes = np.isfinite(ranker.edges).sum(axis=1) + 1
    rows = (examples[:, :, None] > ranker.edges).sum(axis=2) + sizes.cumsum() - sizes
    expected = ranker.hidden[rows].sum(axis=1).clip(0) @ ranker.outputs + ranker.bias
    assert (scores := ranker.scores(examples)) == pytest.approx(expected, abs=1e-4)
    assert scores.tolist() == [ranker.scores(each[None]).item() for each in examples]


@pytest.mark.parametrize("name", ["edges", "hidden", "outputs"])
def test_arrays_that_do_not_fit_are_refused(ranker, name):
    state = ranker.to_state()
    with pytest.raises(ValueError, match="does not fit"):
        ListwiseRanker.from_state(state | {name: state[name][1:]}, 3)
