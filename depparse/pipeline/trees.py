"""Trees from any input: those that it has are used as they are, and the rest is parsed."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from depparse.batch.batch import NO_HEAD, Batch
from depparse.batch.component import Options
from depparse.files.records import Columns
from depparse.inputs.reader import InputReader, Part, batch_of

if TYPE_CHECKING:
    from depparse.pipeline.pipeline import Pipeline
    from depparse.tokenizer.splitter import Splitter


@dataclass
class TreeSource:
    """Gives a tree for every sentence. It opens its model only if some input has none."""

    model: str
    options: Options

    def __getstate__(self) -> dict[str, Any]:
        """Takes the pipeline along, since another machine may not have the model's file."""
        return {**vars(self), "_pipeline": self._pipeline}

    @cached_property
    def _pipeline(self) -> "Pipeline":
        from depparse.pipeline.model import load_pipeline  # input that has trees need not wait

        return load_pipeline(self.model)

    def reader(
        self,
        kind: str,
        encoding: str | None,
        skip_invalid: bool,
        columns: Columns,
        clean: bool = True,
    ) -> InputReader:
        splitter, words = self._splitter, lambda: self._pipeline.vocabulary
        return InputReader(
            splitter, kind, encoding, skip_invalid, columns, words, check_trees=True, clean=clean
        )

    def _splitter(self) -> "Splitter":
        return self._pipeline.splitter()

    def with_entities(self, trees: Iterable[Batch]) -> Iterator[Batch]:
        return self._pipeline.with_entities(trees)

    def trees(self, part: Part) -> Batch:
        batch = batch_of(part)
        order, bare = (
            np.arange(len(batch.lengths)),
            np.flatnonzero(batch.heads[batch.starts] == NO_HEAD),
        )
        if len(bare) in (0, len(order)):
            return self._pipeline(batch, self.options) if len(bare) else batch
        order[bare] = len(order) + np.arange(len(bare))
        return batch.followed_by(self._pipeline(batch.select(bare), self.options)).select(order)
