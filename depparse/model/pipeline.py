"""A model's components, and how they are applied in turn."""

from collections.abc import Sequence
from dataclasses import dataclass

from depparse.corpus.sentence import EMPTY, Sentence
from depparse.errors import ModelError
from depparse.files.archive import State
from depparse.model.inputs import Part
from depparse.parser.guided import GuidedParser
from depparse.text.hmm import HmmTagger
from depparse.text.lemmatizer import Lemmatizer
from depparse.text.passages import Passage
from depparse.text.splitter import Splitter
from depparse.text.tagger import LinearTagger
from depparse.text.tags import Tagger, clear_tags, fill_tags
from depparse.text.tokenizer import Tokenizer

_TAGGERS: dict[str, type[LinearTagger | HmmTagger]] = {"svm": LinearTagger, "hmm": HmmTagger}


@dataclass(frozen=True)
class Pipeline:
    """The components behind a Model. `needs_tags` says that the parser learned from tags."""

    parser: GuidedParser
    needs_tags: bool
    tokenizer: Tokenizer | None = None
    tagger: Tagger | None = None
    lemmatizer: Lemmatizer | None = None

    def components(self) -> list[str]:
        return [n for n in ("tokenizer", "tagger", "lemmatizer", "parser") if getattr(self, n)]

    def splitter(self) -> Splitter:
        if not self.tokenizer:
            raise ModelError("the model has no tokenizer, so it needs CoNLL input or --from tokens")
        return self.tokenizer.splitter

    def words(self, part: Part) -> list[Sentence]:
        """New sentences with no tree."""
        if not isinstance(part, Passage):
            return [sentence.without_tree() for sentence in part]
        return self.tokenizer.sentences(part) if self.tokenizer else part.sentences()

    def analyse(self, part: Part, retag: bool = False) -> list[Sentence]:
        sentences = self.words(part)
        if retag:
            self._clear_tags(sentences)
        if self.tagger:
            fill_tags(self.tagger, sentences)
        elif self.needs_tags:
            for sentence in sentences:
                if sentence.words and all(word.pos == EMPTY for word in sentence.words):
                    raise sentence.error("the words have no tags, and the model has no tagger")
        if self.lemmatizer:
            self.lemmatizer.annotate(sentences)
        self.parser.annotate(sentences)
        return sentences

    def _clear_tags(self, sentences: Sequence[Sentence]) -> None:
        if not self.tagger:
            raise ModelError("the model has no tagger, so it cannot retag")
        clear_tags(sentences, lemmas=self.lemmatizer is not None)

    @classmethod
    def from_state(cls, state: State) -> "Pipeline":
        tokenizer, tagger, lemmatizer = state["tokenizer"], state["tagger"], state["lemmatizer"]
        return cls(
            GuidedParser.from_state(state["parser"]),
            bool(state["needs_tags"]),
            Tokenizer.from_state(tokenizer) if tokenizer else None,
            _TAGGERS[tagger["kind"]].from_state(tagger) if tagger else None,
            Lemmatizer.from_state(lemmatizer) if lemmatizer else None,
        )

    def to_state(self) -> State:
        return {
            "parser": self.parser.to_state(),
            "needs_tags": self.needs_tags,
            "tokenizer": self.tokenizer and self.tokenizer.to_state(),
            "tagger": self.tagger and self.tagger.to_state(),
            "lemmatizer": self.lemmatizer and self.lemmatizer.to_state(),
        }
