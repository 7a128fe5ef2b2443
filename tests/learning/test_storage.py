import numpy as np
import pytest
import skops.io
from sklearn.calibration import CalibratedClassifierCV
from sklearn.ensemble import StackingClassifier, VotingClassifier
from sklearn.feature_selection import SelectKBest, chi2
from sklearn.model_selection import GridSearchCV, KFold
from sklearn.multiclass import OneVsRestClassifier
from sklearn.naive_bayes import MultinomialNB
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, MaxAbsScaler
from sklearn.svm import SVC, LinearSVC
from sklearn.tree import DecisionTreeClassifier

import depparse
from depparse import InputWarning
from depparse.learning.estimators import make_estimator
from depparse.learning.fitting import Problem, fit
from depparse.learning.nonlinear import EstimatorClassifier, warn_if_unsaveable
from depparse.learning.storage import load_estimator

WRAPPERS = {
    "selection": make_pipeline(SelectKBest(chi2, k=5), LinearSVC()),
    "one against the rest": OneVsRestClassifier(LinearSVC()),
    "voting": VotingClassifier([("a", LinearSVC()), ("b", MultinomialNB())]),
    "stacking": StackingClassifier(
        [("a", MultinomialNB())], DecisionTreeClassifier(), cv=2, passthrough=True
    ),
    "calibration": CalibratedClassifierCV(LinearSVC(), cv=2),
    "search": GridSearchCV(LinearSVC(), {"C": [1, 2]}, cv=KFold(2)),
}


@pytest.mark.filterwarnings("error::depparse.InputWarning")
@pytest.mark.parametrize("name", WRAPPERS)
def test_wrappers_score_the_same_once_saved_and_give_the_same_bytes(name):
    random = np.random.default_rng(0)
    keys = (random.integers(1, 5, (60, 4)) + 10 * np.arange(4)).astype(np.uint32)
    problem = Problem(keys, random.integers(0, 3, 60), 3, make_estimator(WRAPPERS[name], 0))
    warn_if_unsaveable(WRAPPERS[name])
    state = (classifier := fit(problem)).to_state()
    assert (EstimatorClassifier.from_state(state, 3).scores(keys) == classifier.scores(keys)).all()
    assert state["skops"].tobytes() == fit(problem).to_state()["skops"].tobytes()


def test_a_model_with_a_pipeline_parses_the_same_once_saved(sample, tmp_path):
    classifier = make_pipeline(MaxAbsScaler(), LinearSVC())
    model = depparse.train(sample, only="parser", features="pos2", classifier=classifier, jobs=1)
    model.save(tmp_path / "model")
    assert depparse.load(tmp_path / "model").parse(sample) == model.parse(sample)


@pytest.mark.parametrize(
    ("classifier", "culprit"),
    [
        (KNeighborsClassifier(), "KNeighborsClassifier"),
        (OneVsRestClassifier(SVC()), "SVC"),
        (make_pipeline(FunctionTransformer(lambda x: x), LinearSVC()), "FunctionTransformer"),
        (GridSearchCV(make_pipeline(LinearSVC()), {"linearsvc": [SVC()]}), "SVC"),
    ],
)
def test_what_cannot_be_saved_is_named_before_it_is_fitted(classifier, culprit):
    with pytest.warns(InputWarning, match=f"cannot be saved.* a {culprit} "):
        warn_if_unsaveable(classifier)


def test_a_tree_whose_input_check_is_replaced_is_refused():
    tree = DecisionTreeClassifier().fit([[0], [1]], [0, 1])
    tree._validate_X_predict = np.add
    with pytest.raises(ValueError, match="methods are replaced"):
        load_estimator(skops.io.dumps(tree), 1)
