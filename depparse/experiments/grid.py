"""Which parsers a comparison trains, and on which sentences."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from depparse.corpus.sentence import Sentence
from depparse.errors import InputError
from depparse.features.templates import LABEL_GROUP, FeatureSet
from depparse.training.provenance import digest_sentences

DEFAULT_FEATURES = ("pos1", "pos2", "pos3", "rich")
DEFAULT_CLASSIFIERS = ("tree", "svm")
CURVE_SHARES = (0.125, 0.25, 0.5, 1.0)
_MAX_TREE_WORK = 2_000_000  # training words times templates; beyond it, a tree takes many minutes


@dataclass(frozen=True)
class Split:
    """The sentences to train on, and those to test on."""

    train: Sequence[Sentence]
    test: Sequence[Sentence]

    @cached_property
    def digest(self) -> str:
        return digest_sentences(self.train) + digest_sentences(self.test)

    def with_share(self, share: float) -> "Split":
        """The split with an evenly spread share of its training data.

        A smaller share lies within a larger one.
        """
        return self if share == 1 else Split(self.train[:: round(1 / share)], self.test)


def cross_validation(sentences: Sequence[Sentence], folds: int) -> list[Split]:
    """A split for each fold. A fold is a run of sentences, so documents mostly stay whole."""
    if not 2 <= folds <= len(sentences):
        raise InputError(f"{len(sentences)} sentences cannot be cut into {folds} folds")
    cuts = [len(sentences) * fold // folds for fold in range(folds + 1)]
    return [
        Split(
            [*sentences[: cuts[fold]], *sentences[cuts[fold + 1] :]],
            sentences[cuts[fold] : cuts[fold + 1]],
        )
        for fold in range(folds)
    ]


def ablations(features: FeatureSet) -> Iterator[FeatureSet]:
    """The set itself, then without each group. With one group or none, without each template."""
    yield features
    groups = dict.fromkeys(t.group for t in features.templates if t.group != LABEL_GROUP)
    parts = (
        {
            group or "ungrouped": [t for t in features.templates if t.group == group]
            for group in groups
        }
        if len(groups) > 1
        else {str(template): [template] for template in features.for_moves}
    )
    for name, dropped in parts.items():
        kept = tuple(template for template in features.templates if template not in dropped)
        smaller = replace(features, name=f"{features.name} - {name}", templates=kept)
        if smaller.for_moves:
            yield smaller


def is_too_slow(features: FeatureSet, classifier: object, words: int) -> bool:
    return classifier == "tree" and words * len(features.for_moves) > _MAX_TREE_WORK
