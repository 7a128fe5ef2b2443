"""The options of one training run, and the rules for which of them go together."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from os import PathLike

from depparse.features.templates import FeatureSet, load_features
from depparse.files.reading import StrPath
from depparse.learning.estimators import NEURAL, ClassifierSpec
from depparse.transitions.systems import find_system, needs_arc_eager

PARTS = ("parser", "words", "entities")  # that can be trained alone
_LINEAR_OPTIONS = ("features", "tagger", "rounds")
_NEURAL_OPTIONS = ("epochs", "vectors", "encoder", "device", "large", "compact")
_SETTLED_BY_PARENT = (
    "classifier",
    "system",
    *_LINEAR_OPTIONS,
    "vectors",
    "encoder",
    "large",
    "language",
    "text",
)


@dataclass(frozen=True, kw_only=True)
class TrainingOptions:
    """The keyword arguments of `depparse.train`, which documents them, other than its data."""

    start_from: object
    slim: float | None
    only: str | None
    features: StrPath
    classifier: ClassifierSpec
    system: str
    tagger: str
    rounds: int | None
    epochs: int | None
    vectors: StrPath | None
    encoding: str | None
    encoder: StrPath | None
    layers: int | None
    lora: int | None
    large: bool
    compact: bool
    device: str
    checkpoint: StrPath | None
    language: StrPath | None
    text: Iterable[StrPath]
    lemmas: Iterable[StrPath]
    entities: bool
    names: Iterable[StrPath]
    gazetteer: Iterable[StrPath]
    seed: int
    jobs: int | None

    def __post_init__(self) -> None:
        has_epochs = self.epochs is None or self.epochs >= 1
        is_known = self.only in (None, *PARTS) and self.tagger in ("svm", "hmm")
        if not is_known or not has_epochs:
            raise ValueError(
                f'`only` is None or one of {PARTS}, `tagger` "svm" or "hmm", `epochs` positive'
            )
        if self.only == "words" and not self.start_from:
            raise ValueError('only="words" needs `start_from`')
        has_examples = self.entities or self.names
        if self.only == "entities" and not (self.start_from and (has_examples or self.gazetteer)):
            raise ValueError(
                'only="entities" needs `start_from`, and `entities`, `names` or `gazetteer`'
            )
        if self.gazetteer and not (has_examples or self.only == "entities"):
            raise ValueError('`gazetteer` needs `entities`, `names` or only="entities"')
        system = find_system(self.system).name
        if fault := needs_arc_eager(system, neural=self.classifier == NEURAL, rounds=self.rounds):
            raise ValueError(fault)
        if self.encoder and self.classifier != NEURAL:
            raise ValueError('`encoder` needs classifier="neural"')
        if any(n is not None and (n < 1 or not self.encoder) for n in (self.layers, self.lora)):
            raise ValueError("`layers` and `lora` are positive, and need `encoder`")
        is_new_network = self.classifier == NEURAL and not (self.encoder or self.start_from)
        if self.large and not is_new_network:
            raise ValueError('`large` needs classifier="neural", and no `encoder` or `start_from`')
        if self.compact and not (is_new_network or self.start_from):
            raise ValueError(
                '`compact` needs classifier="neural" and no `encoder`, or `start_from`'
            )
        if self.large and self.compact:
            raise ValueError("`large` does not go with `compact`")
        is_for_words = self.language or (self.text and not self.entities)
        is_unused = (is_for_words and self.only != "words") or (
            self.vectors and self.only != "entities"
        )
        if self.start_from and (self.encoder or is_unused):
            raise ValueError(
                "`start_from` goes with none of `encoder`, `vectors`, `language`, `text`"
            )
        if self.slim is not None and not (self.start_from and 0 < self.slim < 1):
            raise ValueError("`slim` is between 0 and 1, and needs `start_from`")

    @cached_property
    def templates(self) -> FeatureSet:
        return load_features(self.features, self.system)


def paths_of(paths: Iterable[StrPath] | StrPath) -> Iterable[StrPath]:
    return [paths] if isinstance(paths, str | PathLike) else paths


def misplaced_flag(given: Iterable[str], classifier: str, has_parent: bool) -> str | None:
    """What is wrong with giving these options on the command line, if anything.

    The library cannot tell a default from a choice, so it ignores those that do not apply.
    """
    if "slim" in (given := set(given)) and not has_parent:
        return "--slim needs --start-from"
    if "encoder" not in given and (lone := given & {"layers", "lora"}):
        return f"--{min(lone)} needs --encoder"
    if len(kinds := [name for name in ("compact", "large", "encoder") if name in given]) > 1:
        return f"--{kinds[0]} does not go with --{kinds[1]}"
    given -= {"text"} if "entities" in given else set()
    given -= (
        {"vectors"}
        if given & {"entities", "names"} and (not has_parent or "only" in given)
        else set()
    )
    unfit = _LINEAR_OPTIONS if classifier == NEURAL else _NEURAL_OPTIONS
    other = "--start-from" if has_parent else f"--classifier {classifier}"
    names = _SETTLED_BY_PARENT if has_parent else unfit
    return next((f"--{name} does not go with {other}" for name in names if name in given), None)
