"""Fits the parser's two classifiers, then retrains on the mistakes that it makes."""

from typing import Any

from depparse.learning.classifiers import make_classifier
from depparse.learning.fitting import Problem, fit_all, is_linear
from depparse.parser.examples import Examples, TrainingSet
from depparse.parser.guided import GuidedParser
from depparse.parser.scorers import FeatureScorers
from depparse.transitions.arc_eager import MOVE_NAMES


def default_rounds(classifier: Any) -> int:
    return int(is_linear(make_classifier(classifier, 0)))


def train_parser(
    data: TrainingSet,
    classifier: Any = "svm",
    rounds: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> GuidedParser:
    """Each round adds the configurations that the parser reaches on unseen sentences.

    A parser makes too few mistakes on its own training data to learn from, so one is trained
    on each half of the treebank and run on the other.
    """
    rounds = default_rounds(classifier) if rounds is None else rounds
    labelling = Problem(
        data.labels.keys,
        data.labels.targets,
        len(data.scheme.labels),
        make_classifier(classifier, seed, svm_c=0.06),
        prune=0.04,
    )

    def moving(examples: Examples) -> Problem:
        estimator = make_classifier(classifier, seed, svm_c=0.012)
        return Problem(examples.keys, examples.targets, len(MOVE_NAMES), estimator, 3, prune=0.07)

    def problems(examples: Examples, last: bool) -> list[Problem]:
        if last:
            return [moving(examples)]
        return [moving(examples.select(examples.sentences % 2 != half)) for half in (0, 1)]

    examples = data.moves
    labels, *moves = fit_all(
        [labelling, *problems(examples, not rounds)], jobs, "Parser: learning from the oracle"
    )
    for finished in range(1, rounds + 1):
        for half, scorer in enumerate(moves):
            numbers = range(half, len(data.sentences), 2)
            examples = examples.extended(data.explore(numbers, scorer, labels))
        title = f"Parser: learning from its mistakes, round {finished} of {rounds}"
        moves = fit_all(problems(examples, finished == rounds), jobs, title)
    return GuidedParser(data.scheme, FeatureScorers(data.features, moves[0], labels))
