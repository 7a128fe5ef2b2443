"""Fits the parser's two classifiers, then retrains on the mistakes that it makes."""

from collections.abc import Sequence, Sized
from dataclasses import replace

from depparse.corpus.sentence import Sentence
from depparse.corpus.trees import has_relations
from depparse.learning.classifiers import Classifier, make_classifier
from depparse.learning.fitting import Problem, fit, fit_all, is_linear
from depparse.learning.scorer import Scorer
from depparse.learning.sieve import Sieve
from depparse.parser.examples import Examples, TrainingSet
from depparse.parser.guided import GuidedParser
from depparse.parser.limits_training import learn_limits
from depparse.parser.scorers import FeatureScorers
from depparse.progress import track
from depparse.transitions.arc_eager import MOVE_NAMES

_CHUNK = 1_000  # sentences
_MOVE_BYTES, _LABEL_BYTES = 6_500_000, 2_200_000  # of a model that learns in stages
_MOVE_TEMPLATES, _LABEL_TEMPLATES = 105, 35  # of `rich`, for which those and each C were chosen


def default_rounds(classifier: Classifier) -> int:
    return int(is_linear(make_classifier(classifier, 0)))


def train_parser(
    data: TrainingSet,
    classifier: Classifier = "svm",
    rounds: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> GuidedParser:
    """Each round adds the configurations that the parser reaches on unseen sentences.

    A parser makes too few mistakes on its own training data to learn from, so one is trained
    on each half of the treebank and run on the other.
    """
    rounds = default_rounds(classifier) if rounds is None else rounds

    templates = data.features.templates
    move_share = _share(templates.for_moves, _MOVE_TEMPLATES)
    label_share = _share(templates.for_labels, _LABEL_TEMPLATES)

    def labelling(examples: Examples) -> Problem:
        estimator = make_classifier(classifier, seed, svm_c=0.06 / label_share)
        width, weights = len(data.scheme.labels), data.weights(examples)
        return Problem(examples.keys, examples.targets, width, estimator, 2, 0.04, weights)

    def moving(examples: Examples) -> Problem:
        estimator = make_classifier(classifier, seed, svm_c=0.012 / move_share)
        width, weights = len(MOVE_NAMES), data.weights(examples)
        return Problem(examples.keys, examples.targets, width, estimator, 3, 0.07, weights)

    def problems(examples: Examples, last: bool) -> list[Problem]:
        if last:
            return [moving(examples)]
        return [moving(examples.select(examples.sentences % 2 != half)) for half in (0, 1)]

    examples, labelled = data.moves, data.labels
    if data.lacks_labels:
        examples, labelled = data.follow_gold(data.first_stage, fit(labelling(labelled)))
    labels, *moves = fit_all(
        [labelling(labelled), *problems(examples, not rounds)],
        jobs,
        "Parser: learning from the oracle",
    )
    for finished in range(1, rounds + 1):
        for half, scorer in enumerate(moves):
            examples = examples.extended(data.explore(data.first_stage[half::2], scorer, labels))
        title = f"Parser: learning from its mistakes, round {finished} of {rounds}"
        moves = fit_all(problems(examples, finished == rounds), jobs, title)
    scorers = moves[0], labels
    if data.later_stages:
        sieves = Sieve(moving(examples), moves[0]), Sieve(labelling(labelled), labels)
        del examples, labelled, data.moves, data.labels  # the sieves hold what still matters
        sizes = int(move_share * _MOVE_BYTES), int(label_share * _LABEL_BYTES)
        scorers = _learn_later_stages(data, *sieves, *sizes, explore=rounds > 0)
    return GuidedParser(data.scheme, FeatureScorers(data.features, *scorers))


def with_limits(
    parser: GuidedParser, trees: Sequence[Sentence], guesses_tags: bool
) -> GuidedParser:
    """From the trees that have all their relations."""
    labelled = list(filter(has_relations, trees))
    return replace(parser, limits=learn_limits(labelled, guesses_tags) if labelled else None)


def _share(templates: Sized, usual: int) -> float:
    """Fewer templates need larger weights, and less room."""
    return max(len(templates) / usual, 0.5)


def _learn_later_stages(
    data: TrainingSet, moves: Sieve, labels: Sieve, move_bytes: int, label_bytes: int, explore: bool
) -> tuple[Scorer, Scorer]:
    """Each stage's sentences are new to the parser so far, so it makes real mistakes on them."""
    for number, stage in enumerate(data.later_stages, 2):
        title = f"Parser: stage {number} of {len(data.later_stages) + 1}"
        starts = range(0, len(stage), _CHUNK)
        for start in track(starts, f"{title}, finding the hard examples", len(starts)):
            chunk = stage[start : start + _CHUNK]
            moved, labelled = data.follow_gold(chunk, labels.scorer)
            if explore:
                moved = moved.extended(data.explore(chunk, moves.scorer, labels.scorer))
            for sieve, examples in (moves, moved), (labels, labelled):
                sieve.add(examples.keys, examples.targets, data.weights(examples))
        is_last = stage is data.later_stages[-1]
        sizes = (labels, label_bytes), (moves, move_bytes)
        labeller, mover = (
            sieve.refit(size if is_last else None)
            for sieve, size in track(sizes, f"{title}, learning them", len(sizes))
        )
    return mover, labeller
