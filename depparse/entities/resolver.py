"""Coreference resolution: a mention ranker, and a choice among the entities it favours."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from depparse.batch.batch import Batch
from depparse.batch.component import DEFAULTS, Component, Options
from depparse.entities.agreement import MAX_CLASSES, Agreement
from depparse.entities.candidates import ROW, Table
from depparse.entities.clusters import WordClusters
from depparse.entities.discourse import Discourse
from depparse.entities.linking import EVIDENCE, WEIGHTS, choices
from depparse.entities.pairs import MAX_BACK, WIDTH, pair_features, pairs_of
from depparse.files.archive import State, column_values
from depparse.learning.boosting import BoostedTrees
from depparse.learning.ranking import ListwiseRanker
from depparse.startup import light_dataclass

_EARLIER_EVIDENCE = 10  # the numbers that were weighed before model file 8


@light_dataclass
class Resolver(Component):
    """The component that links the names and pronouns of each document into entities.

    `classes` are those of the third-person pronouns. The `ranker` scores a pronoun's candidates,
    and `weights` weigh the evidence for an entity. Without them only names are linked.
    """

    name = "coreference"
    needs, fills, on_request = ("names", "tags", "lemmas", "heads", "labels"), ("miscs",), True

    classes: list[str]
    agreement: Agreement
    ranker: ListwiseRanker | BoostedTrees | None
    weights: list[float]

    @classmethod
    def of_names_alone(cls) -> "Resolver":
        return cls([], Agreement.empty(WordClusters.of({})), None, [0.0] * WEIGHTS)

    def __call__(self, batch: Batch, options: Options = DEFAULTS) -> Batch:
        return next(self.stream([batch]), batch)

    def stream(
        self, batches: Iterable[Batch], numbers: Iterator[int] | None = None
    ) -> Iterator[Batch]:
        """The batches with their mentions. A document may run through any number of them.

        `numbers` are those of the documents, if they do not count from 1.
        """
        discourse, recent = Discourse(self.classes, self.agreement, numbers), np.empty(0, ROW)
        for batch in batches:
            if batch.info:
                table = np.concatenate([recent, discourse.read(batch)])
                self._link_pronouns(table, len(recent), discourse)
                oldest = table["sentence"][-MAX_BACK:][:1]
                recent = table[table["sentence"] >= oldest]
                yield from discourse.settled()
        yield from discourse.settled(is_finished=True)

    def _link_pronouns(self, table: Table, start: int, discourse: Discourse) -> None:
        if not self.ranker:
            return
        pairs = pairs_of(table, start + np.flatnonzero(table["is_anaphor"][start:]))
        log_odds = self.ranker.log_odds(pair_features(table, pairs, self.agreement), pairs.anaphors)
        for choice in choices(table, pairs, log_odds, discourse.links):
            option, confidence = choice.best(self.weights)
            if confidence >= choice.threshold(option):
                discourse.refer(choice, option, confidence)

    @classmethod
    def from_state(cls, state: State) -> "Resolver":
        classes, weights = column_values(state["classes"]), list(map(float, state["weights"]))
        if len(weights) == WEIGHTS - (added := EVIDENCE - _EARLIER_EVIDENCE):
            weights[_EARLIER_EVIDENCE:_EARLIER_EVIDENCE] = [0.0] * added
        if len(classes) > MAX_CLASSES or len(weights) != WEIGHTS or not math.isfinite(sum(weights)):
            raise ValueError("the resolver's classes or weights do not fit")
        kind = BoostedTrees if "leaves" in (state["ranker"] or ()) else ListwiseRanker
        ranker = state["ranker"] and kind.from_state(state["ranker"], WIDTH)
        return cls(classes, Agreement.from_state(state["agreement"]), ranker, weights)

    def to_state(self) -> State:
        return {
            "classes": self.classes,
            "agreement": self.agreement.to_state(),
            "ranker": self.ranker and self.ranker.to_state(),
            "weights": self.weights,
        }
