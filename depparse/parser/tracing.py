"""A record of the moves that a parser makes, with their scores: what `parse --trace` shows."""

from collections import defaultdict
from itertools import chain

import numpy as np

from depparse.batch.batch import Batch, SentenceInfo
from depparse.features.readable import template_values, texts_by_hash
from depparse.learning.linear import LinearClassifier
from depparse.parser.feature_model import FeatureModel, ParserFeatures
from depparse.parser.lockstep import Lockstep
from depparse.parser.scheme import Scheme
from depparse.parser.state_scorer import StateScorer
from depparse.transitions.configuration import Configuration

_FEATURES_SHOWN = 3
_WORDS_SHOWN = 6  # of the stack, and of the queue


class Tracer:
    """Observes the search over one batch, and writes each configuration's moves as comments."""

    def __init__(
        self, batch: Batch, scheme: Scheme, scorer: StateScorer | Lockstep, model: object
    ) -> None:
        self._batch, self._scheme, self._scorer = batch, scheme, scorer
        self._weights = None
        if isinstance(model, FeatureModel) and isinstance(model.moves, LinearClassifier):
            self._weights = _FeatureWeights(batch, scheme, model.features, model.moves)
        self._lines: dict[Configuration, list[str]] = defaultdict(list)

    def __call__(self, state: Configuration, move: int, label: int) -> None:
        names, legal, lines = (
            self._scheme.transitions.moves,
            state.legal_moves(),
            self._lines[state],
        )
        made = names[move] + f".{self._scheme.labels[label]}" * bool(state.dependent(move))
        stack, queue = (
            self._words(state, state.stack()[::-1])[::-1],
            self._words(state, state.queue()),
        )
        step = f"# move = {made}  [{' '.join(stack)}] [{' '.join(queue)}]"
        if len(legal) == 1:
            lines.append(f"{step}  the only legal one")
            return
        scores, permitted = list(self._scorer.scores(state)), self._scorer.permitted_moves(state)
        ranked = sorted(legal, key=lambda each: -scores[each])
        shown = (f"{names[m]} {scores[m]:.2f}{' (barred)' * (m not in permitted)}" for m in ranked)
        lines.append(f"{step}  {', '.join(shown)}")
        if self._weights:
            rival = next(each for each in ranked if each != move)
            reasons = "; ".join(self._weights.heaviest(state, move, rival))
            lines.append(f"#   over {names[rival]} by {reasons}")

    def annotated(self, info: SentenceInfo, state: Configuration) -> SentenceInfo:
        return info._replace(comments=[*info.comments, *self._lines[state]])

    def _words(self, state: Configuration, words: list[int]) -> list[str]:
        forms, before = self._batch.forms, state.first_row - 1
        shown = [forms.at(before + word) if word else "ROOT" for word in words[:_WORDS_SHOWN]]
        return shown + ["…"] * (len(words) > _WORDS_SHOWN)


class _FeatureWeights:
    """What each feature of a linear model adds to a move's score, in one batch."""

    def __init__(
        self, batch: Batch, scheme: Scheme, features: ParserFeatures, classifier: LinearClassifier
    ) -> None:
        self._labels, self._program, self._classifier = (
            scheme.labels,
            features.for_moves,
            classifier,
        )
        self._extractor, _ = features.extractors(batch)
        self._texts = texts_by_hash(chain(*batch.sentences()), features.encoder)

    def heaviest(self, state: Configuration, move: int, rival: int) -> list[str]:
        """The features that add most to the move's lead over its rival."""
        keys = np.frombuffer(self._extractor.packed_keys(state), np.uint32)
        alone = self._classifier.scores(np.vstack([np.diag(keys), 0 * keys]))  # 0 is no key
        weights = (alone[:-1] - alone[-1]) * self._classifier.scale
        leads = weights[:, move] - weights[:, rival]
        values = template_values(self._program, self._extractor, state, self._texts, self._labels)
        return [
            f"{leads[number]:+.2f} {self._program.templates[number]}: {values[number]}"
            for number in np.argsort(-leads, kind="stable")[:_FEATURES_SHOWN].tolist()
        ]
