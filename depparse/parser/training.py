"""Fits the parser's two classifiers, then retrains on the mistakes that it makes."""

from collections.abc import Sequence, Sized
from dataclasses import replace

from depparse.corpus.sentence import Sentence
from depparse.corpus.trees import has_relations
from depparse.errors import ModelError
from depparse.learning.classifier import Classifier
from depparse.learning.estimators import ClassifierSpec, make_estimator
from depparse.learning.fitting import Problem, fit, fit_all, is_linear
from depparse.learning.linear import LinearClassifier
from depparse.learning.mining import HardExampleMiner
from depparse.learning.updating import updated
from depparse.parser.constraints_training import learn_constraints
from depparse.parser.examples import Examples, TrainingSet
from depparse.parser.feature_model import FeatureModel
from depparse.parser.parser import Parser
from depparse.parser.scheme import Scheme
from depparse.progress import track
from depparse.transitions.systems import ARC_EAGER, MOVES, needs_arc_eager

_CHUNK = 1_000  # sentences
_MOVE_BYTES, _LABEL_BYTES = 6_500_000, 2_200_000  # of a model that learns in stages
_MOVE_TEMPLATES, _LABEL_TEMPLATES = 105, 35  # of `rich`, for which those and each C were chosen


def default_rounds(classifier: ClassifierSpec, system: str = ARC_EAGER) -> int:
    return int(system == ARC_EAGER and is_linear(make_estimator(classifier, seed=0)))


def train_parser(
    data: TrainingSet,
    classifier: ClassifierSpec = "svm",
    rounds: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Parser:
    """Trains a parser on the oracle's moves, and then for some rounds on its own mistakes.

    Each round adds the configurations that the parser reaches on unseen sentences. It makes too few
    mistakes on its own training data, so one is trained on each half of the treebank and run on the
    other.
    """
    if fault := needs_arc_eager(data.scheme.system, rounds=rounds):
        raise ValueError(fault)
    rounds = default_rounds(classifier, data.scheme.system) if rounds is None else rounds

    templates = data.features.templates
    move_share = _share(templates.for_moves, _MOVE_TEMPLATES)
    label_share = _share(templates.for_labels, _LABEL_TEMPLATES)

    def labelling(examples: Examples) -> Problem:
        estimator = make_estimator(classifier, seed, svm_c=0.06 / label_share)
        width, weights = len(data.scheme.labels), data.weights(examples)
        return Problem(
            examples.keys,
            examples.targets,
            width,
            estimator,
            min_count=2,
            prune=0.04,
            weights=weights,
        )

    def moving(examples: Examples) -> Problem:
        estimator = make_estimator(classifier, seed, svm_c=0.012 / move_share)
        width, weights = MOVES, data.weights(examples)
        return Problem(
            examples.keys,
            examples.targets,
            width,
            estimator,
            min_count=3,
            prune=0.07,
            weights=weights,
        )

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
        for half, mover in enumerate(moves):
            examples = examples.extended(data.explore(data.first_stage[half::2], mover, labels))
        title = f"Parser: learning from its mistakes, round {finished} of {rounds}"
        moves = fit_all(problems(examples, finished == rounds), jobs, title)
    fitted = moves[0], labels
    if data.later_stages:
        miners = (
            HardExampleMiner(moving(examples), moves[0]),
            HardExampleMiner(labelling(labelled), labels),
        )
        del examples, labelled, data.moves, data.labels  # the miners hold what still matters
        sizes = int(move_share * _MOVE_BYTES), int(label_share * _LABEL_BYTES)
        fitted = _learn_later_stages(data, *miners, *sizes, explore=rounds > 0)
    return Parser(data.scheme, FeatureModel(data.features, *fitted))


def with_constraints(parser: Parser, trees: Sequence[Sentence], guesses_tags: bool) -> Parser:
    """The parser with the constraints of those trees that have all their relations."""
    labelled = list(filter(has_relations, trees))
    return replace(
        parser, constraints=learn_constraints(labelled, guesses_tags) if labelled else None
    )


def _share(templates: Sized, usual: int) -> float:
    """The templates' number against that of `rich`. Fewer need larger weights, and less room."""
    return max(len(templates) / usual, 0.5)


def _learn_later_stages(
    data: TrainingSet,
    moves: HardExampleMiner,
    labels: HardExampleMiner,
    move_bytes: int,
    label_bytes: int,
    explore: bool,
) -> tuple[Classifier, Classifier]:
    """Mines and learns the hard examples of each stage, which is new to the parser so far."""
    for number, stage in enumerate(data.later_stages, 2):
        title = f"Parser: stage {number} of {len(data.later_stages) + 1}"
        starts = range(0, len(stage), _CHUNK)
        for start in track(starts, f"{title}, finding the hard examples", len(starts)):
            chunk = stage[start : start + _CHUNK]
            moved, labelled = data.follow_gold(chunk, labels.classifier)
            if explore:
                moved = moved.extended(data.explore(chunk, moves.classifier, labels.classifier))
            for miner, examples in (moves, moved), (labels, labelled):
                miner.add(examples.keys, examples.targets, data.weights(examples))
        is_last = stage is data.later_stages[-1]
        sizes = (labels, label_bytes), (moves, move_bytes)
        labeller, mover = (
            miner.refit(size if is_last else None)
            for miner, size in track(sizes, f"{title}, learning them", len(sizes))
        )
    return mover, labeller


def update_parser(
    parent: FeatureModel, scheme: Scheme, sentences: Sequence[Sentence], seed: int
) -> tuple[Scheme, FeatureModel]:
    """Corrects a linear parser on new trees: along the oracle's way, and where it errs."""
    moves, labels = parent.moves, parent.labels
    if not isinstance(moves, LinearClassifier) or not isinstance(labels, LinearClassifier):
        raise ModelError("only a linear or neural model can go on learning")
    data = TrainingSet(sentences, parent.features.templates, scheme)
    numbers = range(len(data.sentences))
    moved, labelled = data.follow_gold(numbers, labels)
    labels = updated(labels, labelled.keys, labelled.targets, len(data.scheme.labels), seed)
    if scheme.system == ARC_EAGER:  # the others have no dynamic oracle
        moved = moved.extended(data.explore(numbers, moves, labels))
    moves = updated(moves, moved.keys, moved.targets, moves.width, seed)
    return data.scheme, replace(parent, moves=moves, labels=labels)
