"""The scikit-learn estimators that have a name."""

from typing import TYPE_CHECKING, TypeAlias

from depparse.errors import InputError

if TYPE_CHECKING:
    from sklearn.base import BaseEstimator

Estimator: TypeAlias = "BaseEstimator"
ClassifierSpec: TypeAlias = "str | Estimator"

NEURAL = "neural"  # no scikit-learn classifier: it has a training of its own
CLASSIFIER_NAMES = ("svm", "logreg", "perceptron", "tree", "forest", "mlp")


def make_estimator(classifier: ClassifierSpec, seed: int, *, svm_c: float = 0.1) -> Estimator:
    """A fresh estimator for a name or an estimator. Random states left unset take `seed`.

    `svm_c` is the C of the named SVM: examples with more features need a lower one.
    """
    from sklearn.base import clone

    named = isinstance(classifier, str)
    estimator = _named(classifier, svm_c) if named else clone(classifier)
    unset = [
        name
        for name, value in estimator.get_params().items()
        if name.rpartition("__")[2] == "random_state" and value is None
    ]
    return estimator.set_params(**dict.fromkeys(unset, seed))


def _named(name: str, svm_c: float) -> Estimator:
    from sklearn.ensemble import RandomForestClassifier
    from sklearn.linear_model import LogisticRegression, SGDClassifier
    from sklearn.neural_network import MLPClassifier
    from sklearn.svm import LinearSVC
    from sklearn.tree import DecisionTreeClassifier

    match name:
        case "svm":
            return LinearSVC(C=svm_c, multi_class="crammer_singer", tol=0.1, max_iter=1000)
        case "logreg":
            return LogisticRegression(C=0.5, solver="saga", tol=0.01, max_iter=15)
        case "perceptron":  # the averaged perceptron, which sklearn's Perceptron does not offer
            return SGDClassifier(
                loss="perceptron",
                penalty=None,
                learning_rate="constant",
                eta0=1.0,
                average=True,
                max_iter=8,
                tol=None,
            )
        case "tree":
            return DecisionTreeClassifier(min_samples_leaf=3, max_depth=60)
        case "forest":
            return RandomForestClassifier(n_estimators=30, min_samples_split=10, max_depth=60)
        case "mlp":
            return MLPClassifier(hidden_layer_sizes=(64,), batch_size=512, max_iter=8)
    raise InputError(f"unknown classifier {name!r}; choose from {', '.join(CLASSIFIER_NAMES)}")
