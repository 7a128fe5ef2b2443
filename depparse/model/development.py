"""Scores each component on held-out sentences while a model is trained."""

from itertools import chain

from depparse.corpus.batches import batches
from depparse.corpus.sentence import Sentence
from depparse.evaluation.metrics import evaluate
from depparse.lemmatizer.lemmatizer import Lemmatizer
from depparse.model.pipeline import Pipeline
from depparse.progress import logger
from depparse.tagger.tags import Tagger, clear_tags, fill_tags
from depparse.tokenizer.tokenizer import Tokenizer
from depparse.tokenizer.training import running_text


class DevelopmentSet:
    """All but the tokenizer start from gold words. With no sentences, nothing is scored."""

    def __init__(self, gold: list[Sentence]) -> None:
        self.gold = gold
        self.scores: dict[str, float] = {}

    def score_tokenizer(self, tokenizer: Tokenizer) -> None:
        if self.gold:
            sentences = tokenizer.tokenize(running_text(self.gold)[0])
            for word in (word for sentence in sentences for word in sentence):
                word.head = 0  # the scorer wants trees
            self._report(sentences, "sentences", "words")

    def score_tagger(self, tagger: Tagger) -> None:
        if self.gold:
            self._report(self._retagged(tagger), "upos", "xpos", "feats")

    def score_lemmatizer(self, lemmatizer: Lemmatizer, tagger: Tagger | None) -> None:
        if self.gold:
            lemmatizer.annotate(sentences := self._retagged(tagger))
            self._report(sentences, "lemmas")

    def score_parser(self, pipeline: Pipeline) -> None:
        if self.gold:
            parses = (
                pipeline.analyse(batch, bool(pipeline.tagger)) for batch in batches(self.gold)
            )
            self._report(list(chain.from_iterable(parses)), "uas", "las")

    def _retagged(self, tagger: Tagger | None) -> list[Sentence]:
        sentences = [sentence.copy() for sentence in self.gold]
        clear_tags(sentences, lemmas=True)
        if tagger:
            fill_tags(tagger, sentences)
        return sentences

    def _report(self, system: list[Sentence], *metrics: str) -> None:
        summary = evaluate(self.gold, system).summary()
        self.scores |= {name: summary[name] for name in metrics}
        logger.info("  dev: %s", ", ".join(f"{name} {summary[name]:.2f}" for name in metrics))
