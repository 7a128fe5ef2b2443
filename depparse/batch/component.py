"""The contract that every step of a pipeline keeps."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import ClassVar

from depparse.batch.batch import Batch, batches
from depparse.corpus.sentence import Sentence
from depparse.files.archive import State
from depparse.startup import light_dataclass

MAX_BEAM = 1_000


@light_dataclass
class Options:
    """What a caller asks of one run of a pipeline. A component reads those that concern it."""

    retag: bool = False
    beam: int = 1
    nbest: int | None = None
    confidence: bool = False
    probabilities: bool = False
    trace: bool = False
    hints: bool = False

    def __post_init__(self) -> None:
        if not all(1 <= n <= MAX_BEAM for n in (self.beam, self.nbest) if n is not None):
            raise ValueError(f"beam and nbest run from 1 to {MAX_BEAM}")
        if self.probabilities and self.nbest:
            raise ValueError("probabilities go with one tree for each sentence, so not with nbest")


DEFAULTS, RETAG = Options(), Options(retag=True)


class Component(ABC):
    """One step of a pipeline: it takes a batch, and gives a new one with some columns filled.

    `needs` and `fills` name columns of `Batch`, and settle the order in which components run.
    `name` is the key under which a model file holds `to_state()`. The function that loads it
    again, by custom the class method `from_state`, is listed in `pipeline/components.py`.
    One that runs `on_request` is no part of an ordinary parse.
    """

    name: ClassVar[str]
    on_request: ClassVar[bool] = False
    needs: tuple[str, ...]
    fills: tuple[str, ...]

    @abstractmethod
    def __call__(self, batch: Batch, options: Options = DEFAULTS) -> Batch: ...

    @abstractmethod
    def to_state(self) -> State:
        """Everything that it has learned, as JSON values and arrays."""


def annotate(
    step: Callable[[Batch, Options], Batch] | None,
    sentences: Iterable[Sentence],
    options: Options = DEFAULTS,
) -> list[Sentence]:
    """Copies of the sentences, after a component or a pipeline has run on them, if there is one."""
    if step is None:
        return [sentence.copy() for sentence in sentences]
    results = (step(Batch.of(group), options) for group in batches(sentences))
    return [sentence for batch in results for sentence in batch.sentences()]
