"""The parser as a scikit-learn estimator."""

from collections.abc import Iterable
from typing import Any, Self

from sklearn.base import BaseEstimator
from sklearn.utils.validation import check_is_fitted

from depparse.batch.component import annotate
from depparse.corpus.tokenlists import SentenceLike, as_sentence, like
from depparse.corpus.trees import tree_heads
from depparse.features.templates import load_features
from depparse.files.reading import StrPath
from depparse.learning.estimators import ClassifierSpec
from depparse.parser.examples import TrainingSet
from depparse.parser.training import train_parser, with_constraints
from depparse.transitions.systems import ARC_EAGER


class TransitionParser(BaseEstimator):  # type: ignore[misc]
    """A greedy parser for tagged sentences. A sample is a Sentence or a TokenList.

    features: a named set, or the path of a template file
    classifier: a name such as "svm", or any scikit-learn classifier
    rounds: of retraining on its own mistakes; by default 1 if linear and arc-eager, else 0
    system: "arc-eager", "arc-standard" or "swap"
    """

    def __init__(
        self,
        features: StrPath = "rich",
        classifier: ClassifierSpec = "svm",
        *,
        rounds: int | None = None,
        random_state: int = 0,
        n_jobs: int | None = None,
        system: str = ARC_EAGER,
    ) -> None:
        self.features = features
        self.classifier = classifier
        self.rounds = rounds
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.system = system

    def fit(self, X: Iterable[SentenceLike], y: None = None) -> Self:
        """Learn from the trees in `X`."""
        templates = load_features(self.features, self.system)
        data = TrainingSet(list(map(as_sentence, X)), templates, system=self.system)
        parser = train_parser(data, self.classifier, self.rounds, self.random_state, self.n_jobs)
        self.parser_ = with_constraints(parser, data.sentences, guesses_tags=False)
        return self

    def predict(self, X: Iterable[SentenceLike]) -> list[Any]:
        """Parsed copies of the sentences, each of the type that it came as."""
        check_is_fitted(self)
        given = list(X)
        return list(map(like, given, annotate(self.parser_, map(as_sentence, given))))

    def score(self, X: Iterable[SentenceLike], y: None = None) -> float:
        """LAS from 0 to 1, counting punctuation and ignoring relation subtypes."""
        gold = [as_sentence(sentence) for sentence in X]
        correct = sum(
            head == found.head and word.relation == found.relation
            for sentence, parsed in zip(gold, self.predict(gold), strict=True)
            for head, word, found in zip(tree_heads(sentence), sentence, parsed, strict=True)
        )
        return float(correct / max(sum(map(len, gold)), 1))


class ArcEagerParser(TransitionParser):
    """A `TransitionParser` with the arc-eager system."""

    system = ARC_EAGER  # for one that was pickled before there were others

    def __init__(
        self,
        features: StrPath = "rich",
        classifier: ClassifierSpec = "svm",
        *,
        rounds: int | None = None,
        random_state: int = 0,
        n_jobs: int | None = None,
    ) -> None:
        super().__init__(
            features, classifier, rounds=rounds, random_state=random_state, n_jobs=n_jobs
        )
