"""A model's components, and how they are applied in turn."""

import math
from dataclasses import asdict
from functools import partial
from typing import Any

import numpy as np

from depparse.batch.batch import Batch
from depparse.corpus.sentence import EMPTY, Sentence
from depparse.errors import ModelError
from depparse.files.archive import State
from depparse.lemmatizer.lemmatizer import Lemmatizer
from depparse.model.inputs import Part, batch_of
from depparse.parser.confidence import Calibration
from depparse.parser.guided import GREEDY, GuidedParser, Parses, Scorers, Search
from depparse.parser.limits import Limits
from depparse.parser.scheme import Scheme
from depparse.parser.scorers import FeatureScorers
from depparse.startup import holder
from depparse.tagger.linear import LinearTagger
from depparse.tagger.tags import Tagger, load_tags, tagged
from depparse.tokenizer.passages import Passage
from depparse.tokenizer.splitter import Splitter
from depparse.tokenizer.tokenizer import Tokenizer


@holder
class Pipeline:
    """The components behind a Model. `needs_tags` says that the parser learned from tags."""

    parser: GuidedParser
    needs_tags: bool
    tokenizer: Tokenizer | None = None
    tagger: Tagger | None = None
    lemmatizer: Lemmatizer | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Pipeline.from_state, (self.to_state(),)

    def components(self) -> list[str]:
        names = [n for n in ("tokenizer", "tagger", "lemmatizer", "parser") if getattr(self, n)]
        return [*names, "confidence"] if self.parser.calibration else names

    def splitter(self) -> Splitter:
        if not self.tokenizer:
            raise ModelError("the model has no tokenizer, so it needs CoNLL input or --from tokens")
        return self.tokenizer.splitter

    def words(self, part: Part) -> Batch:
        if self.tokenizer and isinstance(part, Passage):
            return self.tokenizer.words(part)
        return batch_of(part)

    def tagged(self, part: Part, retag: bool = False) -> Batch:
        return self._lemmatized(self._with_tags(self._cleared(part, retag)))

    def parse(self, part: Part, retag: bool = False, search: Search = GREEDY) -> Parses:
        """A tree for each sentence, or with `search.nbest` several, one after another."""
        parser = self.parser
        if not (parser.limits and self.tagger and hasattr(parser.scorers, "encoder")):
            return parser.parse(self.tagged(part, retag), search)
        from depparse.model.doubts import parse_with_doubts  # a network reads no tags

        batch, parse = self._cleared(part, retag), partial(parser.parse, how=search)
        trees, owners = parse_with_doubts(batch, parse, self.tagger, parser.limits)
        return Parses(self._lemmatized(trees), owners)

    def analyse(self, part: Part, retag: bool = False, search: Search = GREEDY) -> list[Sentence]:
        return self.parse(part, retag, search).trees.sentences()

    def _cleared(self, part: Part, retag: bool) -> Batch:
        batch = self.words(part)
        if not retag:
            return batch
        if not self.tagger:
            raise ModelError("the model has no tagger, so it cannot retag")
        lemmas = None if self.lemmatizer else batch.lemmas
        return Batch.bare(batch.frames, batch.lengths, batch.forms, batch.miscs, lemmas=lemmas)

    def _with_tags(self, batch: Batch) -> Batch:
        if self.tagger:
            return tagged(self.tagger, batch)
        if self.needs_tags:
            _require_tags(batch)
        return batch

    def _lemmatized(self, batch: Batch) -> Batch:
        return self.lemmatizer.lemmatized(batch) if self.lemmatizer else batch

    @classmethod
    def from_state(cls, state: State) -> "Pipeline":
        tokenizer, lemmatizer = state["tokenizer"], state["lemmatizer"]
        scheme, calibration = Scheme.from_state(state["scheme"]), state["calibration"]
        scorers, tagger = _scorers_and_tagger(state["scorers"], state["tagger"], scheme)
        if not math.isfinite(state["sharpness"]):
            raise ValueError("the sharpness is not a number")
        parser = GuidedParser(
            scheme,
            scorers,
            float(state["sharpness"]),
            Calibration.from_state(calibration, len(scheme.labels)) if calibration else None,
            Limits.from_state(state["limits"]) if state.get("limits") else None,
        )
        return cls(
            parser,
            bool(state["needs_tags"]),
            Tokenizer.from_state(tokenizer) if tokenizer else None,
            tagger,
            Lemmatizer.from_state(lemmatizer) if lemmatizer else None,
        )

    def to_state(self) -> State:
        parser = self.parser
        return {
            "scheme": asdict(parser.scheme),
            "scorers": parser.scorers.to_state(),
            "sharpness": parser.sharpness,
            "calibration": parser.calibration and asdict(parser.calibration),
            "limits": parser.limits and parser.limits.to_state(),
            "needs_tags": self.needs_tags,
            "tokenizer": self.tokenizer and self.tokenizer.to_state(),
            "tagger": self.tagger and self.tagger.to_state(),
            "lemmatizer": self.lemmatizer and self.lemmatizer.to_state(),
        }


def _require_tags(batch: Batch) -> None:
    counts = batch.count(batch.tags.array(lambda tag: tag.pos != EMPTY, bool))
    if len(untagged := np.flatnonzero((counts == 0) & (batch.lengths > 0))):
        sentence = batch.frames[untagged[0]].around([])
        raise sentence.error("the words have no tags, and the model has no tagger")


def _scorers_and_tagger(
    scorers: State, tagger: State | None, scheme: Scheme
) -> tuple[Scorers, Tagger | None]:
    """Each kind is imported only for the models that have it, to keep start-up short."""
    if scorers["kind"] in ("network", "neural"):
        from depparse.neural.loading import load_encoder
        from depparse.neural.parser.blending import BlendedScorers
        from depparse.neural.parser.scorers import NeuralScorers
        from depparse.neural.tagger import NeuralTagger

        blended = BlendedScorers.from_state(scorers, scheme) if "linear" in scorers else None
        network = blended.network if blended else NeuralScorers(load_encoder(scorers))
        tags = tagger and load_tags(tagger["tags"])
        return blended or network, NeuralTagger(network.encoder, tags) if tags else None
    features = FeatureScorers.from_state(scorers, scheme)
    if tagger and tagger["kind"] == "hmm":
        from depparse.tagger.hmm import HmmTagger

        return features, HmmTagger.from_state(tagger)
    return features, LinearTagger.from_state(tagger) if tagger else None
