"""The options of one training run, and the rules for which of them go together."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from depparse.features.templates import FeatureSet, load_features
from depparse.files.reading import StrPath
from depparse.learning.estimators import NEURAL, ClassifierSpec

_LINEAR_OPTIONS = ("features", "tagger", "rounds")
_NEURAL_OPTIONS = ("epochs", "vectors", "encoder", "device")
_SETTLED_BY_PARENT = ("classifier", *_LINEAR_OPTIONS, "vectors", "encoder", "language", "text")


@dataclass(frozen=True, kw_only=True)
class TrainingOptions:
    """The keyword arguments of `depparse.train`, which documents them, other than its data."""

    start_from: object
    slim: float | None
    only: str | None
    features: StrPath
    classifier: ClassifierSpec
    tagger: str
    rounds: int | None
    epochs: int | None
    vectors: StrPath | None
    encoding: str | None
    encoder: StrPath | None
    device: str
    checkpoint: StrPath | None
    language: StrPath | None
    text: Iterable[StrPath]
    lemmas: Iterable[StrPath]
    seed: int
    jobs: int | None

    def __post_init__(self) -> None:
        has_epochs = self.epochs is None or self.epochs >= 1
        if self.only not in (None, "parser") or self.tagger not in ("svm", "hmm") or not has_epochs:
            raise ValueError(
                '`only` is None or "parser", `tagger` "svm" or "hmm", `epochs` positive'
            )
        if self.encoder and self.classifier != NEURAL:
            raise ValueError('`encoder` needs classifier="neural"')
        if self.start_from and (self.encoder or self.vectors or self.language or self.text):
            raise ValueError(
                "`start_from` goes with none of `encoder`, `vectors`, `language`, `text`"
            )
        if self.slim is not None and not (self.start_from and 0 < self.slim < 1):
            raise ValueError("`slim` is between 0 and 1, and needs `start_from`")

    @cached_property
    def templates(self) -> FeatureSet:
        return load_features(self.features)


def misplaced_flag(given: Iterable[str], classifier: str, has_parent: bool) -> str | None:
    """What is wrong with giving these options on the command line, if anything.

    The library cannot tell a default from a choice, so it ignores those that do not apply.
    """
    if "slim" in (given := set(given)) and not has_parent:
        return "--slim needs --start-from"
    unfit = _LINEAR_OPTIONS if classifier == NEURAL else _NEURAL_OPTIONS
    other = "--start-from" if has_parent else f"--classifier {classifier}"
    names = _SETTLED_BY_PARENT if has_parent else unfit
    return next((f"--{name} does not go with {other}" for name in names if name in given), None)
