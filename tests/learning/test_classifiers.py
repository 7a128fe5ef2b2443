import numpy as np
import pytest
import skops.io
from sklearn.svm import SVC, LinearSVC
from sklearn.tree import DecisionTreeClassifier

from depparse import ModelError
from depparse.batch.batch import Batch
from depparse.features.attributes import spelling_columns
from depparse.features.spelling import SPELLING
from depparse.features.window import Window
from depparse.learning.classifier import WindowClassifier
from depparse.learning.fitting import Problem, fit
from depparse.learning.linear import LinearClassifier
from depparse.learning.storage import dump_estimator, load_estimator
from depparse.learning.tables import ColumnTable, allow_avx2, near_the_best
from depparse.learning.vocabulary import Vocabulary


def examples(classes):
    random = np.random.default_rng(0)
    values = random.integers(1, 20, (300, 70)) + 20 * np.arange(70)
    return (values * 2654435761).astype(np.uint32), random.integers(0, classes, 300)


@pytest.mark.parametrize("classes", [2, 4, 5, 30])
def test_a_table_scores_as_scikit_learn_does(classes):
    keys, targets = examples(classes)
    svm = LinearSVC(random_state=0)
    classifier = fit(Problem(keys, targets, classes, svm))
    matrix = Vocabulary.from_examples(keys, 1, 10**6).matrix(keys)
    ours = classifier.scores(keys) * classifier.scale
    ours = ours[:, 1] - ours[:, 0] if classes == 2 else ours
    assert ours == pytest.approx(svm.fit(matrix, targets).decision_function(matrix), abs=1e-3)


@pytest.mark.parametrize("prune", [0, 0.3])
@pytest.mark.parametrize("classes", [3, 30, 70, 200, 300])
def test_both_kernels_give_the_sum_of_the_stored_weights(classes, prune):
    random = np.random.default_rng(classes)
    known = np.unique(random.integers(1, 1 << 32, 500).astype(np.uint32))
    weights = random.normal(size=(len(known), classes)) * random.random((len(known), 1))
    bias, labels = random.normal(size=classes), np.arange(classes)
    classifier = LinearClassifier.from_weights(known, weights, bias, labels, classes, prune)
    keys = random.choice(np.append(known, known[:50] + 1), (20, 300))
    stored, columns, values = classifier._entries()
    times = (keys[:, :, None] == stored).sum(axis=1)
    expected = classifier.arrays[1] + (times * values) @ (columns[:, None] == labels)
    for allowed in (False, True):
        allow_avx2(allowed)
        assert np.array_equal(classifier.scores(keys), expected)


@pytest.mark.parametrize(
    ("name", "spoil"),
    [
        ("keys", lambda keys: keys[::-1].copy()),
        ("counts", lambda counts: counts + 1),
        ("classes", lambda classes: classes + 30),
        ("weights", lambda weights: weights[:-1]),
        ("bias", lambda bias: bias[:0]),
    ],
)
def test_a_table_checks_its_arrays(name, spoil):
    state = fit(Problem(*examples(30), 30, LinearSVC())).to_state()
    with pytest.raises(ValueError, match="weight table"):
        LinearClassifier.from_state({**state, name: spoil(state[name])}, 30)


@pytest.mark.parametrize("field", ["children_left", "children_right", "feature"])
def test_a_tree_that_points_outside_itself_is_refused(field):
    tree = DecisionTreeClassifier().fit([[0], [1]], [0, 1])
    getattr(tree.tree_, field)[0] = 99
    with pytest.raises(ValueError, match="points outside"):
        load_estimator(skops.io.dumps(tree), 1)


def test_what_cannot_be_checked_is_neither_saved_nor_loaded():
    svm = SVC().fit([[0], [1]], [0, 1])
    with pytest.raises(ModelError, match="SVC cannot be saved"):
        dump_estimator(svm, 1)
    with pytest.raises(ValueError, match="cannot be checked"):
        load_estimator(skops.io.dumps(svm), 1)


@pytest.mark.parametrize("classes", [2, 9, 40])
def test_sums_that_a_type_of_word_shares_change_no_score(sample, classes):
    window, batch = (
        Window("lower, suffix2 + shape, lower@1, form + shape@-1", SPELLING),
        Batch.of(sample),
    )
    columns, chosen = spelling_columns(batch.forms), np.arange(len(batch.forms)) % 3 > 0
    keys = window.keys(columns, batch.segments, chosen)
    classifier = fit(
        Problem(keys, np.arange(len(keys)) % classes, classes, LinearSVC(), prune=0.01)
    )
    shared = WindowClassifier(window, classifier).scores(
        columns, batch.segments, chosen, batch.forms.codes
    )
    assert window.own_templates == 2 and (shared == classifier.scores(keys)).all()


@pytest.mark.parametrize("width", [1, 31, 32, 33, 100])
def test_the_classes_near_the_best_agree_with_sorting(width):
    scores = np.random.default_rng(width).integers(-20, 20, (50, 128)).astype(np.float32)[:, :width]
    expected = [
        [7 + row, label]
        for row, own in enumerate(scores)
        for label in np.argsort(-own, kind="stable")
        if own[label] > own.max() - 3
    ]
    assert near_the_best(scores, 3, 7).T.tolist() == expected
    assert near_the_best(np.asfortranarray(scores), 3, 7).T.tolist() == expected
    assert near_the_best(scores * np.nan, 3, 0)[0].tolist() == list(range(50))


@pytest.mark.parametrize("keys", [[], [3, 7, 2**32 - 1], [0, 3, 7], [3, 3, 7], [7, 3, 0, 7, 5]])
def test_a_key_is_numbered_by_its_first_place_whether_or_not_the_keys_are_sorted(keys):
    table, asked = ColumnTable(np.array(keys, np.uint32)), [3, 4, 5, 7, 2**32 - 1]
    expected = [keys.index(key) + 1 if key in keys else 0 for key in asked]
    assert list(map(table.number, asked)) == expected
