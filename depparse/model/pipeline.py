"""A model's components, and how they are applied in turn."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import partial
from typing import Any

from depparse.corpus.sentence import EMPTY, Sentence
from depparse.errors import ModelError
from depparse.files.archive import State
from depparse.model.inputs import Part, sentences_of
from depparse.parser.confidence import Calibration
from depparse.parser.guided import GREEDY, GuidedParser, Scorers, Search
from depparse.parser.limits import Limits
from depparse.parser.scheme import Scheme
from depparse.parser.scorers import FeatureScorers
from depparse.text.lemmatizer import Lemmatizer
from depparse.text.passages import Passage
from depparse.text.splitter import Splitter
from depparse.text.tagger import LinearTagger
from depparse.text.tags import Tagger, clear_tags, fill_tags, load_tags
from depparse.text.tokenizer import Tokenizer


@dataclass(frozen=True)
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

    def words(self, part: Part) -> list[Sentence]:
        """New sentences with no tree."""
        if not isinstance(part, Passage):
            return [sentence.without_tree() for sentence in sentences_of(part)]
        return self.tokenizer.sentences(part) if self.tokenizer else part.sentences()

    def tagged(self, part: Part, retag: bool = False) -> list[Sentence]:
        return self._filled(self._cleared(part, retag))

    def _cleared(self, part: Part, retag: bool) -> list[Sentence]:
        sentences = self.words(part)
        if retag and not self.tagger:
            raise ModelError("the model has no tagger, so it cannot retag")
        if retag:
            clear_tags(sentences, lemmas=self.lemmatizer is not None)
        return sentences

    def _filled(self, sentences: list[Sentence]) -> list[Sentence]:
        if self.tagger:
            fill_tags(self.tagger, sentences)
        elif self.needs_tags:
            _require_tags(sentences)
        if self.lemmatizer:
            self.lemmatizer.annotate(sentences)
        return sentences

    def analyse(self, part: Part, retag: bool = False, search: Search = GREEDY) -> list[Sentence]:
        """A parse for each sentence, or with `search.nbest` several, one after another."""
        sentences, limits = self._cleared(part, retag), self.parser.limits
        parse = partial(self._parses, search=search)
        if limits and self.tagger and hasattr(self.parser.scorers, "encoder"):  # it reads no tags
            from depparse.model.doubts import parse_with_doubts

            found = parse_with_doubts(sentences, parse, self.tagger, limits)
            if self.lemmatizer:
                self.lemmatizer.annotate([each for parses in found for each in parses])
        else:
            found = parse(self._filled(sentences))
        return [each for parses in found for each in parses]

    def _parses(self, sentences: list[Sentence], search: Search) -> list[list[Sentence]]:
        if search != GREEDY:
            return self.parser.search(sentences, search)
        self.parser.annotate(sentences)
        return [[sentence] for sentence in sentences]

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


def _require_tags(sentences: Sequence[Sentence]) -> None:
    for sentence in sentences:
        if sentence.words and all(word.pos == EMPTY for word in sentence.words):
            raise sentence.error("the words have no tags, and the model has no tagger")


def _scorers_and_tagger(
    scorers: State, tagger: State | None, scheme: Scheme
) -> tuple[Scorers, Tagger | None]:
    """Each kind is imported only for the models that have it, to keep start-up short."""
    if scorers["kind"] in ("network", "neural"):
        from depparse.neural.blending import BlendedScorers
        from depparse.neural.encoder import load_encoder
        from depparse.neural.scorers import NeuralScorers
        from depparse.neural.tagger import NeuralTagger

        blended = BlendedScorers.from_state(scorers, scheme) if "linear" in scorers else None
        network = blended.network if blended else NeuralScorers(load_encoder(scorers))
        tags = tagger and load_tags(tagger["tags"])
        return blended or network, NeuralTagger(network.encoder, tags) if tags else None
    features = FeatureScorers.from_state(scorers, scheme)
    if tagger and tagger["kind"] == "hmm":
        from depparse.text.hmm import HmmTagger

        return features, HmmTagger.from_state(tagger)
    return features, LinearTagger.from_state(tagger) if tagger else None
